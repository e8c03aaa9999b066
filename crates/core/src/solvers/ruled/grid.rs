//! The rules, relaxed so that a track's load is one small number and a destination has one best
//! placement. The verifier makes the same steps; `docs/certificates.md` defines them.

use itertools::Itertools;

use crate::Load;
use crate::model::{Cursor, Problem};

/// The most cells of a track. Rounding then loses about one part in a hundred of a real track.
const MOST_CELLS: usize = 640;
/// On a coarser grid the rounding loses more than counting cars does.
const FEWEST_CELLS: usize = 48;

/// Where a placement ends.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Landing {
    /// The tracks that it opens.
    pub(super) opened: u32,
    pub(super) position: u32,
    pub(super) load: u32,
}

pub(super) struct Grid<'a> {
    pub(super) problem: &'a Problem<'a>,
    pub(super) load: Option<Load>,
    /// The size of a track.
    pub(super) room: u32,
    /// The running total of the cars' sizes in the order of the train's spans, from 0.
    totals: Vec<u32>,
    /// Under a length, by span and free room: the most that its destination's cars from that one
    /// on can fill.
    fills: Vec<u16>,
}

impl<'a> Grid<'a> {
    /// The grid that says most about `problem` with no more than `loads` loads of a track.
    pub(super) fn new(problem: &'a Problem<'a>, loads: usize) -> Self {
        Self::measuring(problem, loads).unwrap_or_else(|| match problem.capacity() {
            Some(capacity) if (capacity as usize) < loads => Self::counting(problem),
            _ => Self::with(problem, None, 0, &vec![0; problem.train().cars()]),
        })
    }

    /// The grid of cars, or of nothing if a track holds them all.
    pub(super) fn counting(problem: &'a Problem<'a>) -> Self {
        let (capacity, cars) = (problem.capacity(), problem.train().cars());
        let sizes = vec![u32::from(capacity.is_some()); cars];
        Self::with(problem, capacity.map(|_| Load::Cars), capacity.unwrap_or(0), &sizes)
    }

    /// The grid of lengths, if the length of a track limits it more than its capacity.
    fn measuring(problem: &'a Problem<'a>, loads: usize) -> Option<Self> {
        let (track, cars) = (problem.track_length()?, problem.train().cars());
        let lengths = (0..cars).map(|span| problem.bulk(span..span + 1).1);
        let exact = track / lengths.clone().fold(track, greatest_common_divisor);
        let cells = exact.min(MOST_CELLS.min(loads.saturating_sub(1)) as u64);
        let average = problem.bulk(0..cars).1 as f64 / cars as f64;
        let binds = problem.capacity().is_none_or(|most| f64::from(most) * average > track as f64);
        if !binds || cells < exact.min(FEWEST_CELLS as u64) {
            return None;
        }
        let size = |car| (u128::from(car) * u128::from(cells) / u128::from(track)) as u32;
        let sizes = lengths.map(size).collect_vec();
        let grid = Self::with(problem, Some(Load::Length(cells as usize)), cells as u32, &sizes);
        Some(Self { fills: grid.subset_sums(&sizes), ..grid })
    }

    fn with(problem: &'a Problem<'a>, load: Option<Load>, room: u32, sizes: &[u32]) -> Self {
        let totals = sizes.iter().scan(0, |total, size| {
            *total += size;
            Some(*total)
        });
        let totals = std::iter::once(0).chain(totals).collect();
        Self { problem, load, room, totals, fills: Vec::new() }
    }

    fn subset_sums(&self, sizes: &[u32]) -> Vec<u16> {
        let (train, loads) = (self.problem.train(), self.room as usize + 1);
        let mut fills = vec![0; sizes.len() * loads];
        for destination in 0..train.destinations() {
            let mut most = vec![0; loads];
            for span in train.spans_of(destination).rev() {
                let size = sizes[span] as usize;
                for free in (size..loads).rev() {
                    most[free] = most[free].max(most[free - size] + size as u16);
                }
                fills[span * loads..][..loads].copy_from_slice(&most);
            }
        }
        fills
    }

    /// The size of the cars of `destination`.
    pub(super) fn size(&self, destination: usize) -> u32 {
        let spans = self.problem.train().spans_of(destination);
        self.totals[spans.end] - self.totals[spans.start]
    }

    /// The load of the open track of a real plan.
    #[inline]
    pub(super) fn load_of(&self, cursor: Cursor) -> u32 {
        match (self.load, self.problem.track_length()) {
            (Some(Load::Length(cells)), Some(track)) => {
                (u128::from(cursor.length) * cells as u128 / u128::from(track)) as u32
            }
            (Some(_), _) => cursor.cars,
            (None, _) => 0,
        }
    }

    /// The most that `destination` can add to a track of `load` once `passed` of its cars are past.
    #[inline]
    pub(super) fn taken(&self, destination: usize, passed: usize, load: u32) -> u32 {
        let (spans, free) = (self.problem.train().spans_of(destination), self.room - load);
        let span = spans.start + passed;
        match self.fills.get(span * (self.room as usize + 1) + free as usize) {
            Some(&most) => most.into(),
            None => free.min(self.totals[spans.end] - self.totals[span]),
        }
    }

    /// Places `destination` behind `position` on a track of `load`. The open track takes all that
    /// it can, and the rest pours over new tracks without waste.
    #[inline]
    pub(super) fn step(&self, destination: usize, position: u32, load: u32) -> Landing {
        let cars = self.problem.train().positions_of(destination);
        match cars.partition_point(|&car| car <= position) {
            passed if passed < cars.len() => self.step_from(destination, passed, load),
            _ => {
                let landing = self.step_from(destination, 0, 0);
                Landing { opened: landing.opened + 1, ..landing }
            }
        }
    }

    /// [`Self::step`], where `passed` of the destination's cars, but not all, are past.
    #[inline]
    pub(super) fn step_from(&self, destination: usize, passed: usize, load: u32) -> Landing {
        let train = self.problem.train();
        let (cars, size) = (train.positions_of(destination), self.size(destination));
        if passed == 0 && load + size <= self.room {
            return Landing { opened: 0, position: cars[cars.len() - 1], load: load + size };
        }
        let rest = size - self.taken(destination, passed, load);
        let opened = if rest <= self.room { 1 } else { rest.div_ceil(self.room) };
        let load = rest - (opened - 1) * self.room;
        let totals = &self.totals[train.spans_of(destination).start..][..=cars.len()];
        let by_load = totals[1..].partition_point(|&total| total - totals[0] < load);
        let by_position = if opened == 1 { passed.saturating_sub(1) } else { 0 };
        Landing { opened, position: cars[by_load.max(by_position)], load }
    }

    /// The tracks that `destinations` take in this order.
    pub(super) fn tracks(&self, destinations: &[usize]) -> usize {
        let start = Landing { opened: 1, position: 0, load: 0 };
        let end = destinations.iter().fold(start, |at, &destination| {
            let landing = self.step(destination, at.position, at.load);
            Landing { opened: at.opened + landing.opened, ..landing }
        });
        end.opened as usize
    }

    /// A car of each of `destinations`, as a certificate names them.
    pub(super) fn cars_for(&self, destinations: &[usize]) -> Vec<crate::Car> {
        let first = |&to: &usize| crate::Car::at(self.problem.train().positions_of(to)[0]);
        destinations.iter().map(first).collect_vec()
    }
}

fn greatest_common_divisor(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { greatest_common_divisor(b, a % b) }
}
