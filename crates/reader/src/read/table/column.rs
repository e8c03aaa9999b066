//! One column of a table: what its header hints at, and what its cells hold.

use itertools::Itertools;

use super::header::Header;
use crate::Role;
use crate::label::is_blank;
use crate::read::Row;
use crate::read::cell::{has_digit, is_number, whole_number};
use crate::read::vocabulary::{CAR_PLURALS, is_among, simplify, words_of};

/// Words for where something goes, and for where it comes from.
const TOWARDS: &str = "to nach vers naar hacia para till do куда";
pub(super) const ORIGINS: &str = "from origin orig von van ab depuis desde från z откуда";
/// Words that leave a destination's header one, as in "To station" and "Dest. city".
const PLACES: &str = "station stn yard city town terminal location loc place point name code id no \
     final next outbound ship bahnhof bf ort gare";
/// The same for a car's number, as in "Reporting mark" and "UIC wagon no.".
const NUMBERS: &str = "no id mark marks reporting initial and equipment unit uic evn";
const INITIALS: &str = "initial initials init carinitial carinit mark marks prefix";
/// A number with fewer digits counts rows, or something on them.
const DIGITS_OF_A_CAR: usize = 4;

/// A column, with some of the table's rows. Not all of them need be cars.
#[derive(Clone, Copy)]
pub(super) struct Column<'a> {
    pub(super) index: usize,
    pub(super) name: &'a str,
    pub(super) rows: &'a [Row<'a>],
}

/// The keeper's letters in a North American car's name, such as `BNSF`.
fn is_initial(text: &str) -> bool {
    (2..=4).contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// An initial that belongs to no railway, and can hardly be anything else.
fn is_private_initial(text: &str) -> bool {
    is_initial(text) && text.len() == 4 && text.ends_with('X')
}

/// The letters of a name such as `UTLX 640012`.
fn initial_of(text: &str) -> Option<&str> {
    let letters = text.trim_end_matches(|c: char| c.is_ascii_digit());
    (1..=6)
        .contains(&(text.len() - letters.len()))
        .then(|| letters.trim_end())
        .filter(|it| is_initial(it))
}

/// Twelve digits of which the last checks the others, as on a European wagon.
pub(super) fn is_uic_number(text: &str) -> bool {
    let digits = text.chars().filter(|c| !matches!(c, ' ' | '-')).map(|c| c.to_digit(10));
    let Some(digits) = digits.collect::<Option<Vec<_>>>().filter(|it| it.len() == 12) else {
        return false;
    };
    let weighted = digits.iter().zip([2, 1].iter().cycle()).map(|(digit, weight)| digit * weight);
    weighted.map(|product| product / 10 + product % 10).sum::<u32>() % 10 == 0
}

impl<'a> Column<'a> {
    pub(super) fn all(
        header: &'a Header,
        rows: &'a [Row<'a>],
    ) -> impl Iterator<Item = Self> + Clone {
        header.names.iter().enumerate().map(move |(index, name)| Self { index, name, rows })
    }

    /// The cells that are not blank, trimmed.
    pub(super) fn cells(self) -> impl Iterator<Item = &'a str> + Clone {
        self.rows.iter().map(move |row| row.trimmed(self.index)).filter(|cell| !is_blank(cell))
    }

    /// Whether more than half of those pass `test`.
    pub(super) fn mostly(self, test: impl Fn(&str) -> bool) -> bool {
        2 * self.cells().filter(|cell| test(cell)).count() > self.cells().count()
    }

    /// Whether its whole header is among `words`.
    pub(super) fn is_called(self, words: &str) -> bool {
        is_among(&simplify(self.name), words)
    }

    /// Whether a word of its header is among `words`.
    pub(super) fn mentions(self, words: &str) -> bool {
        words_of(self.name).iter().any(|word| is_among(word, words))
    }

    /// Whether a word of its header would name `role`, if it stood alone.
    pub(super) fn mentions_role(self, role: Role) -> bool {
        words_of(self.name).iter().any(|word| word != "lot" && role.is_named_by(word))
    }

    /// Whether each word of its header names `role`, or is in one of the `lists`.
    fn says_only(self, role: Role, lists: [&str; 2]) -> bool {
        let fits =
            |word: &String| role.is_named_by(word) || lists.iter().any(|it| is_among(word, it));
        let words = words_of(self.name);
        !words.is_empty() && words.iter().all(fits)
    }

    /// Whether it runs 1, 2, 3, though perhaps not from 1.
    pub(super) fn counts_rows(self) -> bool {
        let numbers = self.cells().filter_map(whole_number).collect_vec();
        let steps = numbers.windows(2).filter(|pair| pair[0].checked_add(1) == Some(pair[1]));
        !self.holds_car_numbers() && 2 * steps.count() >= numbers.len().max(1)
    }

    /// Whether its cells are like `W17` or `4711`, and not like `17`.
    pub(super) fn holds_car_numbers(self) -> bool {
        self.mostly(|cell| has_digit(cell) && (!is_number(cell) || cell.len() >= DIGITS_OF_A_CAR))
    }

    /// Whether its cells are the full names of cars, as railways give them.
    pub(super) fn holds_full_names(self) -> bool {
        self.mostly(|cell| initial_of(cell).is_some() || is_uic_number(cell))
    }

    /// Whether a header such as "To" or "Dest. city" says where cars go. `To` is also short for
    /// tonnes, so over numbers it needs an origin beside it.
    pub(super) fn hints_at_destinations(self, has_origins: bool) -> bool {
        let is_pointed = self.mentions(TOWARDS) && (has_origins || !self.mostly(is_number));
        (is_pointed || self.mentions_role(Role::Destination))
            && self.says_only(Role::Destination, [TOWARDS, PLACES])
    }

    /// Whether it holds car numbers by its header and its cells together, or by its cells alone.
    pub(super) fn hints_at_cars(self) -> bool {
        let are_initialled =
            self.holds_full_names() && self.cells().filter_map(initial_of).any(is_private_initial);
        self.is_called("no id")
            || self.says_only(Role::Car, [NUMBERS, CAR_PLURALS]) && self.holds_car_numbers()
            || are_initialled
            || self.mostly(is_uic_number)
    }

    /// Whether it holds the letters that go before the `numbers`.
    pub(super) fn holds_initials_of(self, numbers: Self) -> bool {
        let is_evident = self.index + 1 == numbers.index && self.cells().any(is_private_initial);
        (is_evident || self.mentions(INITIALS) || Role::of_cell(self.name) == Some(Role::Car))
            && self.mostly(is_initial)
            && numbers.mostly(is_number)
            && !(numbers.counts_rows() && numbers.cells().any(|cell| cell == "1"))
    }
}
