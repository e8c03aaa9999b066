//! The ways to place one destination when its cars differ in length: a small bin packing.

use std::ops::Range;

use crate::StopReason;
use crate::model::{Cursor, Problem};
use crate::run::Meter;

/// The search recurses once for each car, so a larger destination is only placed greedily.
const MOST_CARS: usize = 1000;

/// A number of cars, and their length, as [`Problem::bulk`] counts them.
type Bulk = (u32, u64);

/// One way to place a destination.
#[derive(Clone)]
pub(super) struct Packing {
    /// Its track counts the tracks opened.
    pub(super) end: Cursor,
    /// For each of the destination's cars, the tracks opened before its own.
    pub(super) tracks: Vec<u32>,
}

pub(super) struct Packings {
    /// They open equally many tracks, and none ends as early and as empty as another.
    pub(super) best: Vec<Packing>,
    /// Whether no other way is better in any respect.
    pub(super) is_complete: bool,
}

/// Searches at most `nodes` partial placements of `destination` behind `cursor`.
pub(super) fn search(
    problem: &Problem,
    cursor: Cursor,
    destination: usize,
    nodes: u64,
    meter: &mut Meter,
) -> Result<Packings, StopReason> {
    let (cursor, cars) = (Cursor { track: 0, ..cursor }, problem.train().positions_of(destination));
    let mut tracks = vec![0; cars.len()];
    let mut left = cars.len();
    let end = problem.place(cursor, destination, |put, track| {
        tracks[left - put.len()..left].fill(track);
        left -= put.len();
    });
    let greedy = Packing { end, tracks };
    if end.track == 0 || cars.len() > MOST_CARS {
        return Ok(Packings { is_complete: end.track == 0, best: vec![greedy] });
    }
    let room = (problem.capacity().unwrap_or(0), problem.track_length().unwrap_or(0));
    let mut packer = Packer {
        problem,
        spans: problem.train().spans_of(destination),
        passed: cars.partition_point(|&car| car <= cursor.position),
        room,
        loads: vec![(cursor.cars, cursor.length)],
        tracks: greedy.tracks.clone(),
        best: Vec::new(),
        nodes,
        meter,
    };
    let mut is_complete = true;
    while packer.best.is_empty() {
        packer.loads.push((0, 0));
        if packer.loads.len() > end.track as usize {
            packer.best.push(greedy.clone());
        }
        packer.nodes = nodes;
        packer.assign(cars.len(), None)?;
        is_complete &= packer.nodes > 0;
    }
    Ok(Packings { best: packer.best, is_complete })
}

struct Packer<'a, 'm> {
    problem: &'a Problem<'a>,
    spans: Range<usize>,
    /// The cars that come too early for the open track.
    passed: usize,
    room: Bulk,
    /// The open track first, and the one on which the destination ends last.
    loads: Vec<Bulk>,
    tracks: Vec<u32>,
    best: Vec<Packing>,
    /// What is left of the budget.
    nodes: u64,
    meter: &'a mut Meter<'m>,
}

impl Packer<'_, '_> {
    /// Gives a track to each of the first `left` cars, latest first. `end` is the position of the
    /// latest car on the last track.
    fn assign(&mut self, left: usize, end: Option<u32>) -> Result<(), StopReason> {
        self.meter.spend(4 + 2 * self.loads.len())?;
        self.nodes = self.nodes.saturating_sub(1);
        let Some(hope) = self.hope(left, end).filter(|_| self.nodes > 0) else { return Ok(()) };
        let Some(car) = left.checked_sub(1) else {
            self.best.retain(|other| !is_as_good(hope, other.end));
            self.best.push(Packing { end: hope, tracks: self.tracks.clone() });
            return Ok(());
        };
        let (span, last) = (self.spans.start + car, self.loads.len() - 1);
        let size = self.problem.bulk(span..span + 1);
        for track in usize::from(car < self.passed)..=last {
            let load = self.loads[track];
            let fits = size.0 <= self.room.0 - load.0 && size.1 <= self.room.1 - load.1;
            let is_like_another =
                (1..last).contains(&track) && self.loads[1..track].contains(&load);
            if fits && !is_like_another {
                (self.loads[track], self.tracks[car]) =
                    ((load.0 + size.0, load.1 + size.1), track as u32);
                let here = (track == last).then(|| self.problem.train().start_of(span));
                self.assign(car, end.or(here))?;
                self.loads[track] = load;
            }
        }
        Ok(())
    }

    /// The best end that the first `left` cars can still give, unless it is no news.
    fn hope(&self, left: usize, end: Option<u32>) -> Option<Cursor> {
        let first = |cars: usize| self.problem.bulk(self.spans.start..self.spans.start + cars);
        let free = |load: &Bulk| (self.room.0 - load.0, self.room.1 - load.1);
        let (&last, earlier) = self.loads.split_last()?;
        let (all, too_early) = (first(left), first(left.min(self.passed)));
        // What the open track cannot take, less what the tracks between can.
        let open = free(&earlier[0]);
        let over = (
            all.0.saturating_sub(open.0).max(too_early.0),
            all.1.saturating_sub(open.1).max(too_early.1),
        );
        let over = earlier[1..].iter().map(free).fold(over, |over, free| {
            (over.0.saturating_sub(free.0), over.1.saturating_sub(free.1))
        });
        if over.0 > free(&last).0 || over.1 > free(&last).1 {
            return None;
        }
        let holds_over = |&cars: &usize| first(cars).0 >= over.0 && first(cars).1 >= over.1;
        let earliest = || {
            (1..=left)
                .find(holds_over)
                .map(|cars| self.problem.train().start_of(self.spans.start + cars - 1))
        };
        let (track, position) = (earlier.len() as u32, end.or_else(earliest)?);
        let hope = Cursor { track, position, cars: last.0 + over.0, length: last.1 + over.1 };
        (!self.best.iter().any(|known| is_as_good(known.end, hope))).then_some(hope)
    }
}

fn is_as_good(a: Cursor, b: Cursor) -> bool {
    a.position <= b.position && a.cars <= b.cars && a.length <= b.length
}
