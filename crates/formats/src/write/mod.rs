//! Plans, trains and graphs as text. Users' text stays text in every format.

pub(crate) mod cars;
pub(crate) mod certificate;
pub(crate) mod codes;
mod dot;
pub(crate) mod drawing;
pub(crate) mod html;
pub(crate) mod json;
pub(crate) mod load;
mod picture;
pub(crate) mod rows;
pub mod summary;
pub(crate) mod text;
mod train;
pub(crate) mod words;

pub use certificate::certificate_json;
pub use dot::dot;
pub use html::html;
pub use json::json;
pub use picture::{MAX_PICTURE_CARS, svg, svg_within};
pub use rows::{Layout, csv, csv_header, csv_rows};
pub(crate) use rows::{defuse, train_cell};
pub use summary::Summary;
pub use text::text;
pub use train::{train_json, train_list, train_published, train_toml};
