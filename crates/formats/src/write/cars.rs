//! Cars by name, with their notes, as every list gives them.

use std::fmt::Display;

use itertools::Itertools;
use tmp_core::Car;

use super::drawing::escape;
use super::words::blocks;
use crate::Consist;

/// The note on `car` in brackets, after a space. Empty if it has none.
pub(crate) fn note(consist: &Consist, car: Car) -> String {
    consist.note_of(car).map_or(String::new(), |note| format!(" [{note}]"))
}

/// As [`note`], in HTML.
pub(crate) fn note_html(consist: &Consist, car: Car) -> String {
    consist.note_of(car).map_or(String::new(), |note| format!(" <mark>[{}]</mark>", escape(note)))
}

/// The number on `car` and its note, in HTML. [`STYLE`](super::html::STYLE) keeps the number whole.
pub(crate) fn number_html(consist: &Consist, car: Car) -> String {
    format!("<b class=\"w\">{}</b>{}", escape(&consist.car_number(car)), note_html(consist, car))
}

/// Each of `cars` with what follows it: its destination if it ends a run, and a comma.
fn with_endings<'a>(consist: &'a Consist, cars: &'a [Car]) -> impl Iterator<Item = (Car, String)> {
    blocks(consist, cars).flat_map(move |(to, block)| {
        block.iter().map(move |car| match (Some(car) == block.last(), Some(car) == cars.last()) {
            (_, true) => (*car, format!(" ({})", consist.label(to))),
            (true, false) => (*car, format!(" ({}),", consist.label(to))),
            (false, false) => (*car, ",".to_owned()),
        })
    })
}

/// `cars` with commas between, and the destination after each run: `7 [gas], 8 (Ems), 9 (Kiel)`. No
/// line should break within an item.
pub(crate) fn named<'a>(consist: &'a Consist, cars: &'a [Car]) -> impl Iterator<Item = String> {
    with_endings(consist, cars)
        .map(|(car, ending)| format!("{}{}{ending}", consist.car_number(car), note(consist, car)))
}

/// The same in HTML, with a `<span>` for each item.
pub(crate) fn spans<'a>(consist: &'a Consist, cars: &'a [Car]) -> impl Display {
    let span = |(car, ending): (Car, String)| {
        format!("<span>{}{}</span>", number_html(consist, car), escape(&ending))
    };
    with_endings(consist, cars).map(span).format(" ")
}
