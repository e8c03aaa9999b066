//! From bytes to trains.

mod cell;
mod context;
mod decode;
mod document;
mod foreign;
mod options;
mod order;
mod phrase;
mod preview;
mod published;
mod records;
mod row;
mod rows;
mod structured;
mod table;
mod text;
mod vocabulary;
mod workbook;

pub use crate::account::Account;
pub use crate::label::Label;
pub use cell::whole_number;
pub use decode::decode;
pub use document::{Document, MAX_FILE_BYTES, read, read_with_preview};
pub use options::{Form, HiddenRows, ReadOptions, RowSet, RowSetError};
pub use preview::{Choice, Doubt, Preview, PreviewColumn, PreviewRow};
pub use row::Row;
pub use rows::{Delimiter, Rows};
pub use structured::json_error;
pub use vocabulary::simplify;
pub use workbook::is_workbook;

use crate::account::{self, LeftOut, Reason};
use crate::role::Role;
use context::{Context, Trains};
