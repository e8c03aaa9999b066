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
//! | [`shunt`] | The least work on the tracks of a [`Yard`], with a [`Schedule`] |
//! | [`switch`] | The least work in a flat yard, with a [`SwitchPlan`] |
//! | [`count`], [`count_all`] | How many orders of the destinations fit |
//! | [`orders`] | Those orders, one at a time |
//!
//! [`Options`] carries the method, the limits and the yard's [`Rules`]. The [`paper`] module is
//! Rinaldi and Rizzi's algorithm as printed. The crate does no I/O and handles no signals: end a
//! run early with a time limit or a [`Stop`].

mod count;
mod model;
mod orders;
mod run;
mod shunt;
mod solve;
mod solvers;
mod switch;

pub use count::{count, count_all};
pub use model::{Car, Destination, Plan, PlanError, RuleError, Rules, Track, Train, TrainError};
pub use model::{Certificate, ConnectivityCut, Leaf, Load, ProofStep};
pub use model::{Cost, Measure};
pub use model::{Departure, Effort, Hump, Schedule, ScheduleError};
pub use model::{Formation, Instance, OutboundTrain, Role, Room, Stay, Yard, YardError, YardState};
pub use model::{Move, Objective, SwitchPlan, SwitchPlanError, Switching, Times, Work};
pub use model::{Obstacle, PullCertificate, ShuntStatus, Shunting};
pub use orders::{Orders, orders};
pub use run::{Error, Method, Options, Progress, Stop, StopReason};
pub use shunt::shunt;
pub use solve::{Answer, Decision, Solution, decide, solve};
pub use solvers::paper;
pub use switch::switch;

// Earlier names. In a yard, a step is a hump or a move, and a cut is a string of cars.
#[doc(hidden)]
pub use self::{ConnectivityCut as Cut, ProofStep as Step};
