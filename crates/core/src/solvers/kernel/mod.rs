//! The tuned form of the paper's inclusion–exclusion.
//!
//! The DP runs forward over [`Layers`], where a node's paths are a difference of two prefix sums.
//! Neighbouring sets of colours share a vector, and ranges of sets go to threads. The signed sum
//! is kept for each end node, so one pass answers for every number of tracks.

mod exact;
mod lanes;
mod layers;
mod sweep;

use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::solvers::check_width;
use crate::solvers::paper::{sigma, upper_bound};
use crate::{Error, Plan, Train};
use layers::Layers;

/// X for 1 to `tracks` tracks.
pub(crate) fn count(train: &Train, tracks: usize, control: Control) -> Result<Vec<u128>, Error> {
    let colours: Vec<_> = (0..train.destinations()).collect();
    let ends = rainbow_ends(train, &colours, train.cars() * tracks, control)?;
    let within = |k: usize| ends.iter().filter(move |&&(node, _)| node <= k * train.cars());
    Ok((1..=tracks).map(|k| within(k).map(|&(_, paths)| paths).sum()).collect())
}

/// The earliest end node gives the optimum, and its colour may come last. The same on the other
/// colours gives the rest of the order, each pass at half the cost of the one before.
pub(crate) fn solve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    control: Control,
) -> Result<(), Error> {
    check_width(problem.train())?;
    let train = problem.train().contracted();
    let tracks =
        incumbent.upper().min(upper_bound(&train)).min(incumbent.question().unwrap_or(usize::MAX));
    let mut left: Vec<_> = (0..train.destinations()).collect();
    let (mut horizon, mut share) = (train.cars() * tracks, 1.0);
    let mut order = Vec::new();
    while !left.is_empty() {
        let stage = control.stage(1.0 - share, 1.0 - share / 2.0);
        let Some(&(end, _)) = rainbow_ends(&train, &left, horizon, stage)?.first() else {
            assert!(order.is_empty(), "a rainbow path without its last arc is one too");
            incumbent.raise(tracks + 1, None);
            return Ok(());
        };
        if order.is_empty() {
            incumbent.raise(end.div_ceil(train.cars()), None);
        }
        let last = train.destination_of(sigma(&train, end));
        left.retain(|&colour| colour != last.index());
        order.push(last);
        // What came before the last destination ended before that one's span began.
        horizon = (end + layers::reach(&train, end)).saturating_sub(train.cars() + 1);
        share /= 2.0;
    }
    order.reverse();
    incumbent.offer_plan(Plan::placed(problem, &order));
    Ok(())
}

/// Each node up to `horizon` at which rainbow paths of `colours` end, with their number.
fn rainbow_ends(
    train: &Train,
    colours: &[usize],
    horizon: usize,
    control: Control,
) -> Result<Vec<(usize, u128)>, Error> {
    let layers = Layers::new(train, colours, horizon, control)?;
    let sums = exact::rainbow_paths(&layers, control)?;
    Ok(layers.ends().iter().copied().zip(sums).filter(|&(_, paths)| paths > 0).collect())
}
