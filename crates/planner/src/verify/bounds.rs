//! The one judge of statuses and bounds, whatever the kind of answer.
//!
//! A claim is about all answers. It is proved as far as the verifier's own proofs reach, refuted by
//! any valid answer that beats it, and otherwise reported as not checked.

use serde::Serialize;
use tmp_core::{Cost, Measure};
use tmp_formats::shunting::Seconds;
use tmp_formats::{Claim, Status};

use crate::audit::Fault;

/// Something that a file can claim about all answers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Bound {
    /// That none has fewer pulls.
    Pulls,
    /// That none moves fewer cars.
    CarsMoved,
    /// That there is none.
    Infeasible,
    /// That none has fewer tracks.
    Tracks,
    /// That none has fewer moves.
    Moves,
    /// That none takes less time.
    WorkSeconds,
}

/// At most that much of a measure.
pub(super) type Limit = (Measure, u64);

/// What is known of the lower bound on one measure.
#[derive(Clone, Copy)]
pub(super) struct Floor {
    pub(super) measure: Measure,
    /// What the file says.
    pub(super) stated: Option<u64>,
    /// What the verifier has proved.
    pub(super) proved: u64,
    /// Whether an answer must meet this bound to be optimal.
    pub(super) is_minimised: bool,
    /// The bound is only about the answers that keep to this.
    pub(super) within: Option<Limit>,
}

impl Floor {
    /// A bound on all answers, which an optimal one must meet.
    pub(super) fn new(measure: Measure, stated: Option<usize>, proved: usize) -> Self {
        let (stated, proved) = (stated.map(|it| it as u64), proved as u64);
        Self { measure, stated, proved, is_minimised: true, within: None }
    }
}

/// What one file says about all answers.
pub(super) struct Assertions<'a> {
    pub(super) claim: &'a Claim,
    pub(super) floors: Vec<Floor>,
    /// The limit under which the question was asked.
    pub(super) asked: Option<Limit>,
    /// Whether the verifier has proved that no answer keeps to `asked`.
    pub(super) is_proved_infeasible: bool,
    /// The cost of the file's own answer, if that is valid.
    pub(super) own: Option<Cost>,
}

impl Assertions<'_> {
    fn says(&self, status: Status) -> bool {
        self.claim.stated_status() == Some(status)
    }

    /// The amount of its own answer, if that is called optimal in the measure of `floor`.
    fn optimum(&self, floor: &Floor) -> Option<u64> {
        self.own?.get(floor.measure).filter(|_| floor.is_minimised && self.says(Status::Optimal))
    }

    /// The bound on `measure`. An answer that is called optimal claims its own cost as any bound
    /// that it leaves out.
    pub(super) fn claimed(&self, measure: Measure) -> Option<u64> {
        let floor = self.floors.iter().find(|floor| floor.measure == measure)?;
        floor.stated.or(self.optimum(floor))
    }

    /// The claims that go beyond what is proved.
    pub(super) fn unchecked(&self) -> Vec<Bound> {
        let open = self.floors.iter().filter(|it| self.claimed(it.measure) > Some(it.proved));
        let is_open = self.says(Status::Infeasible) && !self.is_proved_infeasible;
        open.map(|it| words(it.measure).0).chain(is_open.then_some(Bound::Infeasible)).collect()
    }

    /// Checks that the status follows from the bounds, and that neither the file's own answer nor
    /// a valid `rival` beats any claim.
    pub(super) fn check(&self, rival: Option<Cost>) -> Result<(), Fault> {
        if let (Some(word), None) = (&self.claim.status, self.claim.stated_status()) {
            let known = "optimal, feasible, infeasible or unknown";
            return Err(format!("its status {word:?} is not {known}"));
        }
        for floor in &self.floors {
            if let Some((own, bound)) = self.optimum(floor).zip(floor.stated)
                && bound < own
            {
                let name = words(floor.measure).1;
                let [own, bound] = [own, bound].map(|it| amount(floor.measure, it));
                return Err(format!(
                    "it claims to be optimal, and its {name} are {own} over a bound of {bound}"
                ));
            }
        }
        let answers = [(self.own, "its own"), (rival, "another")];
        let mut answers = answers.into_iter().filter_map(|(cost, whose)| Some((cost?, whose)));
        answers.try_for_each(|(cost, whose)| self.check_against(cost, whose))
    }

    fn check_against(&self, cost: Cost, whose: &str) -> Result<(), Fault> {
        let noun = self.claim.kind().noun();
        let keeps_to = |limit: Option<Limit>| {
            limit.is_none_or(|(measure, most)| cost.get(measure).is_some_and(|it| it <= most))
        };
        for &Floor { measure, .. } in self.floors.iter().filter(|floor| keeps_to(floor.within)) {
            if let Some((bound, real)) = self.claimed(measure).zip(cost.get(measure))
                && bound > real
            {
                let (name, [bound, real]) =
                    (words(measure).1, [bound, real].map(|it| amount(measure, it)));
                return Err(format!(
                    "it claims a bound of {bound} on {name}, and {whose} {noun} has {real}"
                ));
            }
        }
        if self.says(Status::Infeasible) && keeps_to(self.asked) {
            return Err(format!("it claims that there is no {noun}, and {whose} {noun} is valid"));
        }
        Ok(())
    }
}

/// What JSON and messages call a bound on `measure`.
fn words(measure: Measure) -> (Bound, &'static str) {
    match measure {
        Measure::Tracks => (Bound::Tracks, "tracks"),
        Measure::Pulls => (Bound::Pulls, "pulls"),
        Measure::Moves => (Bound::Moves, "moves"),
        Measure::Milliseconds => (Bound::WorkSeconds, "seconds"),
        _ => (Bound::CarsMoved, "cars moved"),
    }
}

fn amount(measure: Measure, amount: u64) -> String {
    match measure {
        Measure::Milliseconds => Seconds::from_milliseconds(amount).to_string(),
        _ => amount.to_string(),
    }
}
