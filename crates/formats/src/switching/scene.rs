//! One move of the engine, and the yard after it.

use tmp_core::{Car, Move, SwitchPlan, YardState};

use crate::error::counted;
use crate::shunting::Site;

/// A flat yard after some move of a plan, or before the first.
#[derive(Clone, Debug)]
pub struct Scene<'a> {
    pub(super) site: &'a Site,
    pub(super) plan: &'a SwitchPlan,
    number: usize,
    state: YardState,
    /// Of all moves so far.
    milliseconds: u64,
}

impl<'a> Scene<'a> {
    pub(super) fn first(site: &'a Site, plan: &'a SwitchPlan) -> Self {
        Self { site, plan, number: 0, state: site.instance().start(), milliseconds: 0 }
    }

    /// Makes the next move, if there is one, and returns it.
    pub fn advance(&mut self) -> Option<Move> {
        let &next = self.plan.moves().get(self.number)?;
        let (from, cars_in) = (self.last_move().map(Move::track), self.state.engine().len());
        self.state.shift(next);
        let (yard, cars) = (self.site.instance().yard(), cars_in + self.state.engine().len());
        self.milliseconds += yard.move_milliseconds(from, next.track(), cars);
        self.number += 1;
        Some(next)
    }

    /// The moves that have been made.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Whether all work is done.
    pub fn is_last(&self) -> bool {
        self.number == self.plan.moves().len()
    }

    /// The move that has just been made; `None` at the start.
    pub fn last_move(&self) -> Option<Move> {
        Some(self.plan.moves()[self.number.checked_sub(1)?])
    }

    /// The cars on each track and on the engine.
    pub fn state(&self) -> &YardState {
        &self.state
    }

    /// The cars that the move has taken or left, from the one nearest to the engine.
    pub fn moved(&self) -> &[Car] {
        let held = self.state.engine();
        match self.last_move() {
            Some(Move::Pull { cars, .. }) => &held[held.len() - cars..],
            Some(Move::Push { track, cars }) => &self.state.cars_on(track)[..cars],
            None => &[],
        }
    }

    /// The car behind which the crew has uncoupled. `None` if they left all cars, or took all.
    pub fn cut_behind(&self) -> Option<Car> {
        let has_left_some = !self.state.cars_on(self.last_move()?.track()).is_empty();
        self.state.engine().last().copied().filter(|_| has_left_some)
    }

    /// The working time up to here, if the yard has times.
    pub fn milliseconds(&self) -> Option<u64> {
        self.site.instance().yard().has_times().then_some(self.milliseconds)
    }

    /// What the crew does, such as `Move 2 of 9: pull 3 cars from track 22`.
    pub fn title(&self) -> String {
        let Some(made) = self.last_move() else { return "At the start".to_owned() };
        let (cars, track) = (counted(made.cars(), "car"), self.site.track_name(made.track()));
        let work = match made {
            Move::Pull { .. } => format!("pull {cars} from track {track}"),
            Move::Push { .. } => format!("push {cars} into track {track}"),
        };
        format!("Move {} of {}: {work}", self.number, self.plan.moves().len())
    }
}
