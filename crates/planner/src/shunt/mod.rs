//! The least work on the tracks that a yard has.

mod audit;

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Instant;

use itertools::Itertools;
use tmp_core::{Cost, Effort, Options, PullCertificate, Schedule, Shunting, StopReason, YardState};
use tmp_formats::shunting::{MAX_YARD_BYTES, ShuntReport, Site, Step, YardSpec, write};
use tmp_formats::write::summary::Row;
use tmp_formats::{Consist, Message, Status};

use crate::answer::{Layout, USUAL_WIDTH, Writers, to_text, write_alone};
use crate::{Answer, Error, Format, Input, Method, Planner, Source, StepView};
pub(crate) use audit::{PlainStep, Replay, effort_within};

/// A train in its yard, with its best schedule and its bounds. The verifier has passed it, and it
/// cannot be changed. Clones share their data.
#[derive(Clone, Debug)]
pub struct Shunted(Arc<ShuntReport>);

/// Reads a yard file.
///
/// # Errors
/// If `source` cannot be read, or is no yard.
pub fn read_yard(source: Source) -> Result<YardSpec, Error> {
    let (file, bytes) = source.read(MAX_YARD_BYTES as u64)?;
    Ok(YardSpec::read(&file, &bytes)?)
}

/// The cars of `consist` as they stand in `yard` or arrive, as SVG that is wrapped for a screen with
/// `width` pixels. The two need not go together yet.
#[doc(hidden)]
pub fn yard_picture(yard: &YardSpec, consist: &Consist, width: usize) -> String {
    to_text(|out| write::yard_svg(out, yard, consist, width))
}

impl Input {
    /// Also reads the cars' lengths, if a track of `yard` has a length.
    #[must_use]
    pub fn for_yard(mut self, yard: &YardSpec) -> Self {
        self.reading.lengths |= yard.needs_lengths();
        self
    }
}

impl Planner {
    /// Finds the schedule with the fewest pulls in `yard`, and then the fewest cars moved. With
    /// `pulls` given, here or else in `yard`, it moves the fewest cars in at most that many. A run that is stopped returns
    /// the best schedule so far. The method is always [`Method::Auto`].
    ///
    /// The train's orders hold within each outbound train, and its track limits hold for every
    /// track but the first.
    ///
    /// ```
    /// use tmp_planner::{Input, Planner, Source, YardSpec};
    ///
    /// let yard = YardSpec::with_tracks(2)?;
    /// let mut input = Input::default().for_yard(&yard);
    /// input.rules.add_order("1,2,3")?;
    /// let train = input.load([Source::bytes("t.txt", "3 2 1")]).one("shunt")?;
    ///
    /// let shunted = Planner::new().shunt(train, &yard, None)?;
    /// assert_eq!(shunted.effort().map(|work| (work.pulls, work.cars_moved)), Some((2, 3)));
    /// # Ok::<(), tmp_planner::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the yard or the rules do not go with the train. A yard that is too small is no error:
    /// the status is then [`Status::Infeasible`].
    pub fn shunt(
        &self,
        train: impl Into<Arc<Consist>>,
        yard: &YardSpec,
        pulls: Option<usize>,
    ) -> Result<Shunted, Error> {
        self.shunt_from(Site::new(train, yard)?, pulls, None)
    }

    /// As [`Planner::shunt`], with an answer that is no worse than the schedule `start`, unless
    /// that has more pulls than are allowed. Its tracks go by their numbers, so it may come from a
    /// yard with fewer or shorter tracks.
    ///
    /// ```
    /// use tmp_planner::{Input, Planner, Site, Source, YardSpec};
    ///
    /// let train = Input::default().load([Source::bytes("t.txt", "1 2 3 1 2 3")]).one("shunt")?;
    /// let planner = Planner::new();
    /// let on_two = planner.shunt(train.clone(), &YardSpec::with_tracks(2)?, None)?;
    ///
    /// let wider = Site::new(train, &YardSpec::with_tracks(3)?)?;
    /// let on_three = planner.shunt_from(wider, None, on_two.schedule())?;
    /// assert!(on_three.effort() <= on_two.effort());
    /// # Ok::<(), tmp_planner::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `start` is not valid at `site`, or more pulls are allowed than a schedule may have.
    pub fn shunt_from(
        &self,
        site: Site,
        pulls: Option<usize>,
        start: Option<&Schedule>,
    ) -> Result<Shunted, Error> {
        let pulls = pulls.or(site.yard().pulls());
        let (shunting, seconds) = self.search_yard(&site, pulls, start)?;
        let mut report = ShuntReport::new(site, shunting);
        (report.pulls_asked, report.seed, report.seconds) = (pulls, Some(self.seed), seconds);
        Shunted::audited(report)
    }

    /// The solver's answer, and the seconds that it took.
    fn search_yard(
        &self,
        site: &Site,
        pulls: Option<usize>,
        start: Option<&Schedule>,
    ) -> Result<(Shunting, f64), Error> {
        let options = self.clone().method(Method::Auto).search_options().rules(site.solver_rules());
        let options = start.cloned().into_iter().fold(options, Options::start);
        let started = Instant::now();
        let shunting =
            tmp_core::shunt(site.consist().train(), site.instance().yard(), pulls, &options)
                .map_err(|error| Error::of_solver(site.consist(), error))?;
        Ok((shunting, started.elapsed().as_secs_f64()))
    }
}

impl Shunted {
    /// `report`, once the verifier has passed it.
    pub(crate) fn audited(report: ShuntReport) -> Result<Self, Error> {
        audit::check(&report)
            .map_err(|fault| Error::Refused { train: report.site.consist().title(), fault })?;
        Ok(Self(Arc::new(report)))
    }

    /// The train, with its rules.
    pub fn consist(&self) -> &Arc<Consist> {
        self.site().consist()
    }

    /// The train in its yard, which has the names of tracks and outbound trains.
    pub fn site(&self) -> &Site {
        &self.0.site
    }

    /// What it amounts to.
    pub fn status(&self) -> Status {
        self.0.status()
    }

    /// The best schedule, unless the status is infeasible or unknown. Its departures are those of
    /// [`Site::outbound`], in that order.
    pub fn schedule(&self) -> Option<&Schedule> {
        self.0.schedule()
    }

    /// The pulls and the cars moved of that schedule.
    pub fn effort(&self) -> Option<Effort> {
        self.schedule().map(Schedule::effort)
    }

    /// No schedule has fewer pulls. None moves fewer cars within [`Shunted::pulls_asked`], or else
    /// within the pulls of this one.
    pub fn lower_bound(&self) -> Effort {
        self.0.shunting.lower_bound
    }

    /// A proof of a bound on pulls, which may be below [`Shunted::lower_bound`].
    pub fn certificate(&self) -> Option<&PullCertificate> {
        self.0.shunting.certificate.as_ref()
    }

    /// Why there is no schedule, if that is proved, in the user's names and units.
    pub fn obstacle(&self) -> Option<String> {
        self.0.obstacle()
    }

    /// Why the run ended early, if it did.
    pub fn stopped(&self) -> Option<StopReason> {
        self.0.shunting.stopped
    }

    /// The same answer, as the best of a run that went on and then ended early for `reason`.
    #[must_use]
    #[doc(hidden)]
    pub fn kept_until(mut self, reason: StopReason) -> Self {
        Arc::make_mut(&mut self.0).shunting.stopped = Some(reason);
        self
    }

    /// The most pulls that were allowed.
    pub fn pulls_asked(&self) -> Option<usize> {
        self.0.pulls_asked
    }

    /// The solver's time, without reading and checking.
    pub fn seconds(&self) -> f64 {
        self.0.seconds
    }

    /// The answer, and what it rests on, in a sentence or two.
    pub fn verdict(&self) -> String {
        self.0.verdict()
    }

    /// Step 0 is the first hump, and step s the s-th pull. `None` past the last.
    pub fn step(&self, number: usize) -> Option<Step<'_>> {
        self.0.step(number)
    }

    /// That step alone: its switch list as text, its picture as SVG, or its lists as a piece of
    /// HTML. `None` past the last step, and for any other format.
    pub fn render_step(&self, number: usize, format: Format) -> Option<String> {
        let step = self.step(number)?;
        match format {
            Format::Text => Some(to_text(|out| write::step_text(out, &step, USUAL_WIDTH))),
            Format::Svg => Some(to_text(|out| write::step_svg(out, &step))),
            Format::Html => Some(to_text(|out| write::step_html(out, &step))),
            _ => None,
        }
    }

    /// The picture of that step, as SVG that is wrapped for a screen with `width` pixels.
    pub fn picture(&self, number: usize, width: usize) -> Option<String> {
        let step = self.step(number)?;
        Some(to_text(|out| write::step_svg_within(out, &step, width)))
    }

    /// The form that the writers of `tmp-formats` take.
    #[doc(hidden)]
    pub fn report(&self) -> &ShuntReport {
        &self.0
    }

    /// Writes it alone. A [`Printer`](crate::Printer) writes a batch, and text of another width.
    pub fn write(&self, out: impl Write, format: Format) -> io::Result<()> {
        write_alone(self, out, format)
    }

    /// What [`Shunted::write`] writes.
    pub fn render(&self, format: Format) -> String {
        to_text(|out| self.write(out, format))
    }
}

impl Answer for Shunted {
    fn consist(&self) -> &Arc<Consist> {
        self.consist()
    }

    fn site(&self) -> Option<&Site> {
        Some(self.site())
    }

    fn status(&self) -> Status {
        self.status()
    }

    fn stopped(&self) -> Option<StopReason> {
        self.stopped()
    }

    fn stopped_by(&self, reason: StopReason) -> Arc<dyn Answer> {
        Arc::new(self.clone().kept_until(reason))
    }

    fn cost(&self) -> Option<Cost> {
        self.effort().map(|effort| effort.cost(self.pulls_asked()))
    }

    fn bound(&self) -> Cost {
        self.lower_bound().cost(self.pulls_asked())
    }

    fn verdict(&self) -> Message {
        self.0.verdict_message()
    }

    fn render(&self, format: Format) -> String {
        self.render(format)
    }

    fn steps(&self) -> usize {
        self.schedule().map_or(0, |schedule| schedule.humps().len())
    }

    fn state_after(&self, number: usize) -> Option<YardState> {
        let mut state = self.site().instance().start();
        for hump in self.schedule()?.humps().get(..=number)? {
            state.hump(hump.pull, &hump.to);
        }
        Some(state)
    }

    fn view(&self, number: usize, width: usize) -> Option<StepView> {
        let (picture, html) =
            (self.picture(number, width)?, self.render_step(number, Format::Html));
        Some(StepView { title: self.step(number)?.title(), picture, html })
    }
}

impl Writers for Shunted {
    fn row(&self) -> Row {
        self.0.row()
    }

    fn write_all(
        out: &mut impl Write,
        answers: &[&Self],
        format: Format,
        layout: Layout,
    ) -> io::Result<()> {
        let reports = answers.iter().map(|answer| answer.report()).collect_vec();
        match format {
            Format::Text => write::text(out, reports[0], layout.width),
            Format::Json => write::json(out, reports[0]),
            Format::Csv => write::csv_rows(out, reports[0], layout),
            Format::Ras => Ok(()),
            Format::Svg => write::svg(out, &reports),
            Format::Html => write::html(out, &reports),
        }
    }
}
