//! What each row below the header is. The first rule of [`RULES`] that has a verdict decides, and a
//! row that none claims is a car. docs/formats.md has them as a table, and tests/rows.rs tests each.

use itertools::Itertools;

use super::header::names_columns;
use super::judge::{Case, Judge, named_train};
use super::profile::Identity;
use super::totals::{adds_up, total, unworded_total};
use crate::label::{is_blank, skeleton};
use crate::read::cell::{
    fault, has_digit, is_date_stamp, is_ellipsis, is_placeholder, is_ruled_line, is_ruling,
    says_unknown,
};
use crate::read::phrase::{Phrase, is_end_mark, is_like_a_name, word_count};
use crate::read::vocabulary::is_unnumbered_vehicle;
use crate::read::{Reason, Role};

/// What a row is. The texts complete "may be a car or" and "looks like".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Car,
    /// A car, with a note that it looks like something else.
    Caution(&'static str),
    LeftOut(Reason),
    /// The user must say whether it is a car.
    Doubt(&'static str),
    /// The heading of what may be another train.
    AnotherTrain,
    /// A header with other columns.
    AnotherTable,
    /// It stands for rows that were not printed.
    CutShort,
}

const RULES: [fn(&Case) -> Option<Verdict>; 17] = [
    continuation,
    ordinary_car,
    comment,
    ellipsis,
    ruled_line,
    repeated_header,
    another_table,
    page_footer,
    total,
    split_footer,
    train_heading,
    end_mark,
    worded_remark,
    merged_remark,
    remark_without_destination,
    lone_destination,
    odd_car_number,
];

/// This many words are prose, where they are not written like a name.
const PROSE_WORDS: usize = 3;

/// The last car is tried once more, as a total in unknown words.
pub(super) fn verdict(case: &Case) -> Verdict {
    match RULES.iter().find_map(|rule| rule(case)).unwrap_or(Verdict::Car) {
        Verdict::Car if case.next.is_none() => unworded_total(case).unwrap_or(Verdict::Car),
        verdict => verdict,
    }
}

/// The destination and the car's number, or else its count, are merged with the cells above. Without
/// either, a merged destination is a car in each of its rows.
fn continuation(case: &Case) -> Option<Verdict> {
    let Judge { profile, columns, tallies, .. } = case.judge;
    if !(case.row.inherits(profile.destination) && case.is_known && tallies[0].rows > 0) {
        return None;
    }
    match profile.identity.or(columns.get(Role::Count)) {
        Some(key) if case.row.inherits(key) => Some(Verdict::LeftOut(Reason::Continuation)),
        _ if !case.row.inherits_all() => None,
        _ if profile.cars_fill_more => Some(Verdict::Doubt("part of the car above")),
        _ => Some(Verdict::Caution("part of the car above")),
    }
}

/// A known destination or a car number like the others, and no telling word. Nearly every row ends
/// here.
fn ordinary_car(case: &Case) -> Option<Verdict> {
    let Judge { profile, furniture, splits_words, .. } = case.judge;
    // A repeated title, or a footer that was split into words, may have digits there too.
    let is_numbered = || {
        let has_digits = profile.identity.is_some_and(|column| has_digit(case.row.cell(column)));
        has_digits && furniture.is_empty() && !splits_words && !case.row.cell(0).starts_with('#')
    };
    let is_plain = !case.lacks_identity() && case.phrases.is_empty() && case.row.marks.is_none();
    (is_plain && (case.is_known || is_numbered())).then_some(Verdict::Car)
}

fn comment(case: &Case) -> Option<Verdict> {
    let first = case.row.cell(0);
    let is_split_at_spaces = first == "#" && case.identity != Identity::Present && !case.is_known;
    let is_whole =
        first.starts_with("# ") && (case.row.extent() == 1 || case.identity == Identity::Unlike);
    (is_whole || is_split_at_spaces).then_some(Verdict::LeftOut(Reason::Comment))
}

/// Dots in every cell, as data frames print in place of their middle rows.
fn ellipsis(case: &Case) -> Option<Verdict> {
    case.row.filled().all(is_ellipsis).then_some(Verdict::CutShort)
}

/// Dashes in the destination's cell alone may be a car with no destination: if they are few, or if
/// they stand among cars that have no other cell.
fn ruled_line(case: &Case) -> Option<Verdict> {
    let fills_the_gap = case.row.filled().count() == 1 && is_placeholder(case.label);
    let precedes_no_footer =
        || case.next.is_some_and(|next| next.filled().all(|cell| Phrase::of(cell).is_none()));
    let is_among_bare_cars = || !case.judge.profile.cars_fill_more && precedes_no_footer();
    let may_be_a_car = fills_the_gap && (!is_ruled_line(case.label) || is_among_bare_cars());
    (case.row.filled().all(is_ruling) && !may_be_a_car)
        .then_some(Verdict::LeftOut(Reason::RuledLine))
}

/// The header again, or one of its tiers or titles.
fn repeated_header(case: &Case) -> Option<Verdict> {
    let Judge { header, furniture, .. } = case.judge;
    let is_furniture = || !furniture.is_empty() && furniture.contains(&skeleton(&case.row.text()));
    (header.is_repeated_by(case.row) || is_furniture()).then_some(Verdict::LeftOut(Reason::Header))
}

/// The header of a table with other columns.
fn another_table(case: &Case) -> Option<Verdict> {
    (!case.judge.header.is_car && names_columns(case.row)).then_some(Verdict::AnotherTable)
}

/// "Page 2 of 3" in a row that is no whole car. A footer that names a new train is its heading.
fn page_footer(case: &Case) -> Option<Verdict> {
    let is_no_car = case.lacks_destination() || !case.is_known && case.lacks_identity();
    let is_out_of_place =
        |column| is_no_car || case.is_destination(column) || case.is_for_numbers(column);
    let says_page =
        case.phrases.iter().any(|(column, it)| *it == Phrase::Page && is_out_of_place(*column));
    if case.identity == Identity::Present || !says_page {
        return None;
    }
    let is_as_full_as_a_car = case.identity == Identity::NotKept && case.row.filled().count() > 1;
    if is_as_full_as_a_car && !is_no_car && !case.is_set_apart() && case.next.is_some() {
        return Some(Verdict::Doubt("a page footer"));
    }
    let trains = case.judge.train.as_ref().zip(named_train(case.row.filled()));
    let is_new_train = trains.is_some_and(|(old, new)| *old != new)
        && case.judge.columns.get(Role::Train).is_none();
    Some(if is_new_train { Verdict::AnotherTrain } else { Verdict::LeftOut(Reason::PageFooter) })
}

/// A footer that was split at its spaces. It may be a car if it has as many words as a car has cells,
/// and begins in the destination's column.
fn split_footer(case: &Case) -> Option<Verdict> {
    let may_be_a_car = case.row.extent() == case.judge.header.names.len() && case.is_destination(0);
    Some(match case.whole_phrase()? {
        Phrase::Total { .. } | Phrase::Tally if adds_up(case) => Verdict::LeftOut(Reason::Total),
        Phrase::Page if !may_be_a_car => Verdict::LeftOut(Reason::PageFooter),
        Phrase::Remark { .. } if !may_be_a_car => Verdict::LeftOut(Reason::Remark),
        _ => Verdict::Doubt("a footer"),
    })
}

/// "Train 4712" between cars, in a table that has no train column to tell them apart.
fn train_heading(case: &Case) -> Option<Verdict> {
    let stands_out = case.is_lone()
        || match case.identity {
            Identity::Present => false,
            _ if case.lacks_destination() => true,
            Identity::Unlike => !case.is_known,
            Identity::NotKept => !case.is_known && case.is_set_apart(),
            Identity::Blank => false,
        };
    if !stands_out {
        return None;
    }
    let Judge { columns, train, tallies, .. } = case.judge;
    let number = named_train(case.row.filled().take(1).chain([&*case.row.text()]))?;
    let may_be_a_label = named_train([case.label].into_iter()).is_some() && !case.is_lone();
    let is_harmless = columns.get(Role::Train).is_some()
        || train.as_ref() == Some(&number)
        || tallies[0].rows == 0
        || case.next.is_none();
    if case.precedes_a_header() && !is_harmless {
        Some(Verdict::AnotherTrain)
    } else if may_be_a_label || case.is_known {
        Some(Verdict::Doubt("the heading of a train"))
    } else if columns.get(Role::Train).is_some() && !case.is_lone() {
        // A cut with a blank destination, under a train called "Train 1".
        None
    } else {
        Some(if is_harmless { Verdict::LeftOut(Reason::Remark) } else { Verdict::AnotherTrain })
    }
}

/// Only a word such as `END` in the destination's column, once, and after the cars. It may be the code
/// of a station.
fn end_mark(case: &Case) -> Option<Verdict> {
    let is_alone = case.row.filled().count() == 1;
    let is_new = !case.is_known && !case.judge.profile.recurs(case.label);
    (is_alone && is_new && !case.precedes_a_car() && is_end_mark(case.label))
        .then_some(Verdict::Doubt("the end of the list"))
}

/// A remark is left out, unless a header follows it: then it may head another train.
fn remark(case: &Case) -> Verdict {
    let may_head_a_train =
        case.precedes_a_header() && case.judge.columns.get(Role::Train).is_none();
    if may_head_a_train { Verdict::AnotherTrain } else { Verdict::LeftOut(Reason::Remark) }
}

/// The first cell opens as remarks do, with "Printed on" or "Note:".
fn worded_remark(case: &Case) -> Option<Verdict> {
    let (first, _) = case.row.columns().next()?;
    let Some((_, Phrase::Remark { certain })) =
        case.phrases.iter().find(|(column, _)| *column == first)
    else {
        return None;
    };
    let (left_out, doubt) = (Verdict::LeftOut(Reason::Remark), Verdict::Doubt("a remark"));
    if case.identity == Identity::Present {
        None
    } else if case.is_destination(first) {
        let is_no_whole_car = case.is_lone() || case.lacks_identity() || case.label.ends_with(':');
        let verdict = if *certain { Some(left_out) } else { is_no_whole_car.then_some(doubt) };
        verdict.filter(|_| !case.is_known)
    } else if case.is_for_numbers(first) {
        Some(if case.is_known { doubt } else { left_out })
    } else if case.is_lone() && *certain {
        Some(left_out)
    } else {
        // It may be a remark on a car, in a column of remarks.
        let has_new_label = !case.is_known && !is_blank(case.label);
        let stands_out =
            case.follows_a_gap() || case.lacks_identity() || case.row.cell(first).contains(':');
        (has_new_label && stands_out).then_some(doubt)
    }
}

/// One cell that is merged across several of the header's columns.
fn merged_remark(case: &Case) -> Option<Verdict> {
    let (column, _) = case.row.columns().exactly_one().ok()?;
    let names = case.judge.header.names.iter().skip(column).take(case.row.span(column));
    if names.filter(|name| !name.is_empty()).count() < 2 {
        return None;
    }
    let text = case.row.trimmed(column);
    let may_be_a_car = case.is_known || word_count(text) < PROSE_WORDS && is_like_a_name(text);
    Some(if may_be_a_car { Verdict::Doubt("a heading") } else { remark(case) })
}

/// Prose with no destination and no car number. Anything shorter is a car that lacks its destination.
fn remark_without_destination(case: &Case) -> Option<Verdict> {
    let (column, text) = case.row.columns().exactly_one().ok()?;
    let is_prose = word_count(text) >= PROSE_WORDS && !is_like_a_name(text);
    let is_no_car =
        case.lacks_identity() || case.is_for_numbers(column) && case.identity != Identity::Present;
    (!case.is_destination(column) && is_prose && is_no_car).then(|| remark(case))
}

/// Nothing but a destination that no car has had. It is a car if it is written like a name.
fn lone_destination(case: &Case) -> Option<Verdict> {
    let is_alone = case.row.filled().count() == 1 && !is_blank(case.label);
    if case.is_known || !is_alone || is_placeholder(case.label) {
        return None;
    }
    let (words, is_a_name) = (word_count(case.label), is_like_a_name(case.label));
    let is_set_apart = case.is_set_apart();
    let doubt = Verdict::Doubt("a remark");
    if is_date_stamp(case.label) && case.judge.profile.labels_are_names {
        return Some(doubt);
    }
    if case.is_lone() {
        let is_placed_like_a_remark = case.precedes_a_header() || words > 1 && is_set_apart;
        let ends_with_prose = words >= PROSE_WORDS && case.next.is_none();
        let may_be_a_remark =
            !is_a_name || case.lacks_destination() || is_placed_like_a_remark || ends_with_prose;
        return Some(if may_be_a_remark { doubt } else { Verdict::Caution("a remark") });
    }
    match words {
        _ if is_a_name || !case.judge.profile.labels_are_names => None,
        _ if is_set_apart || words > PROSE_WORDS => Some(doubt),
        PROSE_WORDS => Some(Verdict::Caution("a remark")),
        _ => None,
    }
}

/// Words where the cars have numbers, and a destination that no car has had. It declines if the
/// words name a vehicle, and only cautions where the row is built like the cars around it.
fn odd_car_number(case: &Case) -> Option<Verdict> {
    let cell = case.row.trimmed(case.judge.profile.identity?);
    let is_odd = match case.identity {
        Identity::Unlike => !stands_for_a_number(cell),
        Identity::Blank => word_count(case.label) >= PROSE_WORDS && !is_like_a_name(case.label),
        Identity::Present | Identity::NotKept => false,
    };
    if !is_odd || case.is_known || is_blank(case.label) {
        return None;
    }
    let is_among_cars =
        case.judge.tallies[0].rows > 0 && case.precedes_a_car() && !case.is_set_apart();
    let is_built_alike =
        case.next.is_some_and(|next| next.filled().count() == case.row.filled().count())
            && is_like_a_name(case.label)
            && !case.lacks_destination();
    Some(if is_among_cars && is_built_alike {
        Verdict::Caution("a remark")
    } else {
        Verdict::Doubt("a remark")
    })
}

/// Whether a car may have `cell` where its number belongs.
fn stands_for_a_number(cell: &str) -> bool {
    is_placeholder(cell)
        || says_unknown(cell)
        || fault(cell).is_some()
        || is_unnumbered_vehicle(cell)
}
