//! Exact solvers for the Train Marshalling Problem.
//!
//! An inbound train's cars are humped once onto parallel tracks, and the tracks are pulled one
//! after another. Each destination's cars must end up together, on as few tracks as possible.
//!
//! ```
//! use tmp_core::{Options, Train, solve};
//!
//! let train = Train::new(["Basel", "Ems", "Basel", "Hamm"])?;
//! let solution = solve(&train, &Options::new())?;
//!
//! assert!(solution.is_optimal());
//! assert_eq!(solution.plan.tracks(), 2);
//! for (car, track) in train.iter().map(|(car, _)| car).zip(solution.plan.assignment()) {
//!     println!("car {car} goes to track {track}");
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Function | Answers |
//! |---|---|
//! | [`solve`] | The fewest tracks, with a [`Plan`] and a [`Certificate`] |
//! | [`decide`] | Whether a given number of tracks suffices |
//! | [`count`], [`count_all`] | How many orders of the destinations fit |
//! | [`orders`] | Those orders, one at a time |
//!
//! [`Options`] carries the method, the limits and the yard's [`Rules`]. The [`paper`] module is
//! Rinaldi and Rizzi's algorithm as printed. The crate does no I/O and handles no signals: end a
//! run early with a time limit or a [`Stop`].

mod certificate;
mod control;
mod count;
mod error;
mod ids;
mod kernel;
mod options;
mod orders;
pub mod paper;
mod plan;
mod problem;
mod race;
mod ruled;
mod rules;
mod solve;
mod spans;
mod subset_dp;
mod train;
mod width;

pub use certificate::{Certificate, Cut, Leaf, Step};
pub use control::{Progress, Stop, StopReason};
pub use count::{count, count_all};
pub use error::Error;
pub use ids::{Car, Destination, Track};
pub use options::{Method, Options};
pub use orders::{Orders, orders};
pub use plan::{Plan, PlanError};
pub use rules::{RuleError, Rules};
pub use solve::{Answer, Decision, Solution, decide, solve};
pub use train::{Train, TrainError};
