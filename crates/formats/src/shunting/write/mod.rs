//! Schedules as a switch list, JSON, CSV, a picture and a page. Users' text stays text in each.

mod html;
mod json;
mod picture;
mod rows;
mod summary;
mod text;
mod words;

pub use html::{html, step_html};
pub use json::json;
pub use picture::{step_svg, step_svg_within, svg};
pub use rows::{csv, csv_header};
pub use summary::Summary;
pub use text::{step_text, text};
