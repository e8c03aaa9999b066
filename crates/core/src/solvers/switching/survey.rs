//! What is left to do in one state.
//!
//! A *run* is a stretch of cars of one class. A *link* is the coupling behind a run, if the goal
//! allows it. A move makes one new coupling, so each run whose link cannot be kept needs a move.
//! A car is *settled* if it, and every car behind it, may stay where it is.

use std::ops::Range;

use super::goal::{Goal, Group};
use super::job::{Cell, ENGINE, Job};

/// No run, or no class.
const NONE: u16 = u16::MAX;

/// A run of cars, or the end of a stack.
#[derive(Clone, Copy, Default)]
pub(super) struct Run {
    class: u16,
    /// The cell behind it.
    end: u16,
    /// The next run of its class that has a link.
    next_linked: u16,
    /// Whether one coupling more would be missing without its link.
    pub(super) is_needed: bool,
}

impl Run {
    pub(super) fn class(self) -> usize {
        self.class.into()
    }

    pub(super) fn end(self) -> usize {
        self.end.into()
    }
}

#[derive(Clone, Default)]
pub(super) struct Stack {
    /// Its cars. The cell behind them is its end.
    pub(super) cells: Range<usize>,
    /// Its runs of cars. The run behind them is its end.
    pub(super) runs: Range<usize>,
    /// The cars at its head that are not settled.
    pub(super) unsettled: usize,
}

/// The runs of one class, and the links that are kept ahead of it and behind it.
#[derive(Clone, Copy)]
struct Tally {
    runs: u16,
    first_linked: u16,
    /// Whether some link has this class behind it.
    is_linked_to: bool,
    has_entry: bool,
    has_exit: bool,
    /// The run ahead of which, and behind which, a link is kept, unless there is a choice.
    entry: u16,
    exit: u16,
    /// If it begins or ends a path of kept links, the class at the other end.
    far_end: u16,
}

/// What one group has left to do.
#[derive(Clone, Copy, Default)]
pub(super) struct Share {
    pub(super) unsettled: usize,
    /// Its kept links to buffer stops.
    buffers: usize,
}

/// Counts of the couplings that have yet to be made.
#[derive(Clone, Copy, Default)]
pub(super) struct Missing {
    /// A lower bound that a cut inside a run raises by one, and that only a new link or a merger
    /// of two runs lowers.
    pub(super) simple: usize,
    /// A lower bound that is no less.
    pub(super) least: usize,
    /// What is missing beside links that were chosen greedily. It is no bound.
    pub(super) likely: usize,
}

/// One state, taken apart. Its buffers serve state after state.
pub(super) struct Survey<'a> {
    job: &'a Job,
    goal: &'a Goal,
    /// Longer than the state needs; each of `stacks` says which are its own.
    pub(super) runs: Vec<Run>,
    pub(super) stacks: Vec<Stack>,
    /// By group.
    pub(super) shares: Vec<Share>,
    pub(super) missing: Missing,
    tallies: Vec<Tally>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(job: &'a Job) -> Self {
        Self {
            job,
            goal: &job.goal,
            runs: vec![Run::default(); job.start.len()],
            stacks: vec![Stack::default(); job.limits.len()],
            shares: vec![Share::default(); job.goal.groups.len()],
            missing: Missing::default(),
            tallies: Vec::new(),
        }
    }

    pub(super) fn take(&mut self, cells: &[Cell]) {
        let runs = self.split(cells);
        self.tally(runs);
        let of_cars = runs - self.stacks.len();
        self.missing = Missing { simple: of_cars, least: of_cars, likely: of_cars };
        for (index, group) in self.goal.groups.iter().enumerate() {
            let (most, buffers) = self.most_links(group);
            self.shares[index] = Share { unsettled: 0, buffers };
            let kept = buffers + self.keep_links(index);
            self.missing.simple -= most;
            self.missing.least -= if group.is_chain { kept } else { most };
            self.missing.likely -= kept;
        }
        for stack in 0..self.stacks.len() {
            self.settle(stack);
            if self.stacks[stack].unsettled > self.job.limits[ENGINE].cars {
                self.cut_to_lead(stack);
            }
        }
    }

    /// The cars on the engine.
    pub(super) fn held(&self) -> usize {
        self.stacks[ENGINE].cells.len()
    }

    /// The group of the engine's last car, which it must have.
    pub(super) fn last_group(&self) -> usize {
        self.goal.group_of[self.runs[self.stacks[ENGINE].runs.end - 1].class()]
    }

    /// The first cell of the run `index`.
    pub(super) fn start_of(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |ahead| self.runs[ahead].end())
    }

    /// Finds the runs and returns their number. The loop has no branch, since none is predictable.
    fn split(&mut self, cells: &[Cell]) -> usize {
        let class_of = |cell: Cell| self.job.class_of[usize::from(cell)];
        let (mut last, mut ahead) = (0, class_of(cells[0]));
        for (end, &cell) in (1..).zip(cells) {
            let class = class_of(cell);
            last += usize::from(class != ahead);
            self.runs[last] = Run { class, end, next_linked: NONE, is_needed: false };
            ahead = class;
        }
        last + 1
    }

    /// Finds the stacks, and each class's runs and links.
    fn tally(&mut self, runs: usize) {
        self.tallies.clear();
        self.tallies.extend((0..self.goal.classes() as u16).map(|class| Tally {
            runs: 0,
            first_linked: NONE,
            is_linked_to: false,
            has_entry: false,
            has_exit: false,
            entry: NONE,
            exit: NONE,
            far_end: class,
        }));
        let (mut first_cell, mut first_run) = (0, 0);
        for index in 0..runs {
            let (class, end) = (self.runs[index].class(), self.runs[index].end());
            if self.goal.is_end(class) {
                self.stacks[class].cells = first_cell..end - 1;
                self.stacks[class].runs = first_run..index;
                (first_cell, first_run) = (end, index + 1);
                continue;
            }
            let behind = self.runs[index + 1].class();
            self.tallies[class].runs += 1;
            if self.goal.may_precede(class, behind) {
                self.runs[index].next_linked = self.tallies[class].first_linked;
                self.tallies[class].first_linked = index as u16;
                self.tallies[behind].is_linked_to = true;
            }
        }
    }

    /// A bound on the links that `group` can keep: each class has one ahead of it and one behind,
    /// and each of its tracks has one buffer stop. If a class may split, its links to buffer stops
    /// compete with no others, so they are kept here, and their number is returned too.
    fn most_links(&mut self, group: &Group) -> (usize, usize) {
        let (mut linked, mut to_cars, mut linked_to) = (0, 0, 0);
        let (mut buffers, mut rear_buffers) = (0, 0);
        for class in group.classes.clone() {
            let (mut next, mut has_car_behind) = (self.tallies[class].first_linked, false);
            linked += usize::from(next != NONE);
            linked_to += usize::from(self.tallies[class].is_linked_to);
            while next != NONE {
                let index = usize::from(next);
                if self.goal.is_end(self.runs[index + 1].class()) {
                    buffers += 1;
                    rear_buffers += usize::from(self.goal.rearmost.contains(class));
                    self.runs[index].is_needed = group.splits;
                } else {
                    has_car_behind = true;
                }
                next = self.runs[index].next_linked;
            }
            to_cars += usize::from(has_car_behind);
        }
        // One of the tracks must end in the rear of the train.
        let buffers = buffers.min(group.tracks - usize::from(rear_buffers == 0));
        let most = to_cars.min(linked_to).min(group.classes.len() - 1) + buffers;
        if group.splits { (most, buffers) } else { (most.min(linked), 0) }
    }

    /// Keeps links that can all be there in the end, and returns their number. It takes each class
    /// in turn from the rear, which keeps the most if the order is fixed.
    fn keep_links(&mut self, group: usize) -> usize {
        let Group { classes, is_chain, .. } = &self.goal.groups[group];
        let mut kept = 0;
        for choosy in [false, true].into_iter().take(if *is_chain { 1 } else { 2 }) {
            for class in classes.clone() {
                let first = self.tallies[class].first_linked;
                // In a free order, a class with one link goes before those with a choice.
                let has_choice = || !is_chain && self.runs[usize::from(first)].next_linked != NONE;
                if first != NONE && has_choice() == choosy {
                    kept += usize::from(self.keep_link(class));
                }
            }
        }
        kept
    }

    /// Keeps a link behind `class`, if one goes with those kept so far.
    fn keep_link(&mut self, class: usize) -> bool {
        let (mut chosen, mut has_spare, mut has_twin) = (None::<usize>, false, false);
        let mut next = self.tallies[class].first_linked;
        while next != NONE {
            let index = usize::from(next);
            next = self.runs[index].next_linked;
            let behind = self.runs[index + 1].class();
            if self.splits_at(class, behind) || !self.is_vacant(class, behind) {
                continue;
            }
            // The link that this one yields to is then as good as spare.
            if self.is_entry(index) {
                self.runs[index - 1].is_needed = false;
            } else if self.is_exit(index + 1) {
                self.runs[index + 1].is_needed = false;
            } else if let Some(first) = chosen {
                has_spare = true;
                has_twin |= self.runs[first + 1].class() == behind;
            } else {
                chosen = Some(index);
            }
        }
        let Some(index) = chosen else { return false };
        let behind = self.runs[index + 1].class();
        let run = |index: usize| if has_twin { NONE } else { index as u16 };
        self.runs[index].is_needed = !has_spare;
        self.tallies[class].has_exit = true;
        if self.goal.is_end(behind) {
            self.shares[self.goal.group_of[class]].buffers += 1;
            self.tallies[class].exit = if has_spare { NONE } else { index as u16 };
        } else {
            self.tallies[class].exit = run(index);
            (self.tallies[behind].has_entry, self.tallies[behind].entry) = (true, run(index + 1));
            let (front, rear) = (self.tallies[class].far_end, self.tallies[behind].far_end);
            self.tallies[usize::from(front)].far_end = rear;
            self.tallies[usize::from(rear)].far_end = front;
        }
        true
    }

    /// Whether `behind` is a buffer stop, from which `class` may run on to another track.
    fn splits_at(&self, class: usize, behind: usize) -> bool {
        self.goal.is_end(behind) && self.goal.group(class).splits
    }

    /// Whether the links kept so far leave a place for one from `class` to `behind`.
    fn is_vacant(&self, class: usize, behind: usize) -> bool {
        if self.goal.is_end(behind) {
            self.shares[self.goal.group_of[class]].buffers < self.goal.group(class).tracks
        } else {
            !self.tallies[behind].has_entry && usize::from(self.tallies[class].far_end) != behind
        }
    }

    /// Whether the run `index` must begin its class and cannot end it, as other runs must join.
    fn is_entry(&self, index: usize) -> bool {
        let tally = self.tallies[self.runs[index].class()];
        usize::from(tally.entry) == index && tally.runs > 1
    }

    /// Whether the run `index` must end its class and cannot begin it.
    fn is_exit(&self, index: usize) -> bool {
        let tally = self.tallies[self.runs[index].class()];
        usize::from(tally.exit) == index && tally.runs > 1
    }

    fn settle(&mut self, stack: usize) {
        let Range { start: first, end } = self.stacks[stack].runs;
        let settles = |&index: &usize| {
            let behind = self.runs[index + 1].class();
            let is_sealed = index + 1 == end || self.is_whole(behind, 0, index + 2 == end);
            is_sealed && self.goal.may_precede(self.runs[index].class(), behind)
        };
        let settled = (first..end).rev().take_while(settles).count();
        let mut start = self.stacks[stack].cells.start;
        for run in &self.runs[first..end - settled] {
            self.shares[self.goal.group_of[run.class()]].unsettled += run.end() - start;
            start = run.end();
        }
        self.stacks[stack].unsettled = start - self.stacks[stack].cells.start;
    }

    /// Gives up links on `stack` until no cars that must move, and are to stay coupled, are more
    /// than the lead takes.
    fn cut_to_lead(&mut self, stack: usize) {
        let Stack { cells, runs, unsettled } = self.stacks[stack].clone();
        let mut first = cells.start;
        for index in runs {
            let Range { start, end } = self.cells_of(index);
            if start >= cells.start + unsettled {
                break;
            }
            if start > first && self.job.trips[end - first] > 1 {
                (self.runs[index - 1].is_needed, first) = (false, start);
                self.missing.likely += 1;
            }
            self.missing.likely += usize::from(self.job.trips[end - start]) - 1;
            if !self.runs[index].is_needed {
                first = end;
            }
        }
    }

    /// The cars of the run `index`.
    pub(super) fn cells_of(&self, index: usize) -> Range<usize> {
        self.start_of(index)..self.runs[index].end()
    }

    /// Whether the engine's last run, `last`, and the head of `stack` would be too long a cut for
    /// the lead, with all that is to stay coupled to them.
    fn would_overrun(&self, last: usize, stack: usize) -> bool {
        let (track, trips) = (&self.stacks[stack], &self.job.trips);
        if trips[self.held() + track.unsettled] <= 1 || track.unsettled == 0 {
            return false;
        }
        let is_loose = |&index: &usize| !self.runs[index].is_needed;
        let ahead =
            self.held() - (0..last).rfind(is_loose).map_or(0, |index| self.runs[index].end());
        let end = track
            .runs
            .clone()
            .find(is_loose)
            .map_or(track.cells.end, |index| self.runs[index].end());
        let behind = track.unsettled.min(end - track.cells.start);
        trips[ahead + behind] > trips[behind]
    }

    /// Whether, after `mergers`, no more cars need join a run of `class`. At the buffer stop, the
    /// rest of a class that splits can go on the next track.
    fn is_whole(&self, class: usize, mergers: u16, is_at_buffer: bool) -> bool {
        self.tallies[class].runs == 1 + mergers || is_at_buffer && self.goal.group(class).splits
    }

    /// How many of the engine's last cars would be settled on `stack`.
    pub(super) fn settling(&self, stack: usize) -> usize {
        let Stack { runs, unsettled: 0, .. } = &self.stacks[stack] else { return 0 };
        let (mut behind, mut depth) = (self.runs[runs.start].class(), runs.len());
        let (mut mergers, mut first) = (0, self.held());
        for index in self.stacks[ENGINE].runs.clone().rev() {
            let class = self.runs[index].class();
            if class == behind {
                mergers = 1;
            } else if self.goal.may_precede(class, behind)
                && (depth == 0 || self.is_whole(behind, mergers, depth == 1))
            {
                (behind, depth, mergers) = (class, depth + 1, 0);
            } else {
                break;
            }
            first = self.start_of(index);
        }
        self.held() - first
    }

    /// A lower bound on the moves that begin with an empty engine. The car next to the engine gets
    /// another ahead of it only after the engine has left all its cars.
    pub(super) fn restarts(&self) -> usize {
        if self.held() > 0 {
            usize::from(!self.has_final_head(ENGINE))
        } else if self.missing.least == 0 {
            0
        } else {
            2 - usize::from(self.job.open.iter().any(|&stack| self.has_final_head(stack)))
        }
    }

    /// Whether the car at the head of `stack` may end at the head of a track.
    pub(super) fn has_final_head(&self, stack: usize) -> bool {
        self.goal.foremost.contains(self.head(stack))
    }

    /// The class at the head of `stack`, or its end if it is empty.
    pub(super) fn head(&self, stack: usize) -> usize {
        self.runs[self.stacks[stack].runs.start].class()
    }

    /// Whether `class` still lacks a link such as one to `behind`, which may follow it.
    pub(super) fn lacks_link(&self, class: usize, behind: usize) -> bool {
        (!self.tallies[class].has_exit || self.splits_at(class, behind))
            && self.is_vacant(class, behind)
    }

    /// Whether coupling the engine's last run, `last`, to `stack` is likely to lower the count.
    pub(super) fn gains(&self, last: usize, stack: usize) -> bool {
        let (class, behind) = (self.runs[last].class(), self.head(stack));
        let (is_entry, is_exit) =
            (self.is_entry(last), self.is_exit(self.stacks[stack].runs.start));
        let lasts = if class == behind {
            !(is_entry && is_exit && self.tallies[class].runs > 2)
        } else {
            self.goal.may_precede(class, behind)
                && self.lacks_link(class, behind)
                && (self.splits_at(class, behind) || !is_entry && !is_exit)
        };
        lasts && !self.would_overrun(last, stack)
    }
}
