//! Branch and bound over sequences of pulls, with a Lagrangian bound.

pub(super) mod arcs;
pub(super) mod beam;
pub(super) mod branching;
pub(super) mod layout;
pub(super) mod network;
pub(super) mod relaxation;
pub(super) mod space;
pub(super) mod tree;
pub(super) mod walks;
