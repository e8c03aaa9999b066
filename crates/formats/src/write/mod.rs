//! Plans, trains and graphs as text. Users' text stays text in every format.

mod certificate;
mod dot;
mod html;
mod json;
mod picture;
mod rows;
mod text;
mod train;
mod words;

pub use certificate::certificate_json;
pub use dot::dot;
pub use html::html;
pub use json::json;
pub use picture::{MAX_PICTURE_CARS, svg};
pub use rows::{csv, csv_header};
pub(crate) use rows::{defuse, train_cell};
pub use text::{Summary, text};
pub use train::{train_json, train_list, train_published, train_toml};
