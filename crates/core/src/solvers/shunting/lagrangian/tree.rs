//! The exact search: branch and bound over every sequence of some number of pulls.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::beam::{self, Query};
use super::branching::{self, Sequence};
use super::network::{MOVE, Network, Onward, cars_moved};
use super::relaxation::{Aim, Multipliers, Relaxation};
use super::space::Space;
use crate::run::Meter;
use crate::solvers::shunting::incumbent::{Incumbent, Tie};
use crate::solvers::shunting::routes::Routes;
use crate::solvers::shunting::search::Search;
use crate::{Schedule, StopReason};

/// The tree of the pulls allowed waits until the lower tree is within this many pulls of it. Till
/// then its steps would be long and its bound weak.
const REACH: usize = 2;
/// A tree that has not ended after so much work, some hundredths of a second, gets half its budget.
/// Far below the best schedule's pulls that goes on each time the work doubles.
const LIKELY_WORK: u64 = 1 << 23;
const MOST_HALVINGS: u32 = 4;
/// The most work for listing one node's children, about a tenth of a second.
const MOST_BRANCHING_WORK: u64 = 1 << 26;
/// The passes without a gain that a node's bound gets, and a leaf's again before each beam.
const PATIENCE: usize = 20;
/// The width of a leaf's first beam, and the factor by which each is wider than the one before.
const FIRST_WIDTH: usize = 16;
const WIDENING: usize = 4;
/// Each beam that a leaf has had counts like this much bound, so that other leaves get their turn.
const DELAY_A_BEAM: i64 = 2 * MOVE;

struct Node {
    sequence: Sequence,
    /// No schedule below this node costs less.
    bound: i64,
    multipliers: Arc<Multipliers>,
    /// Whether the bound is its own, and not its parent's.
    is_priced: bool,
    beams: u32,
}

/// The numbers of pulls whose trees are worth a search: the fewest that are not settled, since small
/// trees find good schedules soonest, and the most that count, whose tree bounds the cars moved.
pub(in crate::solvers::shunting) fn wanted_trees(incumbent: &Incumbent) -> Vec<usize> {
    let (cutoff, fewest) = (incumbent.cutoff(), incumbent.unsettled());
    let most = cutoff.most_pulls();
    let is_in_reach = match cutoff.allowed {
        Some(_) => most <= fewest + REACH,
        None => cutoff.best.is_some(),
    };
    let cars_are_open = cutoff.best.is_none_or(|it| it.cars_moved > incumbent.lower().cars_moved);
    let wanted = [
        (fewest <= most && incumbent.tie() != Some(Tie::Tracks)).then_some(fewest),
        (fewest < most && is_in_reach && cars_are_open).then_some(most),
    ];
    wanted.into_iter().flatten().collect()
}

pub(in crate::solvers::shunting) struct Tree<'a> {
    space: &'a Space<'a>,
    pulls: usize,
    /// By urgency, and among equals the newest first.
    queue: BTreeMap<(i64, Reverse<u64>), Node>,
    pushed: u64,
    /// Only a schedule that moves fewer cars than this is of interest.
    to_beat: usize,
    /// Whether `to_beat` comes from a schedule.
    is_beaten: bool,
    /// The least bound of the nodes given up for want of memory.
    abandoned: Option<i64>,
    /// Whether the best schedule's pulls are nearly proved.
    is_near: bool,
    spent: u64,
    found: Option<Schedule>,
}

impl<'a> Tree<'a> {
    /// The search of the schedules with at most `pulls` pulls, unless it is too large.
    pub(in crate::solvers::shunting) fn new(
        space: &'a Space<'a>,
        incumbent: &Incumbent,
        pulls: usize,
    ) -> Option<Self> {
        let (job, tracks, fewest) = (space.job, space.tracks, incumbent.lower().pulls);
        if !space.has_room_for(pulls) || branching::work(job, pulls) > MOST_BRANCHING_WORK {
            return None;
        }
        let to_beat = pulls * job.cars() + 1;
        let queue = BTreeMap::new();
        let mut tree = Self {
            space,
            pulls,
            queue,
            pushed: 0,
            to_beat,
            is_beaten: false,
            abandoned: None,
            is_near: true,
            spent: 0,
            found: None,
        };
        // A track that is nobody's home is empty in the end, and pulling it pads a short schedule.
        let can_pad = job.rooms.len() > job.parts.len();
        for pulls in if can_pad { pulls } else { fewest }..=pulls {
            let open = Sequence { pulls: vec![None; pulls], homes: vec![None; job.parts.len()] };
            let sequence = if pulls == 0 { branching::housed(job, tracks, &open)? } else { open };
            let multipliers = Arc::new(Multipliers::new(&space.layouts, pulls));
            tree.push(Node { sequence, bound: 0, multipliers, is_priced: false, beams: 0 });
        }
        Some(tree)
    }

    pub(in crate::solvers::shunting) fn pulls(&self) -> usize {
        self.pulls
    }

    /// Tells the tree that a schedule which counts as its own moves only `cars` cars.
    fn beat(&mut self, cars: usize) {
        (self.to_beat, self.is_beaten) = (self.to_beat.min(cars), true);
        let ceiling = self.ceiling();
        self.queue.retain(|_, node| node.bound < ceiling);
    }

    /// The least cost that rounds up to [`Self::to_beat`].
    fn ceiling(&self) -> i64 {
        (self.to_beat as i64 - 1) * MOVE + 1
    }

    /// The fewest cars that its schedules can move; `None` if it has proved that there is none.
    fn bound(&self) -> Option<usize> {
        let bounds = self.queue.values().map(|node| node.bound).chain(self.abandoned);
        let open = bounds.min().filter(|&bound| bound < self.ceiling());
        open.map(cars_moved).or(self.is_beaten.then_some(self.to_beat))
    }

    fn push(&mut self, node: Node) {
        if node.bound >= self.ceiling() {
            return;
        }
        let free = self.space.free();
        let bytes =
            2 * size_of::<Node>() + 32 * self.pulls + 16 * node.sequence.homes.len() + 8 * free;
        if !self.space.memory.holds(self.queue.len() * bytes) {
            return self.abandon(&node);
        }
        self.pushed += 1;
        let urgency = node.bound + i64::from(node.beams) * DELAY_A_BEAM;
        self.queue.insert((urgency, Reverse(self.pushed)), node);
    }

    fn abandon(&mut self, node: &Node) {
        self.abandoned = Some(self.abandoned.map_or(node.bound, |least| least.min(node.bound)));
    }

    /// Takes the next step at `node`, and says whether that leaves more to do there.
    fn visit(&mut self, node: &mut Node, meter: &mut Meter) -> Result<bool, StopReason> {
        let space = self.space;
        if node.sequence.pulls.contains(&None) {
            let children = branching::children(space.job, space.tracks, &node.sequence);
            meter.spend(
                (children.len() + 4) * space.tracks.len() * (self.pulls + space.layouts.len()),
            )?;
            if node.is_priced || children.len() <= 1 {
                for sequence in children.into_iter().rev() {
                    let multipliers = Arc::clone(&node.multipliers);
                    self.push(Node { sequence, multipliers, is_priced: false, ..*node });
                }
                return Ok(false);
            }
        }
        let routes = Routes::all(space.job, node.sequence.pulls.iter().copied());
        meter.spend(routes.len() * self.pulls)?;
        if !space.has_enough_routes(&node.sequence, &routes) {
            return Ok(false);
        }
        let network = Network::new(space.job, &space.layouts, space.scale, &node.sequence, routes);
        let patience = if node.is_priced { PATIENCE * node.beams as usize } else { PATIENCE };
        let too_much = space.too_much(&node.sequence);
        let aim = Aim { ceiling: self.ceiling().min(too_much), patience };
        let relaxation =
            Relaxation::new(&network, Arc::make_mut(&mut node.multipliers), aim, meter)?;
        if relaxation.bound() >= too_much {
            return Ok(false);
        }
        node.bound = node.bound.max(relaxation.bound());
        if !std::mem::replace(&mut node.is_priced, true) || node.bound >= self.ceiling() {
            return Ok(true);
        }

        let wanted = WIDENING.saturating_pow(node.beams).saturating_mul(FIRST_WIDTH);
        let bytes = beam::bytes_a_state(&network);
        let is_widest = !space.memory.holds(wanted.saturating_mul(bytes));
        let width = wanted.min(space.memory.share() / bytes).max(1);
        node.bound = node.bound.max(self.route(&network, &relaxation, width, meter)?);
        node.beams += 1;
        if is_widest {
            self.abandon(node);
        }
        Ok(!is_widest)
    }

    /// Runs a beam at a leaf, keeps what it finds, and returns the bound that it proved.
    fn route(
        &mut self,
        network: &Network,
        relaxation: &Relaxation,
        width: usize,
        meter: &mut Meter,
    ) -> Result<i64, StopReason> {
        let onward = Onward::new(network.routes.len(), |a, b| network.outdoes(a, b));
        meter.spend(onward.len())?;
        let rooms = network.limits.iter().map(|limit| limit.room).collect_vec();
        // Outbound trains that share no limit are searched apart, so that their gaps do not add up.
        let count = network.layouts.len();
        let together = if rooms.is_empty() { 1 } else { count };
        let (mut bound, mut routings) = (relaxation.bound(), Vec::new());
        for first in (0..count).step_by(together) {
            let others = if together == count { 0 } else { bound - relaxation.least(first) };
            let (parts, ceiling) = (first..first + together, self.ceiling() - others);
            let query = Query { parts, rooms: &rooms, ceiling, width };
            let outcome = beam::search(relaxation, &onward, &query, meter)?;
            bound = bound.max(others + cars_moved(outcome.bound) as i64 * MOVE);
            routings.extend(outcome.best.into_iter().flat_map(|best| best.0));
        }
        if routings.len() == count {
            let schedule = network.schedule(&routings).expect("the beam keeps to the limits");
            if schedule.effort().cars_moved < self.to_beat {
                self.beat(schedule.effort().cars_moved);
                self.found = Some(schedule);
            }
        }
        Ok(bound)
    }
}

impl Search for Tree<'_> {
    fn take_schedule(&mut self) -> Option<Schedule> {
        self.found.take()
    }

    fn prove(&mut self, incumbent: &mut Incumbent) {
        self.follow(incumbent);
        let (cutoff, bound) = (incumbent.cutoff(), self.bound());
        if bound.is_none() {
            incumbent.raise_pulls(self.pulls + 1);
        }
        if cutoff.most_pulls() <= self.pulls {
            let known = cutoff.best.map(|best| best.cars_moved);
            bound.into_iter().chain(known).min().inspect(|&cars| incumbent.raise_cars_moved(cars));
        }
        // It does not look for ties with fewer pulls, so those must be settled already.
        if self.pulls <= incumbent.unsettled() && bound.is_none_or(|cars| cars == self.to_beat) {
            incumbent.settle_below(self.pulls + 1);
        }
    }

    fn follow(&mut self, incumbent: &Incumbent) {
        let cutoff = incumbent.cutoff();
        self.is_near = cutoff.most_pulls() < incumbent.unsettled() + REACH;
        // A tree with more pulls than the best schedule's is about to be dropped.
        let cars = cutoff.cars(self.pulls.min(cutoff.most_pulls()));
        if cars < usize::MAX {
            self.beat(cars);
        }
    }

    fn halvings(&self) -> u32 {
        let most = if self.is_near { 1 } else { MOST_HALVINGS };
        (self.spent / LIKELY_WORK + 1).ilog2().min(most)
    }

    fn has_work(&self) -> bool {
        !self.queue.is_empty()
    }

    /// Works on the most urgent node. A stop leaves it in the queue, so the bound stays true.
    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let Some((_, mut node)) = self.queue.pop_first() else { return Ok(()) };
        let stays = self.visit(&mut node, meter);
        self.spent = meter.spent();
        if stays != Ok(false) {
            self.push(node);
        }
        stays.map(drop)
    }
}
