//! The linear program of a case: minimise the highest overload z.
//!
//! The method is Lemke's dual simplex with generalised upper bounds (Dantzig and Van Slyke, 1967),
//! which keeps the basis small enough for a dense inverse: see [`Basis`]. Rows enter the basis
//! only when they are broken. The leaving column is chosen by dual steepest edge (Forrest and
//! Goldfarb, 1992), and the entering one by the long-step ratio test, where changing a group's key
//! takes the place of flipping a bound.
//!
//! Nothing here is trusted: [`Case::refute`] checks every refutation in integers.

pub(super) mod basis;
mod fault;
mod pivot;

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::case::{Case, Row};
use crate::Leaf;
use basis::Basis;
use fault::Fault;

/// Shares and loads this close to their limits count as feasible.
const TOLERANCE: f64 = 1e-7;
/// The most that the tie-breaking costs can move z.
const NOISE: f64 = 1e-5;
/// A row with a dual above this holds z where it is, and they are few if at most one in so many does.
const HOLDING_DUAL: f64 = 1e-3;
const FEW_HOLDING: usize = 4;
/// The work of one call, about a millisecond, and its least and most pivots. A call begins by
/// pricing afresh, which costs as much as a pivot and keeps rounding error from piling up.
const STINT: (u64, u64, u64) = (1 << 19, 8, 64);

pub(super) enum Outcome {
    /// No row is broken.
    Solved,
    Refuted(Leaf),
    /// The pivots ran out; calling again goes on.
    Paused,
    /// The basis is too large or too inexact to go on.
    Stuck,
}

pub(super) struct Simplex {
    /// Dual feasible. Adding rows and barring entries keeps it so.
    pub(super) basis: Basis,
    /// The basis at which the current call began.
    start: Basis,
    most_rows: usize,
    arch: Arch,
    /// By entry: tiny costs that break the many ties.
    costs: Vec<f64>,
    /// By row of the basis.
    duals: Vec<f64>,
    /// By entry: its cost under the duals, less that of its key.
    reduced: Vec<f64>,
    /// By entry: how fast a step of the duals changes `reduced`, and the step that brings it to 0.
    rates: Vec<f64>,
    steps: Vec<f64>,
    /// By group: the share of its key, and one of its columns if it has any.
    key_shares: Vec<f64>,
    key_columns: Vec<Option<u32>>,
    scratch: Vec<f64>,
    pub(super) work: u64,
    pub(super) pivots: u64,
}

impl Simplex {
    /// A simplex that gives up when its basis would pass `most_rows` rows.
    pub(super) fn new(case: &Case, most_rows: usize, arch: Arch, rng: &mut ChaCha8Rng) -> Self {
        let most = NOISE / case.circle.destinations() as f64;
        let costs: Vec<_> = (0..case.entries()).map(|_| most * rng.random::<f64>()).collect();
        Self {
            basis: Self::first_basis(case, &costs),
            start: Basis::default(),
            most_rows,
            arch,
            reduced: vec![0.0; costs.len()],
            rates: vec![0.0; costs.len()],
            steps: vec![0.0; costs.len()],
            costs,
            duals: Vec::new(),
            key_shares: Vec::new(),
            key_columns: Vec::new(),
            scratch: Vec::new(),
            work: 0,
            pivots: 0,
        }
    }

    pub(super) fn reset(&mut self, case: &Case) {
        self.basis = Self::first_basis(case, &self.costs);
    }

    /// All the weight on the middle peak.
    fn first_basis(case: &Case, costs: &[f64]) -> Basis {
        let row = Row::Load(case.peaks() as u32 / 2);
        let cost = |entry: usize| costs[entry] + f64::from(case.coefficient(row, entry));
        let cheapest = |group: &std::ops::Range<usize>| {
            group.clone().min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0) as u32
        };
        Basis::new(case, case.groups.iter().map(cheapest).collect(), row)
    }

    /// z, which only rises as pivots go on.
    pub(super) fn overload(&self) -> f64 {
        self.basis.values[0]
    }

    /// The entries in use, with their shares.
    #[inline(always)]
    pub(super) fn shares(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let keys = self.basis.keys.iter().zip(&self.key_shares);
        let others = self.basis.columns.iter().zip(&self.basis.values).skip(1);
        keys.chain(others).map(|(&entry, &share)| (entry as usize, share))
    }

    /// The rows of the basis, with their duals.
    pub(super) fn tight_rows(&self) -> impl Iterator<Item = (Row, f64)> + '_ {
        self.basis.rows.iter().copied().zip(self.duals.iter().copied())
    }

    /// The work of one pivot: passes over the entries and the peaks, and one over the inverse.
    fn cost(&self, case: &Case) -> u64 {
        (3 * (case.entries() + case.peaks()) + self.basis.rows.len().pow(2) / 3) as u64 + 300
    }

    /// The pivots to make between two looks at the clock.
    pub(super) fn stint(&self, case: &Case) -> u64 {
        let (work, least, most) = STINT;
        (work / self.cost(case)).clamp(least, most)
    }

    /// Far more pivots than a solution takes: past these, the simplex is going round in circles.
    pub(super) fn ample_pivots(case: &Case) -> u64 {
        1000 + 50 * case.entries() as u64
    }

    /// Counts the work of so many `pivots`, for what others do with the basis.
    pub(super) fn charge(&mut self, case: &Case, pivots: u64) {
        self.work += pivots * self.cost(case);
    }

    /// Makes up to `pivots` pivots.
    pub(super) fn solve(&mut self, case: &Case, pivots: u64) -> Outcome {
        self.arch.dispatch(Pivots { simplex: self, case, pivots })
    }

    #[inline(always)]
    fn run(&mut self, case: &Case, pivots: u64) -> Outcome {
        self.price(case);
        let mut tried = TOLERANCE;
        let mut may_step_back = self.overload() < -NOISE;
        if may_step_back {
            self.start.clone_from(&self.basis);
        }
        for pivot in 0.. {
            if may_step_back && self.overload().abs() < NOISE {
                may_step_back = self.step_back(case);
            }
            self.share_out(case);
            if self.overload() > tried {
                tried = 2.0 * self.overload();
                if let Some(leaf) = case.refute(&self.tight_rows().collect::<Vec<_>>()) {
                    return Outcome::Refuted(leaf);
                }
            }
            if pivot == pivots {
                break;
            }
            self.charge(case, 1);
            self.pivots += 1;
            let column = match self.steepest_fault(case) {
                None => return Outcome::Solved,
                Some(Fault::Row(row, line)) => {
                    if self.basis.rows.len() >= self.most_rows || self.basis.rows.contains(&row) {
                        return Outcome::Stuck;
                    }
                    self.duals.push(0.0);
                    self.basis.add_row(case, row, line)
                }
                Some(Fault::Column(column)) => column,
                Some(Fault::Key(group)) => match self.demote_key(case, group) {
                    Some(column) => column,
                    None => continue,
                },
            };
            if let Some(outcome) = self.pivot(case, column) {
                return outcome;
            }
        }
        Outcome::Paused
    }

    /// Where a few rows alone hold z at 0, goes back to the start and makes them firm. Returns
    /// whether it did.
    #[inline(always)]
    fn step_back(&mut self, case: &Case) -> bool {
        let holding: Vec<_> = self.tight_rows().filter(|&(_, dual)| dual > HOLDING_DUAL).collect();
        let firm = self.start.firm.len();
        if FEW_HOLDING * holding.len() < self.start.rows.len() {
            for (row, _) in holding {
                if let Row::Load(peak) = row {
                    self.start.make_firm(peak);
                }
            }
        }
        let is_news = self.start.firm.len() > firm;
        if is_news {
            self.basis.clone_from(&self.start);
            self.price(case);
        }
        is_news
    }
}

/// The first of the least `numbers`, with its index; infinite if there are none.
#[inline(always)]
fn least(numbers: &[f64]) -> (usize, f64) {
    let lesser = |a: f64, b: f64| if b < a { b } else { a };
    let (chunks, rest) = numbers.as_chunks::<8>();
    let mut lanes = [f64::INFINITY; 8];
    for chunk in chunks {
        lanes = from_fn(|i| lesser(lanes[i], chunk[i]));
    }
    let least = lanes.iter().chain(rest).copied().fold(f64::INFINITY, lesser);
    let lacks_it = |chunk: &&[f64; 8]| chunk.iter().fold(true, |lacks, &x| lacks & (x != least));
    let skipped = 8 * chunks.iter().take_while(lacks_it).count();
    (skipped + numbers[skipped..].iter().position(|&x| x == least).unwrap_or(0), least)
}

struct Pivots<'a> {
    simplex: &'a mut Simplex,
    case: &'a Case<'a>,
    pivots: u64,
}

impl WithSimd for Pivots<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Outcome {
        self.simplex.run(self.case, self.pivots)
    }
}
