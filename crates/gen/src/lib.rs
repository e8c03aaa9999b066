//! Seeded trains, yards and benchmark sets for the Train Marshalling Problem.
//!
//! A family, its sizes and a seed give the same train on every platform and in every release. A
//! [`YardShape`] and a seed give the same yard.
//!
//! ```
//! use tmp_gen::{Family, generate};
//!
//! let train = generate(Family::Uniform, 100, 15, 7)?;
//! assert_eq!((train.cars(), train.destinations()), (100, 15));
//! # Ok::<(), tmp_gen::GenError>(())
//! ```

mod dice;
mod family;
mod set;
mod stubborn;
mod yard;

pub use family::{Family, GenError, generate};
pub use set::{Layout, Member, Set, SetError};
pub use yard::{BlockOrder, YardFiles, YardKind, YardMember, YardShape, generate_yard};
