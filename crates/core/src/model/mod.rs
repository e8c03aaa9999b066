//! Trains, rules and what answers them. A value that exists is right, and nothing here searches.

mod certificate;
mod cost;
mod coupling;
mod dealing;
mod formation;
mod goal;
mod ids;
mod instance;
mod plan;
mod problem;
mod rules;
mod schedule;
mod shunting;
mod state;
mod train;
mod yard;

pub use certificate::{Certificate, Cut, Leaf, Load, Step};
pub use cost::{Cost, Measure};
pub use formation::Formation;
pub use goal::{OutboundTrain, Role, Stay};
pub use ids::{Car, Destination, Track};
pub use instance::Instance;
pub use plan::{Plan, PlanError};
pub(crate) use problem::{Cursor, Problem};
pub use rules::{RuleError, Rules};
pub(crate) use schedule::ScheduleBuilder;
pub use schedule::{Departure, Effort, Hump, Schedule, ScheduleError};
pub use shunting::{Obstacle, PullCertificate, ShuntStatus, Shunting};
pub use state::YardState;
pub use train::{Train, TrainError};
pub use yard::{Room, Yard, YardError};
