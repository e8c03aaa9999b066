//! The one checked way from a train to an answer, which every front end takes.

mod error;
mod input;
mod method;
mod named;
mod note;
mod source;

pub use error::Error;
pub use input::{Input, Loaded, hush_workbook_panics};
pub use method::Method;
pub use note::Note;
pub use source::Source;

pub use tmp_core::{Car, Certificate, Destination, Plan, Stop, StopReason, Track};
pub use tmp_formats::{Consist, InputError, Length, Message, ReadOptions, Setting};
pub use tmp_formats::{Status, Values, YardRules};
pub use tmp_gen::Family;
