//! The verifier: it replays plans and schedules, checks certificates, and tries every move.
//!
//! It shares no code with the solvers, so that it shares no bug with them, and it uses integers
//! only. A train is a slice with each car's destination; equal numbers are one destination. Cars
//! and tracks count from 1.
//!
//! ```
//! use tmp_brute::{Certificate, Rules, proved_bound, replay};
//!
//! let train = [1, 2, 1, 3];
//! assert_eq!(replay(&train, &[2, 1, 1, 2], &Rules::default())?.tracks, 2);
//!
//! let certificate = Certificate::Weights(vec![(2, 1), (0, 1)]);
//! assert_eq!(proved_bound(&train, &certificate, &Rules::default())?, 2);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod certificate;
mod coupling;
mod dealing;
mod enumerate;
mod fault;
mod flat;
mod goal;
mod kinds;
mod moves;
mod placer;
mod prizes;
mod proof;
mod pulls;
mod replay;
mod shunting;
mod yard;

pub use certificate::{Certificate, ConnectivityCut, Leaf, MAX_DEPTH, ProofFault, ProofStep};
pub use certificate::{Chain, Load, MAX_CELLS, MAX_STATES, Prizes};
pub use dealing::Role;
pub use enumerate::{NoOptimum, optimum};
pub use fault::ScheduleFault;
pub use flat::{Move, MoveFault, SimpleBound, Switched};
pub use flat::{fewest_moves, least_time, replay_moves, simple_bound};
pub use goal::{Couplings, Departure, Goal};
pub use moves::{fewest_tracks, least_work, least_work_unlimited};
pub use proof::proved_bound;
pub use pulls::proved_pulls;
pub use replay::{Outbound, PlanFault, Rules, replay};
pub use shunting::{Shunted, Tracks, replay_schedule, schedule_faults};
pub use yard::{Room, Stay, Terms, Times, Yard};

// Earlier names. In a yard, a step is a hump or a move, and a cut is a string of cars.
#[doc(hidden)]
pub use self::{ConnectivityCut as Cut, ProofStep as Step};
