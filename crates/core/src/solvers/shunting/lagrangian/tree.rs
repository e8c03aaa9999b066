//! The exact search: branch and bound over every sequence of some number of pulls.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use itertools::Itertools;

use super::beam::{self, Query};
use super::branching;
use crate::solvers::shunting::portfolio::Stepwise;

use super::network::{MOVE, Network, Onward, cars_moved};
use super::relaxation::{Aim, HIGHEST_PRICE, Multipliers, Relaxation};
use super::space::Space;
use crate::run::Meter;
use crate::solvers::shunting::routes::{Routes, Sequence};
use crate::{Schedule, StopReason};

/// The most cells at the root, where every subset of the pulls is a route. A larger tree would
/// not get to its leaves.
const MOST_ROOT_CELLS: usize = 1 << 22;
/// Under limits the tree has far more branches, and the onward routes grow with the square of the
/// routes, so it takes fewer of both.
const MOST_LIMITED_CELLS: usize = 1 << 18;
const MOST_LIMITED_ROUTES: usize = 1 << 11;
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

pub(in crate::solvers::shunting) struct Tree<'a> {
    space: &'a Space<'a>,
    /// All tracks, those to pull first.
    tracks: &'a [usize],
    pub(in crate::solvers::shunting) pulls: usize,
    /// By urgency, and among equals the newest first.
    queue: BTreeMap<(i64, Reverse<u64>), Node>,
    pushed: u64,
    /// Only a schedule that moves fewer cars than this is of interest.
    to_beat: usize,
    /// Whether `to_beat` comes from a schedule.
    is_beaten: bool,
    /// The least bound of the nodes given up for want of memory.
    abandoned: Option<i64>,
    pub(in crate::solvers::shunting) found: Option<Schedule>,
}

impl<'a> Tree<'a> {
    /// The search of the schedules with `fewest..=pulls` pulls, unless it is too large.
    pub(in crate::solvers::shunting) fn new(
        space: &'a Space<'a>,
        tracks: &'a [usize],
        fewest: usize,
        pulls: usize,
    ) -> Option<Self> {
        let job = space.job;
        let most = match job.is_limited() {
            true => MOST_LIMITED_ROUTES.min(MOST_LIMITED_CELLS / space.slots),
            false => MOST_ROOT_CELLS / space.slots,
        };
        let most_pulls = most.min(space.most_routes()).checked_ilog2()? as usize;
        if pulls > most_pulls || branching::work(job, pulls) > MOST_BRANCHING_WORK {
            return None;
        }
        let to_beat = pulls * job.train.cars() + 1;
        let queue = BTreeMap::new();
        let mut tree = Self {
            space,
            tracks,
            pulls,
            queue,
            pushed: 0,
            to_beat,
            is_beaten: false,
            abandoned: None,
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

    /// Tells the tree that a schedule which counts as its own moves only `cars` cars.
    pub(in crate::solvers::shunting) fn beat(&mut self, cars: usize) {
        (self.to_beat, self.is_beaten) = (self.to_beat.min(cars), true);
        let ceiling = self.ceiling();
        self.queue.retain(|_, node| node.bound < ceiling);
    }

    /// The least cost that rounds up to [`Self::to_beat`].
    fn ceiling(&self) -> i64 {
        (self.to_beat as i64 - 1) * MOVE + 1
    }

    /// The fewest cars that its schedules can move; `None` if it has proved that there is none.
    pub(in crate::solvers::shunting) fn bound(&self) -> Option<usize> {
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
        if self.queue.len() * bytes > self.space.memory {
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
            let children = branching::children(space.job, self.tracks, &node.sequence);
            meter.spend(
                (children.len() + 4) * self.tracks.len() * (self.pulls + space.layouts.len()),
            )?;
            if node.is_priced || children.len() <= 1 {
                for sequence in children.into_iter().rev() {
                    let multipliers = Arc::clone(&node.multipliers);
                    self.push(Node { sequence, multipliers, is_priced: false, ..*node });
                }
                return Ok(false);
            }
        }
        let routes = Routes::new(&node.sequence, usize::MAX);
        meter.spend(routes.len() * self.pulls)?;
        if space.shortfall(&routes, 1) > 0 {
            return Ok(false);
        }
        let network = space.network(&node.sequence, routes);
        let patience = if node.is_priced { PATIENCE * node.beams as usize } else { PATIENCE };
        let too_much = space.too_much(&node.sequence);
        let aim =
            Aim { ceiling: self.ceiling().min(too_much), highest_price: HIGHEST_PRICE, patience };
        let relaxation =
            Relaxation::new(&network, Arc::make_mut(&mut node.multipliers), aim, meter)?;
        if relaxation.bound() >= too_much {
            return Ok(false);
        }
        node.bound = node.bound.max(relaxation.bound());
        if !std::mem::replace(&mut node.is_priced, true) || node.bound >= self.ceiling() {
            return Ok(true);
        }

        let widest = beam::widest(&network, space.memory);
        let width = WIDENING.saturating_pow(node.beams).saturating_mul(FIRST_WIDTH).min(widest);
        node.bound = node.bound.max(self.route(&network, &relaxation, width, meter)?);
        node.beams += 1;
        if width == widest {
            self.abandon(node);
        }
        Ok(width < widest)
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
            let query = Query { parts, rooms: &rooms, penalties: None, ceiling, width };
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

impl Stepwise for Tree<'_> {
    fn has_work(&self) -> bool {
        !self.queue.is_empty()
    }

    /// Works on the most urgent node. A stop leaves it in the queue, so the bound stays true.
    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let Some((_, mut node)) = self.queue.pop_first() else { return Ok(()) };
        let stays = self.visit(&mut node, meter);
        if stays != Ok(false) {
            self.push(node);
        }
        stays.map(drop)
    }
}
