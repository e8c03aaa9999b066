//! Trains, rules and what answers them. A value that exists is right, and nothing here searches.

mod certificate;
mod ids;
mod plan;
mod problem;
mod rules;
mod train;

pub use certificate::{Certificate, Cut, Leaf, Step};
pub use ids::{Car, Destination, Track};
pub use plan::{Plan, PlanError};
pub(crate) use problem::{Cursor, Problem};
pub use rules::{RuleError, Rules};
pub use train::{Train, TrainError};
