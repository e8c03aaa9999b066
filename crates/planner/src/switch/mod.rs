//! The least work in a flat yard.

mod audit;

use std::io::{self, Write};
use std::sync::Arc;
use std::time::Instant;

use itertools::Itertools;
use tmp_core::{Cost, Objective, ShuntStatus, StopReason, SwitchPlan, Switching, Work, YardState};
use tmp_formats::shunting::{Site, YardSpec};
use tmp_formats::switching::{SwitchReport, write};
use tmp_formats::write::summary::Row;
use tmp_formats::{Consist, Message, Setting, Status};

use crate::answer::{Layout, Writers, to_text, write_alone};
use crate::named::named;
use crate::{Answer, Error, Format, Method, Planner, StepView};

named! {
    /// What [`Planner::switch`] keeps low.
    Minimize for Minimize {
        /// The working time, which needs a yard with times.
        Time = "time",
        /// The moves; among equally many, fewer cars carried are preferred.
        #[default]
        Moves = "moves",
    }
}

/// The cars of a flat yard, with their best plan of moves and its bounds. The verifier has passed
/// it, and it cannot be changed. Clones share their data. [`Answer`] has most of its methods.
#[derive(Clone, Debug)]
pub struct Switched(Arc<SwitchReport>);

impl Planner {
    /// Finds the moves that sort `inventory` in the flat `yard`. By default it minimises the time
    /// where the yard gives times, and else the moves. A run that is stopped returns the best plan
    /// so far. Cars that name no track stand on the first.
    ///
    /// ```
    /// use tmp_planner::{Input, Planner, Source, YardSpec};
    ///
    /// let mut input = Input::default();
    /// input.reading.inventory = true;
    /// let file = Source::bytes("yard.csv", "track,destination\n1,Kiel\n1,Ulm\n2,Kiel\n");
    /// let inventory = input.load([file]).one("switch")?;
    ///
    /// let switched = Planner::new().switch(inventory, &YardSpec::with_tracks(2)?, None)?;
    /// assert_eq!(switched.work().map(|work| work.moves), Some(2));
    /// # Ok::<(), tmp_planner::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the yard or the rules do not go with the cars, or time is asked of a yard without times.
    /// A yard that is too small is no error: the status is then [`Status::Infeasible`].
    pub fn switch(
        &self,
        inventory: impl Into<Arc<Consist>>,
        yard: &YardSpec,
        minimize: Option<Minimize>,
    ) -> Result<Switched, Error> {
        self.switch_from(Site::flat(inventory, yard)?, minimize, None)
    }

    /// As [`Planner::switch`] at a [`Site::flat`], with an answer that is no worse than `start`.
    ///
    /// # Errors
    /// Also if `start` is not valid at `site`.
    pub fn switch_from(
        &self,
        site: Site,
        minimize: Option<Minimize>,
        start: Option<&SwitchPlan>,
    ) -> Result<Switched, Error> {
        let (consist, yard) = (site.consist(), site.instance().yard());
        let objective = match (minimize, yard.has_times()) {
            (Some(Minimize::Time) | None, true) => Objective::Time,
            (Some(Minimize::Time), false) => {
                let cause = Message::from("the yard gives no times; add `[time]` to it, or say ");
                return Err(consist
                    .rule_error(cause.setting_to(Setting::Minimize, "moves"))
                    .into());
            }
            _ => Objective::Moves,
        };
        let options = self.clone().method(Method::Auto).search_options().rules(site.solver_rules());
        let moves = start.iter().map(|plan| plan.moves().to_vec());
        let options = moves.fold(options, tmp_core::Options::start_moves);
        let started = Instant::now();
        let mut switching = tmp_core::switch(consist.train(), yard, objective, &options)
            .map_err(|error| Error::of_solver(consist, error))?;
        if site.yard().is_through() {
            forget_proofs(&mut switching);
        }
        let mut report = SwitchReport::new(site, switching);
        (report.seed, report.seconds) = (Some(self.seed), started.elapsed().as_secs_f64());
        Switched::audited(report)
    }
}

/// What is proved of one lead says nothing of a yard with two.
fn forget_proofs(switching: &mut Switching) {
    let has_plan = switching.plan.is_some();
    switching.status = if has_plan { ShuntStatus::Feasible } else { ShuntStatus::Unknown };
    switching.obstacle = None;
    let bound = &mut switching.lower_bound;
    (bound.moves, bound.cars_moved, bound.milliseconds) = (0, 0, bound.milliseconds.and(Some(0)));
}

impl Switched {
    /// `report`, once the verifier has passed it.
    pub(crate) fn audited(report: SwitchReport) -> Result<Self, Error> {
        audit::check(&report)
            .map_err(|fault| Error::Refused { train: report.site.consist().title(), fault })?;
        Ok(Self(Arc::new(report)))
    }

    /// The best plan, unless the status is infeasible or unknown.
    pub fn plan(&self) -> Option<&SwitchPlan> {
        self.0.plan()
    }

    /// The moves, the cars moved and the time of that plan.
    pub fn work(&self) -> Option<Work> {
        self.plan().map(SwitchPlan::work)
    }

    /// Each figure is a bound on all plans, though no one plan need meet them all.
    pub fn lower_bound(&self) -> Work {
        self.0.switching.lower_bound
    }

    /// The form that the writers of `tmp-formats` take, which also has the yard after each move.
    pub fn report(&self) -> &SwitchReport {
        &self.0
    }

    /// Writes it alone. A [`Printer`](crate::Printer) writes a batch, and text of another width.
    pub fn write(&self, out: impl Write, format: Format) -> io::Result<()> {
        write_alone(self, out, format)
    }
}

impl Answer for Switched {
    fn consist(&self) -> &Arc<Consist> {
        self.0.site.consist()
    }

    fn site(&self) -> Option<&Site> {
        Some(&self.0.site)
    }

    fn status(&self) -> Status {
        self.0.status()
    }

    fn stopped(&self) -> Option<StopReason> {
        self.0.switching.stopped
    }

    fn stopped_by(&self, reason: StopReason) -> Arc<dyn Answer> {
        let mut kept = self.clone();
        Arc::make_mut(&mut kept.0).switching.stopped = Some(reason);
        Arc::new(kept)
    }

    fn cost(&self) -> Option<Cost> {
        self.work().map(|work| work.cost(self.0.switching.objective))
    }

    fn bound(&self) -> Cost {
        self.lower_bound().cost(self.0.switching.objective)
    }

    fn verdict(&self) -> Message {
        self.0.verdict()
    }

    fn render(&self, format: Format) -> String {
        to_text(|out| self.write(out, format))
    }

    fn steps(&self) -> usize {
        self.plan().map_or(0, |plan| plan.moves().len() + 1)
    }

    fn state_after(&self, number: usize) -> Option<YardState> {
        Some(self.0.scene(number)?.state().clone())
    }

    fn view(&self, number: usize, width: usize) -> Option<StepView> {
        let scene = self.0.scene(number)?;
        let picture = to_text(|out| write::scene_svg(out, &scene, width));
        let html = Some(to_text(|out| write::scene_html(out, &scene)));
        Some(StepView { title: scene.title(), picture, html })
    }
}

impl Writers for Switched {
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
            Format::Ras => write::ras(out, reports[0]),
            Format::Csv => write::csv(out, reports[0], layout),
            Format::Svg => write::svg(out, &reports),
            Format::Html => write::html(out, &reports),
        }
    }
}
