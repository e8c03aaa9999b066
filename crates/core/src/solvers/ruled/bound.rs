//! The bound under rules: prizes that no walk on few tracks can all collect.

use super::grid::Grid;
use super::table::{SATURATED, Table};
use crate::model::Problem;
use crate::run::Meter;
use crate::solvers::Incumbent;
use crate::solvers::ascent::Ascent;
use crate::solvers::spans::Weights;
use crate::{Certificate, StopReason};

/// The verifier's limits on a table's cells and on a search's states. The second falls with the
/// square of the destinations past this many.
pub(super) const MOST_CELLS: usize = 1 << 24;
const MOST_STATES: u64 = 1 << 21;
const FEW_DESTINATIONS: u64 = 32;
/// The verifier holds some states for a while that others outdo later, so it needs this many times
/// the room of those that it keeps.
const STATES_MARGIN: u64 = 4;
/// A grid of lengths is made coarser to keep a table to this many cells, a millisecond a pass.
const QUICK_CELLS: usize = 1 << 22;
/// The whole number for the prize of all tracks together, which leaves a table room for repeats.
const ALL_TRACKS: f64 = (1 << 26) as f64;
/// A first stride in tracks, for a prize of one track. Smaller prizes take shorter ones.
const STRIDE: f64 = 0.2;
/// The ascent ends after this many passes, and one more for each prize, without this gain in tracks.
const PATIENCE: usize = 20;
const SMALLEST_GAIN: f64 = 0.005;

pub(super) struct Bound<'a> {
    pub(super) table: Table<'a>,
    /// The destinations outside the chain.
    free: Vec<usize>,
    /// In tracks. `None` once it has ended.
    ascent: Option<Ascent>,
    /// The best prizes, and the fraction of tracks that they prove.
    best: (Vec<f64>, f64),
    /// The fraction at the last gain, and the passes since.
    gained: (f64, usize),
    /// The highest bound that any prizes have proved, and its certificate.
    pub(super) proof: Option<(usize, Certificate)>,
    /// The whole number for the prize of one track.
    pub(super) unit: f64,
}

impl<'a> Bound<'a> {
    /// A bound of up to `tracks` tracks that follows `chain` if it can, unless no useful table has
    /// `cells` cells or fewer.
    pub(super) fn new(
        problem: &'a Problem<'a>,
        weights: &Weights,
        chain: Vec<usize>,
        tracks: usize,
        cells: usize,
    ) -> Option<Self> {
        let train = problem.train();
        let table = |chain: Vec<usize>| {
            let rows = tracks.saturating_mul(chain.len() + 1).saturating_mul(train.cars() + 1);
            let most = cells.min(MOST_CELLS) / rows;
            let loads = (QUICK_CELLS / rows).max(problem.capacity().map_or(0, |n| n as usize + 1));
            let grid = (most > 0).then(|| Grid::new(problem, loads.min(most)))?;
            Some((grid, chain))
        };
        // Where a table cannot have both the load and the chain, the load says more.
        let chained = table(chain);
        let is_loaded = |(grid, _): &(Grid, _)| grid.load.is_some();
        let (grid, chain) = match chained {
            Some(both) if is_loaded(&both) => both,
            chained => table(Vec::new()).filter(is_loaded).or(chained)?,
        };

        let table = Table::new(grid, chain, tracks);

        let free: Vec<_> = (0..train.destinations()).filter(|&to| !table.is_chained(to)).collect();
        // A destination is worth the share of a track that it spans or fills, whichever is more.
        let worth = |&to: &usize| {
            let filled = f64::from(problem.fills(problem.bulk(train.spans_of(to))).1);
            filled.max(weights.lightest()[to] as f64 / weights.sum() as f64)
        };
        let prizes: Vec<_> = free.iter().map(worth).collect();
        let strides = prizes.iter().map(|prize| STRIDE * (prize + 0.1).sqrt()).collect();
        let (ascent, best) = (Some(Ascent::new(prizes.clone(), strides)), (prizes, f64::MIN));
        let unit = ALL_TRACKS / tracks as f64;
        Some(Self { table, free, ascent, best, gained: (f64::MIN, 0), proof: None, unit })
    }

    /// Improves the prizes for about `work`, or until they settle `incumbent`, and leaves the table at
    /// the best.
    pub(super) fn ascend(
        &mut self,
        incumbent: &Incumbent,
        work: u64,
        meter: &mut Meter,
    ) -> Result<(), StopReason> {
        let Some(mut ascent) = self.ascent.take() else { return Ok(()) };
        self.table.shorten(incumbent.upper());
        let until = meter.spent().saturating_add(work);
        let (is_ended, is_at_best) = loop {
            let (fraction, tracks) = self.evaluate(ascent.point(), meter)?;
            self.refute();
            let is_best = fraction > self.best.1;
            if is_best {
                self.best = (ascent.point().to_vec(), fraction);
            }
            let (gained, idle) = self.gained;
            self.gained =
                if fraction > gained + SMALLEST_GAIN { (fraction, 0) } else { (gained, idle + 1) };
            meter.spend(ascent.cost())?;
            let slope = self.slope(ascent.point(), tracks);
            let is_ended = !ascent.advance(&slope) || self.gained.1 > PATIENCE + self.free.len();
            if is_ended
                || self.proof.as_ref().is_some_and(|proof| proof.0 >= incumbent.enough())
                || meter.spent() >= until
            {
                break (is_ended, is_best);
            }
        };
        self.ascent = (!is_ended).then_some(ascent);
        if !is_at_best {
            self.evaluate(&self.best.0.clone(), meter)?;
        }
        Ok(())
    }

    /// Fills the table. Returns the least, over all walks, of their tracks plus the prizes that
    /// they miss, and the tracks of that walk. A prize is the absolute value of its coordinate.
    fn evaluate(&mut self, point: &[f64], meter: &mut Meter) -> Result<(f64, usize), StopReason> {
        for (&to, prize) in self.free.iter().zip(point) {
            self.table.prizes[to] = (prize.abs() * self.unit).min(ALL_TRACKS) as i32;
        }
        self.table.fill(meter)?;
        let owed = self.owed();
        let missed = |tracks: usize| (owed - self.collected(tracks)) as f64 / self.unit;
        let walks = (1..=self.table.tracks()).filter(|&tracks| self.collected(tracks) >= 0);
        let best = walks.map(|tracks| (tracks as f64 + missed(tracks), tracks));
        Ok(best.min_by(|a, b| a.0.total_cmp(&b.0)).expect("the best plan is a walk"))
    }

    /// A subgradient: how often the best walk on `tracks` tracks misses each destination.
    fn slope(&self, point: &[f64], tracks: usize) -> Vec<f64> {
        let mut missed = vec![1.0; self.table.prizes.len()];
        self.table.follow(tracks, |to| missed[to] -= 1.0);
        self.free.iter().zip(point).map(|(&to, prize)| missed[to] * prize.signum()).collect()
    }

    /// All prizes.
    pub(super) fn owed(&self) -> i64 {
        self.table.prizes.iter().map(|&prize| i64::from(prize)).sum()
    }

    fn collected(&self, tracks: usize) -> i64 {
        self.table.most(tracks - 1, 0, 0, 0).into()
    }

    fn refute(&mut self) {
        let is_short =
            |&tracks: &usize| falls_short(self.table.most(tracks - 1, 0, 0, 0), self.owed());
        let too_few = (1..=self.table.tracks()).take_while(is_short).count();
        if too_few + 1 > self.proof.as_ref().map_or(1, |proof| proof.0) {
            self.proof = self.certificate(too_few, 0).map(|certificate| (too_few + 1, certificate));
        }
    }

    /// The most states of a search that the verifier will repeat.
    fn most_states(&self) -> usize {
        let destinations = FEW_DESTINATIONS.max(self.table.prizes.len() as u64);
        (MOST_STATES / STATES_MARGIN * FEW_DESTINATIONS.pow(2) / destinations.pow(2)) as usize
    }

    /// The proof that `refutes` tracks are too few, after a search of `states` states.
    pub(super) fn certificate(&self, refutes: usize, states: usize) -> Option<Certificate> {
        let Table { grid, chain, prizes, .. } = &self.table;
        let prizes = self.free.iter().map(|&to| prizes[to] as u32);
        (states <= self.most_states()).then(|| Certificate::Prizes {
            refutes,
            prizes: grid.cars_for(&self.free).into_iter().zip(prizes).collect(),
            chain: grid.cars_for(chain),
            load: grid.load,
            states,
        })
    }
}

/// Whether a walk that collects at most `most` misses some of `owed`. A cell that has saturated
/// proves nothing.
#[inline]
pub(super) fn falls_short(most: i32, owed: i64) -> bool {
    i64::from(most) < owed && most < SATURATED
}
