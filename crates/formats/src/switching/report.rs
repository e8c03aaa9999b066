//! What a run of flat switching found.

use tmp_core::{Objective, ShuntStatus, SwitchPlan, Switching, Work};

use super::Scene;
use super::amount::{duration, work};
use crate::error::counted;
use crate::shunting::Site;
use crate::write::summary::{Columns, Row};
use crate::{Message, Status};

/// The cars of a flat yard, with their plan of moves and its bounds: what the writers take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SwitchReport {
    /// The cars and the yard, from [`Site::flat`].
    pub site: Site,
    /// What the solver found, which must be for this site.
    pub switching: Switching,
    /// The seed of the search, if there was one.
    pub seed: Option<u64>,
    /// The time that the search took.
    pub seconds: f64,
    /// Whether the moves were given, and not searched for.
    is_replayed: bool,
}

impl SwitchReport {
    /// A report that has no seed, and took no time.
    pub fn new(site: Site, switching: Switching) -> Self {
        Self { site, switching, seed: None, seconds: 0.0, is_replayed: false }
    }

    /// A report on a `plan` that was given, which must be for this site. It claims no bound.
    pub fn replayed(site: Site, plan: SwitchPlan) -> Self {
        Self { is_replayed: true, ..Self::new(site, plan.into()) }
    }

    /// What it amounts to.
    pub fn status(&self) -> Status {
        self.switching.status.into()
    }

    /// The best plan, unless the status is infeasible or unknown.
    pub fn plan(&self) -> Option<&SwitchPlan> {
        self.switching.plan.as_ref()
    }

    /// The yard after the move of that `number`, or at the start for 0. `None` past the last.
    ///
    /// This moves the cars from the start. To visit every move, use [`Scene::advance`].
    pub fn scene(&self, number: usize) -> Option<Scene<'_>> {
        let mut scene = Scene::first(&self.site, self.plan()?);
        (0..number).all(|_| scene.advance().is_some()).then_some(scene)
    }

    /// Why there is no plan, if that is proved.
    pub fn obstacle(&self) -> Option<String> {
        self.switching.obstacle.as_ref().map(|obstacle| self.site.explain(obstacle))
    }

    /// The answer, and what it rests on, in a sentence or two.
    pub fn verdict(&self) -> Message {
        let Switching { status, objective, obstacle, stopped, .. } = &self.switching;
        let stopped = stopped.map_or(String::new(), |reason| format!(" ({reason})"));
        let gap = self.gap();
        match (self.plan().map(|plan| work(plan.work())), obstacle) {
            (None, Some(obstacle)) => {
                let cause = self.site.obstacle_message(obstacle);
                Message::from("No plan exists: ").then(cause).text(".")
            }
            (None, None) => {
                format!("No plan was found, and there may be one: {gap}{stopped}.").into()
            }
            (Some(work), _) if self.is_replayed => {
                format!("{work}, by the moves that were given.").into()
            }
            (Some(work), _) => Message::from(match (status, objective) {
                (ShuntStatus::Optimal, Objective::Time) => {
                    format!("{work}, optimal: no plan takes less time.")
                }
                (ShuntStatus::Optimal, _) => format!("{work}, optimal: no plan has fewer moves."),
                _ => format!("{work}, not proved optimal: {gap}{stopped}."),
            }),
        }
    }

    fn gap(&self) -> String {
        let Work { moves, milliseconds, .. } = self.switching.lower_bound;
        match milliseconds.filter(|_| self.switching.objective == Objective::Time) {
            _ if self.site.yard().is_through() => {
                "the yard's second lead is not used, and may help".to_owned()
            }
            Some(time) => format!("the lower bound is {}", duration(time)),
            None => format!("the lower bound is {}", counted(moves, "move")),
        }
    }

    /// Its row in the summary of a batch.
    #[doc(hidden)]
    pub fn row(&self) -> Row {
        let columns =
            Columns { titles: &["Moves", "Bound", "Secs", "Bound"], details: "switch lists" };
        let bound = (self.status() != Status::Infeasible).then_some(self.switching.lower_bound);
        let both = [self.plan().map(SwitchPlan::work), bound];
        let moves = both.map(|work| Some(work?.moves));
        let seconds = both.map(|work| usize::try_from(work?.milliseconds? / 1000).ok());
        let stopped = self.switching.stopped.map(|reason| format!(", {reason}"));
        let remark = self.obstacle().map(|cause| format!(": {cause}")).or(stopped);
        Row { columns, numbers: [moves, seconds].concat(), status: self.status(), remark }
    }
}
