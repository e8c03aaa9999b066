//! Iterative widening: each *round* improves the bound and doubles the width of the beams. A beam
//! that left nothing out is a proof.

use super::beam::{self, Beam, Outcome, Placing};
use super::bound::Bound;
use super::heuristic::{Heuristic, MOST_BOUNDS};
use super::priorities::Priorities;
use crate::model::Problem;
use crate::run::{Control, Meter};
use crate::solvers::Incumbent;
use crate::solvers::spans::Weights;
use crate::{Destination, StopReason};

/// The rounds before the bound's table is made. They settle easy trains, and a good plan keeps the
/// table small.
const PLAIN_ROUNDS: u32 = 2;
/// The rounds before a beam learns priorities. A narrower one would be split into beams that are too
/// narrow to learn from.
const ROUNDS_WITHOUT_PRIORITIES: u32 = 5;
/// An ascent gets the work of the run so far, since rough prizes settle most small trains, up to
/// this: some milliseconds. That is doubled for each round since the first, as the beams are.
const BASE_ASCENT: u64 = 1 << 21;
/// The nodes for packing one destination in the first round. They double with every other round.
const FIRST_NODES: u64 = 128;
/// The rounds spent on a certificate for an optimum that is proved without one.
const CERTIFYING_ROUNDS: u32 = 4;
/// More memory than this buys beams that would take minutes each.
const MOST_MEMORY: u64 = 3 << 29;
/// The tables take one share of the memory, and each beam one.
const MEMORY_SHARES: u64 = 4;
/// A little noise breaks ties between ranks. A beam that can grow no wider needs more to see
/// anything new. Both are in tracks.
const TIE_NOISE: f32 = 1e-4;
const WIDEST_NOISE: f32 = 0.02;
/// Beams of less work than this are not worth a thread.
const WORK_A_THREAD: usize = 1 << 14;

pub(super) struct Widening<'a> {
    problem: &'a Problem<'a>,
    weights: &'a Weights,
    /// The first is the one that certificates are made with.
    bounds: Vec<Bound<'a>>,
    priorities: Priorities,
    round: u32,
    /// The fewest tracks on which the relaxed steps are known to fit, so that they prove no more.
    relaxed_fit: usize,
    memory: usize,
    spent: u64,
    control: Control<'a>,
}

impl<'a> Widening<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        weights: &'a Weights,
        control: Control<'a>,
    ) -> Self {
        let memory = (control.memory_limit().min(MOST_MEMORY) / MEMORY_SHARES) as usize;

        Self {
            problem,
            weights,
            bounds: Vec::new(),
            priorities: Priorities::new(problem.train().destinations()),
            round: 0,
            relaxed_fit: usize::MAX,
            memory,
            spent: 0,
            control,
        }
    }

    /// Improves `incumbent` until it is settled, or for about `work`.
    pub(super) fn run(&mut self, incumbent: &mut Incumbent, work: u64) -> Result<(), StopReason> {
        let mut certifying = 0;
        while !incumbent.is_proved() && self.spent < work {
            self.control.check()?;
            if incumbent.is_settled() {
                self.round = self.round.max(PLAIN_ROUNDS);
            }
            if self.round == PLAIN_ROUNDS {
                self.make_bounds(incumbent.upper());
            }
            self.ascend(incumbent)?;
            certifying += u32::from(incumbent.is_settled());
            let wanted = self.wanted(incumbent);
            if wanted.is_empty() || certifying > CERTIFYING_ROUNDS {
                break;
            }
            self.search(incumbent, &wanted)?;
            self.control.report_bounds(incumbent.lower(), incumbent.upper());
            self.round = self.round.saturating_add(1);
        }
        Ok(())
    }

    /// A bound on the longest chain of order rules, and one on the rule that has the most besides.
    fn make_bounds(&mut self, tracks: usize) {
        let problem = self.problem;
        let longest = problem.longest_chain();
        let mut is_chained = vec![false; problem.train().destinations()];
        longest.iter().for_each(|&to| is_chained[to] = true);
        let besides =
            |rule: &Vec<Destination>| rule.iter().filter(|to| !is_chained[to.index()]).count();
        let other = problem
            .orders()
            .iter()
            .max_by_key(|rule| besides(rule))
            .filter(|rule| besides(rule) > 1);
        let other = other.map(|rule| rule.iter().map(|to| to.index()).collect());
        let cells = self.memory / size_of::<i32>() / MOST_BOUNDS;
        let bound = |chain| Bound::new(problem, self.weights, chain, tracks, cells);
        self.bounds = bound(longest).into_iter().collect();
        if self.bounds.first().is_some_and(|first| !first.table.chain.is_empty()) {
            self.bounds.extend(other.and_then(bound));
        }
    }

    fn ascend(&mut self, incumbent: &mut Incumbent) -> Result<(), StopReason> {
        let (control, age) = (self.control, self.round.saturating_sub(PLAIN_ROUNDS).min(u32::BITS));
        let work = BASE_ASCENT.min(self.spent) << age;
        let mut tasks: Vec<_> =
            self.bounds.iter_mut().map(|bound| (bound, Meter::new(control), Ok(()))).collect();
        control.each(&mut tasks, |(bound, meter, ended)| {
            *ended = bound.ascend(incumbent, work, meter)
        });
        for (bound, meter, _) in &tasks {
            self.spent += meter.spent();
            if let Some((tracks, certificate)) = &bound.proof {
                incumbent.raise(*tracks, Some(certificate.clone()));
            }
        }
        control.report_bounds(incumbent.lower(), incumbent.upper());
        tasks.into_iter().try_for_each(|task| task.2)
    }

    /// The placing and the tracks of this round's beams.
    fn wanted(&self, incumbent: &Incumbent) -> Vec<(Placing, usize)> {
        let real = Placing::Real { nodes: FIRST_NODES << (self.round / 2).min(u32::BITS) };
        let may_prove = |tracks| !self.bounds.is_empty() && tracks < self.relaxed_fit;
        let mut wanted = Vec::new();
        if !incumbent.is_settled() {
            // The first looks for any better plan. The second has a tight limit, which prunes most.
            wanted.extend([(real, incumbent.worthwhile()), (real, incumbent.target())]);
            // On the same tracks only the priorities tell them apart.
            if !self.uses_priorities(incumbent) {
                wanted.dedup();
            }
            if !self.is_grid_exact() && may_prove(incumbent.target()) {
                wanted.push((Placing::Relaxed, incumbent.target()));
            }
        } else if !incumbent.is_proved() && may_prove(incumbent.lower() - 1) {
            wanted.push((Placing::Relaxed, incumbent.lower() - 1));
        }
        wanted
    }

    /// Whether this round's first beam follows the priorities.
    fn uses_priorities(&self, incumbent: &Incumbent) -> bool {
        self.round >= ROUNDS_WITHOUT_PRIORITIES && !incumbent.is_settled()
    }

    /// Whether the verifier can repeat a real search: one bound prunes it, with the real steps.
    fn is_grid_exact(&self) -> bool {
        let [only] = &self.bounds[..] else { return false };
        self.problem.places_optimally()
            && only.table.grid.load.is_some() == self.problem.capacity().is_some()
    }

    fn search(
        &mut self,
        incumbent: &mut Incumbent,
        wanted: &[(Placing, usize)],
    ) -> Result<(), StopReason> {
        let (problem, bounds, control) = (self.problem, &self.bounds[..], self.control);
        let widest = beam::widest(problem, self.memory);
        let width = widest.min(2usize.saturating_pow(self.round + 1));
        let beam = |&(placing, tracks): &(Placing, usize)| Beam {
            heuristic: Heuristic::new(
                problem,
                self.weights,
                if placing == Placing::Relaxed { &bounds[..1] } else { bounds },
                tracks,
            ),
            placing,
            width,
            priorities: &[],
            noise: if width == widest { WIDEST_NOISE } else { TIE_NOISE },
            seed: control.seed().wrapping_add(self.round.into()),
            memory: self.memory,
        };
        let is_grid_exact = self.is_grid_exact();
        let uses_priorities = self.uses_priorities(incumbent);
        let mut priorities = uses_priorities.then_some(&mut self.priorities);
        let task = |it| (beam(it), priorities.take(), Meter::new(control), None);
        let mut tasks: Vec<_> = wanted.iter().map(task).collect();
        let run = |(beam, priorities, meter, outcome): &mut (
            Beam,
            Option<&mut Priorities>,
            Meter,
            Option<_>,
        )| {
            *outcome = Some(match priorities {
                Some(priorities) => priorities.search(*beam, meter),
                None => beam.run(meter),
            });
        };
        if width.saturating_mul(problem.train().destinations().pow(2)) < WORK_A_THREAD {
            tasks.iter_mut().for_each(run);
        } else {
            control.each(&mut tasks, run);
        }

        let mut ended = Ok(());
        for (beam, _, meter, outcome) in tasks {
            self.spent += meter.spent();
            let (tracks, is_relaxed) = (beam.heuristic.tracks, beam.placing == Placing::Relaxed);
            match outcome.expect("every task has run") {
                Err(reason) => ended = Err(reason),
                Ok(Outcome { plan: Some(plan), .. }) => incumbent.offer_plan(plan),
                Ok(Outcome { fits: true, .. }) => self.relaxed_fit = tracks,
                Ok(Outcome { is_exhaustive: true, states, .. }) => {
                    let bound = bounds.first().filter(|_| is_relaxed || is_grid_exact);
                    incumbent.raise(
                        tracks + 1,
                        bound.and_then(|bound| bound.certificate(tracks, states)),
                    );
                }
                Ok(_) => {}
            }
        }
        ended
    }
}
