//! The ways to split a case in two, and the choice among them.

use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::Step;
use crate::solvers::spans::case::{Case, Listed, Row};
use crate::solvers::spans::simplex::{Outcome, Simplex};

/// A share or a count this close to a whole number is one.
pub(super) const WHOLE: f64 = 1e-5;
/// How many of the most promising branches are tried out, and with how many pivots a side. More
/// of either gives a slightly smaller tree in more time.
const TRIALS: usize = 4;
const TRIAL_PIVOTS: u64 = 10;
/// The rise in overload that a refuted side counts as.
const REFUTED: f64 = 10.0;
/// The rise that a pivot counts as, which tells branches apart where the overload does not move.
const PIVOT_RISE: f64 = 1e-6;
/// Sides whose rises differ by less than this are equally likely to hold a plan.
const SAME_RISE: f64 = 1e-4;
/// A branch whose weaker side, squared, gives less than this share of the best score is not tried
/// on its other side.
const HOPELESS: f64 = 0.3;
/// The pairs of tight peaks that are drawn for count branches. Only near ones share gaps, so a
/// pair is within a quarter of the circle, but for one draw in five.
const PAIRS: usize = 60;
const NEAR_FRACTION: usize = 4;
const FAR_ODDS: f64 = 0.2;
/// A count nearer than this to a whole number splits too unevenly to be of use.
const LEAST_COUNT_FRACTION: f64 = 0.01;
/// Ranking the candidates takes about as much work as this many pivots.
const RANKING_PIVOTS: u64 = 10;

/// A split in two cases, numbered 0 and 1 as in [`Step`].
pub(super) enum Branch {
    /// One destination uses one of these entries (ascending), or none of them.
    Start(Vec<usize>),
    /// At most so many entries hold both of two peaks, or more do.
    ///
    /// Where many destinations are alike, fixing one only passes its fraction on to the next.
    /// Counting them together ends that in one step.
    Count([u32; 2], usize),
}

fn holds_both(case: &Case, peaks: [u32; 2], entry: usize) -> bool {
    !peaks.iter().any(|&peak| case.gaps[entry].contains(peak))
}

impl Branch {
    pub(super) fn enter(&self, case: &mut Case, side: usize, depth: usize) {
        match *self {
            Self::Start(ref entries) => {
                excluded(case, entries, side).for_each(|entry| case.barred[entry] += 1)
            }
            Self::Count(peaks, at_most) => {
                let (sign, limit) =
                    if side == 0 { (1, at_most as i64) } else { (-1, -1 - at_most as i64) };
                let coefficient = |entry| sign * i32::from(holds_both(case, peaks, entry));
                let coefficients = (0..case.entries()).map(coefficient).collect();
                case.counts.push(Listed { coefficients, limit, about: depth });
            }
        }
    }

    pub(super) fn leave(&self, case: &mut Case, side: usize) {
        match self {
            Self::Start(entries) => {
                excluded(case, entries, side).for_each(|entry| case.barred[entry] -= 1)
            }
            Self::Count(..) => drop(case.counts.pop()),
        }
    }

    pub(super) fn step(&self, case: &Case) -> Step {
        let car = |entry: usize| case.circle.start(case.spans[entry] as usize);
        match *self {
            Self::Start(ref entries) => Step::Start(entries.iter().copied().map(car).collect()),
            Self::Count(peaks, at_most) => {
                let entries = (0..case.entries()).filter(|&entry| holds_both(case, peaks, entry));
                let mut cars: Vec<_> = entries.map(car).collect();
                cars.sort_unstable();
                Step::Count { cars, at_most }
            }
        }
    }
}

fn excluded<'a>(
    case: &Case,
    entries: &'a [usize],
    side: usize,
) -> impl Iterator<Item = usize> + use<'a> {
    case.siblings(entries[0])
        .filter(move |entry| entries.binary_search(entry).is_ok() == (side == 1))
}

/// A branch that cuts off the simplex's solution, and the side to search first; `None` if the
/// solution is whole. The score of a candidate is the product of how far its sides raise the
/// overload in a few pivots.
pub(super) fn choose(
    case: &mut Case,
    simplex: &Simplex,
    may_count: bool,
    rng: &mut ChaCha8Rng,
    work: &mut u64,
    halted: &dyn Fn() -> bool,
) -> Option<(Branch, usize)> {
    let candidates = candidates(case, simplex, may_count, rng);
    *work += RANKING_PIVOTS * simplex.cost(case);
    let mut rise = |branch: &Branch, side: usize| {
        branch.enter(case, side, 0);
        let mut trial = simplex.clone();
        let rise = match trial.solve(case, TRIAL_PIVOTS, work) {
            Outcome::Refuted(_) => REFUTED,
            _ => {
                let pivots = (trial.pivots - simplex.pivots) as f64;
                (trial.overload() - simplex.overload()).max(0.0) + PIVOT_RISE * pivots
            }
        };
        branch.leave(case, side);
        rise
    };
    let (mut best, mut best_score) = (None, -1.0);
    for Candidate { branch, leaning, .. } in candidates {
        if best.is_some() && halted() {
            break;
        }
        let near = rise(&branch, leaning);
        if near * near < HOPELESS * best_score {
            continue;
        }
        let far = rise(&branch, 1 - leaning);
        if near * far > best_score {
            let side = if far < near - SAME_RISE { 1 - leaning } else { leaning };
            (best, best_score) = (Some((branch, side)), near * far);
        }
        if near.max(far) == REFUTED {
            break;
        }
    }
    best
}

struct Candidate {
    branch: Branch,
    /// The side that the solution is nearer to.
    leaning: usize,
    /// As in the steepest-edge rule, a fraction with a short line in the inverse is dear to move.
    promise: f64,
}

/// How far `value` is from a whole number.
fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

fn promise(value: f64, squared_length: f64) -> f64 {
    fraction(value) * (1.0 - fraction(value)) / squared_length.sqrt()
}

/// The most promising branches on fractions of the solution, best first.
fn candidates(
    case: &Case,
    simplex: &Simplex,
    may_count: bool,
    rng: &mut ChaCha8Rng,
) -> Vec<Candidate> {
    let shares = simplex.shares();
    let best_first = |a: &Candidate, b: &Candidate| b.promise.total_cmp(&a.promise);
    let splits = |entry: usize| {
        case.allows(entry) && case.siblings(entry).filter(|&other| case.allows(other)).count() > 1
    };
    let start = |(entry, share, squared_length)| {
        let promise = promise(share, squared_length);
        let leaning = usize::from(share < 0.5);
        (case.group_of[entry], Candidate { branch: Branch::Start(vec![entry]), leaning, promise })
    };
    let split =
        simplex.splits().filter(|&(entry, share, _)| fraction(share) > WHOLE && splits(entry));
    let starts = split.map(start).sorted_by(|a, b| best_first(&a.1, &b.1));
    // The entries of one group mostly give the same branch.
    let starts = starts.unique_by(|&(group, _)| group).map(|(_, candidate)| candidate);
    let mut found = starts.take(TRIALS).collect_vec();

    if may_count && !found.is_empty() {
        found.extend(pairs(simplex, rng).into_iter().filter_map(|pair| {
            let counted = |entry: usize| holds_both(case, pair, entry);
            let count = shares.iter().map(|&(entry, x)| f64::from(counted(entry)) * x).sum::<f64>();
            (fraction(count) > LEAST_COUNT_FRACTION).then(|| Candidate {
                branch: Branch::Count(pair, count as usize),
                leaning: usize::from(count.fract() > 0.5),
                promise: promise(count, simplex.squared_length(counted)),
            })
        }));
    }
    found.sort_by(best_first);
    found.truncate(TRIALS);
    found
}

/// Distinct random pairs of tight peaks. Those with a dual of zero count too: the tie that hides
/// a parity argument is often there.
fn pairs(simplex: &Simplex, rng: &mut ChaCha8Rng) -> Vec<[u32; 2]> {
    let peak = |(row, _)| if let Row::Load(peak) = row { Some(peak) } else { None };
    let tight = simplex.tight_rows().into_iter().filter_map(peak).sorted().collect_vec();
    if tight.len() < 2 {
        return Vec::new();
    }
    let draw = |_| {
        let is_far = rng.random_bool(FAR_ODDS);
        let reach = if is_far { tight.len() - 1 } else { tight.len().div_ceil(NEAR_FRACTION) };
        let first = rng.random_range(0..tight.len() as u32);
        let second = (first + rng.random_range(1..=reach as u32)) as usize % tight.len();
        let (a, b) = (tight[first as usize], tight[second]);
        [a.min(b), a.max(b)]
    };
    (0..PAIRS).map(draw).sorted().dedup().collect()
}
