//! The ways to split a case in two, and the choice among them.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::circle::Circle;
use super::rows::{Case, Listed, Row};
use super::simplex::{Outcome, Simplex};
use crate::{Car, Step};

/// How many branches of each kind are tried out, and with how many pivots a side.
const START_TRIALS: usize = 4;
const COUNT_TRIALS: usize = 8;
const TRIAL_PIVOTS: u64 = 20;
/// The rise in overload that a refuted side counts as.
const REFUTED: f64 = 10.0;

/// A split in two cases, numbered 0 and 1 as in [`Step`].
pub(super) enum Branch {
    /// One destination uses one of these spans (ascending), or none of them.
    Start(Vec<usize>),
    /// At most so many spans hold both of two positions, or more do.
    ///
    /// Where many destinations are alike, fixing one only passes its fraction on to the next.
    /// Counting them together ends that in one step.
    Count([u32; 2], usize),
}

fn holds_both(circle: &Circle, positions: [u32; 2], span: usize) -> bool {
    !positions.iter().any(|&position| circle.gaps[span].contains(position))
}

impl Branch {
    pub(super) fn enter(&self, case: &mut Case, side: usize, depth: usize) {
        match *self {
            Self::Start(ref spans) => {
                excluded(case.circle, spans, side).for_each(|s| case.barred[s] += 1)
            }
            Self::Count(positions, at_most) => {
                let (sign, limit) =
                    if side == 0 { (1, at_most as i64) } else { (-1, -1 - at_most as i64) };
                let coefficient = |span| sign * i32::from(holds_both(case.circle, positions, span));
                let coefficients = (0..case.barred.len()).map(coefficient).collect();
                case.counts.push(Listed { coefficients, limit, about: depth });
            }
        }
    }

    pub(super) fn leave(&self, case: &mut Case, side: usize) {
        match self {
            Self::Start(spans) => {
                excluded(case.circle, spans, side).for_each(|s| case.barred[s] -= 1)
            }
            Self::Count(..) => drop(case.counts.pop()),
        }
    }

    pub(super) fn step(&self, circle: &Circle) -> Step {
        let car = |span: usize| Car::at(circle.train.start_of(span));
        match *self {
            Self::Start(ref spans) => Step::Start(spans.iter().copied().map(car).collect()),
            Self::Count(positions, at_most) => {
                let spans =
                    (0..circle.gaps.len()).filter(|&span| holds_both(circle, positions, span));
                let mut cars: Vec<_> = spans.map(car).collect();
                cars.sort_unstable();
                Step::Count { cars, at_most }
            }
        }
    }
}

fn excluded<'a>(
    circle: &Circle,
    spans: &'a [usize],
    side: usize,
) -> impl Iterator<Item = usize> + 'a {
    let all = circle.train.spans_of(circle.owners[spans[0]] as usize);
    all.filter(move |span| spans.binary_search(span).is_ok() == (side == 1))
}

/// A branch that cuts off the simplex's solution, and the side to search first; `None` if the
/// solution is whole. A few candidates are tried out with a few pivots each.
pub(super) fn choose(
    case: &mut Case,
    simplex: &mut Simplex,
    may_count: bool,
    rng: &mut ChaCha8Rng,
    halted: &dyn Fn() -> bool,
) -> Option<(Branch, usize)> {
    let candidates = candidates(case, simplex, may_count, rng);
    let (basis, overload) = (simplex.basis.clone(), simplex.overload());
    let mut best = None;
    let mut best_score = -1.0;
    for (branch, leaning) in candidates {
        if best.is_some() && halted() {
            break;
        }
        let rises = [0, 1].map(|side| {
            branch.enter(case, side, 0);
            let before = simplex.pivots;
            let rise = match simplex.solve(case, TRIAL_PIVOTS) {
                Outcome::Refuted(_) => REFUTED,
                _ => {
                    (simplex.overload() - overload).max(0.0)
                        + 1e-6 * (simplex.pivots - before) as f64
                }
            };
            branch.leave(case, side);
            simplex.basis.clone_from(&basis);
            rise
        });
        let score = rises[0] * rises[1];
        if score > best_score {
            let side = if (rises[0] - rises[1]).abs() < 1e-4 {
                leaning
            } else {
                usize::from(rises[1] < rises[0])
            };
            (best, best_score) = (Some((branch, side)), score);
        }
        if rises.contains(&REFUTED) {
            break;
        }
    }
    best
}

/// Branches on fractions of the solution, each with the side that the solution is nearer to.
fn candidates(
    case: &Case,
    simplex: &Simplex,
    may_count: bool,
    rng: &mut ChaCha8Rng,
) -> Vec<(Branch, usize)> {
    let circle = case.circle;
    let fraction = |value: f64| (value - value.round()).abs();
    let shares: Vec<_> = simplex.shares().filter(|&(_, share)| share > 1e-6).collect();
    let mut ranked = |value: f64| fraction(value) * (1.0 + rng.random::<f64>());
    let splits = |span: usize| {
        let all = circle.train.spans_of(circle.owners[span] as usize);
        case.allows(span) && all.filter(|&other| case.allows(other)).count() > 1
    };
    let mut starts: Vec<_> = (shares.iter())
        .filter(|&&(span, share)| fraction(share) > 1e-5 && splits(span))
        .map(|&(span, share)| (ranked(share), span, share))
        .collect();
    starts.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut found: Vec<(Branch, usize)> = Vec::new();
    let mut owners = Vec::new();
    for (_, span, share) in starts {
        if !owners.contains(&circle.owners[span]) && owners.len() < START_TRIALS {
            owners.push(circle.owners[span]);
            found.push((Branch::Start(vec![span]), usize::from(share < 0.5)));
        }
    }

    // Rows with a dual of zero count too: the tie that hides a parity argument is often there.
    let position = |(row, _)| if let Row::Load(position) = row { Some(position) } else { None };
    let tight: Vec<_> = simplex.tight_rows().filter_map(position).collect();
    if found.is_empty() || !may_count || tight.len() < 2 {
        return found;
    }
    let mut counts = Vec::new();
    for _ in 0..4 * COUNT_TRIALS {
        let mut pair = [(); 2].map(|()| tight[rng.random_range(0..tight.len() as u32) as usize]);
        pair.sort_unstable();
        let both = shares.iter().filter(|&&(span, _)| holds_both(circle, pair, span));
        let count: f64 = both.map(|&(_, share)| share).sum();
        if pair[0] != pair[1]
            && fraction(count) > 0.01
            && counts.iter().all(|&(other, _)| other != pair)
        {
            counts.push((pair, count));
        }
    }
    counts.sort_by(|a, b| fraction(b.1).total_cmp(&fraction(a.1)));
    counts.truncate(COUNT_TRIALS);
    let branch = |(pair, count): (_, f64)| {
        (Branch::Count(pair, count as usize), usize::from(count.fract() > 0.5))
    };
    counts.into_iter().map(branch).chain(found).collect()
}
