//! The exact search for tiny cases: breadth first over the ways in which the cars can stand.
//!
//! It takes one pull after the other, and rolls one car at a time so that like outcomes merge
//! early. Since it comes to an end, it can also prove that no schedule exists.

use std::collections::hash_map::Entry;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::incumbent::{Cutoff, Incumbent};
use super::job::{CARS, Group, Job, Kind, Size, fits, sum};
use super::memory::Memory;
use super::search::Search;
use crate::model::ScheduleBuilder;
use crate::run::Meter;
use crate::{Car, Obstacle, Schedule, StopReason};

/// The cars that have yet to roll and then those of each open track, each list ended by a 0. A car
/// is the number of its class, and the first stands in the lowest bits.
type State = u128;
const SYMBOL_BITS: usize = 5;
const MOST_SYMBOLS: usize = State::BITS as usize / SYMBOL_BITS;
/// With more tracks each car has too many places to go.
const MOST_TRACKS: usize = 6;
/// The work of looking up one state, which mostly misses the cache.
const WORK_A_STATE: usize = 16;
/// A node and its place in the table, with the slack that both take as they grow.
const BYTES_A_STATE: usize = 144;
/// With more cars the search seldom ends before another, unless there is no schedule. Its budget
/// then halves each time that its states double.
const LIKELY_CARS: usize = 10;
const LIKELY_STATES: usize = 1 << 12;
const MOST_HALVINGS: u32 = 5;

/// Cars that are alike in all that matters.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Class {
    group: u8,
    block: u8,
    size: Size,
    block_cars: u8,
    /// A bit for each block that a rule puts directly before its own, and directly after it.
    before: u32,
    after: u32,
    /// Whether each block of its group ends on one track, with all that must be before it.
    must_be_whole: bool,
}

/// The cars on one track.
#[derive(Clone, Copy, Default)]
struct Siding {
    /// Where they begin in the state.
    start: usize,
    size: Size,
    /// Whether they cannot stay as they are, by tests that are quick.
    is_dirty: bool,
    /// The group and the block of the last car, the cars of that block that are missing, and a bit
    /// for each block that is there.
    last: Option<(u8, u8)>,
    missing: u8,
    blocks: u32,
}

impl Siding {
    fn end(&self) -> usize {
        self.start + self.size[CARS] as usize
    }

    /// The same with one more car.
    #[inline]
    fn with(mut self, car: &Class) -> Self {
        if self.last != Some((car.group, car.block)) {
            let is_foreign = self.last.is_some_and(|(group, _)| group != car.group);
            let is_early =
                car.must_be_whole && (self.missing > 0 || car.before & !self.blocks != 0);
            let is_late = (1 << car.block | car.after) & self.blocks != 0;
            self.is_dirty |= is_foreign || is_early || is_late;
            (self.last, self.missing) = (Some((car.group, car.block)), car.block_cars);
            self.blocks |= 1 << car.block;
        }
        Self { size: sum([self.size, car.size]), missing: self.missing - 1, ..self }
    }

    /// The number of dirty ones among `tracks`, and of their cars.
    fn debts(tracks: &[Self]) -> (usize, usize) {
        let dirty = tracks.iter().filter(|track| track.is_dirty);
        dirty.fold((0, 0), |(count, cars), track| (count + 1, cars + track.size[CARS] as usize))
    }
}

#[derive(Clone, Copy)]
struct Node {
    state: State,
    parent: u32,
    /// The open track that the last move pulled, or that it rolled a car to.
    track: u8,
    pulls: u16,
    moved: u16,
}

pub(super) struct StateSearch<'a> {
    job: &'a Job<'a>,
    memory: &'a Memory,
    classes: Vec<Class>,
    nodes: Vec<Node>,
    known: FxHashMap<State, u32>,
    /// The nodes to visit in the present hump, by the number of cars that have yet to roll.
    rolling: Vec<Vec<u32>>,
    /// The nodes in which the present hump has ended.
    at_rest: Vec<u32>,
    /// The pulls of the present hump. All schedules with fewer have been seen.
    pulls: usize,
    is_exhausted: bool,
    /// Whether it has left out a state for the sake of the cutoff.
    has_pruned: bool,
    is_wanted: bool,
    cutoff: Cutoff,
    found: Option<Schedule>,
}

fn symbols(mut state: State) -> impl Iterator<Item = usize> {
    std::iter::repeat_with(move || {
        let symbol = state as usize % (1 << SYMBOL_BITS);
        state >>= SYMBOL_BITS;
        symbol
    })
}

/// The first `count` symbols of `state`, and the others.
fn split(state: State, count: usize) -> (State, State) {
    (state & ((1 << (count * SYMBOL_BITS)) - 1), state >> (count * SYMBOL_BITS))
}

fn join(front: State, count: usize, back: State) -> State {
    front | back << (count * SYMBOL_BITS)
}

impl<'a> StateSearch<'a> {
    /// The search of `job`, unless it is too large.
    pub(super) fn new(job: &'a Job<'a>, memory: &'a Memory) -> Option<Self> {
        if job.cars() + job.open.len() > MOST_SYMBOLS || job.open.len() > MOST_TRACKS {
            return None;
        }
        let class = |car: Car| {
            let (group, block) = job.place_of(car);
            let Group { kind, blocks, before, most_homes, .. } = &job.groups[group];
            Class {
                group: group as u8,
                block: block as u8,
                size: job.sizes[car.index()],
                block_cars: blocks[block].len() as u8,
                before: before[block].iter().map(|&it| 1 << it).sum(),
                after: before.iter().positions(|it| it.contains(&block)).map(|it| 1 << it).sum(),
                must_be_whole: *kind == Kind::Together || *most_homes == 1,
            }
        };
        let cars = job.groups.iter().flat_map(|group| group.cars());
        let classes = cars.map(class).unique().collect_vec();
        let start = job.instance.start();
        let lists =
            [start.inbound()].into_iter().chain(job.open.iter().map(|&on| job.standing_on(on)));
        let symbol =
            |&car: &Car| classes.iter().position(|&it| it == class(car)).map_or(0, |it| it + 1);
        let all = lists.flat_map(|cars| cars.iter().map(symbol).chain([0]));
        let state = all.rev().fold(0, |state, symbol| join(symbol as State, 1, state));
        let mut search = Self {
            job,
            memory,
            classes,
            nodes: Vec::new(),
            known: FxHashMap::default(),
            rolling: vec![Vec::new(); job.cars() + 1],
            at_rest: Vec::new(),
            pulls: 0,
            is_exhausted: false,
            has_pruned: false,
            is_wanted: true,
            cutoff: Cutoff { allowed: None, best: None },
            found: None,
        };
        search
            .reach(Node { state, parent: 0, track: 0, pulls: 0, moved: 0 }, start.inbound().len());
        Some(search)
    }

    /// Queues `node`, in which `left` cars have yet to roll, unless another is as good.
    fn reach(&mut self, node: Node, left: usize) {
        let index = self.nodes.len() as u32;
        match self.known.entry(node.state) {
            Entry::Vacant(entry) => drop(entry.insert(index)),
            Entry::Occupied(mut entry) => {
                let known = &mut self.nodes[*entry.get() as usize];
                let has_fewer_pulls = known.pulls < node.pulls;
                if known.moved <= node.moved || has_fewer_pulls && self.cutoff.allowed.is_none() {
                    return;
                } else if !has_fewer_pulls {
                    return *known = node;
                }
                entry.insert(index);
            }
        }
        self.nodes.push(node);
        self.rolling[left].push(index);
    }

    /// The open tracks in `state`.
    fn tracks(&self, state: State) -> [Siding; MOST_TRACKS] {
        let (mut tracks, mut symbols) = ([Siding::default(); MOST_TRACKS], symbols(state));
        let mut end = symbols.by_ref().take_while(|&symbol| symbol > 0).count();
        for track in &mut tracks[..self.job.open.len()] {
            track.start = end + 1;
            for symbol in symbols.by_ref().take_while(|&symbol| symbol > 0) {
                *track = track.with(&self.classes[symbol - 1]);
            }
            end = track.end();
        }
        tracks
    }

    /// Whether a schedule through `node` may be better than the best, where `dirty` tracks with
    /// `cars` cars have yet to be pulled.
    fn is_promising(&mut self, node: &Node, (dirty, cars): (usize, usize)) -> bool {
        let is_promising = usize::from(node.moved) + cars < self.cutoff.cars(self.pulls + dirty);
        self.has_pruned |= !is_promising;
        is_promising
    }

    /// Rolls the first of `left` cars to each track that has room.
    fn roll(&mut self, index: u32, left: usize) {
        let node = self.nodes[index as usize];
        let (car, state) = split(node.state, 1);
        let (class, tracks) = (self.classes[car as usize - 1], self.tracks(state));
        let all = Siding::debts(&tracks);
        for (track, (before, &on)) in (0..).zip(tracks.iter().zip(&self.job.open)) {
            let after = before.with(&class);
            let [old, new] = [*before, after].map(|it| Siding::debts(&[it]));
            let debts = (all.0 - old.0 + new.0, all.1 - old.1 + new.1);
            if fits(after.size, self.job.rooms[on]) && self.is_promising(&node, debts) {
                let (front, back) = split(state, before.end());
                let state = join(front, before.end(), join(car, 1, back));
                self.reach(Node { state, parent: index, track, ..node }, left - 1);
            }
        }
    }

    /// Begins the next hump from each state at rest, by pulling each track.
    fn pull(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        self.pulls += 1;
        let at_rest = std::mem::take(&mut self.at_rest);
        for &index in &at_rest {
            let node = self.nodes[index as usize];
            for (track, siding) in (0..).zip(self.tracks(node.state)) {
                let (start, count) = (siding.start, siding.end() - siding.start);
                if count > 0 {
                    let (front, rest) = split(node.state, start);
                    let (cars, back) = split(rest, count);
                    let state = join(cars, count, join(front, start, back));
                    let (pulls, moved) = (self.pulls as u16, node.moved + count as u16);
                    self.reach(Node { state, parent: index, track, pulls, moved }, count);
                }
            }
        }
        self.is_exhausted = self.rolling.iter().all(Vec::is_empty);
        meter.spend(at_rest.len() * self.job.open.len() * WORK_A_STATE)
    }

    /// The moves that lead to a node, if they make a schedule.
    fn schedule(&self, index: u32) -> Option<Schedule> {
        let parent = |&index: &u32| Some(self.nodes[index as usize].parent);
        let path = std::iter::successors(Some(index), parent).take_while(|&index| index > 0);
        let mut tracks =
            path.map(|it| self.job.open[usize::from(self.nodes[it as usize].track)]).collect_vec();
        let (mut builder, mut pull) = (ScheduleBuilder::new(self.job.instance), None);
        loop {
            builder.hump(pull, |_| tracks.pop().unwrap_or_default()).ok()?;
            pull = tracks.pop();
            if pull.is_none() {
                return builder.finish().ok();
            }
        }
    }
}

impl Search for StateSearch<'_> {
    fn take_schedule(&mut self) -> Option<Schedule> {
        self.found.take()
    }

    fn prove(&mut self, incumbent: &mut Incumbent) {
        if !self.is_exhausted {
            incumbent.settle_below(self.pulls);
        } else if self.has_pruned || incumbent.best().is_some() {
            incumbent.settle_below(incumbent.cutoff().most_pulls() + 1);
        } else {
            incumbent.refute(Obstacle::NoRoomToWork);
        }
    }

    fn follow(&mut self, incumbent: &Incumbent) {
        self.cutoff = incumbent.cutoff();
        self.is_wanted = incumbent.unsettled() <= self.cutoff.most_pulls();
    }

    fn has_work(&self) -> bool {
        self.is_wanted
            && !self.is_exhausted
            && self.pulls <= self.cutoff.most_pulls()
            && self.memory.holds(self.nodes.len() * BYTES_A_STATE)
    }

    fn halvings(&self) -> u32 {
        let is_unlikely = self.job.cars() > LIKELY_CARS && self.cutoff.best.is_some();
        u32::from(is_unlikely) * (self.nodes.len() / LIKELY_STATES + 1).ilog2().min(MOST_HALVINGS)
    }

    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let next = self
            .rolling
            .iter_mut()
            .enumerate()
            .rev()
            .find_map(|(left, it)| Some((left, it.pop()?)));
        match next {
            None => return self.pull(meter),
            Some((0, index)) => {
                let node = self.nodes[index as usize];
                self.at_rest.push(index);
                if Siding::debts(&self.tracks(node.state)).0 == 0
                    && self.is_promising(&node, (0, 0))
                {
                    let schedule = self.schedule(index);
                    self.cutoff.tighten(schedule.as_ref().map(Schedule::effort));
                    self.found = schedule.or(self.found.take());
                    meter.spend(WORK_A_STATE * self.job.cars() * (1 + self.pulls))?;
                }
            }
            Some((left, index)) => self.roll(index, left),
        }
        meter.spend(WORK_A_STATE * self.job.open.len())
    }
}
