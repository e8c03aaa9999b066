//! The room at the peaks as a Markov chain round the circle: it rises by one where a chosen gap
//! opens, falls where one closes, and must not be negative at a peak.
//!
//! A forward and a backward pass tell each end of a gap how well it suits all the others. Each
//! lane runs an eighth of the ring, and starts from where its neighbour ended in the last pass.

use std::array::from_fn;

use super::lanes::{Floats, WIDTH};

/// The chain follows this many levels of room, centred on what the fractional solution has.
const LEVELS: usize = 7;
/// Odds are kept within 2 to the plus and minus this, which keeps their products in range.
const SUREST: f32 = 20.0;
/// The likelihood of an overload, and the least that any level has. Zero would leave nothing to
/// go on after a contradiction.
const UNLIKELY: f32 = 1e-6;
/// A verdict moves this share of the way to the new one. All the way, verdicts would swing.
const PACE: f32 = 0.8;
/// Shares are often simple fractions, so they are rounded a little away from one half.
const ROUNDING: f64 = 0.513;

/// The chance of each level.
type Levels = [Floats; LEVELS];

/// One end of a gap.
pub(super) struct End {
    /// Where the odds of its entry stand.
    pub(super) cell: u32,
    pub(super) opens: bool,
    /// The advised share of its entry.
    pub(super) share: f32,
}

/// A peak, with the ends between it and the one before.
pub(super) struct Station {
    pub(super) ends: Vec<End>,
    /// Its room, if no listed gap held it.
    pub(super) room: i32,
    pub(super) weight: f32,
}

impl Station {
    /// For the ends after the last peak.
    pub(super) fn without_peak() -> Self {
        Self { ends: Vec::new(), room: LEVELS as i32, weight: 0.0 }
    }
}

/// Eight links, each an end and then a peak. Either may be a dummy.
#[derive(Clone, Default)]
struct Links {
    cells: [u32; WIDTH],
    /// 1 if the level moves when the entry is chosen. −1 if it moves when it is not, since the
    /// centre of the levels moves here.
    sense: Floats,
    /// 1 where that move is up, and 0 where it is down.
    rises: Floats,
    /// The peak's weight, and its room at the lowest level.
    weight: Floats,
    room: Floats,
    /// What the chain last told the entry, as logarithmic odds.
    verdict: Floats,
    /// From the forward pass: the odds of the move, the levels before it, and their likelihoods
    /// at the peak.
    odds: Floats,
    before: Levels,
    fit: Levels,
}

pub(super) struct MarkovChain {
    links: Vec<Links>,
    /// Where each lane's passes begin.
    first: Levels,
    last: Levels,
}

impl MarkovChain {
    /// The ring of `stations`, where the fractional solution expects `cover` gaps to be open at the start.
    /// The cell `dummy` must have the lowest odds.
    pub(super) fn new(stations: Vec<Station>, mut cover: f64, dummy: u32) -> Self {
        let count: usize = stations.iter().map(|station| station.ends.len().max(1)).sum();
        let height = count.div_ceil(WIDTH);
        let ones = Floats::splat(1.0);
        let idle = Links { cells: [dummy; WIDTH], sense: ones, ..Links::default() };
        let mut links = vec![idle; height];
        let centre = |cover: f64| (cover + ROUNDING).floor() as i32;
        let mut index = 0;
        for station in stations {
            let last = index + station.ends.len().max(1) - 1;
            for (index, end) in (index..).zip(station.ends) {
                let (link, lane) = (&mut links[index % height], index / height);
                let before = centre(cover);
                cover += f64::from(if end.opens { end.share } else { -end.share });
                let recentres = centre(cover) != before;
                link.cells[lane] = end.cell;
                link.sense.0[lane] = if recentres { -1.0 } else { 1.0 };
                link.rises.0[lane] = f32::from(end.opens != recentres);
            }
            let (link, lane) = (&mut links[last % height], last / height);
            link.weight.0[lane] = station.weight;
            link.room.0[lane] = (station.room + centre(cover) - LEVELS as i32 / 2) as f32;
            index = last + 1;
        }
        Self { links, first: [ones; LEVELS], last: [ones; LEVELS] }
    }

    pub(super) fn len(&self) -> usize {
        self.links.len() * WIDTH
    }

    pub(super) fn forget(&mut self) {
        self.links.iter_mut().for_each(|link| link.verdict = Floats::default());
        [self.first, self.last] = [[Floats::splat(1.0); LEVELS]; 2];
    }

    /// Reads the logarithmic `odds` of each cell. Room costs `price` times its peak's weight.
    #[inline(always)]
    pub(super) fn forward(&mut self, odds: &[Floats], price: f32) {
        let (one, unlikely) = (Floats::splat(1.0), Floats::splat(UNLIKELY));
        let mut levels = self.first;
        for link in &mut self.links {
            let cell = |cell: u32| odds[cell as usize / WIDTH].0[cell as usize % WIDTH];
            let told = Floats(from_fn(|lane| cell(link.cells[lane])));
            // An entry must not hear its own echo.
            link.odds = clamp((told - link.verdict) * link.sense).exp2();
            let decay = clamp(link.weight * Floats::splat(-price)).exp2();
            let mut fit = one;
            for level in 0..LEVELS {
                let room = link.room + Floats::splat(level as f32);
                link.fit[level] = room.select(unlikely, fit);
                fit = room.select(one, (fit * decay).max(unlikely));
            }
            link.before = levels;
            let moved = shifted(&levels, link.rises, one - link.rises);
            for level in 0..LEVELS {
                levels[level] = (levels[level] + link.odds * moved[level]) * link.fit[level];
            }
            normalise(&mut levels);
        }
        self.first = levels;
        self.first.iter_mut().for_each(|level| level.0.rotate_right(1));
    }

    /// Renews each verdict, and adds it to the `evidence` of its cell.
    /// Returns the expected room, weighted.
    #[inline(always)]
    pub(super) fn backward(&mut self, evidence: &mut [Floats]) -> f32 {
        let mut levels = self.last;
        let mut waste = Floats::default();
        for link in self.links.iter_mut().rev() {
            for (level, &fit) in levels.iter_mut().zip(&link.fit) {
                *level = *level * fit;
            }
            let moved = shifted(&levels, Floats::splat(1.0) - link.rises, link.rises);
            // The likelihoods of staying and of moving, and the level before, times the likelihood.
            let [mut stays, mut moves, mut height] = [Floats::default(); 3];
            for level in 0..LEVELS {
                stays = stays + link.before[level] * levels[level];
                moves = moves + link.before[level] * moved[level];
                levels[level] = levels[level] + link.odds * moved[level];
                height = height + link.before[level] * levels[level] * Floats::splat(level as f32);
            }
            let (moving, all) = (link.odds * moves, stays + link.odds * moves);
            let rise = moving * (link.rises + link.rises - Floats::splat(1.0));
            waste = waste + link.weight * (link.room + (height + rise) * all.recip());
            normalise(&mut levels);

            let verdict = clamp(moves.log2() - stays.log2()) * link.sense;
            link.verdict = link.verdict + Floats::splat(PACE) * (verdict - link.verdict);
            for (&cell, verdict) in link.cells.iter().zip(link.verdict.0) {
                evidence[cell as usize / WIDTH].0[cell as usize % WIDTH] += verdict;
            }
        }
        self.last = levels;
        self.last.iter_mut().for_each(|level| level.0.rotate_left(1));
        waste.sum()
    }
}

#[inline(always)]
fn clamp(odds: Floats) -> Floats {
    odds.max(Floats::splat(-SUREST)).min(Floats::splat(SUREST))
}

/// `levels` moved up in the lanes where `up` is 1, and down where `down` is.
#[inline(always)]
fn shifted(levels: &Levels, up: Floats, down: Floats) -> Levels {
    let mut moved = [Floats::default(); LEVELS];
    for level in 1..LEVELS {
        moved[level] = up * levels[level - 1];
        moved[level - 1] = moved[level - 1] + down * levels[level];
    }
    moved
}

#[inline(always)]
fn normalise(levels: &mut Levels) {
    let scale = levels[1..].iter().fold(levels[0], |sum, &level| sum + level).recip();
    for level in levels {
        *level = (*level * scale).max(Floats::splat(UNLIKELY * UNLIKELY));
    }
}
