//! Bytes to trains and yards, and answers to text, JSON, CSV, SVG and HTML.
//!
//! [`read()`] works out the form of a file and yields [`Consist`]s: trains with their owner's names.
//! [`shunting`] has yards.
//!
//! To solve a train, use the crate `tmp-planner`: it applies the train's rules, verifies each
//! answer, and then has it written by this crate's writers, which are left out of these pages.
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
#[doc(hidden)]
pub mod switching;
#[doc(hidden)]
pub mod write;

use tmp_reader::{error, label};

#[doc(hidden)]
pub use claim::{Claim, ClaimKind, read_plans};
#[doc(hidden)]
pub use report::Report;
pub use report::Status;
#[doc(hidden)]
pub use stored::decode;
pub use tmp_reader::{
    Choice, Consist, Document, Doubt, ErrorKind, Form, HiddenRows, InputError, LeftOut, Length,
    LengthError, MAX_FILE_BYTES, Message, Preview, PreviewColumn, PreviewRow, ReadOptions, Reason,
    Role, RowSet, RowSetError, Setting, Values, YardRules, read, read_with_preview,
};
#[doc(hidden)]
pub use tmp_reader::{in_plain_words, printable};
