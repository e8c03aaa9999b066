//! The exact search for small yards with any key: it tries each sequence of pulls in turn, and
//! searches depth first for the homes and the routes.

mod backtracking;
mod sequences;
mod task;

use backtracking::{Backtracking, Outcome};
use sequences::Sequences;
use task::{MOST_CARS, MOST_TRACKS, Roster, Task};

use super::incumbent::{self, Cutoff, Incumbent, Tie};
use super::job::Job;
use super::search::Search;
use super::single_stage::SingleStage;
use super::standing::Occupancy;
use crate::run::{Control, Meter};
use crate::{Schedule, StopReason};

/// The work of one step, about a tenth of a millisecond.
const WORK_A_STEP: u64 = 1 << 15;
/// The work for looking whether the cars can be housed at all, some milliseconds.
const HOUSING_WORK: u64 = 1 << 21;
/// With more pulls there are far too many sequences, and each has thousands of routes.
const MOST_PULLS: usize = 14;
/// A search that has not ended after so much work, a quarter of a second, gets half of its budget,
/// and then a quarter after twice as much again.
const LIKELY_WORK: u64 = 1 << 26;
const MOST_HALVINGS: u32 = 2;

pub(super) struct Enumeration<'a> {
    roster: Roster<'a>,
    occupancies: &'a [Occupancy],
    /// The sequences that are left of the present number of pulls.
    sequences: Sequences,
    /// The sequence being searched.
    current: Option<(Task, Backtracking)>,
    cutoff: Cutoff,
    /// Once the work is optimal: the tracks that the trains of the best schedule take.
    tracks_to_beat: Option<usize>,
    is_finished: bool,
    spent: u64,
    found: Option<Schedule>,
}

fn is_small(job: &Job) -> bool {
    job.cars() <= MOST_CARS && job.rooms.len() <= MOST_TRACKS
}

/// Whether a short search proves that the cars cannot stand as they must in the end.
pub(super) fn cannot_be_housed(job: &Job, control: Control) -> Result<bool, StopReason> {
    if !is_small(job) {
        return Ok(false);
    }
    let roster = Roster::in_any_order(job);
    let (task, meter) = (Task::new(&roster, &[], false), &mut Meter::new(control));
    let mut search = Backtracking::new(&task);
    let outcome = search.run(&roster, &task, 1, HOUSING_WORK, meter)?;
    Ok(outcome == Outcome::Complete && search.take_trips().is_none())
}

impl<'a> Enumeration<'a> {
    /// The search of `job`, unless it is too large, or plain and so left to the Lagrangian trees.
    pub(super) fn new(
        job: &'a Job<'a>,
        occupancies: &'a [Occupancy],
        stage: &SingleStage,
    ) -> Option<Self> {
        (is_small(job) && !job.is_plain()).then(|| {
            let roster = Roster::new(job, stage);
            Self {
                sequences: Sequences::new(&roster, occupancies, 0),
                roster,
                occupancies,
                current: None,
                cutoff: Cutoff { allowed: None, best: None },
                tracks_to_beat: None,
                is_finished: false,
                spent: 0,
                found: None,
            }
        })
    }

    fn start(&mut self, pulls: usize) {
        (self.sequences, self.current) =
            (Sequences::new(&self.roster, self.occupancies, pulls), None);
    }

    /// Only a cost below this is of interest.
    fn ceiling(&self) -> u64 {
        let cars = self.cutoff.cars(self.sequences.pulls());
        task::cost(cars, self.tracks_to_beat.unwrap_or(0))
    }

    fn keep(&mut self, schedule: Schedule) {
        self.cutoff.tighten(Some(schedule.effort()));
        self.tracks_to_beat = self.tracks_to_beat.and(Some(incumbent::tracks(&schedule)));
        self.found = Some(schedule);
    }
}

impl Search for Enumeration<'_> {
    fn take_schedule(&mut self) -> Option<Schedule> {
        self.found.take()
    }

    fn prove(&mut self, incumbent: &mut Incumbent) {
        match self.tracks_to_beat {
            Some(tracks) if self.is_finished => incumbent.raise_tracks(tracks),
            Some(_) => {}
            None => incumbent.settle_below(self.sequences.pulls()),
        }
    }

    fn follow(&mut self, incumbent: &Incumbent) {
        self.cutoff = incumbent.cutoff();
        if let Some(best) = incumbent.best().filter(|_| incumbent.tie() == Some(Tie::Tracks)) {
            if self.tracks_to_beat.replace(incumbent::tracks(best)).is_none() {
                self.start(best.effort().pulls);
            }
        } else if self.sequences.pulls() < incumbent.unsettled() {
            self.start(incumbent.unsettled());
        }
    }

    fn has_work(&self) -> bool {
        let is_open =
            self.tracks_to_beat.is_some() || self.sequences.pulls() <= self.cutoff.most_pulls();
        is_open && !self.is_finished && self.sequences.pulls() <= MOST_PULLS
    }

    fn halvings(&self) -> u32 {
        (self.spent / LIKELY_WORK + 1).ilog2().min(MOST_HALVINGS)
    }

    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let (ceiling, roster) = (self.ceiling(), &self.roster);
        self.spent = meter.spent();
        let Some((task, search)) = &mut self.current else {
            match self.sequences.next(ceiling, meter)? {
                Some(pulls) => {
                    let task = Task::new(roster, pulls, self.tracks_to_beat.is_some());
                    meter.spend(task.work())?;
                    let search = Backtracking::new(&task);
                    self.current = task.has_enough_routes(roster).then_some((task, search));
                }
                None if self.tracks_to_beat.is_some() => self.is_finished = true,
                None => self.start(self.sequences.pulls() + 1),
            }
            return Ok(());
        };
        let outcome = search.run(roster, task, ceiling, WORK_A_STEP, meter);
        let schedule = search.take_trips().map(|trips| task.schedule(roster, &trips));
        if outcome == Ok(Outcome::Complete) {
            self.current = None;
        }
        schedule.into_iter().for_each(|schedule| self.keep(schedule));
        outcome.map(drop)
    }
}
