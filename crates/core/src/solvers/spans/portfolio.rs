//! Shares the time among the bound, the searches for a plan and the exact search.
//!
//! The run goes in *epochs*. Each gives every task a budget counted in work and not in time, and
//! reads their results in a fixed order. So threads change how long an epoch takes, and never
//! what it finds.
//!
//! The numbers here were tuned on the families of `fixtures/sets/grid.toml`.

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::belief_search::BeliefSearch;
use super::circle::Weights;
use super::column_generation::{ColumnGeneration, End};
use super::context::Context;
use super::fractional::Fractional;
use super::multiplicative_weights::MultiplicativeWeights;
use super::repair::Tuning;
use super::task::{LocalSearch, Task};
use super::tree::{Tree, Verdict};
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::{Certificate, StopReason};

/// The rounds of the game in the first epoch, which settle most small trains.
const FIRST_ROUNDS: u64 = 32;
/// Each epoch is longer than the last by one part in this many, so little is done past the end.
const GROWTH: u64 = 4;
/// Epochs grow to this much work a task, some tens of milliseconds.
const LONGEST_EPOCH: u64 = 1 << 23;
/// Below this much work a task, starting a thread costs more than it saves.
const WORTH_A_THREAD: u64 = 1 << 18;
/// A walker lives for one part in this many of the run so far: runs of every length get a turn.
const LIFE_FRACTION: u64 = 4;

/// An epoch raises the weights by about this share of what the one before did, or more.
const NEXT_RISE: f64 = 0.3;
/// The rounds after which the game's weights are good enough for: a guesser's shortlist,
const ROUNDS_TO_GUESS: u32 = 120;
/// the simplex's shortlist,
const ROUNDS_TO_SOLVE: u32 = 150;
/// a walker to follow closely,
const ROUNDS_TO_FOLLOW: u32 = 400;
/// and a search for the target, even if they still rise.
const ROUNDS_TO_SETTLE: u32 = 500;
/// After this many, more rounds add little.
const ROUNDS_TO_TIRE: u32 = 2000;
/// An outlook below this many tracks is the game's slow finish, which the simplex does sooner.
const LEAST_CLIMB: f64 = 0.25;

/// A guesser finds a plan for the target or nothing. While the best plan is more tracks than this
/// above the target, the weights are too rough for it, and its time and memory are wasted.
const GAP_TO_GUESS: usize = 16;
/// On a circle this large the game outgrows the cache, and takes longer than the other tasks.
pub(super) const LARGE_CIRCLE: usize = 1 << 17;

/// With more slack than this a plan is nearly always found before the simplex could help.
const SLACK_TO_SOLVE: f64 = 0.25;
/// With less slack than this there may well be no plan, so the exact search gets a whole core.
const SLACK_TO_BRANCH: f64 = 0.08;
/// Once it has made this many branches there, plans are few or none, and it finds those several
/// times sooner than a guesser does.
const BRANCHES_TO_LEAD: u64 = 64;
/// On a circle this small the exact search needs no good weights to shorten its list, and is
/// quicker than a guesser. So there they start after these rounds instead.
const SMALL_CIRCLE: usize = 512;
const SMALL_ROUNDS_TO_SOLVE: u32 = 70;
const SMALL_ROUNDS_TO_GUESS: u32 = 300;

/// The budgets of the tasks, in sixteenths of an epoch's work.
const WAITING: u64 = 1;
const TRAILING: u64 = 2;
const IDLING: u64 = 4;
const WALKING: u64 = 12;
const FULL: u64 = 16;
const PRESSING: u64 = 32;
const LEADING: u64 = 64;

struct Budgets {
    branching: u64,
    solving: u64,
    guessing: u64,
    walking: u64,
    weighing: u64,
}

/// Walkers take these in turn. Narrow shortlists find most plans soonest, and the wide ones see
/// to the rest; short tenures suit large destinations, and long ones small.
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

pub(super) struct Portfolio<'a> {
    problem: &'a Problem<'a>,
    context: Context<'a>,
    incumbent: &'a mut Incumbent,
    control: Control<'a>,
    fractional: Fractional,
    /// What the last epoch added to the value of the weights.
    rise: f64,
    /// What as many rounds again would add to it, at the pace of the last epoch.
    outlook: f64,
    mwu: MultiplicativeWeights,
    columns: Option<ColumnGeneration<'a>>,
    /// How the program ended, once it has.
    ending: Option<End>,
    /// One aims at the target, and one halfway from there to the best plan.
    local_searches: [Option<LocalSearch>; 2],
    belief_searches: Vec<BeliefSearch<'a>>,
    tree: Option<Tree<'a>>,
    /// The number of random streams handed out.
    streams: u64,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        context: Context<'a>,
        incumbent: &'a mut Incumbent,
        control: Control<'a>,
    ) -> Self {
        Self {
            problem,
            context,
            incumbent,
            control,
            fractional: Fractional {
                weights: Weights::trivial(context.circle),
                shares: Vec::new(),
            },
            rise: 0.0,
            outlook: 0.0,
            mwu: MultiplicativeWeights::new(context.circle),
            columns: None,
            ending: None,
            local_searches: [None, None],
            belief_searches: Vec::new(),
            tree: None,
            streams: 0,
        }
    }

    pub(super) fn run(&mut self, allowance: u64) -> Result<(), StopReason> {
        let first = FIRST_ROUNDS * self.mwu.cost();
        let (mut work, mut spent) = (first, 0);
        while !self.incumbent.is_settled() && spent < allowance {
            self.control.report_bounds(self.incumbent.lower(), self.incumbent.upper());
            self.control.check()?;
            spent += work;
            if self.mwu.rounds() > 0 {
                self.staff_walkers(work, spent);
                self.staff_guessers();
                self.staff_simplex();
            }
            self.epoch(work);
            work = (work + work / GROWTH).min(LONGEST_EPOCH.max(first));
        }
        Ok(())
    }

    /// How far the weights are from ruling out the target, in tracks.
    fn slack(&self) -> f64 {
        self.incumbent.target() as f64 - self.fractional.weights.value()
    }

    /// While the bound still climbs past the target, a search for the target is wasted.
    fn is_settled(&self) -> bool {
        self.mwu.rounds() > ROUNDS_TO_SETTLE || self.rise * NEXT_RISE <= self.slack().max(0.0)
    }

    /// Whether the game, long after it should have settled, is on course to end the run alone.
    fn is_climbing(&self) -> bool {
        let is_late = self.mwu.rounds() > ROUNDS_TO_SETTLE && !self.is_solved();
        is_late && !self.can_salvage() && self.outlook > self.slack().max(LEAST_CLIMB)
    }

    /// Whether the weights are the best there are, so that the game has no more to give.
    fn is_solved(&self) -> bool {
        self.ending == Some(End::Solved)
    }

    fn is_small(&self) -> bool {
        self.context.circle.positions() <= SMALL_CIRCLE
    }

    /// Whether the game is the longest task of an epoch, and has a thread to itself if it leads.
    fn game_leads(&self) -> bool {
        let is_large = self.context.circle.positions() >= LARGE_CIRCLE;
        is_large && !self.is_solved() && self.control.threads() > 1
    }

    /// Whether the weights are good enough for a guesser.
    fn can_guess(&self) -> bool {
        let rounds = self.mwu.rounds();
        let due = if self.is_small() { SMALL_ROUNDS_TO_GUESS } else { ROUNDS_TO_GUESS };
        let is_near = self.incumbent.upper() <= self.incumbent.target() + GAP_TO_GUESS;
        self.is_settled() && rounds >= due && (is_near || rounds > ROUNDS_TO_SETTLE)
    }

    /// Whether a plan could miss the target and still be the best so far.
    fn can_salvage(&self) -> bool {
        self.incumbent.upper() > self.incumbent.target() + 1
    }

    fn stream(&mut self) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.control.seed());
        rng.set_stream(self.streams);
        self.streams += 1;
        rng
    }

    /// Sets up walkers for the next epoch, and retires those that have had their turn.
    fn staff_walkers(&mut self, work: u64, spent: u64) {
        let (target, upper) = (self.incumbent.target(), self.incumbent.upper());
        let wants_second = work >= WORTH_A_THREAD && self.can_salvage();
        let aims =
            [self.is_settled().then_some(target), wants_second.then_some(target.midpoint(upper))];
        for (index, aim) in aims.into_iter().enumerate() {
            let goes_on = |local_search: &LocalSearch| {
                local_search.life > 0 && Some(local_search.tracks) == aim
            };
            if !self.local_searches[index].as_ref().is_some_and(goes_on) {
                self.local_searches[index] = aim.map(|tracks| {
                    let mut tuning = TUNINGS[self.streams as usize % TUNINGS.len()];
                    if !self.is_solved() {
                        tuning.excess_cost *=
                            (self.mwu.rounds() as f32 / ROUNDS_TO_FOLLOW as f32).min(1.0);
                    }
                    LocalSearch::new(tracks, work.max(spent / LIFE_FRACTION), tuning, self.stream())
                });
            }
        }
    }

    /// One guesser runs beside the game, and all that fit once the game's core is free.
    fn staff_guessers(&mut self) {
        let (target, most) = (self.incumbent.target(), self.context.memory.belief_searches);
        self.belief_searches.retain(|belief_search| belief_search.tracks == target);
        if self.can_guess() {
            while self.belief_searches.len()
                < if self.ending.is_some() { most } else { most.min(1) }
            {
                let rng = self.stream();
                self.belief_searches.push(BeliefSearch::new(self.context, target, rng));
            }
        }
    }

    /// Starts the program, and after it the exact search. They share their memory by taking turns.
    fn staff_simplex(&mut self) {
        let (target, rounds) = (self.incumbent.target(), self.mwu.rounds());
        self.tree.take_if(|tree| tree.tracks() != target);
        let is_promising = self.slack() < SLACK_TO_SOLVE || rounds > ROUNDS_TO_SETTLE;
        let due = if self.is_small() { SMALL_ROUNDS_TO_SOLVE } else { ROUNDS_TO_SOLVE };
        let is_due = self.is_settled() && rounds >= due && is_promising;
        let is_running = self.tree.is_some() || self.columns.is_some();
        if is_running || !(is_due || self.ending.is_some()) {
            return;
        }
        let (rng, weights) = (self.stream(), &self.fractional.weights);
        if self.ending.is_some() || self.is_small() {
            self.tree = Some(Tree::new(self.context, weights, target, rng));
        } else {
            self.columns = Some(ColumnGeneration::new(self.context, weights, rng));
        }
    }

    fn budgets(&self) -> Budgets {
        if self.is_climbing() {
            return Budgets {
                branching: WAITING,
                solving: WAITING,
                guessing: WAITING,
                walking: WAITING,
                weighing: FULL,
            };
        }
        let usual = Budgets {
            branching: if self.slack() < SLACK_TO_BRANCH { PRESSING } else { IDLING },
            solving: PRESSING,
            guessing: FULL,
            walking: if self.ending.is_some() { IDLING } else { WALKING },
            weighing: if self.mwu.rounds() < ROUNDS_TO_TIRE { FULL } else { IDLING },
        };
        let is_deep = self.tree.as_ref().is_some_and(|tree| tree.branches >= BRANCHES_TO_LEAD);
        if is_deep && self.slack() < SLACK_TO_BRANCH {
            return Budgets { branching: LEADING, guessing: TRAILING, walking: WAITING, ..usual };
        }
        usual
    }

    fn epoch(&mut self, work: u64) {
        let (target, salvage) = (self.incumbent.target(), self.can_salvage());
        let Budgets { branching, solving, guessing, walking, weighing } = self.budgets();
        let (rounds, game_leads) = (self.mwu.rounds(), self.game_leads());
        let mwu = (!self.is_solved()).then_some(&mut self.mwu);
        // The longest come first, so that two threads end together. A walker that ends a short run
        // spares the setting up of a guesser.
        let tasks = (self.tree.iter_mut().map(|tree| (Task::Branch(tree), branching)))
            .chain(self.columns.iter_mut().map(|columns| (Task::Solve(columns), solving)))
            .chain(
                self.local_searches.iter_mut().flatten().map(|w| (Task::Walk(w, salvage), walking)),
            )
            .chain(
                self.belief_searches
                    .iter_mut()
                    .map(|belief_search| (Task::Guess(belief_search), guessing)),
            )
            .chain(mwu.map(|mwu| (Task::Weigh(mwu), weighing)));
        let mut tasks: Vec<_> =
            tasks.enumerate().map(|(index, task)| (index, task, None)).collect();
        if game_leads {
            // It has no verdict and keeps its index, so this changes no result.
            tasks.rotate_right(1);
        }

        // The first task that has ended the run. Those after it will not be read, and may stop.
        let decided = AtomicUsize::new(usize::MAX);
        let perform =
            |(index, (task, budget), verdict): &mut (usize, (Task, u64), Option<Verdict>)| {
                let halted =
                    || decided.load(Ordering::Relaxed) < *index || self.control.check().is_err();
                if !halted() {
                    *verdict =
                        task.run(self.context, &self.fractional, work * *budget / FULL, &halted);
                }
                let decisive = match verdict {
                    Some(Verdict::Plan(order)) => self.problem.tracks(order) <= target,
                    Some(Verdict::Impossible(_)) => !salvage,
                    None => false,
                };
                if decisive {
                    decided.fetch_min(*index, Ordering::Relaxed);
                }
            };
        if work >= WORTH_A_THREAD && tasks.len() > 1 {
            self.control.each(&mut tasks, perform);
        } else {
            tasks.iter_mut().for_each(perform);
        }

        let verdicts: Vec<_> = tasks.into_iter().filter_map(|(.., verdict)| verdict).collect();
        for verdict in verdicts {
            match verdict {
                Verdict::Plan(order) => self.incumbent.offer(self.problem, &order),
                Verdict::Impossible(proof) => {
                    self.incumbent.raise(target + 1, proof.map(|p| self.expanded(p)))
                }
            }
            if self.incumbent.is_settled() {
                return;
            }
        }
        if self.mwu.rounds() > 0 && !self.is_solved() {
            self.hear_game(self.mwu.rounds() - rounds);
        }
        self.hear_program();
        self.incumbent.raise(self.fractional.weights.bound(), None);
    }

    fn hear_game(&mut self, new_rounds: u32) {
        let weights = self.mwu.weights(self.context.circle);
        let rise = (weights.value() - self.fractional.weights.value()).max(0.0);
        self.rise = if self.fractional.shares.is_empty() { 0.0 } else { rise };
        self.outlook = self.rise * f64::from(self.mwu.rounds()) / f64::from(new_rounds.max(1));
        if rise > 0.0 {
            self.fractional.weights = weights;
        }
        self.fractional.shares = self.mwu.shares(self.context.circle);
    }

    /// The program's shares are a vertex, which is nearly whole. The game's spread evenly over all
    /// best solutions, and where those are many, as on a `nested` train, no draw is near a plan.
    fn hear_program(&mut self) {
        let Some(columns) = &mut self.columns else { return };
        if let Some(Fractional { weights, shares }) = columns.found.take() {
            let is_better = weights.value() > self.fractional.weights.value();
            if is_better {
                self.fractional.weights = weights;
            }
            if is_better || columns.end == Some(End::Solved) {
                (self.fractional.shares, self.local_searches, self.rise) =
                    (shares, [None, None], 0.0);
            }
        }
        self.ending = self.columns.take_if(|columns| columns.end.is_some()).and_then(|p| p.end);
    }

    /// Hands in the weights, unless a branching proof has passed them.
    pub(super) fn certify(&mut self) {
        let weights = &self.fractional.weights;
        if weights.bound() >= self.incumbent.lower() {
            let certificate = self.expanded(weights.certificate(self.context.circle));
            self.incumbent.raise(weights.bound(), Some(certificate));
        }
    }

    fn expanded(&self, mut certificate: Certificate) -> Certificate {
        certificate.expand(&self.problem.train().run_starts());
        certificate
    }
}
