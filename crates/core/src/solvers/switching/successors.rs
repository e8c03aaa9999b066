//! The moves from one state, each scored and bounded in constant time from its parent's survey.

use super::candidates::{Candidate, Frontier};
use super::heuristic::{Breaks, Heuristic};
use super::job::{Cell, ENGINE, Job, PackedMove};
use super::survey::Survey;
use super::tariff::{Outlook, Tariff};

/// A state of a beam, beside its cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Node {
    pub(super) cost: u64,
    /// The move that led here.
    pub(super) last: PackedMove,
    pub(super) parent: u32,
}

/// A state whose moves are wanted.
pub(super) struct Parent<'a> {
    pub(super) index: u32,
    pub(super) node: Node,
    pub(super) cells: &'a [Cell],
    pub(super) survey: &'a Survey<'a>,
    pub(super) outlook: Outlook,
}

/// The two tracks that suit a class best for the next move, and what each adds to the estimate.
#[derive(Clone, Copy)]
struct Prospect {
    stack: usize,
    best: f32,
    second: f32,
}

/// The engine has run in to a track and coupled. It has yet to cut.
struct Visit {
    stack: usize,
    /// The cost so far, and the part of the score that no cut changes.
    cost: u64,
    score: f32,
    /// Whether the new coupling may be one that lasts, and whether it is likely to.
    may_last: bool,
    gains: bool,
    /// By how many the missing couplings are then fewer than those of the layer.
    headway: usize,
    /// Whether the engine must be emptied before the end, unless this move empties it.
    must_restart: bool,
    /// How many of the engine's last cars would be settled here.
    settling: usize,
}

/// Where the engine cuts.
#[derive(Clone, Copy)]
struct Uncoupling {
    held: usize,
    /// The parent's run that has the engine's last car, unless it has none.
    last: Option<usize>,
    is_inside_run: bool,
    on_engine: Breaks,
    on_track: Breaks,
    /// The cars on the track that are then not settled.
    unsettled: usize,
}

pub(super) struct Successors<'a> {
    job: &'a Job,
    tariff: &'a Tariff,
    heuristic: &'a Heuristic,
    /// Only plans that cost less are wanted.
    pub(super) cutoff: u64,
    pub(super) frontier: Frontier,
    /// By class.
    prospects: Vec<Prospect>,
    /// By stack, its breaks and what it adds to the estimate. The engine's last car has no break.
    burdens: Vec<(Breaks, f32)>,
    /// The cuts that were looked at, for the caller to count as work.
    pub(super) cuts: usize,
}

impl<'a> Successors<'a> {
    pub(super) fn new(
        job: &'a Job,
        tariff: &'a Tariff,
        heuristic: &'a Heuristic,
        cutoff: u64,
        frontier: Frontier,
    ) -> Self {
        let (prospects, burdens) = (Vec::new(), Vec::new());
        Self { job, tariff, heuristic, cutoff, frontier, prospects, burdens, cuts: 0 }
    }

    /// Offers each move from `parent` as a candidate. Returns the parent's own estimate.
    pub(super) fn expand(&mut self, parent: &Parent) -> f32 {
        let (job, survey, heuristic) = (self.job, parent.survey, self.heuristic);
        let estimate = self.estimate(survey);
        let last_run = survey.stacks[ENGINE].runs.clone().next_back();
        let level = self.frontier.level(survey.missing.likely);
        let paid = heuristic.paid(parent.node.cost + self.tariff.each_move);
        self.prospects.clear();
        for &stack in &job.open {
            let gains = last_run.is_some_and(|last| survey.gains(last, stack));
            let front = if last_run.is_some() { ENGINE } else { stack };
            let approach = self.tariff.approach(parent.node.last, stack);
            let changing = self.burdens[ENGINE].1 + self.burdens[stack].1;
            let gain = if gains { heuristic.coupling } else { 0.0 };
            let score = paid + approach as f32 + estimate - changing - gain;
            let settling = survey.settling(stack);
            let hope = if settling > 0 { self.homecoming(survey, settling) } else { 0.0 };
            let headway = (level + usize::from(gains)).saturating_sub(survey.missing.likely);
            if score - hope >= self.threshold(headway) || self.is_redundant(parent, stack) {
                continue;
            }
            if self.prospects.is_empty() {
                self.look_ahead(survey);
            }
            let (last, head) = (last_run.map(|last| survey.runs[last].class()), survey.head(stack));
            let may_last =
                last.is_some_and(|last| last == head || job.goal.may_precede(last, head));
            let cost = parent.node.cost + self.tariff.each_move + approach;
            let must_restart = !survey.has_final_head(front);
            let visit =
                Visit { stack, cost, score, may_last, gains, headway, must_restart, settling };
            self.pull(parent, &visit);
            self.push(parent, &visit);
        }
        estimate
    }

    /// The estimate for the state of `survey`, without looking ahead.
    fn estimate(&mut self, survey: &Survey) -> f32 {
        let (heuristic, trips) = (self.heuristic, &self.job.trips);
        let mut estimate = heuristic.coupling * survey.missing.likely as f32;
        self.burdens.clear();
        for (stack, (it, rates)) in survey.stacks.iter().zip(&heuristic.rates).enumerate() {
            let coupled = it.runs.len().saturating_sub(usize::from(stack == ENGINE));
            let runs = survey.runs[it.runs.start..][..coupled].iter();
            let breaks = runs.fold(Breaks::default(), |breaks, run| {
                breaks.and(!run.is_needed, run.end() - it.cells.start)
            });
            let burden = rates.burden(it.unsettled, trips[it.unsettled], breaks);
            self.burdens.push((breaks, burden));
            estimate += burden;
        }
        let homing = survey.shares.iter().zip(&heuristic.homing);
        estimate + homing.map(|(share, rate)| rate * f32::from(trips[share.unsettled])).sum::<f32>()
    }

    /// What the estimate falls by in trips home when the engine's last `cars` cars settle.
    fn homecoming(&self, survey: &Survey, cars: usize) -> f32 {
        let (group, trips) = (survey.last_group(), &self.job.trips);
        let away = survey.shares[group].unsettled;
        self.heuristic.homing[group] * f32::from(trips[away] - trips[away - cars])
    }

    /// Whether other moves do all that one to `stack` could. Two in a row on one track are as good
    /// as one; and of empty tracks that are alike, one will do.
    fn is_redundant(&self, parent: &Parent, stack: usize) -> bool {
        let is_empty = |stack: usize| parent.survey.stacks[stack].cells.is_empty();
        let (alike, fees) = (&self.job.alike, &self.tariff.fees);
        let is_twin = |other: usize| alike[other] == alike[stack] && fees[other] == fees[stack];
        let has_twin = || (alike[stack]..stack).any(|other| is_twin(other) && is_empty(other));
        stack == usize::from(parent.node.last.stack)
            || is_empty(stack) && self.tariff.ladder == 0 && has_twin()
    }

    /// Finds where each class could make a lasting coupling.
    fn look_ahead(&mut self, survey: &Survey) {
        let idle = self.heuristic.idle;
        let none = Prospect { stack: ENGINE, best: idle, second: idle };
        self.prospects.resize(self.job.goal.classes(), none);
        for &stack in &self.job.open {
            let (head, cost) = (survey.head(stack), self.heuristic.next[stack]);
            let linking =
                self.job.goal.ahead[head].ones().filter(|&it| survey.lacks_link(it, head));
            for class in linking.chain([head]) {
                let prospect = &mut self.prospects[class];
                if cost < prospect.best {
                    *prospect = Prospect { stack, best: cost, second: prospect.best };
                } else {
                    prospect.second = prospect.second.min(cost);
                }
            }
        }
    }

    /// Offers the pulls. A cut inside a run makes one more coupling missing, so those are tried
    /// only where the longest pull from that run is good enough to spare one.
    fn pull(&mut self, parent: &Parent, visit: &Visit) {
        let (survey, cells, held) = (parent.survey, parent.cells, parent.survey.held());
        let track = &survey.stacks[visit.stack];
        let most = self.job.room_for(ENGINE, &cells[..held], cells[track.cells.clone()].iter());
        let mut on_engine = self.burdens[ENGINE].0.and(held > 0 && !visit.gains, held);
        let (mut on_track, mut done) = (self.burdens[visit.stack].0, 0);
        for index in track.runs.clone() {
            let run = survey.runs[index];
            let end = run.end() - track.cells.start;
            if done >= most {
                break;
            }
            let beyond = on_track.less(Breaks::default().and(!run.is_needed, end));
            let cut = |cars: usize| Uncoupling {
                held: held + cars,
                last: Some(index),
                is_inside_run: cars < end,
                on_engine,
                on_track: if cars < end { on_track } else { beyond }.behind(-(cars as i32)),
                unsettled: track.unsettled.saturating_sub(cars),
            };
            if self.offer(parent, visit, cut(end.min(most))) {
                (done + 1..end.min(most)).for_each(|cars| _ = self.offer(parent, visit, cut(cars)));
            }
            (on_engine, on_track, done) = (on_engine.and(!run.is_needed, held + end), beyond, end);
        }
    }

    /// Offers the pushes, likewise.
    fn push(&mut self, parent: &Parent, visit: &Visit) {
        let (survey, cells, held) = (parent.survey, parent.cells, parent.survey.held());
        let track = &survey.stacks[visit.stack];
        let there = &cells[track.cells.clone()];
        let fewest = held - self.job.room_for(visit.stack, there, cells[..held].iter().rev());
        let mut on_engine = self.burdens[ENGINE].0;
        // Counted from the engine, until a cut is chosen.
        let mut on_track = self.burdens[visit.stack].0.behind(held as i32).and(!visit.gains, held);
        for index in survey.stacks[ENGINE].runs.clone().rev() {
            let (start, end) = (survey.start_of(index), survey.runs[index].end());
            if end <= fewest {
                break;
            }
            let is_break = index > 0 && !survey.runs[index - 1].is_needed;
            let ahead = on_engine.less(Breaks::default().and(is_break, start));
            let cut = |kept: usize| Uncoupling {
                held: kept,
                last: if kept > start { Some(index) } else { index.checked_sub(1) },
                is_inside_run: kept > start,
                on_engine: if kept > start { on_engine } else { ahead },
                on_track: on_track.behind(-(kept as i32)),
                unsettled: track.unsettled + (held - kept).saturating_sub(visit.settling),
            };
            if self.offer(parent, visit, cut(start.max(fewest))) {
                (start.max(fewest) + 1..end)
                    .for_each(|kept| _ = self.offer(parent, visit, cut(kept)));
            }
            (on_engine, on_track) = (ahead, on_track.and(is_break, start));
        }
    }

    /// Makes `cut` a candidate if it is good enough. Returns whether one nearby that is inside a
    /// run could be.
    #[inline(always)]
    fn offer(&mut self, parent: &Parent, visit: &Visit, cut: Uncoupling) -> bool {
        let (survey, heuristic) = (parent.survey, self.heuristic);
        let track = &survey.stacks[visit.stack];
        let (carrying, trips) =
            (self.tariff.each_car * cut.held as u64, self.job.trips[cut.unsettled]);
        let settled = visit.settling.min(survey.held().saturating_sub(cut.held));
        let placed = visit.score
            + carrying as i64 as f32
            + heuristic.rates[ENGINE].burden(cut.held, 0, cut.on_engine)
            + heuristic.rates[visit.stack].burden(cut.unsettled, trips, cut.on_track)
            - if settled > 0 { self.homecoming(survey, settled) } else { 0.0 };
        self.cuts += 1;
        if placed >= self.threshold(visit.headway) {
            return false;
        }
        let loses = match cut.last {
            Some(last) if cut.is_inside_run => !self.shortens(survey, visit, cut, last),
            last => last.is_some_and(|last| survey.runs[last].is_needed),
        };
        let is_next = visit.headway > loses.into();
        let score = placed
            + if loses { heuristic.coupling } else { 0.0 }
            + self.aftermath(parent, visit, cut);
        if score < self.frontier.threshold(is_next)
            && visit.cost + carrying + self.bound(parent, visit, cut, settled) < self.cutoff
        {
            let step = PackedMove { stack: visit.stack as u8, held: cut.held as u16 };
            let (score, head) = (score.max(0.0), track.cells.start as u16);
            self.frontier.push(is_next, Candidate { score, parent: parent.index, head, step });
        }
        placed + heuristic.coupling < self.threshold(visit.headway.saturating_sub(1))
    }

    /// Whether `cut` is one that the run `last` needs anyway, being longer than the lead.
    fn shortens(&self, survey: &Survey, visit: &Visit, cut: Uncoupling, last: usize) -> bool {
        let (run, trips) = (survey.cells_of(last), &self.job.trips);
        let head = survey.stacks[visit.stack].cells.start;
        cut.held > survey.held() && cut.unsettled > 0 && {
            let left = run.end - (head + cut.held - survey.held());
            trips[left] < trips[run.len()]
        }
    }

    /// No cut with such a score is wanted after a visit of this `headway`.
    fn threshold(&self, headway: usize) -> f32 {
        self.frontier.threshold(false).max(self.frontier.threshold(headway > 0))
    }

    /// What the cars that `cut` leaves first and last on the engine add to the estimate.
    fn aftermath(&self, parent: &Parent, visit: &Visit, cut: Uncoupling) -> f32 {
        let Heuristic { restart, idle, .. } = *self.heuristic;
        let Some(run) = cut.last.map(|last| parent.survey.runs[last]) else {
            // The next move is idle, but free to choose the best car to go on with.
            let is_done = parent.survey.missing.likely <= visit.gains.into();
            return if is_done { 0.0 } else { restart + idle / 2.0 };
        };
        let prospect = self.prospects[run.class()];
        let next = if prospect.stack == visit.stack { prospect.second } else { prospect.best };
        next + if visit.must_restart { restart } else { 0.0 }
    }

    /// A lower bound on the cost that remains after `cut`, which settles `settled` cars.
    fn bound(&self, parent: &Parent, visit: &Visit, cut: Uncoupling, settled: usize) -> u64 {
        let (survey, trips, mut outlook) = (parent.survey, &self.job.trips, parent.outlook);
        let track = &survey.stacks[visit.stack];
        let missing = outlook.missing.max(survey.missing.simple + usize::from(cut.is_inside_run));
        outlook.missing = missing.saturating_sub(visit.may_last.into());
        outlook.restarts =
            usize::from(if cut.held > 0 { visit.must_restart } else { outlook.missing > 0 });
        outlook.unsettled = outlook.unsettled + cut.unsettled - track.unsettled;
        outlook.held = cut.held;
        outlook.revisit(
            self.tariff.fees[visit.stack],
            trips[track.unsettled],
            trips[cut.unsettled],
        );
        // Cars that a pull unsettles need trips home too, but the bound holds without those.
        if settled > 0 {
            let group = survey.last_group();
            let away = survey.shares[group].unsettled;
            outlook.revisit(self.tariff.home_fees[group], trips[away], trips[away - settled]);
        }
        self.tariff.bound(&outlook)
    }
}
