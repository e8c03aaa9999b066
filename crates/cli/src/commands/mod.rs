//! One module a command.

pub(crate) mod count;
pub(crate) mod generate;
pub(crate) mod graph;
pub(crate) mod orders;
pub(crate) mod replay;
pub(crate) mod serve;
pub(crate) mod shunt;
pub(crate) mod solve;
pub(crate) mod switch;
pub(crate) mod verify;
