//! The search for routes within one sequence of pulls, ranked and pruned by its relaxation.
//!
//! A step gives one more destination a stretch of the line. Where pulls have limits, a unit may
//! have to take a dearer copy, so further steps route the units of that stretch one by one.

use std::ops::Range;

use super::arcs::{Arcs, Place, copies};
use super::layout::{Layout, Unit};
use super::network::{Network, Onward, Routing};
use super::relaxation::Relaxation;
use crate::StopReason;
use crate::run::Meter;
use crate::solvers::front::{Front, Layer, Trail, holds, insert};
use crate::solvers::shunting::job::{CARS, Size, less, sum};

/// After the set of destinations begun, a row has these words. The first two end the key, and
/// hold the stretch whose units are being routed, if any.
const START: usize = 0;
const END: usize = 1;
/// The marks: the route and the position at which the last stretch ends, the cost so far, and then
/// the room left in each limit.
const REACHED: usize = 2;
const COST: usize = 3;
const ROOMS: usize = 4;

/// The work of adding a state to a layer, apart from its comparisons.
const WORK_A_STATE: usize = 24;

/// What to search for.
pub(super) struct Query<'a> {
    /// The outbound trains to route.
    pub(super) parts: Range<usize>,
    /// By limit, the room that they have.
    pub(super) rooms: &'a [u64],
    /// Only a cost below this is of interest.
    pub(super) ceiling: i64,
    pub(super) width: usize,
}

pub(super) struct Outcome {
    /// The best routing of each outbound train, and their cost.
    pub(super) best: Option<(Vec<Routing>, i64)>,
    /// Nothing costs less.
    pub(super) bound: i64,
}

#[derive(Clone, Copy)]
struct Note {
    /// The place on the trail: before `step` in a front, and after it in a layer.
    trail: u32,
    /// A unit and its route.
    step: (u32, u32),
    level: u32,
    /// The prizes of the destinations not yet begun, and the least of the later outbound trains.
    owed: i64,
    /// The least that all units left pay in fares and prices.
    ahead: i64,
    /// The units left.
    left: Size,
}

/// The memory that a beam over `network` takes for each state of its width.
pub(super) fn bytes_a_state(network: &Network) -> usize {
    let words = set_words(network.layouts) + ROOMS + network.limits.len();
    let steps = network.layouts.iter().map(|layout| layout.units.len()).sum::<usize>();
    2 * Front::<Note>::bytes_a_state(words) + steps * Trail::<(u32, u32)>::bytes_a_step()
}

fn set_words(layouts: &[Layout]) -> usize {
    layouts.iter().map(|layout| layout.destinations().div_ceil(64)).max().unwrap_or(0)
}

fn pack(high: usize, low: usize) -> u64 {
    (high as u64) << 32 | low as u64
}

fn unpack(word: u64) -> (usize, usize) {
    ((word >> 32) as usize, word as u32 as usize)
}

/// Marks without the key: an earlier end, a lower cost and more room are each no worse.
fn outdoes(a: &[u64], b: &[u64]) -> bool {
    let (a, b) = (a.split_at(ROOMS - REACHED), b.split_at(ROOMS - REACHED));
    a.0.iter().zip(b.0).all(|(a, b)| a <= b) && a.1.iter().zip(b.1).all(|(a, b)| a >= b)
}

/// Routes the outbound trains of `query`, one after the other. `onward` must follow
/// [`Network::outdoes`].
pub(super) fn search(
    relaxation: &Relaxation,
    onward: &Onward,
    query: &Query,
    meter: &mut Meter,
) -> Result<Outcome, StopReason> {
    let network = relaxation.network;
    let set = set_words(&network.layouts[query.parts.clone()]);
    let marks = ROOMS - REACHED + query.rooms.len();
    let front = || Front::new(set + REACHED, marks, query.width, query.ceiling);
    let mut beam = Beam {
        relaxation,
        onward,
        query,
        set,
        part: query.parts.start,
        closed: front(),
        open: front(),
        trail: Trail::new(),
        child: [&vec![0; set + ROOMS][..], query.rooms].concat(),
        work: 0,
    };
    let left = sum(query.parts.clone().map(|part| network.job.parts[part].total));
    let ahead = query.parts.clone().map(|part| relaxation.least(part)).sum();
    let trail = Trail::<(u32, u32)>::START;
    beam.admit(Note { trail, step: (0, 0), level: 0, owed: ahead, ahead, left }, true);
    let mut layer = beam.closed.take();
    for part in query.parts.clone() {
        beam.part = part;
        for depth in 0..network.layouts[part].destinations() {
            layer = beam.deepen(&layer, depth, meter)?;
        }
    }
    let best = layer.iter().next().map(|(cost, _, note)| (beam.routings(note.trail), cost));
    let complete = beam.closed.complete_below().min(beam.open.complete_below());
    Ok(Outcome { bound: best.as_ref().map_or(complete, |best| best.1.min(complete)), best })
}

struct Beam<'a> {
    relaxation: &'a Relaxation<'a>,
    onward: &'a Onward,
    query: &'a Query<'a>,
    /// The words of a set of destinations.
    set: usize,
    /// The outbound train being routed.
    part: usize,
    /// The states whose last stretch is fully routed, and those whose is not.
    closed: Front<Note>,
    open: Front<Note>,
    trail: Trail<(u32, u32)>,
    /// The row being built.
    child: Vec<u64>,
    /// The work not yet put on the meter.
    work: usize,
}

impl<'a> Beam<'a> {
    fn network(&self) -> &'a Network<'a> {
        self.relaxation.network
    }

    fn layout(&self) -> &'a Layout {
        &self.network().layouts[self.part]
    }

    /// The states with one destination more than those of `layer`, which have `depth`.
    fn deepen(
        &mut self,
        layer: &Layer<Note>,
        depth: usize,
        meter: &mut Meter,
    ) -> Result<Layer<Note>, StopReason> {
        let (mut arcs, mut parent) = (Arcs::default(), Vec::new());
        for (rank, row, &note) in layer.iter() {
            let mut note = note;
            row.clone_into(&mut parent);
            if depth == 0 {
                parent[..self.set].fill(0);
                parent[self.set + REACHED] = pack(self.network().routes_of(self.part).start, 0);
                note.level = 0;
                note.owed -= self.relaxation.walks[self.part].cheapest();
            }
            let is_last = depth + 1 == self.layout().destinations();
            self.begin_stretches(rank, &parent, note, is_last, &mut arcs);
            meter.spend(std::mem::take(&mut self.work))?;
        }
        for routed in 0.. {
            let open = Self::settle(&mut self.open, &mut self.trail);
            if open.len() == 0 {
                break;
            }
            for (rank, row, &note) in open.iter() {
                self.route_unit(rank, row, note, routed);
                meter.spend(std::mem::take(&mut self.work))?;
            }
        }
        Ok(Self::settle(&mut self.closed, &mut self.trail))
    }

    fn settle(front: &mut Front<Note>, trail: &mut Trail<(u32, u32)>) -> Layer<Note> {
        let mut layer = front.take();
        layer.notes_mut().for_each(|note| note.trail = trail.extend(note.trail, note.step));
        layer
    }

    /// Whether a state of `rank` could enter the next layer, now or once its stretch is routed.
    fn is_promising(&self, rank: i64, is_closed: bool) -> bool {
        self.closed.admits(rank) && (is_closed || self.open.admits(rank))
    }

    /// Tries each stretch for each destination that may come next.
    fn begin_stretches(
        &mut self,
        rank: i64,
        row: &[u64],
        note: Note,
        is_last: bool,
        arcs: &mut Arcs,
    ) {
        let (relaxation, network, layout) = (self.relaxation, self.network(), self.layout());
        let (walks, prizes) = (&relaxation.walks[self.part], &relaxation.prizes[self.part]);
        let (level, (route, position)) = (note.level as usize, unpack(row[self.set + REACHED]));
        let paid = rank - note.ahead;
        self.work += layout.levels[level].moves.len();
        for taking in &layout.levels[level].moves {
            let to = taking.destination;
            if holds(row, to) || !layout.before[to].iter().all(|&earlier| holds(row, earlier)) {
                continue;
            }
            let (units, first) = (layout.units_of(to), layout.span(to).start);
            let start = start_behind(units, route, position);
            let is_closed = network.limits.is_empty() || units.len() == 1;
            let slot = taking.slots[start.unit].0 as usize;
            if start.route == network.routes.len()
                || !self.is_promising(
                    paid + note.owed + walks.starting(level, start.route, slot),
                    is_closed,
                )
            {
                continue;
            }
            let (level, owed) = (layout.level_after(level, to), note.owed - prizes[to]);
            self.work += units.len() * (1 + self.onward.from(start.route).count());
            arcs.ends(&relaxation.fares, self.onward, units, start, |end, cost| {
                let behind = taking.slots[end.unit].1 as usize;
                let ahead = owed + if is_last { 0 } else { walks.ahead(level, end.route, behind) };
                let is_needless = end.route > start.route
                    && end.unit >= start.unit
                    && network.outdoes(start.route, end.route);
                if is_needless || !self.is_promising(paid + cost + ahead, is_closed) {
                    return;
                }
                self.child.copy_from_slice(row);
                insert(&mut self.child, to);
                let words = &mut self.child[self.set..];
                let reached = pack(end.route, units[end.unit].position as usize);
                words[REACHED] = if is_last { 0 } else { reached };
                let step = ((first + end.unit) as u32, end.route as u32);
                let note = Note { step, level: level as u32, owed, ahead, ..note };
                if network.limits.is_empty() {
                    words[COST] += cost as u64;
                    return self.admit(note, true);
                }
                words[START] = pack(start.route, first + start.unit);
                words[END] = pack(end.route, first + end.unit);
                let others = cost - relaxation.fares.of(&units[end.unit], end.route);
                self.load(Note { ahead: ahead + others, ..note }, is_closed);
            });
        }
    }

    /// Tries each copy of the next unit of the open stretch, where `routed` units have a route
    /// besides the one at its end.
    fn route_unit(&mut self, rank: i64, row: &[u64], note: Note, routed: usize) {
        let (layout, fares) = (self.layout(), &self.relaxation.fares);
        let [start, end] = [START, END].map(|word| {
            let (route, unit) = unpack(row[self.set + word]);
            Place { route, unit }
        });
        let span = layout.span(layout.units[end.unit].destination as usize);
        let index = span.start + routed + usize::from(span.start + routed >= end.unit);
        let (unit, is_closed) = (&layout.units[index], routed + 2 == span.len());
        let copies = copies(self.onward, start, end, index);
        let least = copies.clone().map(|route| fares.of(unit, route)).min().unwrap_or(0);
        for route in copies {
            self.work += 2;
            if self.is_promising(rank + fares.of(unit, route) - least, is_closed) {
                self.child.copy_from_slice(row);
                let step = (index as u32, route as u32);
                self.load(Note { step, ahead: note.ahead - least, ..note }, is_closed);
            }
        }
    }

    /// Charges the child for the unit and the route of its step, and admits it if they fit.
    fn load(&mut self, mut note: Note, is_closed: bool) {
        let network = self.network();
        let (unit, route) = (&self.layout().units[note.step.0 as usize], note.step.1 as usize);
        let words = &mut self.child[self.set..];
        words[COST] += (unit.weight[CARS] * network.fare(route)) as u64;
        for limit in network.limits_on(route) {
            let (by, room) = (network.limits[limit].by, words[ROOMS + limit]);
            if unit.size[by] > room {
                return;
            }
            words[ROOMS + limit] = room - unit.size[by];
        }
        if is_closed {
            (words[START], words[END]) = (0, 0);
        }
        note.left = less(note.left, unit.size);
        self.admit(note, is_closed);
    }

    fn admit(&mut self, note: Note, is_closed: bool) {
        let limits = &self.network().limits;
        let words = &mut self.child[self.set..];
        let mut rank = words[COST] as i64 + note.ahead;
        for (index, (limit, room)) in limits.iter().zip(&mut words[ROOMS..]).enumerate() {
            // Room that the units left cannot fill is worth nothing, and tells no states apart.
            *room = note.left[limit.by].min(*room);
            rank -= self.relaxation.worth(index, *room);
        }
        let front = if is_closed { &mut self.closed } else { &mut self.open };
        self.work += WORK_A_STATE + limits.len() + 2 * front.add(rank, &self.child, note, outdoes);
    }

    fn routings(&self, trail: u32) -> Vec<Routing> {
        let network = self.network();
        let steps = self.trail.to(trail);
        let mut steps = steps.into_iter().map(|(unit, route)| (unit as usize, route as usize));
        let routing = |part: usize| {
            let layout = &network.layouts[part];
            let mut routing = vec![0; layout.units.len()];
            if !network.limits.is_empty() {
                let steps = steps.by_ref().take(layout.units.len());
                steps.for_each(|(unit, route)| routing[unit] = route as u32);
                return routing;
            }
            // Each step is the end of a stretch, in which every unit takes its cheapest copy.
            let mut reached = (network.routes_of(part).start, 0);
            for (unit, route) in steps.by_ref().take(layout.destinations()) {
                let span = layout.span(layout.units[unit].destination as usize);
                let start = start_behind(&layout.units[span.clone()], reached.0, reached.1);
                let end = Place { route, unit: unit - span.start };
                for (index, taken) in routing[span].iter_mut().enumerate() {
                    let copies = copies(self.onward, start, end, index);
                    *taken = copies.min_by_key(|&copy| network.fare(copy)).unwrap_or(route) as u32;
                }
                reached = (route, layout.units[unit].position as usize);
            }
            routing
        };
        self.query.parts.clone().map(routing).collect()
    }
}

/// The first copy of any of `units` behind `position` on `route`.
#[inline]
fn start_behind(units: &[Unit], route: usize, position: usize) -> Place {
    match units.partition_point(|unit| unit.position as usize <= position) {
        unit if unit == units.len() => Place { route: route + 1, unit: 0 },
        unit => Place { route, unit },
    }
}
