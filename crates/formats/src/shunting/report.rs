//! What a run of shunting found for one train.

use tmp_core::{Effort, Schedule, Shunting, StopReason};

use super::{Site, Step};
use crate::error::counted;
use crate::{Message, Setting, Status};

/// A train in its yard, with its schedule and bounds: what the writers take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ShuntReport {
    /// The train and the yard.
    pub site: Site,
    /// What the solver found, which must be for this site.
    pub shunting: Shunting,
    /// The most pulls that were allowed.
    pub pulls_asked: Option<usize>,
    /// The seed of the search, if there was one.
    pub seed: Option<u64>,
    /// The time that it took.
    pub seconds: f64,
    /// Whether the schedule was given, and not searched for.
    is_replayed: bool,
}

impl ShuntReport {
    /// A report on a run for the fewest pulls, which took no time.
    pub fn new(site: Site, shunting: Shunting) -> Self {
        Self { site, shunting, pulls_asked: None, seed: None, seconds: 0.0, is_replayed: false }
    }

    /// A report on a `schedule` that was given, which must be for this site. It claims no bound.
    pub fn replayed(site: Site, schedule: Schedule) -> Self {
        Self { is_replayed: true, ..Self::new(site, schedule.into()) }
    }

    /// What it amounts to.
    pub fn status(&self) -> Status {
        self.shunting.status.into()
    }

    /// The best schedule, unless the status is infeasible or unknown.
    pub fn schedule(&self) -> Option<&Schedule> {
        self.shunting.schedule.as_ref()
    }

    /// Step 0 is the first hump, and step s the s-th pull. `None` past the last.
    ///
    /// This moves the cars from the start. To visit every step, use [`Step::advance`].
    pub fn step(&self, number: usize) -> Option<Step<'_>> {
        let mut step = Step::first(&self.site, self.schedule()?);
        (0..number).all(|_| step.advance()).then_some(step)
    }

    /// Why there is no schedule, if that is proved.
    pub fn obstacle(&self) -> Option<String> {
        self.shunting.obstacle.as_ref().map(|obstacle| self.site.explain(obstacle))
    }

    /// The answer, and what it rests on, in a sentence or two.
    pub fn verdict(&self) -> String {
        self.verdict_message().to_string()
    }

    /// The same, for a front end that spells settings in its own way.
    pub fn verdict_message(&self) -> Message {
        match self.shunting.stopped {
            Some(StopReason::MemoryLimit) => self
                .outcome()
                .text(" A higher ")
                .setting(Setting::MemoryLimit)
                .text(" lets the search go on."),
            _ => self.outcome(),
        }
    }

    fn outcome(&self) -> Message {
        let within = self.pulls_asked.map(|pulls| format!(" within {}", counted(pulls, "pull")));
        let within = within.unwrap_or_default();
        let stopped = self.shunting.stopped.map_or(String::new(), |reason| format!(" ({reason})"));
        let Some(effort) = self.schedule().map(Schedule::effort) else {
            return match (self.status(), &self.shunting.obstacle) {
                (Status::Infeasible, Some(obstacle)) => {
                    let cause = self.site.obstacle_message(obstacle);
                    Message::from(format!("No schedule exists{within}: ")).then(cause).text(".")
                }
                (Status::Infeasible, None) => format!("No schedule exists{within}.").into(),
                _ => Message::from(format!(
                    "No schedule was found{within}, and there may be one{stopped}. The lower bound \
                     is {}.",
                    counted(self.shunting.lower_bound.pulls, "pull")
                )),
            };
        };
        let work = format!(
            "{}, {} moved",
            counted(effort.pulls, "pull"),
            counted(effort.cars_moved, "car")
        );
        Message::from(match self.status() {
            _ if self.is_replayed => format!("{work}, by the schedule that was given."),
            Status::Optimal => format!("{work}, optimal{within}: {}.", self.ground(effort)),
            _ => format!("{work}, not proved optimal{within}: {}{stopped}.", self.gap(effort)),
        })
    }

    fn ground(&self, effort: Effort) -> &'static str {
        let certified = self.shunting.certificate.as_ref().map_or(0, |proof| proof.pulls);
        let consist = self.site.consist();
        if effort.pulls == 0 && consist.standing() == consist.train().cars() {
            "the cars already stand as they should"
        } else if effort.pulls == 0 {
            "the first hump sorts every car"
        } else if self.pulls_asked.is_some() {
            "the cars moved are proved by search"
        } else if certified == effort.pulls {
            "the pulls are proved by a certificate, and the cars moved by search"
        } else {
            "both are proved by search"
        }
    }

    fn gap(&self, effort: Effort) -> String {
        let bound = self.shunting.lower_bound;
        let (pulls, cars) = (counted(bound.pulls, "pull"), counted(bound.cars_moved, "car"));
        if self.pulls_asked.is_some() {
            format!("the lower bound is {cars} moved")
        } else if bound.pulls == effort.pulls {
            format!("the pulls are the fewest, and the lower bound is {cars} moved")
        } else {
            format!("the lower bounds are {pulls} and {cars} moved")
        }
    }
}
