//! The depth-first search for homes and routes within one sequence of pulls.
//!
//! It builds each group from its head: it opens a home, picks the next block, and gives each of the
//! block's cars a route to that home or leaves it for the next home.

use std::ops::{ControlFlow, Range};

use rustc_hash::FxHashMap;

use super::task::{Cars, Roster, Task, Tracks, Trip, cost, members};
use crate::StopReason;
use crate::run::Meter;
use crate::solvers::shunting::job::{Kind, Size, fits, less, sum};

/// The most work for finding what one group costs by itself, which only serves as a bound.
const MOST_WORK_ALONE: u64 = 1 << 14;
/// The work of a branch, and of looking at one route for one car.
const WORK_A_BRANCH: u64 = 8;
const WORK_A_ROUTE: u64 = 1;
/// How many of a car's routes are remembered, to skip later ones that are no better.
const MOST_REMEMBERED: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Outcome {
    Complete,
    /// Its work is spent, and it can go on from here.
    Paused,
}

/// What a search keeps while it is paused.
pub(super) struct Backtracking {
    /// The choices that lead to the branch at which it paused.
    path: Vec<usize>,
    /// By bin.
    free: Vec<Size>,
    trips: Vec<Trip>,
    best: Option<Vec<Trip>>,
    /// By group and the tracks that it cannot have: a bound on what it costs.
    alone: FxHashMap<(usize, Tracks), u64>,
}

impl Backtracking {
    pub(super) fn new(task: &Task) -> Self {
        let (path, trips, alone) = (Vec::new(), Vec::new(), FxHashMap::default());
        Self { path, free: task.free.clone(), trips, best: None, alone }
    }

    /// The trip of each item in the cheapest routing that it has found since the last call.
    pub(super) fn take_trips(&mut self) -> Option<Vec<Trip>> {
        self.best.take()
    }

    /// Searches for about `work`, for a cost below `ceiling`, which must not grow between calls.
    pub(super) fn run(
        &mut self,
        roster: &Roster,
        task: &Task,
        ceiling: u64,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Outcome, StopReason> {
        let mut descent = Descent::new(self, roster, task, 0..roster.groups.len(), ceiling, work);
        let flow = descent.begin_group(0, 0, task.fixed_cost);
        meter.spend(descent.spent as usize)?;
        Ok(if flow.is_break() { Outcome::Paused } else { Outcome::Complete })
    }
}

/// A place on a home: a route, and then a car's arrival.
type Key = (usize, u32);
/// `Break` pauses the search.
type Flow = ControlFlow<()>;
const GO_ON: Flow = Flow::Continue(());

#[derive(Clone, Copy)]
struct Node {
    group: usize,
    /// Its cars that have no trip.
    left: Cars,
    /// The homes of all groups so far.
    taken: Tracks,
    /// How many more the group may open.
    spare_homes: usize,
    home: usize,
    /// Whether the home has no car yet.
    is_bare: bool,
    /// The present block may begin here, and has come as far as `end`.
    start: Key,
    end: Key,
    cost: u64,
    /// Bounds on what the later groups add, and on what this group's later blocks do.
    later_groups: u64,
    later_blocks: u64,
}

struct Descent<'a> {
    state: &'a mut Backtracking,
    roster: &'a Roster<'a>,
    task: &'a Task,
    groups: Range<usize>,
    ceiling: u64,
    depth: usize,
    /// Whether it is still on its way back to where it paused.
    is_resuming: bool,
    spent: u64,
    work: u64,
}

impl<'a> Descent<'a> {
    fn new(
        state: &'a mut Backtracking,
        roster: &'a Roster,
        task: &'a Task,
        groups: Range<usize>,
        ceiling: u64,
        work: u64,
    ) -> Self {
        state.trips.resize(roster.items.len(), (0, 0));
        let is_resuming = !state.path.is_empty();
        Self { state, roster, task, groups, ceiling, depth: 0, is_resuming, spent: 0, work }
    }

    /// Explores one choice. The choices at a node ascend, and do not depend on the ceiling.
    #[inline]
    fn branch(&mut self, choice: usize, explore: impl FnOnce(&mut Self) -> Flow) -> Flow {
        let paused_at = self.state.path.get(self.depth).copied().filter(|_| self.is_resuming);
        if paused_at.is_some_and(|paused_at| choice < paused_at) {
            return GO_ON;
        }
        if paused_at != Some(choice) {
            self.is_resuming = false;
            self.state.path.truncate(self.depth);
            self.state.path.push(choice);
            if self.spent > self.work {
                return Flow::Break(());
            }
        }
        self.spent += WORK_A_BRANCH;
        self.depth += 1;
        let flow = explore(self);
        (self.depth, self.is_resuming) = (self.depth - 1, false);
        flow
    }

    fn begin_group(&mut self, group: usize, taken: Tracks, cost: u64) -> Flow {
        if cost >= self.ceiling {
            return GO_ON;
        } else if group == self.groups.end {
            (self.ceiling, self.state.best) = (cost, Some(self.state.trips.clone()));
            return GO_ON;
        }
        let (left, spare_homes) =
            (self.roster.groups[group].cars, self.roster.job.groups[group].most_homes);
        let (start, end, later_groups, later_blocks) = ((0, 0), (0, 0), 0, 0);
        let node = Node {
            group,
            left,
            taken,
            spare_homes,
            home: 0,
            is_bare: true,
            start,
            end,
            cost,
            later_groups,
            later_blocks,
        };
        self.open_home(node, 0)
    }

    /// Tries each track as the next home, beginning with the cars of an unfinished block, if any.
    fn open_home(&mut self, node: Node, unfinished: Cars) -> Flow {
        let (roster, task) = (self.roster, self.task);
        let is_train = roster.job.groups[node.group].kind == Kind::Train;
        let mut candidates = self.usable(node.group, node.taken);
        if !is_train {
            // The order of the homes means nothing, so they ascend.
            candidates &= Tracks::MAX << node.home;
        }
        let needed = roster.size_of(node.left);
        for home in members(candidates.into()) {
            let is_spare = |track: usize| (node.taken | task.pulled) >> track & 1 == 0;
            let has_twin = is_spare(home)
                && roster.twins[home]
                    .is_some_and(|twin| is_spare(twin) && candidates >> twin & 1 == 1);
            let (taken, spare_homes) = (node.taken | 1 << home, node.spare_homes - 1);
            let others = members((candidates & !taken).into());
            let stuck_elsewhere = others.clone().filter(|&on| task.stuck[on] != 0).count();
            let largest = others
                .map(|on| roster.job.rooms[on])
                .fold([0, 0], |a, b| [a[0].max(b[0]), a[1].max(b[1])]);
            let room = sum([
                roster.job.rooms[home],
                largest.map(|room| room.saturating_mul(spare_homes as u64)),
            ]);
            if has_twin || stuck_elsewhere > spare_homes || !fits(needed, room) {
                continue;
            }
            let start = (task.first_routes[home], 0);
            let cost = node.cost + if is_train { task.home_cost } else { 0 };
            self.branch(home, |it| {
                let later_groups = it.bound_on_later_groups(node.group, taken);
                let node = Node {
                    taken,
                    spare_homes,
                    home,
                    is_bare: true,
                    start,
                    end: start,
                    cost,
                    later_groups,
                    later_blocks: 0,
                    ..node
                };
                if unfinished == 0 { it.begin_block(node) } else { it.route(node, unfinished, 0) }
            })?;
        }
        GO_ON
    }

    /// The tracks on which `group` may still end.
    fn usable(&self, group: usize, taken: Tracks) -> Tracks {
        let group = &self.roster.groups[group];
        let tracks = members((group.homes & !taken).into());
        tracks.filter(|&on| self.task.stuck[on] & !group.cars == 0).map(|on| 1 << on).sum()
    }

    fn bound_on_later_groups(&mut self, group: usize, taken: Tracks) -> u64 {
        let later = group + 1..self.groups.end;
        let homes =
            later.clone().map(|group| self.roster.groups[group].fewest_homes).sum::<usize>();
        if homes + taken.count_ones() as usize > self.roster.job.open.len() {
            return u64::MAX;
        }
        later.fold(0, |sum, group| self.alone(group, taken).saturating_add(sum))
    }

    /// A bound on what `group` costs without the tracks that are `taken`.
    fn alone(&mut self, group: usize, taken: Tracks) -> u64 {
        if let Some(&known) = self.state.alone.get(&(group, taken)) {
            return known;
        }
        let (mut state, ceiling) =
            (Backtracking::new(self.task), self.ceiling - self.task.fixed_cost);
        let mut alone = Descent::new(
            &mut state,
            self.roster,
            self.task,
            group..group + 1,
            ceiling,
            MOST_WORK_ALONE,
        );
        let least = if alone.begin_group(group, taken, 0).is_break() { 0 } else { alone.ceiling };
        self.spent += alone.spent + 8 * WORK_A_BRANCH;
        self.state.alone.insert((group, taken), least);
        least
    }

    fn is_promising(&self, node: Node) -> bool {
        (node.cost + node.later_blocks).saturating_add(node.later_groups) < self.ceiling
    }

    /// Tries each block that may come next.
    fn begin_block(&mut self, node: Node) -> Flow {
        if node.left == 0 {
            return self.begin_group(node.group + 1, node.taken, node.cost);
        }
        let node = Node { start: node.end, later_blocks: 0, ..node };
        let bound =
            if node.spare_homes == 0 { node.left } else { node.left & self.task.stuck[node.home] };
        let Some(all) = self.least(node, bound) else { return GO_ON };
        if !self.is_promising(Node { later_blocks: all, ..node }) {
            return GO_ON;
        }
        for (choice, block) in self.roster.groups[node.group].blocks.iter().enumerate() {
            if block.cars & node.left != 0 && block.before & node.left == 0 {
                let later_blocks = all - self.least(node, block.cars & bound).unwrap_or(0);
                self.branch(choice, |it| it.route(Node { later_blocks, ..node }, block.cars, 0))?;
            }
        }
        GO_ON
    }

    /// The least that `cars` cost on the present home; `None` if one has no route there.
    fn least(&mut self, node: Node, cars: Cars) -> Option<u64> {
        let fare = |item: usize| {
            let (mut least, routes) = (None, self.routes_from(node, item));
            self.spent += WORK_A_ROUTE * routes.len() as u64;
            for route in routes {
                let Some(bins) = self.bins(item, route, node.home) else { continue };
                if least.is_none_or(|least| bins.len() < least) && self.has_room(item, bins) {
                    least = Some(bins.len());
                }
            }
            Some(cost(least?, 0))
        };
        members(cars).map(fare).sum()
    }

    /// The routes on which `item` would stand behind the earlier blocks.
    #[inline]
    fn routes_from(&self, node: Node, item: usize) -> Range<usize> {
        let is_too_early = self.roster.items[item].arrival < node.start.1;
        node.start.0 + usize::from(is_too_early)..self.task.routes.len()
    }

    /// The pulls that `item` joins on `route`, beyond the one in which it stands at the start.
    /// `None` if it cannot take that route.
    #[inline]
    fn bins(&self, item: usize, route: usize, home: usize) -> Option<&'a [u16]> {
        let (routes, origin) = (&self.task.routes, self.roster.items[item].origin);
        match origin {
            None => Some(routes.pulls(route)),
            _ if routes.origin(route, home) != origin => None,
            _ => Some(routes.pulls(route).get(1..).unwrap_or_default()),
        }
    }

    #[inline]
    fn has_room(&self, item: usize, bins: &[u16]) -> bool {
        let size = self.roster.items[item].size;
        bins.iter().all(|&bin| fits(size, self.state.free[usize::from(bin)]))
    }

    /// Tries each trip for the first of `cars`, the rest of one block. The `deferred` ones of that
    /// block are left for the next home.
    fn route(&mut self, node: Node, cars: Cars, deferred: Cars) -> Flow {
        if !self.is_promising(node) {
            return GO_ON;
        }
        let Some(item) = members(cars).next() else { return self.end_block(node, deferred) };
        let (rest, is_stuck) = (cars ^ 1 << item, self.task.stuck[node.home] >> item & 1 == 1);
        let is_together = self.roster.job.groups[node.group].kind == Kind::Together;
        let (size, home_bin) = (self.roster.items[item].size, self.task.pulls.len() + node.home);
        let size_on_home = if is_stuck { [0, 0] } else { size };
        if fits(size_on_home, self.state.free[home_bin]) {
            self.state.free[home_bin] = less(self.state.free[home_bin], size_on_home);
            let flow = self.try_routes(node, item, rest, deferred);
            self.state.free[home_bin] = sum([self.state.free[home_bin], size_on_home]);
            flow?;
        }
        if node.spare_homes == 0 || is_stuck {
            GO_ON
        } else if !is_together {
            self.branch(usize::MAX, |it| it.route(node, rest, deferred | 1 << item))
        } else if self.roster.groups[node.group].blocks.iter().any(|block| block.cars == cars) {
            self.branch(usize::MAX, |it| it.end_block(node, cars))
        } else {
            GO_ON
        }
    }

    fn try_routes(&mut self, node: Node, item: usize, rest: Cars, deferred: Cars) -> Flow {
        let (size, arrival) = (self.roster.items[item].size, self.roster.items[item].arrival);
        let (mut tried, mut count) = ([(0, 0); MOST_REMEMBERED], 0);
        for route in self.routes_from(node, item) {
            self.spent += WORK_A_ROUTE;
            let Some(bins) = self.bins(item, route, node.home) else { continue };
            // An earlier route that is no longer, and crowds no other pull, is at least as good.
            let crowded = self.task.crowded[route];
            let outdoes =
                |&(length, other): &(usize, u32)| length <= bins.len() && other & !crowded == 0;
            if !self.has_room(item, bins) || tried[..count].iter().any(outdoes) {
                continue;
            }
            if count < MOST_REMEMBERED {
                (tried[count], count) = ((bins.len(), crowded), count + 1);
            }
            let (left, end) = (node.left ^ 1 << item, node.end.max((route, arrival)));
            let child =
                Node { left, end, is_bare: false, cost: node.cost + cost(bins.len(), 0), ..node };
            self.state.trips[item] = (route, node.home);
            self.update(bins, |free| less(free, size));
            let flow = self.branch(route, |it| it.route(child, rest, deferred));
            self.update(bins, |free| sum([free, size]));
            flow?;
        }
        GO_ON
    }

    #[inline]
    fn update(&mut self, bins: &[u16], change: impl Fn(Size) -> Size) {
        for &bin in bins {
            self.state.free[usize::from(bin)] = change(self.state.free[usize::from(bin)]);
        }
    }

    fn end_block(&mut self, node: Node, deferred: Cars) -> Flow {
        if deferred == 0 {
            self.begin_block(node)
        } else if node.is_bare || node.left & self.task.stuck[node.home] != 0 {
            GO_ON
        } else {
            self.open_home(node, deferred)
        }
    }
}
