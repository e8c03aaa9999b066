//! Bytes to trains, and plans to text, JSON, CSV, SVG and HTML.
//!
//! [`read()`] works out the form of a file and yields [`Consist`]s: trains with their owner's names.
//! A [`Report`] joins one with its plan for the functions of [`write`](mod@write).
//!
//! ```
//! use tmp_core::{Options, solve};
//! use tmp_formats::{ReadOptions, Report, read, write};
//!
//! let file = read("wagons.csv", b"car;destination\n7;Ems\n8;Kiel\n9;Ems\n", &ReadOptions::default())?;
//! for consist in file.trains {
//!     let consist = consist?;
//!     let report = Report::from_solution(&consist, solve(consist.train(), &Options::new())?);
//!     write::json(&mut std::io::stdout(), &report)?;
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod claim;
mod consist;
mod error;
mod label;
mod length;
mod read;
mod report;
mod rules;
pub mod write;

pub use claim::{Claim, read_plans};
pub use consist::Consist;
pub use error::{ErrorKind, InputError};
pub use label::printable;
pub use length::{Length, LengthError};
pub use read::{Document, Form, MAX_FILE_BYTES, ReadOptions, decode, read};
pub use report::{Report, Status};
pub use rules::YardRules;
