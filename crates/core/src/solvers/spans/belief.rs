//! Guessing a plan by belief propagation with reinforcement (Braunstein and Zecchina, 2006).
//!
//! Each destination believes in its spans with some odds. The [`MarkovChain`] tells it how well each
//! suits the beliefs of the others, in whole loads, which the linear program cannot see. Each
//! round a destination also trusts its last belief a little more, until all are sure.
//!
//! The chain sees how loads differ, and not how high they are. That is left to a *price* on
//! weight: every plan wastes exactly the slack, as excess and as room at the peaks, so the price
//! follows the expected waste. All of this only steers.

use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;
use pulp::{Arch, Simd, WithSimd};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::circle::{Circle, Gap, Weights};
use super::fractional::Fractional;
use super::lanes::{ABSENT, Floats, WIDTH};
use super::markov::{End, MarkovChain, Station};
use super::shortlist::{Entry, Shortlist};

/// A span with this fractional share is listed whatever its excess.
const LIKELY_SHARE: f32 = 0.05;
/// On random trains the price settles near this times the root of (destinations / slack), where
/// the slack counts as at least the second number.
const FIRST_PRICE: (f32, f32) = (5.0, 0.01);
/// A round changes the price by at most this share. Rounds answer late, so more would swing.
const PRICE_STEP: f32 = 0.2;
/// About what moving the weights to the peaks adds to the waste. With the slack, it is the surplus
/// of waste that raises the price by a full step.
const MOVED_WASTE: f32 = 0.15;
/// Far above any price that settles.
const HOPELESS_PRICE: f32 = 1e7;
/// No logit is lower, so that a belief can still be overturned.
const LEAST_LOGIT: f32 = -36.0;
/// An attempt ends when fewer destinations than this are expected to leave their favourites.
const LAST_DOUBT: f32 = 0.3;
/// Before this many rounds, a lack of doubt only means that the evidence is not in.
const LEAST_ROUNDS: u64 = 8;

/// How one attempt goes about it.
#[derive(Clone, Copy)]
pub(super) struct Reinforcement {
    /// What each round adds to the trust in the last belief. At a trust of 1 the attempt ends.
    pub(super) rate: f32,
    /// The largest random bias of a logit.
    pub(super) noise: f32,
}

/// One entry each of eight destinations. Logits and odds are logarithms to base 2.
#[derive(Clone, Default)]
struct Entries {
    spans: [Option<u32>; WIDTH],
    excess: Floats,
    /// Random, so that attempts differ. Negative for padding.
    bias: Floats,
    /// The belief, less that in the destination's favourite.
    logit: Floats,
    /// 2 to the `logit`, and the sum of that over the entries above.
    chance: Floats,
    above: Floats,
}

pub(super) struct Beliefs {
    /// Destinations go eight to a block, by falling size; a block is as high as its largest.
    blocks: Vec<Range<usize>>,
    entries: Vec<Entries>,
    /// By cell, with a row of dummies at the end: what goes to the chain, and what comes back.
    odds: Vec<Floats>,
    evidence: Vec<Floats>,
    chain: MarkovChain,
    /// The span of each destination that has no entries.
    lightest: Vec<u32>,
    slack: f32,
    /// The slack under the weights as they are moved to the peaks.
    waste: f32,
    price: f32,
    rate: f32,
    round: u64,
}

impl Beliefs {
    /// Beliefs about a plan on `tracks` tracks, over a shortlist of that `breadth`.
    pub(super) fn new(
        circle: &Circle,
        fractional: &Fractional,
        tracks: usize,
        breadth: f32,
    ) -> Self {
        let Fractional { weights, shares } = fractional;
        let excesses = weights.excesses(circle);
        let cutoff = excesses.cutoff(breadth).min(weights.slack(tracks));
        let likely = |span: usize| excesses.by_span[span] <= cutoff || shares[span] > LIKELY_SHARE;
        let list = Shortlist::new(circle, &excesses.lightest, likely);
        let totals = totals_by_peak(weights, &list);
        let weight = |entry: &Entry| entry.gap.weight(&totals);

        let groups = list.groups().sorted_by_key(|group| Reverse(group.len())).collect_vec();
        let (mut blocks, mut entries, mut ends) = (Vec::new(), Vec::new(), Vec::new());
        let (mut waste, mut cover) = (0.0, 0.0);
        for block in groups.chunks(WIDTH) {
            let top = entries.len();
            entries.resize(top + block[0].len(), Entries::default());
            blocks.push(top..entries.len());
            for (lane, &group) in block.iter().enumerate() {
                let heaviest = group.iter().map(weight).fold(0.0, f64::max);
                waste += heaviest;
                let share = |entry: &Entry| shares[entry.span as usize].max(f32::EPSILON);
                let listed: f32 = group.iter().map(share).sum();
                for (row, entry) in (top..).zip(group) {
                    entries[row].spans[lane] = Some(entry.span);
                    entries[row].excess.0[lane] = (heaviest - weight(entry)) as f32;
                    let (cell, share) = ((row * WIDTH + lane) as u32, share(entry) / listed);
                    let Gap { from, to } = circle.gaps[entry.span as usize];
                    ends.push((from, entry.gap.from, End { cell, opens: true, share }));
                    ends.push((to, entry.gap.to, End { cell, opens: false, share }));
                    cover += f64::from(entry.gap.wraps()) * f64::from(share);
                }
            }
        }

        let mut stations = Vec::with_capacity(list.peaks.len() + 1);
        for (peak, totals) in list.peaks.iter().zip(totals.windows(2)) {
            let (room, weight) = (tracks as i32 - peak.bare, totals[1] - totals[0]);
            waste += f64::from(room) * weight;
            stations.push(Station { ends: Vec::new(), room, weight: weight as f32 });
        }
        stations.push(Station::without_peak());
        ends.sort_by_key(|&(position, ..)| position);
        ends.into_iter().for_each(|(_, peak, end)| stations[peak as usize].ends.push(end));

        Self {
            chain: MarkovChain::new(stations, cover, (entries.len() * WIDTH) as u32),
            odds: vec![Floats::splat(ABSENT); entries.len() + 1],
            evidence: vec![Floats::default(); entries.len() + 1],
            blocks,
            entries,
            lightest: excesses.lightest,
            slack: (tracks as f64 - weights.value()) as f32,
            waste: waste as f32,
            price: 0.0,
            rate: 1.0,
            round: 0,
        }
    }

    /// Begins an attempt.
    pub(super) fn restart(&mut self, reinforcement: Reinforcement, rng: &mut ChaCha8Rng) {
        for row in &mut self.entries {
            let bias = |span: Option<u32>| {
                span.map_or(ABSENT, |_| reinforcement.noise * rng.random::<f32>())
            };
            (row.bias, row.logit) = (Floats(row.spans.map(bias)), Floats::default());
        }
        self.evidence.fill(Floats::default());
        self.chain.forget();
        let (factor, least_slack) = FIRST_PRICE;
        self.price = factor * (self.lightest.len() as f32 / self.slack.max(least_slack)).sqrt();
        (self.rate, self.round) = (reinforcement.rate, 0);
    }

    /// The work of one round, as measured against one of multiplicative weights.
    fn cost(&self) -> u64 {
        (4 * self.chain.len() + 2 * self.entries.len() * WIDTH) as u64 + 100
    }

    /// The work of this attempt so far.
    pub(super) fn work(&self) -> u64 {
        self.round * self.cost()
    }

    /// Goes on for about `work`, and returns whether the attempt has ended.
    pub(super) fn run(&mut self, work: u64, arch: Arch) -> bool {
        let rounds = work.div_ceil(self.cost());
        arch.dispatch(Rounds(self, rounds))
    }

    /// Each destination's favourite span.
    pub(super) fn choice(&self, circle: &Circle) -> Vec<u32> {
        let mut choice = self.lightest.clone();
        for row in &self.entries {
            for (span, logit) in row.spans.into_iter().zip(row.logit.0) {
                if let (Some(span), 0.0) = (span, logit) {
                    choice[circle.owners[span as usize] as usize] = span;
                }
            }
        }
        choice
    }

    /// Turns the evidence into odds. Returns the expected excess, and how many destinations are
    /// expected to leave their favourites.
    #[inline(always)]
    fn believe(&mut self, trust: f32) -> (f32, f32) {
        let (price, trust) = (Floats::splat(self.price), Floats::splat(trust));
        let one = Floats::splat(1.0);
        let (mut excess, mut doubt) = (Floats::default(), Floats::default());
        for block in &self.blocks {
            let entries = &mut self.entries[block.clone()];
            let mut top = Floats::splat(ABSENT);
            for (row, evidence) in entries.iter_mut().zip(&mut self.evidence[block.clone()]) {
                let prior = row.bias + trust * row.logit - price * row.excess;
                row.logit = prior + std::mem::take(evidence);
                top = top.max(row.logit);
            }
            let (mut sum, mut weighted) = (Floats::default(), Floats::default());
            for row in entries.iter_mut() {
                row.logit = (row.logit - top).max(Floats::splat(LEAST_LOGIT));
                row.chance = row.bias.select(Floats::default(), row.logit.exp2());
                row.above = sum;
                sum = sum + row.chance;
                weighted = weighted + row.chance * row.excess;
            }
            // A lane of padding has no chances at all.
            let favourite = sum.max(one).recip();
            excess = excess + weighted * favourite;
            doubt = doubt + one - favourite;
            // Subtracting the favourite's chance from the sum would leave only rounding error.
            let mut below = Floats::default();
            for (row, odds) in entries.iter().zip(&mut self.odds[block.clone()]).rev() {
                *odds = row.logit - (row.above + below).log2();
                below = below + row.chance;
            }
        }
        (excess.sum(), doubt.sum())
    }

    /// One round. Returns whether the attempt has ended.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let trust = self.rate * self.round as f32;
        let (excess, doubt) = self.believe(trust);
        self.chain.forward(&self.odds, self.price);
        let room = self.chain.backward(&mut self.evidence);
        let surplus = (excess + room - self.waste) / (self.slack + MOVED_WASTE);
        self.price *= 1.0 + PRICE_STEP * surplus.clamp(-0.5, 1.0);
        self.round += 1;
        let is_sure = doubt < LAST_DOUBT && self.round > LEAST_ROUNDS;
        // The price rises without end where the list holds nothing that wastes as little as a plan.
        is_sure || trust >= 1.0 || self.price > HOPELESS_PRICE
    }
}

/// Running totals from 0 to 1 of the `weights`, each moved to the nearest peak of `list`.
fn totals_by_peak(weights: &Weights, list: &Shortlist) -> Vec<f64> {
    let borders = list.peaks.windows(2).map(|pair| pair[0].position.midpoint(pair[1].position));
    let totals =
        borders.map(|border| weights.through(border as usize) as f64 / weights.sum() as f64);
    std::iter::once(0.0).chain(totals).chain([1.0]).collect()
}

struct Rounds<'a>(&'a mut Beliefs, u64);

impl WithSimd for Rounds<'_> {
    type Output = bool;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> bool {
        let Self(beliefs, rounds) = self;
        for _ in 0..rounds {
            if beliefs.step() {
                return true;
            }
        }
        false
    }
}
