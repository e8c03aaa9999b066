//! A flat yard, where one engine works the tracks from one lead.
//!
//! In a move the engine runs in to a track, couples to what stands there, and comes out with more
//! cars or with fewer. It starts and ends with none.

mod bound;
mod replay;
mod search;

pub use bound::{SimpleBound, simple_bound};
pub use replay::{Move, MoveFault, Switched, replay_moves};
pub use search::{fewest_moves, least_time};
