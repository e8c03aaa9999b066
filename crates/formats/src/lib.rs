//! Bytes to trains, and plans to text, JSON, CSV, SVG and HTML.
//!
//! [`read()`] works out the form of a file and yields [`Consist`]s: trains with their owner's names.
//! A [`Report`] joins one with its plan for the functions of [`write`](mod@write).
//!
//! To solve a train, use the crate `tmp-planner`: it applies the train's rules, and verifies each
//! answer before it is written.
//!
//! ```
//! use tmp_formats::{ReadOptions, read};
//!
//! let file = read("wagons.csv", b"car;destination\n7;Ems\n8;Kiel\n9;Ems\n", &ReadOptions::default())?;
//! for consist in file.trains {
//!     let consist = consist?;
//!     assert_eq!((consist.train().cars(), consist.train().destinations()), (3, 2));
//! }
//! # Ok::<(), tmp_formats::InputError>(())
//! ```

mod claim;
mod consist;
mod error;
mod label;
mod length;
mod message;
mod read;
mod report;
mod rules;
mod setting;
pub mod shunting;
mod stored;
mod values;
pub mod write;

pub use claim::{Claim, read_plans};
pub use consist::Consist;
pub use error::{ErrorKind, InputError, in_plain_words};
pub use label::printable;
pub use length::{Length, LengthError};
pub use message::Message;
pub use read::{
    Choice, Document, Doubt, Form, HiddenRows, LeftOut, MAX_FILE_BYTES, Preview, PreviewColumn,
    PreviewRow, ReadOptions, Reason, Role, RowSet, RowSetError, read, read_with_preview,
};
pub use report::{Report, Status};
pub use rules::YardRules;
pub use setting::Setting;
pub use stored::decode;
pub use values::Values;
