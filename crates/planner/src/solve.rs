//! The fewest tracks, and whether some number of tracks suffices.

use std::io::{self, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use itertools::Itertools;
use tmp_brute::NoOptimum;
use tmp_core::{Certificate, Cost, Measure, Options, Plan, StopReason, Track};
use tmp_formats::shunting::Site;
use tmp_formats::write::{self, summary::Row};
use tmp_formats::{Consist, Message, Report, Status};

use crate::answer::{Layout, Writers, to_text, write_alone};
use crate::audit::{self, Subject};
use crate::{Answer, Error, Format, Method, Note, Planner, Progress, StepView};

/// A train with its best plan and its bound. The verifier has passed it, and it cannot be changed.
#[derive(Clone, Debug)]
pub struct Solved {
    consist: Arc<Consist>,
    plan: Plan,
    lower_bound: usize,
    certificate: Option<Certificate>,
    stopped: Option<StopReason>,
    asked: Option<usize>,
    method: Method,
    seed: u64,
    seconds: f64,
    status: Status,
}

impl Planner {
    /// Finds a plan on the fewest tracks, under the train's rules. A run that is stopped returns
    /// the best plan so far.
    ///
    /// # Errors
    /// If no plan can meet the rules, or the method cannot take this train or these rules.
    pub fn solve(&self, train: impl Into<Arc<Consist>>) -> Result<Solved, Error> {
        self.answer(train.into(), None)
    }

    /// Finds out whether `tracks` tracks suffice, and stops as soon as it knows. The
    /// [`Solved::status`] is the answer.
    ///
    /// # Errors
    /// As for [`Planner::solve`].
    pub fn decide(&self, train: impl Into<Arc<Consist>>, tracks: usize) -> Result<Solved, Error> {
        self.answer(train.into(), Some(tracks))
    }

    fn answer(&self, consist: Arc<Consist>, asked: Option<usize>) -> Result<Solved, Error> {
        // Asking the system for its memory and cores takes longer than a small train, and is no solving.
        let options = self.search_options().rules(consist.solver_rules()?);
        let started = Instant::now();
        let mut report = match self.method {
            Method::Brute => self.enumerate(&consist)?,
            _ => self.search(&consist, &options, asked)?,
        };
        let seconds = started.elapsed().as_secs_f64();
        report.asked = asked;
        audit::check(&report).map_err(|fault| Error::Refused { train: consist.title(), fault })?;
        let (status, method) = (report.status(), self.method);
        let Report { plan, lower_bound, certificate, stopped, .. } = report;
        Ok(Solved {
            consist,
            plan,
            lower_bound,
            certificate,
            stopped,
            asked,
            method,
            seed: self.seed,
            seconds,
            status,
        })
    }

    fn search<'a>(
        &self,
        consist: &'a Consist,
        options: &Options,
        asked: Option<usize>,
    ) -> Result<Report<'a>, Error> {
        let train = consist.train();
        let solution = match asked {
            Some(tracks) => tmp_core::decide(train, tracks, options).map(|found| found.solution),
            None => tmp_core::solve(train, options),
        };
        match solution {
            Ok(solution) => Ok(Report::from_solution(consist, solution)),
            Err(tmp_core::Error::RulesUnsupported) => {
                Err(Error::MethodTakesNoRules { train: consist.title(), method: self.method })
            }
            Err(error) => Err(Error::of_solver(consist, error)),
        }
    }

    fn enumerate<'a>(&self, consist: &'a Consist) -> Result<Report<'a>, Error> {
        let started = Instant::now();
        first_plan(consist)?;
        let subject = Subject::new(consist);
        let go_on = |fraction| {
            self.report(Progress::Fraction(fraction));
            !self.stop.is_requested()
                && self.time_limit.is_none_or(|limit| started.elapsed() < limit)
        };
        let stopped = |reason| Error::Stopped { train: consist.title(), reason };
        let assignment = tmp_brute::optimum(&subject.train, &subject.rules, go_on);
        let assignment = assignment.map_err(|cause| match cause {
            NoOptimum::Stopped if self.stop.is_requested() => stopped(StopReason::Interrupted),
            NoOptimum::Stopped => stopped(StopReason::TimeLimit),
            cause => Error::Brute { train: consist.title(), cause },
        })?;
        let assignment: Vec<_> = assignment.into_iter().filter_map(Track::from_number).collect();
        let plan = Plan::from_assignment(consist.train(), &assignment)
            .map_err(|fault| Error::Refused { train: consist.title(), fault: fault.to_string() })?;
        let tracks = plan.tracks();
        Ok(Report::new(consist, plan, tracks))
    }
}

/// The solver's first plan, which takes no search, or why the train's rules cannot be met.
pub(crate) fn first_plan(consist: &Consist) -> Result<Plan, Error> {
    let options = Options::new().rules(consist.solver_rules()?).time_limit(Duration::ZERO);
    let solution = tmp_core::solve(consist.train(), &options);
    Ok(solution.map_err(|error| Error::of_solver(consist, error))?.plan)
}

impl Solved {
    /// The train, with the rules that it was solved under.
    pub fn consist(&self) -> &Arc<Consist> {
        &self.consist
    }

    /// What it amounts to.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The best plan, unless it takes more tracks than [`Planner::decide`] asked for.
    pub fn plan(&self) -> Option<&Plan> {
        matches!(self.status, Status::Optimal | Status::Feasible).then_some(&self.plan)
    }

    /// No plan has fewer tracks than this.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The proof of the bound; `None` where it rests on exhaustive search.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.certificate.as_ref()
    }

    /// Why the run ended early, if it did.
    pub fn stopped(&self) -> Option<StopReason> {
        self.stopped
    }

    /// The same answer, as the best of a run that went on and then ended early for `reason`.
    #[must_use]
    #[doc(hidden)]
    pub fn kept_until(self, reason: StopReason) -> Self {
        Self { stopped: Some(reason), ..self }
    }

    /// The number of tracks that was to be decided.
    pub fn tracks_asked(&self) -> Option<usize> {
        self.asked
    }

    /// The method that found it.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The solver's time, without reading and checking.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The answer, and what it rests on, in a sentence or two.
    pub fn verdict(&self) -> String {
        self.report().verdict()
    }

    /// A copy in the form that the writers of `tmp-formats` take.
    #[doc(hidden)]
    pub fn report(&self) -> Report<'_> {
        let mut report = Report::new(&self.consist, self.plan.clone(), self.lower_bound);
        report.certificate.clone_from(&self.certificate);
        (report.stopped, report.asked) = (self.stopped, self.asked);
        (report.method, report.seconds) = (self.method.to_string(), self.seconds);
        report.seed = Some(self.seed);
        report
    }

    /// Writes it alone. A [`Printer`](crate::Printer) writes a batch, and text of another width.
    pub fn write(&self, out: impl Write, format: Format) -> io::Result<()> {
        write_alone(self, out, format)
    }

    /// The picture alone, as SVG that is wrapped for a screen with `width` pixels.
    pub fn picture(&self, width: usize) -> String {
        to_text(|out| write::svg_within(out, &self.report(), width))
    }

    /// What [`Solved::write`] writes.
    pub fn render(&self, format: Format) -> String {
        to_text(|out| self.write(out, format))
    }
}

impl Answer for Solved {
    fn consist(&self) -> &Arc<Consist> {
        &self.consist
    }

    fn site(&self) -> Option<&Site> {
        None
    }

    fn status(&self) -> Status {
        self.status
    }

    fn stopped(&self) -> Option<StopReason> {
        self.stopped
    }

    fn stopped_by(&self, reason: StopReason) -> Arc<dyn Answer> {
        Arc::new(self.clone().kept_until(reason))
    }

    fn cost(&self) -> Option<Cost> {
        self.plan().map(|plan| Cost::of(Measure::Tracks, plan.tracks() as u64))
    }

    fn bound(&self) -> Cost {
        Cost::of(Measure::Tracks, self.lower_bound as u64)
    }

    fn verdict(&self) -> Message {
        self.verdict().into()
    }

    fn render(&self, format: Format) -> String {
        self.render(format)
    }

    fn steps(&self) -> usize {
        self.plan().is_some().into()
    }

    fn view(&self, number: usize, width: usize) -> Option<StepView> {
        let title = "One hump, and then each track is pulled in turn".to_owned();
        (number < self.steps()).then(|| StepView {
            title,
            picture: self.picture(width),
            html: None,
        })
    }

    /// A plan on the tracks that were asked for answers the question, optimal or not.
    fn caveat(&self) -> Option<Note> {
        (self.stopped.is_some() || self.plan().is_none())
            .then(|| Note::Caveat { train: self.consist.title(), verdict: self.verdict() })
    }
}

impl Writers for Solved {
    fn row(&self) -> Row {
        self.report().row()
    }

    fn write_all(
        out: &mut impl Write,
        answers: &[&Self],
        format: Format,
        layout: Layout,
    ) -> io::Result<()> {
        let reports = answers.iter().map(|answer| answer.report()).collect_vec();
        match format {
            Format::Text => write::text(out, &reports[0], layout.width),
            Format::Json => write::json(out, &reports[0]),
            Format::Csv => write::csv_rows(out, &reports[0], layout),
            Format::Ras => Ok(()),
            Format::Svg => write::svg(out, &reports),
            Format::Html => write::html(out, &reports),
        }
    }
}
