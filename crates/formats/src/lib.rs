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
mod report;
pub mod shunting;
mod stored;
pub mod switching;
pub mod write;

use tmp_reader::{error, label};

pub use claim::{Claim, ClaimKind, read_plans};
pub use report::{Report, Status};
pub use stored::decode;
pub use tmp_reader::{
    Choice, Consist, Document, Doubt, ErrorKind, Form, HiddenRows, InputError, LeftOut, Length,
    LengthError, MAX_FILE_BYTES, Message, Preview, PreviewColumn, PreviewRow, ReadOptions, Reason,
    Role, RowSet, RowSetError, Setting, Values, YardRules, in_plain_words, printable, read,
    read_with_preview,
};
