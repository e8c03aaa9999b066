//! The weight bound, by multiplicative weights updates (MWU) for both players of a zero-sum game.
//!
//! The positions keep a softmax that seeks high loads; each destination keeps a softmax over its
//! spans that seeks light ones. Their averages approach the optimum of the linear program from
//! both sides. All of this only steers: [`Weights`] alone says what is proved.

use std::array::from_fn;
use std::cmp::Reverse;
use std::ops::Range;

use itertools::Itertools;
use pulp::{Arch, Simd, WithSimd};

use super::circle::{Circle, Weights};
use super::lanes::{ABSENT, Floats, WIDTH};

/// One span each of eight destinations.
#[derive(Clone, Default)]
struct Spans {
    /// The ends of the gaps, as cells.
    from: [u32; WIDTH],
    to: [u32; WIDTH],
    logit: Floats,
    share: Floats,
    mean: Floats,
}

/// Eight positions, each from its own eighth of the circle, so that prefix sums run down lanes.
#[derive(Clone, Default)]
struct Positions {
    logit: Floats,
    /// From the start of its lane, in whole units so that rounding errors do not add up.
    load: [i32; WIDTH],
    weight: Floats,
    mean: Floats,
}

pub(super) struct MultiplicativeWeights {
    /// Destinations go eight to a block, by falling size; a block is as high as its largest.
    blocks: Vec<Range<usize>>,
    /// The rows of all blocks, in the sequence in which they visit the positions.
    slices: Vec<Range<usize>>,
    spans: Vec<Spans>,
    /// By row: whether its gaps wrap, as that of each destination's first span does.
    wraps: Vec<bool>,
    /// By destination: the cell of its first span. The others are below it.
    firsts: Vec<u32>,
    positions: Vec<Positions>,
    /// By cell: the predicted weight before each position.
    totals: Vec<[f32; WIDTH]>,
    /// By cell: the share of the span whose gap opens at each position, and of that whose gap has
    /// just closed. No position has two of either, so nothing is added up.
    opening: Vec<[f32; WIDTH]>,
    closing: Vec<[f32; WIDTH]>,
    /// The weight in each lane in the last round.
    lane_weights: Floats,
    /// The units in a load of 1.
    unit: f32,
    span_step: f32,
    position_step: f32,
    round: u32,
}

impl MultiplicativeWeights {
    pub(super) fn new(circle: &Circle) -> Self {
        let height = (circle.positions() + 1).div_ceil(WIDTH);
        let cell =
            |position: u32| position % height as u32 * WIDTH as u32 + position / height as u32;
        let groups = circle.groups().sorted_by_key(|spans| Reverse(spans.len())).collect_vec();
        let rows = groups.chunks(WIDTH).map(|block| block[0].len()).sum();
        let padding = Spans { logit: Floats::splat(ABSENT), ..Spans::default() };
        let mut spans = vec![padding; rows];
        let mut wraps = vec![false; rows];
        let mut firsts = vec![0; circle.destinations()];
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for block in groups.chunks(WIDTH) {
            let top = blocks.last().map_or(0, |rows| rows.end);
            for (lane, group) in block.iter().enumerate() {
                firsts[circle.owners[group.start] as usize] = (top * WIDTH + lane) as u32;
                for (row, span) in (top..).zip(group.clone()) {
                    let (gap, place) = (circle.gaps[span], &mut spans[row]);
                    (place.from[lane], place.to[lane]) = (cell(gap.from), cell(gap.to));
                    wraps[row] = gap.wraps();
                    place.logit.0[lane] = 0.0;
                }
            }
            blocks.push(top..top + block[0].len());
        }
        let logit = |position: usize| if position < circle.positions() { 0.0 } else { ABSENT };
        let positions = (0..height).map(|row| Positions {
            logit: Floats(from_fn(|lane| logit(lane * height + row))),
            ..Positions::default()
        });

        let t = circle.destinations() as f32;
        // Found by trial on random trains: larger steps make the averages swing.
        let size = (circle.gaps.len() as f32 / t).clamp(2.0, 100.0).sqrt().sqrt();
        let scale = std::f32::consts::LOG2_E / t.max(8.0).sqrt();
        Self {
            slices: slices(&blocks, circle.positions()),
            blocks,
            spans,
            wraps,
            firsts,
            positions: positions.collect(),
            totals: vec![[0.0; WIDTH]; height],
            opening: vec![[0.0; WIDTH]; height],
            closing: vec![[0.0; WIDTH]; height],
            lane_weights: Floats::default(),
            unit: ((1 << 29) as f32 / t).min((1 << 21) as f32),
            span_step: 27.0 * scale * size,
            position_step: 1.5 * scale * size,
            round: 0,
        }
    }

    /// The work of one round.
    pub(super) fn cost(&self) -> u64 {
        ((self.spans.len() + self.positions.len()) * WIDTH) as u64 + 40
    }

    pub(super) fn rounds(&self) -> u32 {
        self.round
    }

    pub(super) fn iterate(&mut self, rounds: u64, arch: Arch) {
        arch.dispatch(Rounds(self, rounds));
    }

    /// The averaged weights.
    pub(super) fn weights(&self, circle: &Circle) -> Weights {
        let lanes =
            (0..WIDTH).flat_map(|lane| self.positions.iter().map(move |row| row.mean.0[lane]));
        Weights::from_shares(circle, &lanes.take(circle.positions()).collect_vec())
    }

    /// The averaged probability of each span.
    pub(super) fn shares(&self, circle: &Circle) -> Vec<f32> {
        let mut shares = Vec::with_capacity(circle.gaps.len());
        for (spans, &first) in circle.groups().zip(&self.firsts) {
            let (top, lane) = (first as usize / WIDTH, first as usize % WIDTH);
            shares.extend(self.spans[top..][..spans.len()].iter().map(|row| row.mean.0[lane]));
        }
        shares
    }

    #[inline(always)]
    fn move_positions(&mut self, blend: Floats) {
        let (mut load, unit) = ([0i32; WIDTH], Floats::splat(self.unit));
        let changes = self.opening.iter().zip(&self.closing);
        for (row, (opens, closes)) in self.positions.iter_mut().zip(changes) {
            let (opens, closes) =
                ((Floats(*opens) * unit).round(), (Floats(*closes) * unit).round());
            load = from_fn(|i| load[i].wrapping_add(closes[i].wrapping_sub(opens[i])));
            row.load = load;
        }
        let mut start = [0; WIDTH];
        for lane in 1..WIDTH {
            start[lane] = start[lane - 1] + load[lane - 1];
        }
        // A softmax ignores a constant, so loads count from that of the spans over position 0.
        self.positions[0].logit.0[0] += self.position_step;
        let step = Floats::splat(self.position_step / self.unit);
        let mut top = Floats::splat(ABSENT);
        for row in &mut self.positions {
            let load = Floats(from_fn(|i| start[i].wrapping_add(row.load[i]) as f32));
            row.logit = row.logit + step * load;
            top = top.max(row.logit);
        }
        let top = Floats::splat(top.0.into_iter().fold(ABSENT, f32::max));
        let mut sums = Floats::default();
        // Until the last pass, `totals` holds the weights before they are scaled.
        for (row, raw) in self.positions.iter_mut().zip(&mut self.totals) {
            row.logit = row.logit - top;
            *raw = row.logit.exp2().0;
            sums = sums + Floats(*raw);
        }

        // The spans answer a prediction of the next weights: twice these, less the last.
        let norm = Floats::splat(1.0 / sums.sum());
        let predict =
            |now: Floats, last: Floats| if self.round == 0 { now } else { now + now - last };
        let lanes = predict(sums * norm, self.lane_weights);
        self.lane_weights = sums * norm;
        let mut total = Floats::default();
        for lane in 1..WIDTH {
            total.0[lane] = total.0[lane - 1] + lanes.0[lane - 1];
        }
        for (row, before) in self.positions.iter_mut().zip(&mut self.totals) {
            let weight = Floats(*before) * norm;
            *before = total.0;
            total = total + predict(weight, row.weight);
            row.weight = weight;
            row.mean = row.mean + blend * (weight - row.mean);
        }
    }

    #[inline(always)]
    fn move_spans(&mut self, blend: Floats) {
        let totals = self.totals.as_flattened();
        let (opening, closing) = (self.opening.as_flattened_mut(), self.closing.as_flattened_mut());
        let step = Floats::splat(self.span_step);
        for rows in &self.slices {
            for (row, &wraps) in self.spans[rows.clone()].iter_mut().zip(&self.wraps[rows.clone()])
            {
                let lap = Floats::splat(f32::from(wraps));
                let before = |cells: &[u32; WIDTH]| Floats(from_fn(|i| totals[cells[i] as usize]));
                row.logit = row.logit + step * (before(&row.to) - before(&row.from) + lap);
            }
        }
        for rows in &self.blocks {
            let block = &mut self.spans[rows.clone()];
            let top = block.iter().fold(Floats::splat(ABSENT), |top, row| top.max(row.logit));
            let mut sum = Floats::default();
            for row in block.iter_mut() {
                row.logit = row.logit - top;
                row.share = row.logit.exp2();
                sum = sum + row.share;
            }
            let norm = sum.recip();
            for row in block {
                row.share = row.share * norm;
                row.mean = row.mean + blend * (row.share - row.mean);
            }
        }
        for rows in &self.slices {
            for row in &self.spans[rows.clone()] {
                for lane in 0..WIDTH {
                    opening[row.from[lane] as usize] = row.share.0[lane];
                    closing[row.to[lane] as usize] = row.share.0[lane];
                }
            }
        }
    }
}

/// The rows of `blocks`, a slice of each at a time. A destination's spans go round the circle in
/// order, so on a long train each pass over the blocks stays in an arc that fits the cache.
fn slices(blocks: &[Range<usize>], positions: usize) -> Vec<Range<usize>> {
    let arcs = (positions >> 14).min(blocks[0].len() / 8).max(1);
    let slice = |(arc, rows): (usize, &Range<usize>)| {
        let [from, to] = [arc, arc + 1].map(|arc| rows.start + rows.len() * arc / arcs);
        from..to
    };
    let slices = (0..arcs).cartesian_product(blocks).map(slice).filter(|rows| !rows.is_empty());
    slices
        .coalesce(|a, b| if a.end == b.start { Ok(a.start..b.end) } else { Err((a, b)) })
        .collect()
}

struct Rounds<'a>(&'a mut MultiplicativeWeights, u64);

impl WithSimd for Rounds<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        let Self(mwu, rounds) = self;
        for _ in 0..rounds {
            let blend = Floats::splat(4.0 / (mwu.round as f32 + 4.0));
            mwu.move_positions(blend);
            mwu.move_spans(blend);
            mwu.round = mwu.round.saturating_add(1);
        }
    }
}
