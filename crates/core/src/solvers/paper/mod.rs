//! Rinaldi and Rizzi, *Solving the train marshalling problem by inclusion–exclusion* (Discrete
//! Applied Mathematics, 2017), to be read beside the paper.
//!
//! | In the paper | Here |
//! |---|---|
//! | The instance (n, t, 𝒟), and D(j) | [`Train`], [`Train::cars_of`] |
//! | A TM-order (Definition 1) | [`is_tm_order`] |
//! | φ, τ and π | [`Plan::assignment`], [`Plan::outbound`], [`Plan::order`] |
//! | σ(n, k) and Knuth's covering (Definition 2) | [`sigma`], [`covering`] |
//! | ψ, formula (3) | [`psi`] |
//! | Algorithm 1 | [`Graph::new`] |
//! | Algorithm 2 | [`Graph::paths_avoiding`] |
//! | Algorithm 3 | [`count`](crate::count()) with [`Method::Paper`](crate::Method::Paper) |
//! | Lemma 1 | [`Train::contracted`] |
//! | L, formula (1) | [`upper_bound`] |
//! | Theorem 3 | [`solve`](crate::solve()) with [`Method::Paper`](crate::Method::Paper) |
//!
//! Example 2:
//!
//! ```
//! use tmp_core::{Destination, Plan, Rules, Train, paper};
//!
//! let train = Train::new([1, 2, 1, 3])?;
//! let order = [1, 0, 2].map(Destination::from_index);
//! assert_eq!(paper::psi(&train, 2, 2, order[1]), 5);
//!
//! let plan = Plan::from_order(&train, &order, &Rules::new())?;
//! assert_eq!(paper::covering(&plan), [2, 3, 5, 8]);
//! assert!(paper::is_tm_order(&train, &plan.outbound()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod graph;
mod search;

use itertools::Itertools;

use crate::{Car, Destination, Plan, Train};

pub use graph::{Arc, Graph};
pub(crate) use search::{count, solve};

/// Definition 1: whether `cars` has each car once, with each destination's cars together.
pub fn is_tm_order(train: &Train, cars: &[Car]) -> bool {
    cars.iter().map(|car| car.index()).sorted_unstable().eq(0..train.cars())
        && cars.iter().map(|&car| train.destination_of(car)).dedup().all_unique()
}

/// Formula (2): the car at place `i` of σ, the train repeated, counting from 1.
///
/// # Panics
/// If `i` is 0.
pub fn sigma(train: &Train, i: usize) -> Car {
    Car::from_index(i.checked_sub(1).expect("places of σ count from 1") % train.cars())
}

/// Definition 2: the places R of σ(n, k), ascending, that spell the plan's outbound train.
pub fn covering(plan: &Plan) -> Vec<usize> {
    let tracks = plan.assignment();
    let place = |car: Car| tracks[car.index()].index() * tracks.len() + car.number();
    plan.outbound().into_iter().map(place).collect()
}

/// Formula (3): the first place l of σ(n, `tracks`) such that every car of `destination` occurs
/// in σ\[i + 1..l\], or nk + 1 if there is none.
///
/// # Panics
/// If the train has no such destination.
pub fn psi(train: &Train, tracks: usize, i: usize, destination: Destination) -> usize {
    let n = train.cars();
    let next_place = |car: Car| i + 1 + (car.index() + n - i % n) % n;
    train.cars_of(destination).map(next_place).fold(0, usize::max).min(n * tracks + 1)
}

/// Formula (1): L = min(t, ⌈n/4 + 1/2⌉) tracks always suffice.
pub fn upper_bound(train: &Train) -> usize {
    train.destinations().min((train.cars() + 2).div_ceil(4))
}
