//! Plans, trains and graphs as text. Users' text stays text in every format.

mod dot;
mod html;
mod json;
mod picture;
mod rows;
mod text;
mod train;
mod words;

pub use dot::dot;
pub use html::html;
pub use json::{certificate_json, json};
pub use picture::{MAX_PICTURE_CARS, svg};
pub use rows::{csv, csv_header};
pub(crate) use rows::{defuse, train_cell};
pub use text::{Summary, text};
pub use train::{train_json, train_list, train_published, train_toml};
