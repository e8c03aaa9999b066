//! Why a run gives no result.

use crate::{Method, RuleError, ScheduleError, StopReason, SwitchPlanError, YardError};

/// Why a run gives no result.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A count would not fit in 128 bits, and then a zero would prove nothing.
    #[error("counting is exact up to {limit} destinations, and this train has {destinations}")]
    #[non_exhaustive]
    TooManyDestinations {
        /// What the train has.
        destinations: usize,
        /// What the method takes.
        limit: usize,
    },
    /// The method's tables would not fit.
    #[error("this method needs {} of memory, and {} is available", size(*needed), size(*limit as f64))]
    #[non_exhaustive]
    Memory {
        /// The bytes needed, which can pass any integer type.
        needed: f64,
        /// The bytes allowed.
        limit: u64,
    },
    /// Rules were given to a method or function that cannot honour them.
    #[error("yard rules are supported only when solving or deciding with the method auto")]
    RulesUnsupported,
    /// This method cannot count orders.
    #[error("the method {0} cannot count; use inclusion-exclusion or paper")]
    CannotCount(Method),
    /// This method cannot plan shunting.
    #[error("the method {0} cannot shunt; use auto")]
    CannotShunt(Method),
    /// This method cannot plan a flat yard.
    #[error("the method {0} cannot switch; use auto")]
    CannotSwitch(Method),
    /// The yard does not go with the train.
    #[error(transparent)]
    Yard(#[from] YardError),
    /// No plan can meet the rules.
    #[error(transparent)]
    Rules(#[from] RuleError),
    /// The schedule to start from is not valid in this yard.
    #[error("cannot start from this schedule: {0}")]
    Start(ScheduleError),
    /// The moves to start from are no valid plan in this yard.
    #[error("cannot start from these moves: {0}")]
    StartMoves(SwitchPlanError),
    /// The run was stopped, and what it computes has no partial result.
    #[error("{0} before any answer")]
    Stopped(StopReason),
}

impl From<StopReason> for Error {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

fn size(bytes: f64) -> String {
    let units = ["bytes", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"];
    let power = (bytes.max(1.0).log2() / 10.0) as usize;
    match units.get(power) {
        Some(_) if power == 0 => format!("{bytes} bytes"),
        Some(unit) => format!("{:.1} {unit}", bytes / 1024f64.powi(power as i32)),
        None => format!("at least 2^{:.0} bytes", bytes.min(f64::MAX).log2().floor()),
    }
}
