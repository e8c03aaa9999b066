//! The local search for a plan: from one span for each destination, move spans off overloaded
//! peaks, raising the penalty of those that stay overloaded.

use std::hint::select_unpredictable;

use pulp::{Arch, Simd, WithSimd};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::circle::{Circle, Gap, Weights};
use super::shortlist::{Entry, Shortlist};
use super::tour::tour;
use crate::Destination;

/// How a search treats the weights.
#[derive(Clone, Copy)]
pub(super) struct Tuning {
    /// The spare spans on the shortlist, as a share of the destinations.
    pub(super) breadth: f32,
    /// How dear a span's excess weight is, against the penalties.
    pub(super) excess_cost: f32,
    /// A destination that has moved stays still for fewer steps than this, drawn at random.
    pub(super) tenure: u32,
}

/// What a setback adds to the penalty of an overloaded peak. At rest it is 1, since the prices
/// already say what each peak is worth.
const PENALTY: u32 = 16;
/// A move that loses this much is not made; the penalties rise instead.
const WORST_MOVE: i64 = 3 * PENALTY as i64;
/// After this many setbacks, what the penalties have gained is halved. That also keeps their
/// sum below 2³⁰ on the longest train.
const HALF_LIFE: u64 = 24;
/// The work of a step apart from its scans: drawing, and making the move.
const STEP_WORK: u64 = 40;
/// The low bits of a move's score, which break ties at random.
const TIE_BITS: u32 = 16;
/// The entries that are scanned at once: one for each bit of a mask.
const SCANNED: usize = u64::BITS as usize;

/// The span that a destination holds.
#[derive(Clone, Copy)]
struct Held {
    entry: u32,
    /// Over peaks.
    gap: Gap,
    price: i32,
    /// The step before which it may not move.
    until: u64,
}

pub(super) struct Repair {
    tracks: usize,
    entries: Vec<Entry>,
    /// By entry: where its gap begins and how far it runs (0 while it is held), side by side
    /// for a quick scan.
    froms: Vec<u32>,
    widths: Vec<u32>,
    /// By entry: its excess weight, in units of penalty.
    prices: Vec<i32>,
    /// The span of each destination.
    choice: Vec<u32>,
    held: Vec<Held>,
    /// The load of each peak less the tracks.
    over: Vec<i32>,
    penalties: Vec<u32>,
    /// Running totals of the penalties of the peaks that are full (high half) and overloaded (low).
    totals: Vec<u64>,
    step: u64,
    setbacks: u64,
    tenure: u32,
    rng: ChaCha8Rng,
}

impl Repair {
    /// A search for a plan on `tracks` tracks, from a `choice` of one span a destination.
    pub(super) fn new(
        circle: &Circle,
        weights: &Weights,
        choice: Vec<u32>,
        tracks: usize,
        tuning: Tuning,
        rng: ChaCha8Rng,
    ) -> Self {
        let excesses = weights.excesses(circle);
        // A span with more excess than the slack is in no plan.
        let cutoff = excesses.cutoff(tuning.breadth).min(weights.slack(tracks));
        let excess = &excesses.by_span;
        let list = Shortlist::new(circle, &choice, |span| excess[span] <= cutoff);

        let peaks = list.peaks.len();
        // A peak weighs 1 / `peaks` on average, and that much excess costs `excess_cost` setbacks.
        let price = tuning.excess_cost * (PENALTY as usize * peaks) as f32 / weights.sum() as f32;
        let prices: Vec<_> =
            list.entries.iter().map(|e| (excess[e.span as usize] as f32 * price) as i32).collect();
        let mut held =
            vec![Held { entry: 0, gap: Gap { from: 0, to: 0 }, price: 0, until: 0 }; choice.len()];
        let mut widths: Vec<_> = list.entries.iter().map(|entry| entry.gap.width()).collect();
        for (index, (entry, &price)) in list.entries.iter().zip(&prices).enumerate() {
            if choice[entry.owner as usize] == entry.span {
                held[entry.owner as usize] =
                    Held { entry: index as u32, gap: entry.gap, price, until: 0 };
                widths[index] = 0;
            }
        }
        Self {
            tracks,
            choice,
            held,
            over: list.peaks.iter().map(|peak| peak.load - tracks as i32).collect(),
            penalties: vec![1; peaks],
            totals: vec![0; peaks + 1],
            froms: list.entries.iter().map(|entry| entry.gap.from).collect(),
            widths,
            prices,
            entries: list.entries,
            step: 0,
            setbacks: 0,
            tenure: tuning.tenure,
            rng,
        }
    }

    pub(super) fn choice(&self) -> &[u32] {
        &self.choice
    }

    /// The work of one step. Its scans take two peaks or entries to a unit.
    pub(super) fn cost(&self) -> u64 {
        (self.over.len() + self.entries.len()) as u64 / 2 + STEP_WORK
    }

    /// Takes up to `steps` steps, and returns an order if it finds a plan.
    pub(super) fn run(
        &mut self,
        circle: &Circle,
        steps: u64,
        arch: Arch,
    ) -> Option<Vec<Destination>> {
        let mut end = self.step + steps;
        while arch.dispatch(Steps(self, end)) {
            match tour(circle, &self.choice, self.tracks) {
                Ok(order) => return Some(order),
                Err(stranded) => self.shake(&stranded),
            }
            // The tour was a pass over the train, which counts as so many steps.
            end = end.saturating_sub(1 + circle.positions() as u64 / self.cost());
        }
        None
    }

    /// Moves one of the `stranded` destinations, or else any, to break up their loop.
    fn shake(&mut self, stranded: &[usize]) {
        let idle = |&index: &usize| {
            let entry = self.entries[index];
            self.choice[entry.owner as usize] != entry.span
        };
        let mut moves: Vec<_> = (0..self.entries.len()).filter(idle).collect();
        let strands =
            |&index: &usize| stranded.binary_search(&(self.entries[index].owner as usize)).is_ok();
        if self.rng.random() && moves.iter().any(strands) {
            moves.retain(strands);
        }
        if !moves.is_empty() {
            let pick = moves[self.rng.random_range(0..moves.len() as u32) as usize];
            self.take(pick);
        }
    }

    #[inline(always)]
    fn take(&mut self, index: usize) {
        let entry = self.entries[index];
        let owner = entry.owner as usize;
        for (gap, change) in [(self.held[owner].gap, 1), (entry.gap, -1)] {
            let (from, to) = (gap.from as usize, gap.to as usize);
            let parts = if gap.wraps() { [from..self.over.len(), 0..to] } else { [from..to, 0..0] };
            for part in parts {
                self.over[part].iter_mut().for_each(|over| *over += change);
            }
        }
        self.choice[owner] = entry.span;
        let until = self.step + u64::from(self.rng.random_range(0..self.tenure));
        self.widths[self.held[owner].entry as usize] = self.held[owner].gap.width();
        self.widths[index] = 0;
        self.held[owner] =
            Held { entry: index as u32, gap: entry.gap, price: self.prices[index], until };
    }

    /// Fills `totals`.
    #[inline(always)]
    fn survey(&mut self) {
        for ((total, &over), &penalty) in
            self.totals[1..].iter_mut().zip(&self.over).zip(&self.penalties)
        {
            let (full, overloaded) =
                (if over >= 0 { penalty } else { 0 }, if over > 0 { penalty } else { 0 });
            *total = u64::from(full) << 32 | u64::from(overloaded);
        }
        let mut sum = 0u64;
        for total in &mut self.totals {
            sum += *total;
            *total = sum;
        }
    }

    /// One move. Returns whether the loads fit already.
    #[inline(always)]
    fn advance(&mut self) -> bool {
        self.survey();
        let all = self.totals[self.over.len()];
        if all as u32 == 0 {
            return true;
        }
        let draw = self.rng.random_range(0..all as u32);
        let peak = self.totals.partition_point(|&total| total as u32 <= draw) as u32 - 1;

        let mut best = (i64::MAX, usize::MAX);
        let salt = self.rng.random::<u32>() | 1;
        for (chunk, (froms, widths)) in
            self.froms.chunks(SCANNED).zip(self.widths.chunks(SCANNED)).enumerate()
        {
            let mut holds = 0u64;
            for (bit, (&from, &width)) in froms.iter().zip(widths).enumerate() {
                holds |= u64::from(peak.wrapping_sub(from) < width) << bit;
            }
            while holds != 0 {
                let index = chunk * SCANNED + holds.trailing_zeros() as usize;
                holds &= holds - 1;
                let entry = self.entries[index];
                let held = self.held[entry.owner as usize];
                let loss = (held.gap.weight(&self.totals) >> 32) as i64;
                let gain = i64::from(entry.gap.weight(&self.totals) as u32);
                let price = i64::from(self.prices[index] - held.price);
                let score = (loss - gain + price) << TIE_BITS
                    | i64::from((index as u32 + 1).wrapping_mul(salt) >> (u32::BITS - TIE_BITS));
                let score = select_unpredictable(held.until > self.step, i64::MAX, score);
                best = select_unpredictable(score < best.0, (score, index), best);
            }
        }
        let is_setback = best.0 >= 0;
        if is_setback {
            for (penalty, &over) in self.penalties.iter_mut().zip(&self.over) {
                *penalty += if over > 0 { PENALTY } else { 0 };
            }
            self.setbacks += 1;
            if self.setbacks.is_multiple_of(HALF_LIFE) {
                self.penalties.iter_mut().for_each(|penalty| *penalty = penalty.midpoint(1));
            }
        }
        if best.0 >> TIE_BITS < WORST_MOVE {
            self.take(best.1);
        }
        self.step += 1;
        false
    }
}

struct Steps<'a>(&'a mut Repair, u64);

impl WithSimd for Steps<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        let Self(repair, end) = self;
        while repair.step < end {
            if repair.advance() {
                return true;
            }
        }
        false
    }
}
