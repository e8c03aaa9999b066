//! Trains, rules and what answers them. A value that exists is right, and nothing here searches.

mod certificate;
mod ids;
mod plan;
mod problem;
mod rules;
mod schedule;
mod shunting;
mod train;
mod yard;

pub use certificate::{Certificate, Cut, Leaf, Load, Step};
pub use ids::{Car, Destination, Track};
pub use plan::{Plan, PlanError};
pub(crate) use problem::{Cursor, Problem};
pub use rules::{RuleError, Rules};
pub(crate) use schedule::Shunter;
pub use schedule::{Departure, Effort, Hump, Schedule};
pub use shunting::{Obstacle, PullCertificate, ShuntStatus, Shunting};
pub use train::{Train, TrainError};
pub use yard::{Room, Yard, YardError};
