//! The searches that run side by side.
//!
//! They go in epochs. Each gets a budget counted in work, not time, and their results are read in
//! a fixed order, so threads do not change the schedule.

use super::incumbent::Incumbent;
use super::lagrangian::{Space, Tree, wanted_trees};
use super::search::Search;
use crate::StopReason;
use crate::run::{Control, Meter};

/// The first epoch's budget, a third of a millisecond. Budgets double up to the longest, some
/// hundredths of a second, after which the searches hear of each other's schedules soon enough.
const FIRST_BUDGET: u64 = 1 << 17;
const LONGEST_BUDGET: u64 = 1 << 22;
/// The work that the trees get before the others have a full budget. Most single trains are proved
/// by then.
const HEAD_START: u64 = 1 << 22;
const HALVINGS_IN_HEAD_START: u32 = 3;

pub(super) struct Portfolio<'a> {
    /// The space of the Lagrangian trees, if the yard is plain and not too large.
    space: Option<&'a Space<'a>>,
    trees: Vec<Budgeted<'a, Tree<'a>>>,
    others: Vec<Box<Budgeted<'a, dyn Search + 'a>>>,
    budget: u64,
    spent: u64,
    control: Control<'a>,
}

/// A search, and the work that it has done and may do.
struct Budgeted<'a, S: ?Sized> {
    meter: Meter<'a>,
    /// A step cannot be cut short, so one epoch's overrun comes off the next.
    allowance: u64,
    ended: Result<(), StopReason>,
    search: S,
}

impl<'a, S> Budgeted<'a, S> {
    fn new(search: S, control: Control<'a>) -> Self {
        Self { meter: Meter::new(control), allowance: 0, ended: Ok(()), search }
    }
}

impl<S: Search + ?Sized> Budgeted<'_, S> {
    fn grant(&mut self, budget: u64) {
        let budget = budget >> self.search.halvings();
        self.allowance = self.allowance.min(self.meter.spent()) + budget;
    }

    fn is_due(&self) -> bool {
        self.ended.is_ok() && self.search.has_work() && self.meter.spent() < self.allowance
    }

    fn work(&mut self) {
        while self.is_due() {
            self.ended = self.search.step(&mut self.meter);
        }
    }
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(space: Option<&'a Space<'a>>, control: Control<'a>) -> Self {
        let (trees, others) = (Vec::new(), Vec::new());
        Self { space, trees, others, budget: FIRST_BUDGET, spent: 0, control }
    }

    pub(super) fn add(&mut self, search: impl Search + 'a) {
        self.others.push(Box::new(Budgeted::new(search, self.control)));
    }

    /// The budgets of all epochs so far.
    pub(super) fn spent(&self) -> u64 {
        self.spent
    }

    fn searches(&mut self) -> impl Iterator<Item = &mut Budgeted<'a, dyn Search + 'a>> {
        let trees = self.trees.iter_mut().map(|tree| tree as &mut Budgeted<dyn Search>);
        trees.chain(self.others.iter_mut().map(Box::as_mut))
    }

    /// Hands all results to `incumbent`.
    pub(super) fn hand_in(&mut self, incumbent: &mut Incumbent) {
        let schedules = self.searches().filter_map(|it| it.search.take_schedule());
        schedules.for_each(|schedule| incumbent.offer(schedule));
        self.searches().for_each(|it| it.search.prove(incumbent));
    }

    /// Turns the searches to what is still open, and says whether any has work to do.
    pub(super) fn follow(&mut self, incumbent: &Incumbent) -> bool {
        let wanted = wanted_trees(incumbent);
        self.trees.retain(|tree| wanted.contains(&tree.search.pulls()));
        for pulls in wanted {
            if self.trees.iter().all(|tree| tree.search.pulls() != pulls)
                && let Some(tree) = self.space.and_then(|space| Tree::new(space, incumbent, pulls))
            {
                self.trees.push(Budgeted::new(tree, self.control));
            }
        }
        self.searches().for_each(|it| it.search.follow(incumbent));
        self.searches().any(|it| it.search.has_work())
    }

    /// Runs one epoch.
    pub(super) fn work(&mut self) -> Result<(), StopReason> {
        self.control.check()?;
        let (budget, control) = (self.budget, self.control);
        let trees_lead = self.spent < HEAD_START && !self.trees.is_empty();
        let share = budget >> (HALVINGS_IN_HEAD_START * u32::from(trees_lead));
        self.trees.iter_mut().for_each(|tree| tree.grant(budget));
        self.others.iter_mut().for_each(|other| other.grant(share));
        let mut due: Vec<_> = self.searches().filter(|it| it.is_due()).collect();
        control.each(&mut due, |it| it.work());

        // While one search is in a long step the others should have as much to do.
        let overruns = self.searches().map(|it| it.meter.spent().saturating_sub(it.allowance));
        self.budget = (2 * budget).min(overruns.fold(LONGEST_BUDGET, u64::max));
        self.spent += budget;
        self.searches().try_for_each(|it| it.ended)
    }
}
