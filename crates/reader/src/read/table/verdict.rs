//! What a row of a table turns out to be.

use crate::Reason;

/// What a row is. The texts complete "may be a car or" and "looks like".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Car,
    /// A car, with a note that it looks like something else.
    Caution(&'static str),
    LeftOut(Reason),
    /// The user must say whether it is a car.
    Doubt(&'static str),
    /// The heading of what may be another train.
    AnotherTrain,
    /// A header with other columns.
    AnotherTable,
    /// It stands for rows that were not printed.
    CutShort,
}
