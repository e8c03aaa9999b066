//! Beam search, pruned by the lower bound. A beam that never has to drop a state has tried all
//! moves, and so is exact.
//!
//! A layer has the states with equally many missing couplings. Layers of equally many moves would
//! let the beam put off a dear move for ever, since a cheap and idle one always looks better.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::candidates::{Candidate, Frontier};
use super::heuristic::Heuristic;
use super::job::{self, Cell, Job, PackedMove};
use super::successors::{Node, Parent, Successors};
use super::survey::Survey;
use super::tariff::Tariff;
use crate::run::Meter;
use crate::{StopReason, SwitchPlan};

/// How many times its width a beam expands without a better estimate, before it gives up.
const PATIENCE: usize = 32;
/// A layer ends when its batches have shrunk to the width divided by this.
const LEAST_BATCH: usize = 8;
/// It also ends at this many times the width, if it has led anywhere.
const LONG_LAYER: usize = 3;

/// One search.
pub(super) struct Request<'a> {
    pub(super) job: &'a Job,
    pub(super) tariff: &'a Tariff,
    pub(super) heuristic: &'a Heuristic,
    /// The plans begin with these steps.
    pub(super) prefix: &'a [PackedMove],
    /// Only plans that cost less are wanted.
    pub(super) cutoff: u64,
    /// The most states that are expanded in one go.
    pub(super) width: usize,
    pub(super) most_bytes: usize,
}

impl Request<'_> {
    fn wants_any(&self) -> bool {
        self.cutoff == u64::MAX
    }
}

#[derive(Default)]
pub(super) struct Outcome {
    /// The best plan that was found.
    pub(super) steps: Option<Vec<PackedMove>>,
    /// Whether no plan with the prefix costs less than that one, or than the cutoff without one.
    pub(super) is_exhaustive: bool,
    /// The way to the state that seemed nearest to the goal, if the beam made no more headway.
    pub(super) stalled: Option<Vec<PackedMove>>,
    pub(super) stopped: Option<StopReason>,
}

/// The cells of states that are numbered in a row.
#[derive(Default)]
struct Arena {
    first: usize,
    cells: Vec<Cell>,
}

struct Beam<'a> {
    request: &'a Request<'a>,
    survey: Survey<'a>,
    successors: Successors<'a>,
    /// Each state that has been expanded. The first is where the prefix ends.
    nodes: Vec<Node>,
    /// The states of the last layer, and of this one.
    arenas: [Arena; 2],
    /// By fingerprint, the cheapest way to each state, and the stack at which it left the engine.
    seen: FxHashMap<[u64; 2], (u64, u8)>,
    /// The fewest missing couplings and the least estimate so far, and the last node to lower one.
    records: (usize, f32),
    nearest: usize,
    outcome: Outcome,
}

pub(super) fn search(request: &Request, meter: &mut Meter) -> Outcome {
    let Request { job, tariff, heuristic, cutoff, width, .. } = *request;
    let mut beam = Beam {
        request,
        survey: Survey::new(job),
        successors: Successors::new(
            job,
            tariff,
            heuristic,
            cutoff,
            Frontier::new(width, heuristic.slack),
        ),
        nodes: Vec::new(),
        arenas: Default::default(),
        seen: FxHashMap::default(),
        records: (usize::MAX, f32::INFINITY),
        nearest: 0,
        outcome: Outcome { is_exhaustive: true, ..Outcome::default() },
    };
    if let Err(reason) = beam.run(meter) {
        (beam.outcome.stopped, beam.outcome.is_exhaustive) = (Some(reason), false);
    }
    beam.outcome
}

impl Beam<'_> {
    fn run(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let Request { job, tariff, prefix, width, .. } = *self.request;
        self.arenas[1].cells = job.state_after(prefix);
        let last = prefix.last().copied().unwrap_or_default();
        self.admit(Node { cost: tariff.total(prefix), last, parent: 0 });

        let (mut batch, mut quota) = (Vec::new(), width);
        loop {
            let frontier = &mut self.successors.frontier;
            self.outcome.is_exhaustive &= !frontier.has_dropped();
            // Once the next layer is full, each further batch of this one is half as large.
            quota = if frontier.is_next_full() { quota / 2 } else { width };
            let is_long = self.nodes.len() - self.arenas[1].first > LONG_LAYER * width;
            let is_done = quota <= width / LEAST_BATCH || is_long && frontier.has_next();
            frontier.take_abreast(&mut batch);
            if batch.is_empty() || is_done && !self.outcome.is_exhaustive {
                frontier.advance(&mut batch);
                self.begin_layer();
                quota = width;
            }
            if batch.is_empty() {
                return Ok(());
            }
            let end = self.nodes.len() + quota;
            for &candidate in &batch {
                if self.nodes.len() >= end {
                    self.outcome.is_exhaustive = false;
                    break;
                }
                self.check_memory()?;
                self.build(candidate);
                meter
                    .spend(job.start.len() + 64 + 2 * std::mem::take(&mut self.successors.cuts))?;
            }
            if !self.outcome.is_exhaustive && self.nodes.len() - self.nearest > PATIENCE * width {
                self.outcome.stalled = Some(self.way_to(self.nodes[self.nearest]));
                return Ok(());
            }
        }
    }

    /// A list that grows takes three times its size for a moment.
    fn check_memory(&self) -> Result<(), StopReason> {
        let cells: usize = self.arenas.iter().map(|arena| arena.cells.capacity()).sum();
        let bytes = cells * size_of::<Cell>()
            + self.nodes.capacity() * size_of::<Node>()
            + self.seen.capacity() * size_of::<([u64; 2], (u64, u8))>()
            + self.successors.frontier.bytes();
        if bytes > self.request.most_bytes / 3 { Err(StopReason::MemoryLimit) } else { Ok(()) }
    }

    fn begin_layer(&mut self) {
        // A beam that gains ground will not return, and a small table is a fast one.
        let has_gained = self.nearest >= self.arenas[1].first;
        if !self.outcome.is_exhaustive && has_gained && self.seen.len() > 4 * self.request.width {
            self.seen.clear();
        }
        self.arenas.swap(0, 1);
        self.arenas[1].first = self.nodes.len();
        self.arenas[1].cells.clear();
    }

    fn build(&mut self, Candidate { parent, head, step, .. }: Candidate) {
        let (size, index) = (self.request.job.start.len(), parent as usize);
        let ([last, this], before) = (&mut self.arenas, self.nodes[index]);
        let start = this.cells.len();
        match index.checked_sub(this.first) {
            Some(place) => this.cells.extend_from_within(place * size..(place + 1) * size),
            None => {
                this.cells.extend_from_slice(&last.cells[(index - last.first) * size..][..size])
            }
        }
        job::apply(&mut this.cells[start..], before.last.held.into(), head.into(), step);
        let cost = before.cost + self.request.tariff.step(before.last, step);
        if !self.admit(Node { cost, last: step, parent }) {
            self.arenas[1].cells.truncate(start);
        }
    }

    /// Expands `node`, whose cells are the last of the arena, unless it is of no use.
    fn admit(&mut self, node: Node) -> bool {
        let Request { job, tariff, .. } = *self.request;
        let cells = &self.arenas[1].cells;
        let cells = &cells[cells.len() - job.start.len()..];
        let print = job.fingerprint(cells);
        let entry = self.seen.entry([print as u64, (print >> 64) as u64]);
        // An earlier way here may be as cheap even after running to the same track. While it is
        // open whether there is a plan at all, any earlier way will do.
        let way = (node.cost, node.last.stack);
        let dominates = |&(cost, stack): &(u64, u8)| {
            self.request.wants_any()
                || cost + tariff.ladder * u64::from(stack.abs_diff(way.1)) <= way.0
        };
        if matches!(&entry, Entry::Occupied(known) if dominates(known.get())) {
            return false;
        }
        self.survey.take(cells);
        let outlook = tariff.outlook(job, &self.survey);
        if node.cost + tariff.bound(&outlook) >= self.successors.cutoff {
            return false;
        }
        entry.and_modify(|known| *known = way.min(*known)).or_insert(way);
        // The bound can be 0 where the work is not done.
        if outlook.moves() == 0 {
            let steps = self.way_to(node);
            if SwitchPlan::new(&job.instance, job::moves_of(&steps)).is_ok() {
                (self.outcome.steps, self.successors.cutoff) = (Some(steps), node.cost);
                self.outcome.is_exhaustive &= !self.request.wants_any();
                return false;
            }
        }
        let index = self.nodes.len();
        let estimate = self.successors.expand(&Parent {
            index: index as u32,
            node,
            cells,
            survey: &self.survey,
            outlook,
        });
        let records =
            (self.records.0.min(self.survey.missing.likely), self.records.1.min(estimate));
        if records != self.records {
            (self.records, self.nearest) = (records, index);
        }
        self.nodes.push(node);
        true
    }

    fn way_to(&self, node: Node) -> Vec<PackedMove> {
        let is_root = |node: &Node| self.nodes.first().is_none_or(|root| root == node);
        let back =
            std::iter::successors(Some(node), |node| self.nodes.get(node.parent as usize).copied());
        let steps: Vec<_> = back.take_while(|node| !is_root(node)).map(|node| node.last).collect();
        self.request.prefix.iter().chain(steps.iter().rev()).copied().collect()
    }
}
