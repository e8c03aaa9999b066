//! A flat yard in the compact form that the search works on.
//!
//! The engine and the tracks are *stacks*: the engine is stack 0, and a track has its own number.
//! A state is one list of cells: each stack's cars from the head, and then a cell for its end. So
//! what is coupled behind a car is the next cell, and a move swaps two adjacent stretches.

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use super::goal::Goal;
use super::homes::Homes;
use crate::{Car, Departure, Instance, Move, Room, Track};

/// The end of a stack, or a kind of car: cars of one class and one length are interchangeable.
pub(super) type Cell = u16;

/// The stack of the engine.
pub(super) const ENGINE: usize = 0;

/// A move, as the stack to which the engine runs and the number of cars that it then holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PackedMove {
    pub(super) stack: u8,
    pub(super) held: u16,
}

/// The moves of `steps`, which begin with an empty engine.
pub(super) fn moves_of(steps: &[PackedMove]) -> impl Iterator<Item = Move> {
    let before = [0].into_iter().chain(steps.iter().map(|step| step.held));
    steps.iter().zip(before).map(|(step, before)| {
        let track = Track::from_index(usize::from(step.stack) - 1);
        let cars = usize::from(step.held.abs_diff(before));
        if step.held > before { Move::Pull { track, cars } } else { Move::Push { track, cars } }
    })
}

/// The steps of `moves`, or fewer that do the same.
pub(super) fn steps_of(moves: &[Move]) -> Vec<PackedMove> {
    let (mut steps, mut held) = (Vec::new(), 0);
    for &step in moves {
        match step {
            Move::Pull { cars, .. } => held += cars as u16,
            Move::Push { cars, .. } => held -= cars as u16,
        }
        append(&mut steps, PackedMove { stack: step.track().number() as u8, held });
    }
    steps
}

/// Adds `step` unless it moves no car. Two in a row on one track become one.
pub(super) fn append(steps: &mut Vec<PackedMove>, step: PackedMove) {
    let is_idle = |steps: &[PackedMove]| step.held == steps.last().map_or(0, |last| last.held);
    if !is_idle(steps) {
        steps.pop_if(|last| last.stack == step.stack);
    }
    if !is_idle(steps) {
        steps.push(step);
    }
}

/// What a stack holds, never above what all cars take, so that large stacks are alike.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Limit {
    pub(super) cars: usize,
    pub(super) length: u64,
}

pub(super) struct Job {
    pub(super) instance: Instance,
    pub(super) goal: Goal,
    pub(super) start: Vec<Cell>,
    /// By car, unless it stands on a closed track.
    pub(super) cell_of: Vec<Cell>,
    /// By cell.
    pub(super) class_of: Vec<u16>,
    /// By cell; empty if no limit counts lengths.
    pub(super) length_of: Vec<u64>,
    /// By stack.
    pub(super) limits: Vec<Limit>,
    /// The stacks of the open tracks.
    pub(super) open: Vec<usize>,
    /// By open stack, the first that has the same limit and suits the same classes.
    pub(super) alike: Vec<usize>,
    /// By number of cars, the fewest trips in which the lead takes them.
    pub(super) trips: Vec<u16>,
    keys: Vec<u128>,
}

impl Job {
    /// `end` has the cars on each track in some valid end, if one is known.
    pub(super) fn new(instance: &Instance, end: Option<&[Vec<Car>]>) -> Self {
        Self::with_goal(instance, Goal::new(instance, &Homes::new(instance, end), &[]))
    }

    /// The same yard, where each train must end on the tracks and in the order of its departure.
    pub(super) fn narrowed(instance: &Instance, departures: &[Departure]) -> Self {
        Self::with_goal(instance, Goal::new(instance, &Homes::of(instance, departures), departures))
    }

    fn with_goal(instance: &Instance, goal: Goal) -> Self {
        let (yard, state) = (instance.yard(), instance.start());
        let has_lengths = yard.has_lengths() || yard.lead.length.is_some();
        let length = |car| if has_lengths { instance.length_of(car) } else { 0 };

        let mut kinds = (0..=yard.tracks() as u16).map(|end| (end, 0)).collect_vec();
        let (mut start, mut cells) = (vec![ENGINE as Cell], FxHashMap::default());
        let mut cell_of = vec![0; instance.train().cars()];
        for track in instance.tracks() {
            for &car in state.cars_on(track) {
                let Some(class) = goal.class_of[car.index()] else { continue };
                cell_of[car.index()] =
                    *cells.entry((class, length(car))).or_insert_with_key(|&kind| {
                        kinds.push(kind);
                        kinds.len() as Cell - 1
                    });
                start.push(cell_of[car.index()]);
            }
            start.push(track.number() as Cell);
        }
        let cars = start.iter().filter(|&&cell| !goal.is_end(cell.into()));
        let lengths = cars.map(|&cell| kinds[usize::from(cell)].1).sorted_unstable().collect_vec();
        let rooms = [yard.lead].into_iter().chain(yard.rooms.iter().copied());
        let limits = rooms.map(|room| Limit::new(room, &lengths)).collect_vec();

        let open = (1..limits.len()).filter(|&stack| !yard.rooms[stack - 1].closed).collect_vec();
        let are_alike =
            |a: usize, b: usize| limits[a] == limits[b] && goal.ahead[a] == goal.ahead[b];
        let mut alike = (0..limits.len()).collect_vec();
        for &stack in &open {
            alike[stack] = open.iter().copied().find(|&it| are_alike(it, stack)).unwrap_or(stack);
        }
        let lead = limits[ENGINE].cars.max(1);
        let trips = (0..=lengths.len()).map(|cars| cars.div_ceil(lead) as u16).collect();
        let keys = ChaCha8Rng::seed_from_u64(0).random_iter().take(start.len() / 2).collect();
        let (class_of, mut length_of): (_, Vec<_>) = kinds.into_iter().unzip();
        length_of.retain(|_| has_lengths);
        let instance = instance.clone();
        Self {
            instance,
            goal,
            start,
            cell_of,
            class_of,
            length_of,
            limits,
            open,
            alike,
            trips,
            keys,
        }
    }

    /// The number of cars on open tracks.
    pub(super) fn cars(&self) -> usize {
        self.start.len() - self.limits.len()
    }

    /// The cells after `steps` from the start.
    pub(super) fn state_after(&self, steps: &[PackedMove]) -> Vec<Cell> {
        let (mut cells, mut held) = (self.start.clone(), 0);
        for &step in steps {
            let ahead = cells.iter().position(|&cell| cell + 1 == step.stack.into());
            apply(&mut cells, held, 1 + ahead.expect("each stack has an end"), step);
            held = step.held.into();
        }
        cells
    }

    /// Stands for the state `cells`. It is a multilinear hash with random keys, so that two given
    /// states share it with a chance below 2^-96.
    pub(super) fn fingerprint(&self, cells: &[Cell]) -> u128 {
        // An odd cell at the end is always the end of the last stack.
        let words = cells.as_chunks().0.iter().map(|&[a, b]| u32::from(a) | u32::from(b) << 16);
        let terms = words.zip(&self.keys).map(|(word, key)| key.wrapping_mul(word.into()));
        terms.fold(0, u128::wrapping_add)
    }

    /// How many of the cars `coming`, in their order, still fit on `stack` beside `there`.
    pub(super) fn room_for<'a>(
        &self,
        stack: usize,
        there: &[Cell],
        coming: impl ExactSizeIterator<Item = &'a Cell>,
    ) -> usize {
        let limit = self.limits[stack];
        let most = coming.len().min(limit.cars - there.len());
        if self.length_of.is_empty() {
            return most;
        }
        let length = |&cell: &Cell| self.length_of[usize::from(cell)];
        fitting(coming.take(most).map(length), limit.length - there.iter().map(length).sum::<u64>())
    }
}

impl Limit {
    /// `lengths` are those of all cars, ascending.
    fn new(room: Room, lengths: &[u64]) -> Self {
        let length = room.length.unwrap_or(u64::MAX).min(lengths.iter().sum());
        let cars = fitting(lengths.iter().copied(), length);
        Self { cars: room.capacity.map_or(cars, |capacity| capacity.min(cars)), length }
    }
}

/// How many of `lengths`, from the first, fit in `room` together.
fn fitting(lengths: impl Iterator<Item = u64>, room: u64) -> usize {
    let left = |room: &mut u64, length| room.checked_sub(length).map(|left| *room = left);
    lengths.scan(room, left).count()
}

/// Makes `step` in `cells`, where the engine holds `held` cars and the step's track begins at the
/// cell `head`.
pub(super) fn apply(cells: &mut [Cell], held: usize, head: usize, step: PackedMove) {
    let after = usize::from(step.held);
    if after > held {
        cells[held..head + after - held].rotate_right(after - held);
    } else {
        cells[after..head].rotate_left(held - after);
    }
}
