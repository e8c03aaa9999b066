//! The subset DP with Pareto fronts, cut to the most promising states of each layer.

use std::collections::hash_map::Entry;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use super::heuristic::{Heuristic, Remaining};
use super::packing;
use crate::model::{Cursor, Problem};
use crate::run::Meter;
use crate::solvers::front::{Front, Trail, holds, insert};
use crate::{Car, Plan, StopReason, Track};

/// A row's marks: the track, the position, the cars and the length.
const MARKS: usize = 4;
/// The work of trying one destination.
const WORK_A_STEP: usize = 6;
/// The memory for the ends of one destination behind one cursor.
const BYTES_A_PACKING: usize = 256;

/// How a destination is placed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placing {
    /// As a real plan must. Unequal lengths are packed by a search of so many nodes.
    Real { nodes: u64 },
    /// On the grid of the heuristic's one bound, as the verifier will. A cursor's cars then stand for the load.
    Relaxed,
}

#[derive(Clone, Copy)]
pub(super) struct Beam<'a> {
    pub(super) heuristic: Heuristic<'a>,
    pub(super) placing: Placing,
    pub(super) width: usize,
    /// By destination, what having placed it is worth to a rank, in tracks; empty for nothing.
    pub(super) priorities: &'a [f32],
    /// Ranks are blurred by up to this many tracks, differently for each seed.
    pub(super) noise: f32,
    pub(super) seed: u64,
    /// The bytes that it may take.
    pub(super) memory: usize,
}

pub(super) struct Outcome {
    /// Whether some order fits.
    pub(super) fits: bool,
    /// The best plan, if the placing is real.
    pub(super) plan: Option<Plan>,
    /// Whether nothing was left out that could have fitted.
    pub(super) is_exhaustive: bool,
    /// The states kept, the first included.
    pub(super) states: usize,
    /// By destination, the share of the last states that had not placed it.
    pub(super) left_over: Vec<f32>,
}

/// A destination, and the cursor behind it.
type Placement = (u32, Cursor);

#[derive(Clone, Copy)]
struct Note {
    /// The place on the trail: before `step` in a front, and after it in a layer.
    trail: u32,
    step: Placement,
    remaining: Remaining,
    /// What the priorities of the destinations placed take off its rank.
    credit: i64,
}

/// Whether all that can follow the marks `b` can follow `a` on no more tracks.
fn outdoes(a: &[u64], b: &[u64]) -> bool {
    a[0] < b[0] || a[0] == b[0] && a[1] <= b[1] && a[2] <= b[2] && a[3] <= b[3]
}

/// The widest beam that `memory` holds, a quarter being kept for packings.
pub(super) fn widest(problem: &Problem, memory: usize) -> usize {
    let destinations = problem.train().destinations();
    let front = Front::<Note>::bytes_a_state(destinations.div_ceil(64) + MARKS);
    (memory / 4 * 3 / (front + destinations * Trail::<Placement>::bytes_a_step())).max(1)
}

impl Beam<'_> {
    /// Looks for the best plan on the heuristic's tracks.
    pub(super) fn run(&self, meter: &mut Meter) -> Result<Outcome, StopReason> {
        let (heuristic, problem) = (self.heuristic, self.heuristic.problem);
        let count = problem.train().destinations();
        let before: Vec<Vec<_>> = (0..count).map(|to| problem.before(to).collect()).collect();
        let words = count.div_ceil(64);
        let mut front = Front::new(words, MARKS, self.width, i64::MAX);
        let mut row = vec![0; words + MARKS];
        let (mut trail, mut rng) = (Trail::new(), ChaCha8Rng::seed_from_u64(self.seed));
        let mut placer = Placer { beam: self, known: FxHashMap::default(), is_complete: true };

        let root = Note {
            trail: Trail::<Placement>::START,
            step: (0, Cursor::START),
            remaining: heuristic.everything(),
            credit: 0,
        };
        if let Some(rank) = heuristic.rank(Cursor::START, root.remaining) {
            front.add(rank, &row, root, outdoes);
        }
        let (mut layer, mut states, mut left_over) = (front.take(), 0, Vec::new());
        let in_rank = |tracks: f32| (tracks * heuristic.rank_of_a_track()) as i64;
        let (noise, priorities) =
            (in_rank(self.noise), self.priorities.iter().copied().map(in_rank).collect::<Vec<_>>());
        for _ in 0..count {
            states += layer.len();
            for (_, parent, note) in layer.iter() {
                meter.spend(count * WORK_A_STEP)?;
                let is_next = |&to: &usize| {
                    !holds(parent, to) && before[to].iter().all(|&earlier| holds(parent, earlier))
                };
                for to in (0..count).filter(is_next) {
                    let remaining = heuristic.without(note.remaining, to);
                    let credit = note.credit + priorities.get(to).unwrap_or(&0);
                    if !placer
                        .hope(note.step.1, to, remaining)
                        .is_some_and(|rank| front.admits(rank.saturating_sub(credit)))
                    {
                        continue;
                    }
                    placer.each(note.step.1, to, remaining, meter, |end, rank| {
                        if front.admits(rank - credit) {
                            let marks = [
                                end.track.into(),
                                end.position.into(),
                                end.cars.into(),
                                end.length,
                            ];
                            row[..words].copy_from_slice(&parent[..words]);
                            row[words..].copy_from_slice(&marks);
                            insert(&mut row, to);
                            let child = Note {
                                trail: note.trail,
                                step: (to as u32, end),
                                remaining,
                                credit,
                            };
                            front.add(
                                rank - credit + rng.random_range(0..=noise),
                                &row,
                                child,
                                outdoes,
                            );
                        }
                    })?;
                }
            }
            let parents = std::mem::replace(&mut layer, front.take());
            if layer.len() == 0 {
                let lacking = |to| parents.iter().filter(|(_, row, _)| !holds(row, to)).count();
                left_over =
                    (0..count).map(|to| lacking(to) as f32 / parents.len().max(1) as f32).collect();
                break;
            }
            if self.placing != Placing::Relaxed {
                layer.notes_mut().for_each(|note| note.trail = trail.extend(note.trail, note.step));
            }
        }

        let best = layer.iter().map(|(_, _, note)| note).min_by_key(|note| note.step.1.track);
        let plan = match (best, self.placing) {
            (Some(best), Placing::Real { nodes }) => {
                Some(plan(problem, &trail.to(best.trail), nodes, meter)?)
            }
            _ => None,
        };
        let is_exhaustive = front.complete_below() == i64::MAX && placer.is_complete;
        Ok(Outcome { fits: best.is_some(), plan, is_exhaustive, states, left_over })
    }
}

struct Placer<'a> {
    beam: &'a Beam<'a>,
    /// The ends of the packings so far, by destination, its cars that are past, and the open load.
    known: FxHashMap<(u32, u32, u32, u64), Vec<Cursor>>,
    is_complete: bool,
}

impl Placer<'_> {
    /// The rank of the relaxed step, where it is cheaper to know than the real ones, and no worse.
    #[inline]
    fn hope(&self, from: Cursor, to: usize, remaining: Remaining) -> Option<i64> {
        let heuristic = &self.beam.heuristic;
        let is_packed =
            self.beam.placing != Placing::Relaxed && !heuristic.problem.places_optimally();
        if !is_packed || heuristic.bounds.is_empty() {
            return Some(i64::MIN);
        }
        heuristic.by_prizes(remaining, |grid| {
            let landing = grid.step(to, from.position, grid.load_of(from));
            (from.track + landing.opened, landing.position, landing.load)
        })
    }

    /// Visits each end of placing the destination `to` behind `from` that may fit, with its rank.
    #[inline]
    fn each(
        &mut self,
        from: Cursor,
        to: usize,
        remaining: Remaining,
        meter: &mut Meter,
        mut visit: impl FnMut(Cursor, i64),
    ) -> Result<(), StopReason> {
        let (heuristic, problem) = (&self.beam.heuristic, self.beam.heuristic.problem);
        let mut offer = |end, rank: Option<i64>| rank.into_iter().for_each(|rank| visit(end, rank));
        match (self.beam.placing, heuristic.bounds) {
            (Placing::Relaxed, [bound]) => {
                let landing = bound.table.grid.step(to, from.position, from.cars);
                let (track, position) = (from.track + landing.opened, landing.position);
                let end = Cursor { track, position, cars: landing.load, length: 0 };
                offer(end, heuristic.by_prizes(remaining, |_| (track, position, landing.load)));
            }
            (Placing::Real { nodes }, _) if !problem.places_optimally() => {
                for &end in self.packed(from, to, nodes, meter)? {
                    let end = Cursor { track: from.track + end.track, ..end };
                    offer(end, heuristic.rank(end, remaining));
                }
            }
            _ => {
                let end = problem.place(from, to, |_, _| {});
                offer(end, heuristic.rank(end, remaining));
            }
        }
        Ok(())
    }

    fn packed(
        &mut self,
        from: Cursor,
        to: usize,
        nodes: u64,
        meter: &mut Meter,
    ) -> Result<&[Cursor], StopReason> {
        let problem = self.beam.heuristic.problem;
        if self.known.len() * BYTES_A_PACKING > self.beam.memory / 4 {
            self.known.clear();
        }
        let passed = problem.train().positions_of(to).partition_point(|&car| car <= from.position);
        Ok(match self.known.entry((to as u32, passed as u32, from.cars, from.length)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => {
                let packings = packing::search(problem, from, to, nodes, meter)?;
                self.is_complete &= packings.is_complete;
                new.insert(packings.best.into_iter().map(|packing| packing.end).collect())
            }
        })
    }
}

/// The plan that takes `steps`, packing each destination as the beam did.
fn plan(
    problem: &Problem,
    steps: &[Placement],
    nodes: u64,
    meter: &mut Meter,
) -> Result<Plan, StopReason> {
    if problem.places_optimally() {
        let order = steps.iter().map(|&(to, _)| crate::Destination::from_index(to as usize));
        return Ok(Plan::placed(problem, &order.collect::<Vec<_>>()));
    }
    let (train, mut from) = (problem.train(), Cursor::START);
    let mut assignment = vec![Track::from_index(0); train.cars()];
    for &(to, end) in steps {
        let packings = packing::search(problem, from, to as usize, nodes, meter)?.best;
        let wanted = Cursor { track: end.track - from.track, ..end };
        let packing = packings.iter().find(|packing| packing.end == wanted);
        let tracks = &packing.expect("the same search gives the same packings").tracks;
        for (&position, opened) in train.positions_of(to as usize).iter().zip(tracks) {
            assignment[Car::at(position).index()] =
                Track::from_index((from.track + opened) as usize);
        }
        from = end;
    }
    Ok(Plan::from_assignment(train, &assignment)
        .expect("each destination ends before the next begins"))
}
