//! What a list may hold besides cars. A list has no columns to check a guess against, so a line is
//! left out only if its wording leaves no doubt.

use itertools::Itertools;

use super::sniff::{head, written_lines};
use crate::Role;
use crate::read::Reason;
use crate::read::cell::{
    has_digit, is_ellipsis, is_multiplied, is_null, is_number, is_placeholder, is_ruled_line,
    is_ruling, whole_number,
};
use crate::read::phrase::{Phrase, is_end_mark};
use crate::read::table::header::SAMPLE_ROWS;
use crate::read::vocabulary::{is_header_word, may_be_a_place};

/// The brackets that a list may stand in.
pub(super) const BRACKETS: [(char, char); 9] = [
    ('(', ')'),
    ('[', ']'),
    ('{', '}'),
    ('<', '>'),
    ('⟨', '⟩'),
    ('〈', '〉'),
    ('（', '）'),
    ('【', '】'),
    ('［', '］'),
];

/// What joins the last two items of a sentence.
const CONJUNCTIONS: [&str; 5] = ["and", "und", "et", "y", "и"];

/// What an item is, if it is no plain label.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Item {
    /// A car with no destination.
    Blank,
    /// A car whose label only fills the gap, such as `?`.
    Placeholder,
    /// It may be several cars of one destination.
    Multiplied,
    /// It stands for cars that were not printed.
    CutShort,
    /// A piece of some notation; the text says how it shows.
    Fragment(&'static str),
    LeftOut(Reason),
    /// It may be a car, or what the text says.
    Doubt(&'static str),
    /// A car that looks like what the text says.
    Caution(&'static str),
}

/// What the first lines of a list tell about all of them.
pub(super) struct Surroundings {
    is_printed: bool,
    is_one_line: bool,
    /// Whether "Train 4711" heads cars, and is not where a car goes.
    has_headings: bool,
    /// Whether the first line is a word such as "Station" that does not come again.
    has_header: bool,
    /// The last item, if its text stands nowhere before it.
    new_last: Option<String>,
}

impl Surroundings {
    pub(super) fn new(text: &str, is_printed: bool) -> Self {
        let lines = written_lines(head(text)).take(SAMPLE_ROWS).collect_vec();
        let names_a_train = |line: &&&str| matches!(Phrase::of(line), Some(Phrase::Train(_)));
        let trains = lines.iter().filter(names_a_train).collect_vec();
        let opens_with_a_train = trains.first().is_some_and(|&first| *first == lines[0]);
        let last = text.trim_end().rsplit_once(['\n', ',', ';']);
        let last = last.map(|(before, last)| (before, last.trim()));
        Self {
            new_last: last
                .filter(|(before, last)| !before.contains(last))
                .map(|(_, last)| last.to_owned()),
            is_printed,
            is_one_line: lines.len() < 2,
            has_headings: opens_with_a_train
                && trains.iter().all_unique()
                && 2 * trains.len() <= lines.len(),
            has_header: matches!(&lines[..], [first, rest @ ..] if first.len() > 1 && is_header_word(first) && !rest.contains(first)),
        }
    }

    fn closes_with(&self, label: &str) -> bool {
        self.new_last.as_deref() == Some(label)
    }
}

/// The verdict on `label`, which may be `alone` on its line, after so many `cars`.
pub(super) fn classify(
    label: &str,
    alone: bool,
    cars: usize,
    around: &Surroundings,
) -> Option<Item> {
    if label.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let line = || (alone && !around.is_one_line).then(|| whole_line(label, cars, around))?;
    if is_ellipsis(label) {
        Some(Item::CutShort)
    } else if around.is_one_line && cars == 0 && !alone && names_destinations(label) {
        Some(Item::LeftOut(Reason::Header))
    } else if is_multiplied(label) {
        Some(Item::Multiplied)
    } else if around.is_one_line && (alone && is_a_chain(label) || ends_a_sentence(label, around)) {
        Some(Item::Fragment("may be several cars"))
    } else if around.is_printed
        && let Some(cause) = misprint(label)
    {
        Some(Item::Fragment(cause))
    } else {
        line().or_else(|| missing(label, around)).or_else(|| fragment(label))
    }
}

fn names_destinations(label: &str) -> bool {
    Role::of_cell(label) == Some(Role::Destination) && !may_be_a_place(label)
}

/// What stands in place of a destination. Several dashes may as well be a ruled line.
fn missing(label: &str, around: &Surroundings) -> Option<Item> {
    if is_placeholder(label) {
        Some(if is_ruling(label) { Item::Blank } else { Item::Placeholder })
    } else {
        (around.is_printed && is_null(label)).then_some(Item::Blank)
    }
}

/// The `2 and 3` of `1, 2 and 3`.
fn ends_a_sentence(label: &str, around: &Surroundings) -> bool {
    let is_joined = || label.split(' ').rev().skip(1).any(|word| CONJUNCTIONS.contains(&word));
    around.closes_with(label) && is_joined()
}

/// Titles, totals and footers, which have a line to themselves.
fn whole_line(label: &str, cars: usize, around: &Surroundings) -> Option<Item> {
    let states_the_cars =
        label.split([' ', ':', '(', ')']).any(|word| whole_number(word) == Some(cars as u64));
    match Phrase::of(label) {
        _ if is_ruled_line(label) => Some(Item::LeftOut(Reason::RuledLine)),
        Some(Phrase::Total { .. } | Phrase::Tally) if states_the_cars => {
            Some(Item::LeftOut(Reason::Total))
        }
        Some(Phrase::Total { certain: false }) if !has_digit(label) => {
            Some(Item::Caution("a total"))
        }
        Some(Phrase::Total { .. } | Phrase::Tally) => Some(Item::Doubt("a total")),
        Some(Phrase::Page) => Some(Item::LeftOut(Reason::PageFooter)),
        Some(Phrase::Remark { certain: true }) => Some(Item::LeftOut(Reason::Remark)),
        Some(Phrase::Train(_)) if around.has_headings => {
            Some(Item::Doubt("the heading of a train"))
        }
        _ if around.closes_with(label) && is_end_mark(label) => {
            Some(Item::Doubt("the end of the list"))
        }
        _ if cars < SAMPLE_ROWS && names_destinations(label) => Some(Item::Doubt("a header")),
        _ if label.ends_with(':') => Some(Item::Doubt("a heading")),
        _ => (around.has_header && cars == 0).then_some(Item::Caution("a header")),
    }
}

/// What shows that a comma or a quote is missing from a list in some notation.
fn misprint(label: &str) -> Option<&'static str> {
    if label.contains(' ') && label.split_whitespace().all(is_number) {
        return Some("may be several cars");
    }
    let is_dutch = label.starts_with("'s") || label.starts_with("'t ");
    (label.starts_with('\'') && !is_dutch)
        .then_some("has a quote, though not all labels are properly quoted")
}

/// `1-2-1-3`, as the only label of a file.
fn is_a_chain(label: &str) -> bool {
    let links = label
        .split(['-', '–', '/', '.', ':', '>', '→', ',', ';'])
        .map(str::trim)
        .filter(|link| !link.is_empty())
        .collect_vec();
    links.len() > 2 && (!links.iter().all_unique() || links.iter().all(|link| is_number(link)))
}

/// What is left of sets in brackets, of a second named list, or of a key.
fn fragment(label: &str) -> Option<Item> {
    let is_unclosed = |&(open, close): &(char, char)| {
        open != '<' && label.starts_with(open) && !label.contains(close)
    };
    if BRACKETS.iter().any(is_unclosed) {
        Some(Item::Fragment("opens a bracket within the list"))
    } else if label == "=" || label.contains(" = ") || label.len() > 1 && label.ends_with(':') {
        Some(Item::Fragment("seems to name what follows"))
    } else {
        None
    }
}
