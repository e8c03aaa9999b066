//! The searches that run side by side.
//!
//! They go in epochs. Each gets a budget counted in work, not time, and their results are read in
//! a fixed order, so threads do not change the schedule.

use super::climber::{Climber, Goal};
use super::incumbent::Standing;
use super::lagrangian::space::Space;
use super::lagrangian::tree::Tree;
use crate::StopReason;
use crate::run::{Control, Meter};
use crate::solvers::ascent::MOST_SHAPED;

/// The first epoch's budget, about a millisecond. Budgets double up to the longest, some hundredths
/// of a second, after which the searches hear of each other's schedules soon enough.
const FIRST_BUDGET: u64 = 1 << 18;
const LONGEST_BUDGET: u64 = 1 << 22;
/// The work that the trees get before the climbers join. Most single trains are proved by then.
const HEAD_START: u64 = 1 << 22;
/// A climber that is ranging gets this many times a tree's budget, since it gains the most.
const RANGING_LEAD: u64 = 3;
/// The tree of the pulls allowed waits until the lower tree is within this many pulls of it. Till
/// then its steps would be long and its bound weak.
const REACH: usize = 2;
/// A climber's budget halves with every so many failures while a tree has work, down to an eighth.
const FAILURES_A_HALVING: u32 = 200;
const MOST_HALVINGS: u32 = 3;

pub(super) struct Crew<'a> {
    /// The space of the trees, unless it is too large.
    whole: Option<&'a Space<'a>>,
    cycle: &'a [usize],
    /// At most two: at the fewest pulls not yet refuted, and at the most that count.
    trees: Vec<Shift<'a, Tree<'a>>>,
    /// The fewest pulls whose tree has not been searched to its end.
    rung: usize,
    climbers: Vec<Shift<'a, Climber<'a>>>,
    budget: u64,
    spent: u64,
    control: Control<'a>,
}

/// A search, and the work that it has done and may do.
struct Shift<'a, Search> {
    search: Search,
    meter: Meter<'a>,
    /// A step cannot be cut short, so one epoch's overrun comes off the next.
    allowance: u64,
    ended: Result<(), StopReason>,
}

/// A search that goes on in steps.
pub(super) trait Stepwise: Send {
    fn has_work(&self) -> bool;
    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason>;
}

impl<'a, Search: Stepwise> Shift<'a, Search> {
    fn new(search: Search, control: Control<'a>) -> Self {
        Self { search, meter: Meter::new(control), allowance: 0, ended: Ok(()) }
    }

    /// Adds `budget`, and returns the work to do if any is then due.
    fn grant(&mut self, budget: u64) -> Option<Box<dyn FnMut() + Send + '_>> {
        self.allowance = self.allowance.min(self.meter.spent()) + budget;
        let is_due = |shift: &Self| {
            shift.ended.is_ok() && shift.search.has_work() && shift.meter.spent() < shift.allowance
        };
        is_due(self).then(|| -> Box<dyn FnMut() + Send> {
            Box::new(move || {
                while is_due(self) {
                    self.ended = self.search.step(&mut self.meter);
                }
            })
        })
    }

    fn overrun(&self) -> u64 {
        self.meter.spent().saturating_sub(self.allowance)
    }
}

impl<'a> Crew<'a> {
    /// `whole` has all orders and `planned` only one; each is `None` if it is too large.
    pub(super) fn new(
        whole: Option<&'a Space<'a>>,
        planned: Option<&'a Space<'a>>,
        cycle: &'a [usize],
        homes: &'a [usize],
        control: Control<'a>,
    ) -> Self {
        // With no free destination the two are alike, and with very many the prizes come too slowly.
        let free = whole.filter(|space| (1..=MOST_SHAPED).contains(&space.free()));
        let goals = [
            (Goal::Scouting, free.and(planned)),
            (Goal::FewerPulls, free.or(planned)),
            (Goal::FewerCars, free.or(planned)),
        ];
        let climbers = goals.into_iter().filter_map(|(goal, space)| {
            Some(Shift::new(Climber::new(space?, cycle, homes, goal, control.seed()), control))
        });
        let (trees, climbers) = (Vec::new(), climbers.collect());
        Self { whole, cycle, trees, rung: 0, climbers, budget: FIRST_BUDGET, spent: 0, control }
    }

    /// The budgets of all epochs so far.
    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    /// Hands in all results, turns the searches to what is still open, and says whether any has
    /// work to do.
    pub(super) fn follow(&mut self, standing: &mut Standing) -> bool {
        let by_trees = self.trees.iter_mut().map(|shift| shift.search.found.take());
        let by_climbers = self.climbers.iter_mut().map(|shift| shift.search.found.take());
        by_trees.chain(by_climbers).flatten().for_each(|schedule| standing.offer(schedule));
        for tree in self.trees.iter_mut().map(|shift| &mut shift.search) {
            standing.rival(tree.pulls).inspect(|&cars| tree.beat(cars));
            let bound = tree.bound();
            if bound.is_none() {
                standing.raise_pulls(tree.pulls + 1);
            }
            if top(standing).is_some_and(|top| top <= tree.pulls) {
                let known = standing.effort().map(|best| best.cars_moved);
                let bound = bound.into_iter().chain(known).min();
                bound.inspect(|&cars| standing.raise_cars_moved(cars));
            }
        }
        self.plant(standing);
        self.climbers.iter_mut().for_each(|shift| shift.search.follow(standing));
        self.trees_have_work() || self.climbers.iter().any(|shift| shift.search.has_work())
    }

    /// Keeps a tree for each bound that is open. Where a number of pulls is allowed, the lower tree
    /// works its way up to it instead, since small trees find good schedules sooner.
    fn plant(&mut self, standing: &Standing) {
        let (lower, best, top) = (standing.lower(), standing.effort(), top(standing));
        let is_done =
            |shift: &Shift<Tree>| shift.search.pulls == self.rung && !shift.search.has_work();
        self.rung = lower.pulls.max(self.rung + usize::from(self.trees.iter().any(is_done)));
        let low = match (standing.allowed(), best) {
            (Some(_), Some(_)) => top.map(|top| top.min(self.rung)),
            _ => Some(lower.pulls).filter(|&pulls| best.is_none_or(|best| pulls < best.pulls)),
        };
        let cars_are_open = best.is_none_or(|best| best.cars_moved > lower.cars_moved);
        let is_in_reach = |top| standing.allowed().is_none() || top <= self.rung + REACH;
        let wanted = [low, top.filter(|&top| cars_are_open && is_in_reach(top))];
        self.trees.retain(|shift| wanted.contains(&Some(shift.search.pulls)));
        for pulls in wanted.into_iter().flatten() {
            if self.trees.iter().all(|shift| shift.search.pulls != pulls)
                && let Some(space) = self.whole
                && let Some(mut tree) = Tree::new(space, self.cycle, lower.pulls, pulls)
            {
                standing.rival(pulls).inspect(|&cars| tree.beat(cars));
                self.trees.push(Shift::new(tree, self.control));
            }
        }
    }

    fn trees_have_work(&self) -> bool {
        self.trees.iter().any(|shift| shift.search.has_work())
    }

    /// Runs one epoch.
    pub(super) fn work(&mut self) -> Result<(), StopReason> {
        self.control.check()?;
        let (budget, trees_have_work) = (self.budget, self.trees_have_work());
        let is_ranging = self.climbers.first().is_some_and(|shift| shift.search.is_ranging());
        let may_climb = self.spent >= HEAD_START || is_ranging || !trees_have_work;
        let climbers = self.climbers.iter_mut().enumerate().filter(|_| may_climb).filter_map(
            |(index, shift)| {
                let halvings = (shift.search.failures / FAILURES_A_HALVING).min(MOST_HALVINGS);
                // There is no use in polishing a schedule that has far too many pulls.
                let waits = is_ranging && index > 0;
                shift.grant(if waits {
                    0
                } else {
                    budget >> (halvings * u32::from(trees_have_work))
                })
            },
        );
        let share = if is_ranging { budget / RANGING_LEAD } else { budget };
        let trees = self.trees.iter_mut().filter_map(|shift| shift.grant(share));
        let mut due: Vec<_> = trees.chain(climbers).collect();
        self.control.each(&mut due, |work| work());
        drop(due);

        // While one search is in a long step the others should have as much to do.
        let overruns = self.climbers.iter().map(Shift::overrun);
        let overrun = overruns.chain(self.trees.iter().map(Shift::overrun)).max().unwrap_or(0);
        self.spent += budget;
        self.budget = (2 * budget).min(LONGEST_BUDGET.max(overrun));
        self.trees.iter().try_for_each(|shift| shift.ended)?;
        self.climbers.iter().try_for_each(|shift| shift.ended)
    }
}

/// The most pulls that a better schedule can have. It moves a car in each.
fn top(standing: &Standing) -> Option<usize> {
    let useful = standing.effort().map_or(usize::MAX, |best| best.cars_moved.saturating_sub(1));
    let horizon = standing.horizon()?;
    Some(if standing.allowed().is_some() { horizon.min(useful) } else { horizon })
}
