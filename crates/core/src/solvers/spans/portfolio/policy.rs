//! Which tasks run in the next epoch, and for how long. Nothing here can change what is proved.
//!
//! The numbers were tuned on the families of `fixtures/sets/grid.toml`.

use crate::solvers::spans::column_generation::End;
use crate::solvers::spans::repair::Tuning;

/// The rounds of multiplicative weights after which they are good enough for belief propagation,
/// and for the simplex.
const ROUNDS_FOR_BELIEFS: u32 = 120;
const ROUNDS_FOR_SIMPLEX: u32 = 150;
/// On a circle this small the exact search needs no good weights to shorten its list, and is
/// quicker than belief propagation. So there they start after these rounds instead.
const SMALL_CIRCLE: usize = 512;
const SMALL_ROUNDS_FOR_BELIEFS: u32 = 300;
const SMALL_ROUNDS_FOR_SIMPLEX: u32 = 70;
/// A local search trusts the weights in full after this many rounds, and in part before.
const ROUNDS_TO_TRUST: u32 = 400;
/// After this many rounds the run is *late*: no search waits for better weights any longer.
const LATE_ROUNDS: u32 = 500;
/// After this many, more rounds add little.
const AMPLE_ROUNDS: u32 = 2000;

/// An epoch raises the bound by about this share of what the one before did, or more.
const NEXT_RISE: f64 = 0.3;
/// A projected rise below this many tracks is a slow tail, which the simplex finishes sooner.
const LEAST_PROJECTED_RISE: f64 = 0.25;
/// Belief propagation finds a plan for the target or nothing. While the incumbent is more tracks
/// than this above the target, the weights are too rough for it.
const GAP_FOR_BELIEFS: usize = 16;
/// With more slack than this a plan is nearly always found before the simplex could help.
const SLACK_FOR_SIMPLEX: f64 = 0.25;
/// With less slack than this there may well be no plan, so the exact search gets a whole core.
const TIGHT_SLACK: f64 = 0.08;
/// Once it has made this many branches there, plans are few or none, and it finds those several
/// times sooner than belief propagation does.
const MANY_BRANCHES: u64 = 64;

/// The budget of a task that does exactly an epoch's work.
pub(super) const FULL: u64 = 16;

/// Local searches take these in turn. Narrow shortlists find most plans soonest, and the wide ones
/// see to the rest; short tenures suit large destinations, and long ones small.
const TUNINGS: [Tuning; 9] = [
    Tuning { breadth: 0.25, excess_cost: 5.0, tenure: 3 },
    Tuning { breadth: 0.1, excess_cost: 4.0, tenure: 2 },
    Tuning { breadth: 0.4, excess_cost: 5.0, tenure: 3 },
    Tuning { breadth: 0.07, excess_cost: 6.0, tenure: 1 },
    Tuning { breadth: 1.0, excess_cost: 5.0, tenure: 3 },
    Tuning { breadth: 0.1, excess_cost: 8.0, tenure: 1 },
    Tuning { breadth: 0.15, excess_cost: 3.0, tenure: 2 },
    Tuning { breadth: 0.07, excess_cost: 4.0, tenure: 1 },
    Tuning { breadth: 4.0, excess_cost: 2.0, tenure: 4 },
];

/// The work of each task of a kind, where [`FULL`] is that of the epoch.
pub(super) struct Budgets {
    pub(super) weights: u64,
    pub(super) columns: u64,
    pub(super) local_search: u64,
    pub(super) belief_search: u64,
    pub(super) tree: u64,
}

/// How a run stands between two epochs. The *target* is the number of tracks on which a plan would
/// end it.
pub(super) struct Status {
    pub(super) positions: usize,
    /// The tracks of the incumbent above the target, at least 1.
    pub(super) gap: usize,
    /// How far the bound, before rounding, is from ruling out the target, in tracks.
    pub(super) slack: f64,
    /// The rounds of multiplicative weights so far.
    pub(super) rounds: u32,
    /// What the last epoch added to the bound.
    pub(super) rise: f64,
    /// What as many rounds again as there have been would add, at that pace.
    pub(super) projected_rise: f64,
    /// How column generation ended, once it has.
    pub(super) columns: Option<End>,
}

impl Status {
    /// Whether the next epoch is unlikely to rule out the target. Until then a search for a plan
    /// on that many tracks is wasted.
    pub(super) fn is_target_stable(&self) -> bool {
        self.is_late() || self.rise * NEXT_RISE <= self.slack.max(0.0)
    }

    /// Whether a plan could miss the target and still beat the incumbent.
    pub(super) fn is_gap_wide(&self) -> bool {
        self.gap > 1
    }

    /// Whether the weights are the best there are, so that more rounds are of no use.
    pub(super) fn are_weights_optimal(&self) -> bool {
        self.columns == Some(End::Solved)
    }

    /// The tuning of the local search with this `number`.
    pub(super) fn tuning(&self, number: usize) -> Tuning {
        let mut tuning = TUNINGS[number % TUNINGS.len()];
        if !self.are_weights_optimal() {
            tuning.excess_cost *= (self.rounds as f32 / ROUNDS_TO_TRUST as f32).min(1.0);
        }
        tuning
    }

    /// How many belief searches should run, if memory holds `most`: one while the bound takes the
    /// other core, and then all.
    pub(super) fn belief_searches(&self, most: usize) -> usize {
        let due = if self.is_small() { SMALL_ROUNDS_FOR_BELIEFS } else { ROUNDS_FOR_BELIEFS };
        let is_promising = self.gap <= GAP_FOR_BELIEFS || self.is_late();
        match self.is_target_stable() && self.rounds >= due && is_promising {
            false => 0,
            true if self.columns.is_some() => most,
            true => most.min(1),
        }
    }

    /// Whether column generation or the exact search should run. They take turns, since each may
    /// use all the memory for a basis.
    pub(super) fn wants_simplex(&self) -> bool {
        let due = if self.is_small() { SMALL_ROUNDS_FOR_SIMPLEX } else { ROUNDS_FOR_SIMPLEX };
        let is_promising = self.slack < SLACK_FOR_SIMPLEX || self.is_late();
        self.columns.is_some() || self.is_target_stable() && self.rounds >= due && is_promising
    }

    /// Whether it is the turn of the exact search.
    pub(super) fn is_ready_to_branch(&self) -> bool {
        self.columns.is_some() || self.is_small()
    }

    /// For an epoch before which the exact search has made so many `branches`.
    pub(super) fn budgets(&self, branches: u64) -> Budgets {
        if self.will_weights_suffice() {
            return Budgets {
                weights: FULL,
                columns: 1,
                local_search: 1,
                belief_search: 1,
                tree: 1,
            };
        }
        let is_tight = self.slack < TIGHT_SLACK;
        let usual = Budgets {
            weights: if self.rounds < AMPLE_ROUNDS { FULL } else { FULL / 4 },
            columns: 2 * FULL,
            local_search: if self.columns.is_some() { FULL / 4 } else { 3 * FULL / 4 },
            belief_search: FULL,
            tree: if is_tight { 2 * FULL } else { FULL / 4 },
        };
        if is_tight && branches >= MANY_BRANCHES {
            return Budgets { local_search: 1, belief_search: FULL / 8, tree: 4 * FULL, ..usual };
        }
        usual
    }

    /// Whether the bound still rises late in the run, fast enough to prove the incumbent alone.
    fn will_weights_suffice(&self) -> bool {
        let is_rising = self.projected_rise > self.slack.max(LEAST_PROJECTED_RISE);
        self.is_late() && !self.are_weights_optimal() && !self.is_gap_wide() && is_rising
    }

    fn is_late(&self) -> bool {
        self.rounds > LATE_ROUNDS
    }

    fn is_small(&self) -> bool {
        self.positions <= SMALL_CIRCLE
    }
}
