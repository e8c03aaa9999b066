//! The exact search for plain yards of any order rules: branch and bound over sequences of pulls,
//! with a Lagrangian bound and a beam search within each.

mod arcs;
mod beam;
mod branching;
mod layout;
mod network;
mod relaxation;
mod space;
mod tree;
mod walks;

pub(super) use space::Space;
pub(super) use tree::{Tree, wanted_trees};
