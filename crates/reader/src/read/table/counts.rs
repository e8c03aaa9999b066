//! Whether a column counts cars. A wrong count multiplies cars, and a missed one loses them.

use itertools::Itertools;

use super::column::Column;
use super::header::Header;
use crate::read::cell::{decimal, whole_number};
use crate::read::vocabulary::{
    CAR_PLURALS, COUNT_WORDS, QUANTITY_WORDS, SPANISH_DESTINATIONS, is_among, is_unit, qualifier,
    simplify, words_of,
};
use crate::{ErrorKind, InputError, Message, Role, Setting};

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

/// Whether a header says "how many", and not of what.
pub(super) fn is_bare(name: &str) -> bool {
    let simple = simplify(name);
    is_among(&simple, COUNT_WORDS) || is_among(&simple, QUANTITY_WORDS)
}

/// Whether a cell is an amount of goods, such as `29000 GAL` or `12.5`.
fn is_a_load(cell: &str) -> bool {
    let figure = decimal(cell.trim_end_matches(|c: char| c.is_alphabetic() || c == ' '));
    whole_number(cell).is_none()
        && figure.is_some_and(|figure| figure >= FEWEST_TONNES as f64 || figure.fract() != 0.0)
}

/// Whether `column` says "how much", or another of `all` names goods.
pub(super) fn may_count_goods(column: Column, all: &[Column]) -> bool {
    column.is_called(QUANTITY_WORDS)
        || all.iter().any(|it| it.mentions(GOODS) || it.mentions("container"))
}

/// Whether `column`, one of `all`, counts the cars of a cut. If each row seems to be `one_car`, its
/// header must speak of cars.
pub(super) fn fit(column: Column, all: &[Column], one_car: bool) -> Fit {
    let has_header = |words: &str| all.iter().any(|it| it.is_called(words));
    let counts = || column.cells().filter_map(whole_number);
    // Where every count is 1, both readings give the same train.
    let doubt = if counts().all(|count| count == 1) { Fit::No } else { Fit::Maybe };
    if Role::of_cell(column.name) != Some(Role::Count) {
        let holds_counts = column.mostly(|cell| whole_number(cell).is_some());
        return if holds_counts && mentions_cars(column) { doubt } else { Fit::No };
    }
    if !is_bare(column.name) {
        return Fit::Yes;
    }
    let is_a_name = column.is_called("nombre") && has_header(SPANISH_DESTINATIONS);
    let is_vague = column.is_called(QUANTITY_WORDS) || column.is_called("nombre");
    let may_be_the_load = has_header(GOODS) || is_vague && counts().all(|it| it >= FEWEST_TONNES);
    match qualifier(column.name).map(fit_of_thing) {
        Some(Fit::Yes) if !is_a_name => Fit::Yes,
        _ if is_a_name || one_car || column.mostly(is_a_load) => Fit::No,
        Some(Fit::Maybe) => doubt,
        Some(fit) => fit,
        None if may_be_the_load => doubt,
        None => Fit::Yes,
    }
}

/// Whether a `column` of the cars' rows that is not read as the count holds small numbers under a
/// header such as "Qty", "Units" or "Anzahl Einheiten".
pub(super) fn may_count(column: Column) -> bool {
    let counts = || column.cells().map(whole_number);
    let are_small = counts().all(|count| count.is_some_and(|it| (1..=LARGEST_CUT).contains(&it)));
    // 1, 1, 2, 3 numbers the cuts.
    let counts_up = || counts().flatten().tuple_windows().all(|(a, b)| a == b || a + 1 == b);
    let words = words_of(column.name);
    let names_a_thing = words.iter().any(|word| is_among(word, OTHER_THINGS) || is_unit(word));
    let says_how_many =
        is_bare(column.name) || words.first().is_some_and(|it| is_among(it, COUNT_WORDS));
    let is_vague = column.is_called(VAGUE_COUNTS)
        || Role::of_cell(column.name) == Some(Role::Car) && !column.cells().all_unique();
    are_small
        && counts().any(|count| count != Some(1))
        && (says_how_many && !names_a_thing || is_vague && !counts_up())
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
fn mentions_cars(column: Column) -> bool {
    let counts_a_car = column.mentions(COUNT_WORDS)
        && column.mentions_role(Role::Car)
        && !column.mentions(OTHER_THINGS);
    let names_cars = column.mentions(CAR_PLURALS) || column.is_called(CAR_PLURALS);
    (names_cars || counts_a_car) && !column.mentions_role(Role::Train)
}

/// The question about a `column` that may repeat the size of a cut.
pub(super) fn repeated(header: &Header, column: usize) -> InputError {
    let named = header.describe(column);
    let cause = Message::from(format!(
        "column {named} may repeat the size of a cut on each of its cars; say "
    ))
    .setting_to(Setting::CountColumn, "none")
    .text(" if each row is one car, or ")
    .then(header.advise(Role::Count, column));
    ErrorKind::Ambiguous.error(cause)
}
