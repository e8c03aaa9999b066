//! Schedules as a switch list, JSON, CSV, a picture and a page. Users' text stays text in each.

pub(crate) mod html;
mod inventory;
pub(crate) mod json;
mod listing;
mod overview;
mod picture;
mod rows;
mod summary;
mod svg;
mod text;
mod words;

pub use html::{html, step_html};
pub use inventory::inventory;
pub use json::json;
pub(crate) use listing::Listing;
pub use rows::{csv, csv_header, csv_rows};
pub use summary::Summary;
pub use svg::{step_svg, step_svg_within, svg, yard_svg};
pub use text::{step_text, text};
