//! The one checked way from a train to an answer, which every front end takes.

mod audit;
mod batch;
mod count;
mod error;
mod format;
mod generate;
mod graph;
mod input;
mod memory;
mod method;
mod named;
mod note;
mod orders;
mod output;
mod planner;
mod print;
mod solve;
mod source;

pub use count::{Count, Counts};
pub use error::Error;
pub use format::{Format, PlainFormat};
pub use generate::{Recipe, SetSpec, TrainFormat};
pub use graph::Graph;
pub use input::{Input, Loaded, hush_workbook_panics};
pub use method::Method;
pub use note::Note;
pub use orders::{OrderWriter, Orders};
pub use output::OutputFile;
pub use planner::{Planner, Progress};
pub use print::{Answer, Printer};
pub use solve::Solved;
pub use source::Source;

pub use tmp_core::{Car, Certificate, Destination, Plan, Stop, StopReason, Track};
pub use tmp_formats::{Consist, InputError, Length, Message, ReadOptions, Setting};
pub use tmp_formats::{Status, Values, YardRules};
pub use tmp_gen::Family;
