//! Whether a column counts cars. A wrong count multiplies cars, and a missed one loses them.

use itertools::Itertools;

use super::header::Header;
use crate::Role;
use crate::label::is_blank;
use crate::read::Row;
use crate::read::cell::whole_number;
use crate::read::vocabulary::{
    CAR_PLURALS, COUNT_WORDS, QUANTITY_WORDS, SPANISH_DESTINATIONS, is_among, is_unit, qualifier,
    simplify,
};
use crate::{ErrorKind, InputError, Message, Setting};

/// Things other than cars that a list counts.
const OTHER_THINGS: &str = "axles axle achsen achs essieux assi ejes assen osi осеи оси 轴 pallets paletten \
     containers container weight gewicht load ladung volume";
/// Headers of a column that says what the cars carry.
const GOODS: &str = "commodity cargo goods product material contents lading unit uom ladegut ladung gut ware \
     einheit marchandise produit merce mercancia producto carga goederen towar ladunek груз 品名 货物";

/// Headers that some lists use for the cars of a cut, and others for anything else.
const VAGUE_COUNTS: &str =
    "cut units size blocksize groupsize amount pieces pcs no stuck stk menge gruppe";
/// A quantity that is never less is more likely tonnes than cars.
const FEWEST_TONNES: u64 = 40;
/// A larger number is no count, unless its header says so.
const LARGEST_CUT: u64 = 99;

/// How sure it is that a column has a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fit {
    Yes,
    Maybe,
    No,
}

/// Whether a header says "how many" and not of what.
pub(super) fn is_bare(name: &str) -> bool {
    let simple = simplify(name);
    qualifier(name).is_none()
        && (is_among(&simple, COUNT_WORDS) || is_among(&simple, QUANTITY_WORDS))
}

/// Whether `column` counts the cars of a cut, by its header and the `sample` of rows.
pub(super) fn fit(header: &Header, column: usize, sample: &[Row], has_car_numbers: bool) -> Fit {
    let name = &header.names[column];
    let simple = simplify(name);
    let has_header = |words: &str| header.names.iter().any(|name| is_among(&simplify(name), words));
    let counts = || sample.iter().filter_map(|row| whole_number(row.cell(column)));
    if Role::of(&simple) != Some(Role::Count) {
        let holds_counts = || 2 * counts().count() > sample.len();
        let may_count = Role::Count.might_be(&simple) || mentions_cars(name) && holds_counts();
        return if may_count { Fit::Maybe } else { Fit::No };
    }
    let is_quantity = is_among(&simple, QUANTITY_WORDS);
    if !is_quantity && !is_among(&simple, COUNT_WORDS) {
        return Fit::Yes;
    }
    if simple == "nombre" && has_header(SPANISH_DESTINATIONS) {
        return Fit::No;
    }
    if let Some(counted) = qualifier(name) {
        return fit_of_thing(counted);
    }
    let is_vague = is_quantity || simple == "nombre";
    let is_large = is_vague && counts().all(|count| count >= FEWEST_TONNES);
    let may_be_the_load = has_header(GOODS) || is_quantity && has_car_numbers || is_large;
    if may_be_the_load && counts().any(|count| count != 1) { Fit::Maybe } else { Fit::Yes }
}

/// A note on a column that is not read as the count, though it holds small numbers under a header
/// such as "Units" or "Anzahl Einheiten", or under "Wagen" with repeats.
pub(super) fn overlooked(
    header: &Header,
    roles: &[Option<Role>],
    sample: &[Row],
) -> Option<Message> {
    let may_count = |&column: &usize| {
        let cells = || sample.iter().map(|row| row.cell(column)).filter(|cell| !is_blank(cell));
        let are_small =
            cells().all(|cell| whole_number(cell).is_some_and(|n| (1..=LARGEST_CUT).contains(&n)));
        // 1, 2, 3 numbers the rows.
        let counts_up = cells()
            .map(whole_number)
            .tuple_windows()
            .all(|(a, b)| a <= b && b <= a.map(|a| a.saturating_add(1)));
        are_small
            && !counts_up
            && match roles[column] {
                None => counts_something(&header.names[column]),
                Some(Role::Car) => !roles.contains(&Some(Role::Train)) && !cells().all_unique(),
                Some(_) => false,
            }
    };
    let column = (0..header.names.len()).find(may_count)?;
    let note = format!(
        "each row is read as one car; if column {} counts cars, say ",
        header.describe(column)
    );
    Some(Message::from(note).setting_to(Setting::CountColumn, column + 1))
}

fn simple_words(name: &str) -> Vec<String> {
    name.split(|c: char| !c.is_alphanumeric()).map(simplify).collect()
}

/// Whether a header is vague, or opens with "how many" and does not name a thing other than cars.
fn counts_something(name: &str) -> bool {
    let words = simple_words(name);
    let opens_with_how_many = words.len() > 1 && is_among(&words[0], COUNT_WORDS);
    let names_a_thing = words.iter().any(|word| is_among(word, OTHER_THINGS) || is_unit(word));
    is_among(&simplify(name), VAGUE_COUNTS) || opens_with_how_many && !names_a_thing
}

/// For the brackets of "Quantity (t)" or "Anzahl (Wagen)".
fn fit_of_thing(counted: &str) -> Fit {
    let simple = simplify(counted);
    if is_among(&simple, CAR_PLURALS) || matches!(Role::of(&simple), Some(Role::Car | Role::Count))
    {
        Fit::Yes
    } else if is_unit(counted) || is_among(&simple, OTHER_THINGS) {
        Fit::No
    } else {
        Fit::Maybe
    }
}

/// Whether a header such as "Cars to hump" or "Count of Car" speaks of several cars, and not of the
/// whole train's.
fn mentions_cars(name: &str) -> bool {
    let words = simple_words(name);
    let has = |list: &str| words.iter().any(|word| is_among(word, list));
    let names = |role: Role| words.iter().any(|word| Role::of(word) == Some(role));
    let counts_a_car = has(COUNT_WORDS) && names(Role::Car) && !has(OTHER_THINGS);
    (has(CAR_PLURALS) || counts_a_car) && !names(Role::Train)
}

/// The question about a `column` that may repeat the size of a cut.
pub(super) fn repeated(header: &Header, column: usize) -> InputError {
    let named = header.describe(column);
    let cause = Message::from(format!(
        "column {named} may repeat the size of a cut on each of its cars; say "
    ))
    .setting_to(Setting::CountColumn, "none")
    .text(" if each row is one car, or ")
    .setting_to(Setting::CountColumn, column + 1);
    ErrorKind::Ambiguous.error(cause)
}
