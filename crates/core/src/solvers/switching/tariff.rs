//! What moves cost, and a lower bound on the cost of those that remain.

use itertools::Itertools;

use super::job::{ENGINE, Job, PackedMove};
use super::survey::Survey;
use crate::Objective;

/// What a move costs where moves are counted. A car moved costs 2, and no plan moves so many cars
/// that they outweigh a move.
pub(super) const ONE_MOVE: u64 = 1 << 36;

/// What any plan from some state must still do.
#[derive(Clone, Copy, Default)]
pub(super) struct Outlook {
    /// A lower bound on the couplings that are missing.
    pub(super) missing: usize,
    /// A lower bound on the moves that begin with an empty engine, and so make no coupling.
    pub(super) restarts: usize,
    /// The cars on the engine.
    pub(super) held: usize,
    /// The cars on tracks that are not settled.
    pub(super) unsettled: usize,
    /// The pulls that draw those out, and the pushes that bring each group's cars home.
    visits: usize,
    /// What those pay for their tracks.
    fees: u64,
}

impl Outlook {
    /// A lower bound on the moves.
    pub(super) fn moves(&self) -> usize {
        self.visits.max(self.missing + self.restarts)
    }

    /// Counts `after` trips to a track of `fee` in place of `before`.
    pub(super) fn revisit(&mut self, fee: u64, before: u16, after: u16) {
        self.visits = self.visits + usize::from(after) - usize::from(before);
        self.fees = self.fees + fee * u64::from(after) - fee * u64::from(before);
    }
}

/// One objective as a price list.
pub(super) struct Tariff {
    pub(super) objective: Objective,
    pub(super) each_move: u64,
    pub(super) each_car: u64,
    pub(super) ladder: u64,
    /// By stack.
    pub(super) fees: Vec<u64>,
    /// By group, the least fee of its homes.
    pub(super) home_fees: Vec<u64>,
    /// The two least fees of open tracks.
    pub(super) cheapest: [u64; 2],
}

impl Tariff {
    pub(super) fn new(job: &Job, objective: Objective) -> Self {
        let yard = job.instance.yard();
        let (times, mut fees) = (yard.times.unwrap_or_default(), vec![0; job.limits.len()]);
        let [each_move, each_car, ladder] = match objective {
            Objective::Moves => [ONE_MOVE, 1, 0],
            Objective::Time => {
                let of_tracks = yard.rooms.iter().map(|room| room.milliseconds.unwrap_or(0));
                fees.splice(ENGINE + 1.., of_tracks);
                [times.each_move, times.each_car, times.ladder]
            }
        };
        let ascending = |stacks: &[usize]| stacks.iter().map(|&at| fees[at]).sorted_unstable();
        let least = |stacks: &[usize]| ascending(stacks).next().unwrap_or(0);
        let home_fees = job.goal.groups.iter().map(|group| least(&group.homes)).collect();
        let first = least(&job.open);
        let cheapest = [first, ascending(&job.open).nth(1).unwrap_or(first)];
        Self { objective, each_move, each_car, ladder, fees, home_fees, cheapest }
    }

    /// The cost of running to `stack` after the step `last`, without that of the move as such and
    /// of the cars on the way out.
    pub(super) fn approach(&self, last: PackedMove, stack: usize) -> u64 {
        let passed = stack.abs_diff(last.stack.into()) as u64;
        self.fees[stack] + self.ladder * passed + self.each_car * u64::from(last.held)
    }

    /// The cost of `step` after `last`.
    pub(super) fn step(&self, last: PackedMove, step: PackedMove) -> u64 {
        let out = self.each_car * u64::from(step.held);
        self.each_move + self.approach(last, step.stack.into()) + out
    }

    /// The cost of `steps` from the start.
    pub(super) fn total(&self, steps: &[PackedMove]) -> u64 {
        let all = [PackedMove::default()].into_iter().chain(steps.iter().copied());
        all.tuple_windows().map(|(last, step)| self.step(last, step)).sum()
    }

    pub(super) fn outlook(&self, job: &Job, survey: &Survey) -> Outlook {
        let (missing, held) = (survey.missing.least, survey.held());
        let mut outlook =
            Outlook { missing, restarts: survey.restarts(), held, ..Outlook::default() };
        for &stack in &job.open {
            let cars = survey.stacks[stack].unsettled;
            outlook.unsettled += cars;
            outlook.revisit(self.fees[stack], 0, job.trips[cars]);
        }
        for (share, &fee) in survey.shares.iter().zip(&self.home_fees) {
            outlook.revisit(fee, 0, job.trips[share.unsettled]);
        }
        outlook
    }

    /// A lower bound on the cost of what remains. No two moves in a row need use one track, so at
    /// best the moves that are free to choose alternate between the two cheapest.
    pub(super) fn bound(&self, outlook: &Outlook) -> u64 {
        let moves = outlook.moves();
        let free = moves - outlook.visits;
        let on_cheapest = free.min(moves.div_ceil(2));
        let fees =
            self.cheapest[0] * on_cheapest as u64 + self.cheapest[1] * (free - on_cheapest) as u64;
        // Each coupling but the next takes a car that has first been brought out.
        let coupled = outlook.missing.saturating_sub(usize::from(outlook.held > 0));
        let cars = outlook.held + 2 * outlook.unsettled.max(coupled);
        (self.each_move + self.ladder) * moves as u64
            + outlook.fees
            + fees
            + self.each_car * cars as u64
    }
}
