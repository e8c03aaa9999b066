//! The estimate of the remaining cost by which a beam ranks its states. It proves nothing.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::job::{ENGINE, Job};
use super::tariff::{ONE_MOVE, Tariff};
use crate::Objective;

/// A varied weight is between this times the usual one, and the usual one divided by it.
const MOST_VARIATION: f32 = 1.8;

/// How much each sign of work to come counts. The usual ones were fitted by an evolution strategy,
/// on random yards of 35 to 160 cars. A track's *surcharge* is its fee less the cheapest track's.
#[derive(Clone, Copy, Default)]
pub(super) struct Weights {
    /// In moves: a missing coupling, having to empty the engine before the end, and a next move
    /// that makes no lasting coupling.
    coupling: f32,
    restart: f32,
    idle: f32,
    /// In moves: by how much a score may yet fall on the way to the next layer.
    slack: f32,
    /// In moves: a full lead of unsettled cars, on the engine and on a track.
    load: [f32; 2],
    /// In cars carried: each car ahead of each break, on the engine and on a track.
    depth: [f32; 2],
    /// In cars carried: each car on the engine.
    held: f32,
    /// In surcharges of their track: a trip to draw out cars, a trip to bring cars home, a break,
    /// and the next move.
    trip: f32,
    homing: f32,
    cut: f32,
    next: f32,
}

impl Weights {
    pub(super) fn of(objective: Objective) -> Self {
        match objective {
            Objective::Time => Self {
                coupling: 1.05,
                restart: 0.13,
                idle: 0.9,
                slack: 0.4,
                load: [0.33, 0.42],
                depth: [0.85, 0.42],
                held: 2.2,
                trip: 0.55,
                homing: 0.2,
                cut: 0.12,
                next: 0.17,
            },
            Objective::Moves => Self {
                coupling: 1.0,
                restart: 0.15,
                idle: 0.5,
                slack: 0.2,
                load: [0.06, 0.02],
                depth: [0.06, 0.35],
                ..Self::default()
            },
        }
    }

    /// Each weight times a random factor, but for the coupling, against which the others count.
    pub(super) fn varied(self, rng: &mut ChaCha8Rng) -> Self {
        let mut vary = |weight: f32| {
            let factor = rng.random_range(1.0..MOST_VARIATION);
            if rng.random() { weight * factor } else { weight / factor }
        };
        Self {
            coupling: self.coupling,
            restart: vary(self.restart),
            idle: vary(self.idle),
            slack: vary(self.slack),
            load: self.load.map(&mut vary),
            depth: self.depth.map(&mut vary),
            held: vary(self.held),
            trip: vary(self.trip),
            homing: vary(self.homing),
            cut: vary(self.cut),
            next: vary(self.next),
        }
    }
}

/// The couplings on a stack that have to be cut: its *breaks*.
#[derive(Clone, Copy, Default)]
pub(super) struct Breaks {
    pub(super) count: i32,
    /// The cars between each and the head of the stack, summed.
    pub(super) depth: i32,
}

impl Breaks {
    /// With one more, behind `depth` cars, if `is_break`.
    pub(super) fn and(self, is_break: bool, depth: usize) -> Self {
        let count = i32::from(is_break);
        Self { count: self.count + count, depth: self.depth + count * depth as i32 }
    }

    /// The same with `cars` more ahead of each, or fewer if that is negative.
    pub(super) fn behind(self, cars: i32) -> Self {
        Self { depth: self.depth + self.count * cars, ..self }
    }

    pub(super) fn less(self, other: Self) -> Self {
        Self { count: self.count - other.count, depth: self.depth - other.depth }
    }
}

/// What the cars on one stack add to the estimate.
#[derive(Clone, Copy, Default)]
pub(super) struct Rates {
    trip: f32,
    cut: f32,
    depth: f32,
    unsettled: f32,
}

impl Rates {
    /// For `unsettled` cars that take `trips` to draw out.
    pub(super) fn burden(&self, unsettled: usize, trips: u16, breaks: Breaks) -> f32 {
        self.trip * f32::from(trips)
            + self.cut * breaks.count as f32
            + self.depth * breaks.depth as f32
            + self.unsettled * f32::from(unsettled as u16)
    }
}

/// [`Weights`] for one yard, in the unit of the scores.
pub(super) struct Heuristic {
    /// Where moves are counted, what each adds to a score in place of its cost.
    each_move: Option<f32>,
    pub(super) coupling: f32,
    pub(super) restart: f32,
    pub(super) idle: f32,
    pub(super) slack: f32,
    /// By stack.
    pub(super) next: Vec<f32>,
    /// By group.
    pub(super) homing: Vec<f32>,
    /// By stack.
    pub(super) rates: Vec<Rates>,
}

impl Heuristic {
    /// `mean` is what a move is likely to cost.
    pub(super) fn new(job: &Job, tariff: &Tariff, mean: f32, weights: Weights) -> Self {
        let share = mean / job.limits[ENGINE].cars.max(1) as f32;
        let each_move = (tariff.objective == Objective::Moves).then_some(mean);
        // Where cars cost next to nothing, deep breaks still use up the lead.
        let car = each_move.map_or(tariff.each_car as f32, |_| share / 4.0);
        let surcharge = |fee: &u64| fee.saturating_sub(tariff.cheapest[0]) as f32;
        let surcharges = || tariff.fees.iter().map(surcharge);
        let of_track = |surcharge| Rates {
            trip: weights.trip * surcharge,
            cut: weights.cut * surcharge,
            depth: weights.depth[1] * car,
            unsettled: weights.load[1] * share,
        };
        let mut rates: Vec<_> = surcharges().map(of_track).collect();
        let unsettled = weights.held * car + weights.load[0] * share;
        rates[ENGINE] = Rates { unsettled, depth: weights.depth[0] * car, ..Rates::default() };
        Self {
            each_move,
            coupling: weights.coupling * mean,
            restart: weights.restart * mean,
            idle: weights.idle * mean,
            slack: weights.slack * mean,
            next: surcharges().map(|surcharge| weights.next * surcharge).collect(),
            homing: tariff.home_fees.iter().map(|fee| weights.homing * surcharge(fee)).collect(),
            rates,
        }
    }

    /// What `cost` adds to a score.
    pub(super) fn paid(&self, cost: u64) -> f32 {
        let (moves, cars) = (cost / ONE_MOVE, cost % ONE_MOVE);
        self.each_move.map_or(cost as f32, |each| each * moves as f32 + cars as f32)
    }
}
