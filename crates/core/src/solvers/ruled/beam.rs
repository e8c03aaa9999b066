//! The subset DP with Pareto fronts, cut to the most promising states of each layer.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::layer::{Layer, State};
use crate::model::{Cursor, Problem};
use crate::run::Control;
use crate::solvers::spans::Weights;
use crate::{Car, StopReason};

/// What the states of a beam may take.
const MEMORY: usize = 1 << 30;

/// What one step places.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Grain {
    Destination,
    /// Items are spans, standing for the cars that they start at. This is exact for any lengths.
    Car,
}

pub(super) struct Found {
    /// Each item of the best plan in turn, with the track that it ends on.
    pub(super) steps: Option<Vec<(u32, u32)>>,
    /// Whether no state was dropped for want of room.
    pub(super) exhaustive: bool,
}

pub(super) struct Beam<'a> {
    problem: &'a Problem<'a>,
    weights: &'a Weights,
    grain: Grain,
    items: usize,
    /// By destination: those that a rule puts directly before it.
    before: Vec<Vec<usize>>,
}

fn holds(set: &[u64], item: usize) -> bool {
    set[item / 64] >> (item % 64) & 1 == 1
}

impl<'a> Beam<'a> {
    pub(super) fn new(problem: &'a Problem<'a>, weights: &'a Weights, grain: Grain) -> Self {
        let train = problem.train();
        let items = if grain == Grain::Car { train.cars() } else { train.destinations() };
        let before = (0..train.destinations()).map(|to| problem.before(to).collect()).collect();
        Self { problem, weights, grain, items, before }
    }

    pub(super) fn problem(&self) -> &'a Problem<'a> {
        self.problem
    }

    pub(super) fn grain(&self) -> Grain {
        self.grain
    }

    /// Looks for the best plan on at most `tracks` tracks. Later rounds are wider, up to the
    /// memory, and each ranks a little differently.
    pub(super) fn run(
        &self,
        tracks: usize,
        round: u64,
        control: Control,
    ) -> Result<Found, StopReason> {
        let words = self.items.div_ceil(64);
        let widest = (MEMORY / (12 * self.items + 16 * words + 400)).max(1);
        let width = widest.min(1 << round.min(30));
        let mut rng = ChaCha8Rng::seed_from_u64(control.seed());
        rng.set_stream(round);
        let keys: Vec<u64> = (0..self.items).map(|_| rng.random()).collect();
        let mut judge = Judge::new(self, tracks, width == widest, rng);

        let root = State {
            key: 0,
            cursor: Cursor::START,
            weight_ahead: self.weights.lightest().iter().sum(),
            bulk_ahead: self.problem.bulk(0..self.problem.train().cars()),
            parent: 0,
            item: 0,
            rank: 0.0,
        };
        let (mut states, mut sets) = (vec![root], vec![0u64; words]);
        let mut history: Vec<Vec<[u32; 3]>> = Vec::new();
        let (mut layer, mut exhaustive, mut work) = (Layer::default(), true, 0);
        for _ in 0..self.items {
            let set_of = |parent: u32| &sets[parent as usize * words..][..words];
            let word = |state: &State, index: usize| {
                set_of(state.parent)[index]
                    | u64::from(state.item as usize / 64 == index) << (state.item % 64)
            };
            let same_set =
                |a: &State, b: &State| (0..words).all(|index| word(a, index) == word(b, index));
            for (parent, state) in (0..).zip(&states) {
                work += self.items;
                if work > 1 << 14 {
                    work = 0;
                    control.check()?;
                }
                self.successors(state, set_of(parent), |item, mut child| {
                    if let Some(rank) = judge.rank(&child) {
                        (child.parent, child.item, child.rank) = (parent, item as u32, rank);
                        child.key ^= keys[item];
                        layer.add(child, width, same_set);
                    }
                });
            }
            let complete;
            (states, complete) = layer.finish(width);
            exhaustive &= complete;
            sets = states
                .iter()
                .flat_map(|state| (0..words).map(|index| word(state, index)))
                .collect();
            history.push(
                states.iter().map(|state| [state.parent, state.item, state.cursor.track]).collect(),
            );
        }

        let last = (0..states.len()).min_by_key(|&index| states[index].cursor.track);
        let steps = last.map(|mut at| {
            let back = history.iter().rev().map(|layer| {
                let [parent, item, track] = layer[at];
                at = parent as usize;
                (item, track)
            });
            back.collect::<Vec<_>>().into_iter().rev().collect()
        });
        Ok(Found { steps, exhaustive })
    }

    /// Calls `visit` with each item that may come next, and the state after it.
    #[inline]
    fn successors(&self, state: &State, set: &[u64], mut visit: impl FnMut(usize, State)) {
        let train = self.problem.train();
        let first_item =
            |to: usize| if self.grain == Grain::Car { train.spans_of(to).start } else { to };
        let unplaced = |to: usize| train.spans_of(to).filter(|&span| !holds(set, span));
        let after = |cursor: Cursor, spans: std::ops::Range<usize>, weight: u64| {
            let (cars, length) = self.problem.bulk(spans);
            let bulk_ahead = (state.bulk_ahead.0 - cars, state.bulk_ahead.1 - length);
            State { cursor, bulk_ahead, weight_ahead: state.weight_ahead - weight, ..*state }
        };
        let visit_cars = |to: usize, weight: u64, visit: &mut dyn FnMut(usize, State)| {
            for span in unplaced(to) {
                visit(
                    span,
                    after(self.problem.place_car(state.cursor, span), span..span + 1, weight),
                );
            }
        };

        if self.grain == Grain::Car && state.cursor.position > 0 {
            let open = train.destination_of(Car::at(state.cursor.position)).index();
            if unplaced(open).next().is_some() {
                return visit_cars(open, 0, &mut visit);
            }
        }
        for (to, before) in self.before.iter().enumerate() {
            if holds(set, first_item(to))
                || !before.iter().all(|&earlier| holds(set, first_item(earlier)))
            {
                continue;
            }
            let weight = self.weights.lightest()[to];
            match self.grain {
                Grain::Car => visit_cars(to, weight, &mut visit),
                Grain::Destination => {
                    let cursor = self.problem.place(state.cursor, to, |_, _| {});
                    visit(to, after(cursor, train.spans_of(to), weight));
                }
            }
        }
    }
}

/// Drops the states that cannot fit, in exact arithmetic, and ranks the others.
struct Judge<'a> {
    beam: &'a Beam<'a>,
    tracks: usize,
    /// How much weight and how much room a whole plan may waste, in tracks.
    spare: (f32, f32),
    noise: f32,
    rng: ChaCha8Rng,
}

impl<'a> Judge<'a> {
    /// A beam that can grow no wider needs noise to see anything new.
    fn new(beam: &'a Beam<'a>, tracks: usize, noisy: bool, rng: ChaCha8Rng) -> Self {
        let weight = beam.weights.lightest().iter().sum::<u64>() + beam.weights.through(0);
        let room = beam.problem.fills(beam.problem.bulk(0..beam.problem.train().cars())).1;
        let spare =
            (tracks as f32 - weight as f32 / beam.weights.sum() as f32, tracks as f32 - room);
        Self { beam, tracks, spare, noise: if noisy { 0.02 } else { 1e-4 }, rng }
    }

    #[inline]
    fn rank(&mut self, state: &State) -> Option<f32> {
        let Beam { problem, weights, .. } = *self.beam;
        let Cursor { track, position, cars, length } = state.cursor;
        let left = self.tracks.checked_sub(track as usize).filter(|&left| left > 0)?;
        let weight = weights.through(position as usize) + state.weight_ahead;
        let (needed, room) =
            problem.fills((cars + state.bulk_ahead.0, length + state.bulk_ahead.1));
        if needed > left || weight > left as u64 * weights.sum() {
            return None;
        }
        // Each kind of waste counts as a share of what may be wasted in all.
        let by_weight =
            (track as f32 + weight as f32 / weights.sum() as f32) / (self.spare.0 + 0.2);
        let by_room = if room > 0.0 { (track as f32 + room) / (self.spare.1 + 0.2) } else { 0.0 };
        Some(by_weight + by_room + self.noise * self.rng.random::<f32>())
    }
}
