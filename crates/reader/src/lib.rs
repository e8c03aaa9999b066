//! Car lists as people keep them, read without a silent guess.
//!
//! [`read()`] works out the form of a file and yields [`Consist`]s: cars with their owner's names.
//!
//! ```
//! use tmp_reader::{ReadOptions, read};
//!
//! let file = read("wagons.csv", b"car;destination\n7;Ems\n8;Kiel\n9;Ems\n", &ReadOptions::default())?;
//! for consist in file.trains {
//!     let consist = consist?;
//!     assert_eq!((consist.train().cars(), consist.train().destinations()), (3, 2));
//! }
//! # Ok::<(), tmp_reader::InputError>(())
//! ```

mod account;
mod builder;
mod combine;
mod consist;
mod consist_rules;
mod length;
mod message;
mod role;
mod rules;
mod setting;
mod values;

// Public only for `tmp-formats`, which reads plans and yards with the same parts.
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod label;
#[doc(hidden)]
pub mod read;

pub use account::{LeftOut, Reason};
pub use consist::Consist;
pub use error::{ErrorKind, InputError, in_plain_words};
pub use label::printable;
pub use length::{Length, LengthError};
pub use message::Message;
pub use read::{
    Choice, Document, Doubt, Form, HiddenRows, MAX_FILE_BYTES, Preview, PreviewColumn, PreviewRow,
    ReadOptions, RowSet, RowSetError, read, read_with_preview,
};
pub use role::Role;
pub use rules::YardRules;
pub use setting::Setting;
pub use values::Values;
