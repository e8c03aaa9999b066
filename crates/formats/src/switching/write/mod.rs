//! Moves as a switch list, JSON, CSV, a picture, a page, and a solution for RAS 2024. Users' text
//! stays text in each.

mod html;
mod json;
mod picture;
mod rows;
mod text;
mod words;

pub use html::{html, scene_html};
pub use json::{json, ras};
pub use picture::{scene_svg, svg};
pub use rows::csv;
pub use text::text;
