//! What each row below the header is. The first rule of [`RULES`] that has a verdict decides, and a
//! row that none claims is a car. tests/rows.rs tests each.

use itertools::Itertools;

use super::column::is_uic_number;
use super::evidence::{Evidence, Table, named_train};
use super::header::names_columns;
use super::profile::{Identity, RunningTotal};
use super::totals::{adds_up, total, total_among_figures, unworded_total};
use super::verdict::Verdict;
use crate::label::{is_blank, skeleton};
use crate::read::cell::{
    fault, has_digit, is_date_stamp, is_ellipsis, is_placeholder, is_ruled_line, is_ruling,
    says_unknown,
};
use crate::read::phrase::{Phrase, is_end_mark, is_like_a_name, word_count};
use crate::read::vocabulary::{is_engine, is_unnumbered_vehicle};
use crate::read::{Reason, Role, Row};

const RULES: [fn(&Evidence) -> Option<Verdict>; 20] = [
    continuation,
    unused_row,
    engine,
    total_among_figures,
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

/// The verdict on `row`, which `next` follows. The last car is tried once more, as a total in
/// unknown words.
pub(super) fn classify(table: &mut Table, row: &Row, next: Option<&Row>) -> Verdict {
    let seen = Evidence::new(table, row, next);
    let verdict = match RULES.iter().find_map(|rule| rule(&seen)).unwrap_or(Verdict::Car) {
        Verdict::Car if next.is_none() => unworded_total(&seen).unwrap_or(Verdict::Car),
        verdict => verdict,
    };
    let (label, is_known) = (row.trimmed(table.profile.destination), seen.is_known);
    match verdict {
        Verdict::Car | Verdict::Caution(_) if !is_known => table.accept(label),
        Verdict::LeftOut(Reason::Total) => table.totals[1] = RunningTotal::default(),
        Verdict::LeftOut(_) if table.train.is_none() => table.train = named_train(row.filled()),
        _ => {}
    }
    (table.last_line, table.was_unused) = (row.line, verdict == Verdict::LeftOut(Reason::Unused));
    verdict
}

/// The destination and the car's number, or else its count, are merged with the cells above. Without
/// either, a merged destination is a car in each of its rows.
fn continuation(seen: &Evidence) -> Option<Verdict> {
    let Table { profile, columns, totals, .. } = seen.table;
    if !(seen.row.inherits(profile.destination) && seen.is_known && totals[0].rows > 0) {
        return None;
    }
    match profile.identity.or(columns.get(Role::Count)) {
        Some(key) if seen.row.inherits(key) => Some(Verdict::LeftOut(Reason::Continuation)),
        _ if !seen.row.inherits_all() => None,
        _ if profile.cars_fill_more => Some(Verdict::Doubt("part of the car above")),
        _ => Some(Verdict::Caution("part of the car above")),
    }
}

/// A row of a form that was not filled in. Where cars have no numbers it may be a car that lacks its
/// destination, so there must be more such rows, and no car right after them.
fn unused_row(seen: &Evidence) -> Option<Verdict> {
    let Table { profile, columns, was_unused, .. } = seen.table;
    if !profile.is_unused(seen.row, columns) {
        return None;
    }
    let is_zero = !is_blank(seen.label);
    if is_zero && profile.labels_are_numbers {
        let is_linked = |column| seen.row.is_marked(column, |marks| &marks.zeros);
        let lacks_its_number = columns.get(Role::Car).is_some_and(is_linked);
        return is_linked(profile.destination).then_some(match lacks_its_number {
            true => Verdict::LeftOut(Reason::Unused),
            false => Verdict::Doubt("a link to an empty cell"),
        });
    }
    let lacks_its_number =
        columns.get(Role::Car).is_some_and(|it| matches!(seen.row.trimmed(it), "" | "0"));
    let is_in_a_run = *was_unused && !seen.precedes_a_car()
        || seen.next.is_some_and(|next| profile.is_unused(next, columns));
    let is_an_empty_track = seen.row.columns().all(|(it, _)| Some(it) == columns.get(Role::Track));
    (is_zero || lacks_its_number || is_in_a_run || is_an_empty_track)
        .then_some(Verdict::LeftOut(Reason::Unused))
}

/// No destination, and a word for a locomotive or the number of one, which in Europe starts with 9.
fn engine(seen: &Evidence) -> Option<Verdict> {
    let names_one = |cell: &str| {
        let mut words = cell.split(' ').filter(|word| !has_digit(word));
        let is_called_so = words.next().is_some_and(is_engine) && words.next().is_none();
        is_called_so || cell.starts_with('9') && is_uic_number(cell)
    };
    let lacks_destination = is_blank(seen.label) || is_placeholder(seen.label);
    (lacks_destination && seen.row.filled().any(names_one))
        .then_some(Verdict::LeftOut(Reason::Engine))
}

/// A known destination or a car number like the others, and no telling word. Nearly every row ends
/// here.
fn ordinary_car(seen: &Evidence) -> Option<Verdict> {
    let Table { profile, page_heads, splits_words, .. } = seen.table;
    // A repeated title, or a footer that was split into words, may have digits there too.
    let is_numbered = || {
        let has_digits = profile.identity.is_some_and(|column| has_digit(seen.row.cell(column)));
        has_digits && page_heads.is_empty() && !splits_words && !seen.row.cell(0).starts_with('#')
    };
    let is_plain = !seen.lacks_identity() && seen.phrases.is_empty() && seen.row.marks.is_none();
    (is_plain && (seen.is_known || is_numbered())).then_some(Verdict::Car)
}

fn comment(seen: &Evidence) -> Option<Verdict> {
    let first = seen.row.cell(0);
    let is_split_at_spaces = first == "#" && seen.identity != Identity::Present && !seen.is_known;
    let is_whole =
        first.starts_with("# ") && (seen.row.extent() == 1 || seen.identity == Identity::Unlike);
    (is_whole || is_split_at_spaces).then_some(Verdict::LeftOut(Reason::Comment))
}

/// Dots in every cell, as data frames print in place of their middle rows.
fn ellipsis(seen: &Evidence) -> Option<Verdict> {
    seen.row.filled().all(is_ellipsis).then_some(Verdict::CutShort)
}

/// Dashes in the destination's cell alone may be a car with no destination: if they are few, or if
/// they stand among cars that have no other cell.
fn ruled_line(seen: &Evidence) -> Option<Verdict> {
    let fills_the_gap = seen.row.filled().count() == 1 && is_placeholder(seen.label);
    let precedes_no_footer =
        || seen.next.is_some_and(|next| next.filled().all(|cell| Phrase::of(cell).is_none()));
    let is_among_bare_cars = || !seen.table.profile.cars_fill_more && precedes_no_footer();
    let may_be_a_car = fills_the_gap && (!is_ruled_line(seen.label) || is_among_bare_cars());
    (seen.row.filled().all(is_ruling) && !may_be_a_car)
        .then_some(Verdict::LeftOut(Reason::RuledLine))
}

/// The header again, or one of its other rows or titles.
fn repeated_header(seen: &Evidence) -> Option<Verdict> {
    let Table { header, page_heads, .. } = seen.table;
    let is_page_head =
        || !page_heads.is_empty() && page_heads.contains(&skeleton(&seen.row.text()));
    (header.is_repeated_by(seen.row) || is_page_head()).then_some(Verdict::LeftOut(Reason::Header))
}

/// The header of a table with other columns.
fn another_table(seen: &Evidence) -> Option<Verdict> {
    (!seen.table.header.is_car && names_columns(seen.row)).then_some(Verdict::AnotherTable)
}

/// "Page 2 of 3" in a row that is no whole car. A footer that names a new train is its heading.
fn page_footer(seen: &Evidence) -> Option<Verdict> {
    let is_no_car = seen.lacks_destination() || !seen.is_known && seen.lacks_identity();
    let is_out_of_place =
        |column| is_no_car || seen.is_destination(column) || seen.is_for_numbers(column);
    let says_page =
        seen.phrases.iter().any(|(column, it)| *it == Phrase::Page && is_out_of_place(*column));
    if seen.identity == Identity::Present || !says_page {
        return None;
    }
    let is_as_full_as_a_car = seen.identity == Identity::NotKept && seen.row.filled().count() > 1;
    if is_as_full_as_a_car && !is_no_car && !seen.is_set_apart() && seen.next.is_some() {
        return Some(Verdict::Doubt("a page footer"));
    }
    let trains = seen.table.train.as_ref().zip(named_train(seen.row.filled()));
    let is_new_train = trains.is_some_and(|(old, new)| *old != new)
        && seen.table.columns.get(Role::Train).is_none();
    Some(if is_new_train { Verdict::AnotherTrain } else { Verdict::LeftOut(Reason::PageFooter) })
}

/// A footer that was split at its spaces. It may be a car if it has as many words as a car has cells,
/// and begins in the destination's column.
fn split_footer(seen: &Evidence) -> Option<Verdict> {
    let may_be_a_car = seen.row.extent() == seen.table.header.names.len() && seen.is_destination(0);
    Some(match seen.whole_phrase()? {
        Phrase::Total { .. } | Phrase::Tally if adds_up(seen) => Verdict::LeftOut(Reason::Total),
        Phrase::Page if !may_be_a_car => Verdict::LeftOut(Reason::PageFooter),
        Phrase::Remark { .. } if !may_be_a_car => Verdict::LeftOut(Reason::Remark),
        _ => Verdict::Doubt("a footer"),
    })
}

/// "Train 4712" between cars, in a table that has no train column to tell them apart.
fn train_heading(seen: &Evidence) -> Option<Verdict> {
    let stands_out = seen.is_lone()
        || match seen.identity {
            Identity::Present => false,
            _ if seen.lacks_destination() => true,
            Identity::Unlike => !seen.is_known,
            Identity::NotKept => !seen.is_known && seen.is_set_apart(),
            Identity::Blank => false,
        };
    if !stands_out {
        return None;
    }
    let Table { columns, train, totals, .. } = seen.table;
    let number = named_train(seen.row.filled().take(1).chain([&*seen.row.text()]))?;
    let may_be_a_label = named_train([seen.label].into_iter()).is_some() && !seen.is_lone();
    let is_harmless = columns.get(Role::Train).is_some()
        || train.as_ref() == Some(&number)
        || totals[0].rows == 0
        || seen.next.is_none();
    if seen.precedes_a_header() && !is_harmless {
        Some(Verdict::AnotherTrain)
    } else if may_be_a_label || seen.is_known {
        Some(Verdict::Doubt("the heading of a train"))
    } else if columns.get(Role::Train).is_some() && !seen.is_lone() {
        // A cut with a blank destination, under a train called "Train 1".
        None
    } else {
        Some(if is_harmless { Verdict::LeftOut(Reason::Remark) } else { Verdict::AnotherTrain })
    }
}

/// Only a word such as `END` in the destination's column, once, and after the cars. It may be the code
/// of a station.
fn end_mark(seen: &Evidence) -> Option<Verdict> {
    let is_alone = seen.row.filled().count() == 1;
    let is_new = !seen.is_known && !seen.table.profile.recurs(seen.label);
    (is_alone && is_new && !seen.precedes_a_car() && is_end_mark(seen.label))
        .then_some(Verdict::Doubt("the end of the list"))
}

/// A remark is left out, unless a header follows it: then it may head another train.
fn remark(seen: &Evidence) -> Verdict {
    let may_head_a_train =
        seen.precedes_a_header() && seen.table.columns.get(Role::Train).is_none();
    if may_head_a_train { Verdict::AnotherTrain } else { Verdict::LeftOut(Reason::Remark) }
}

/// The first cell opens as remarks do, with "Printed on" or "Note:".
fn worded_remark(seen: &Evidence) -> Option<Verdict> {
    let (first, _) = seen.row.columns().next()?;
    let Some((_, Phrase::Remark { certain })) =
        seen.phrases.iter().find(|(column, _)| *column == first)
    else {
        return None;
    };
    let (left_out, doubt) = (Verdict::LeftOut(Reason::Remark), Verdict::Doubt("a remark"));
    if seen.identity == Identity::Present {
        None
    } else if seen.is_destination(first) {
        let is_no_whole_car = seen.is_lone() || seen.lacks_identity() || seen.label.ends_with(':');
        let verdict = if *certain { Some(left_out) } else { is_no_whole_car.then_some(doubt) };
        verdict.filter(|_| !seen.is_known)
    } else if seen.is_for_numbers(first) {
        Some(if seen.is_known { doubt } else { left_out })
    } else if seen.is_lone() && *certain {
        Some(left_out)
    } else {
        // It may be a remark on a car, in a column of remarks.
        let has_new_label = !seen.is_known && !is_blank(seen.label);
        let stands_out =
            seen.follows_a_gap() || seen.lacks_identity() || seen.row.cell(first).contains(':');
        (has_new_label && stands_out).then_some(doubt)
    }
}

/// One cell that is merged across several of the header's columns.
fn merged_remark(seen: &Evidence) -> Option<Verdict> {
    let (column, _) = seen.row.columns().exactly_one().ok()?;
    let names = seen.table.header.names.iter().skip(column).take(seen.row.span(column));
    if names.filter(|name| !name.is_empty()).count() < 2 {
        return None;
    }
    let text = seen.row.trimmed(column);
    let may_be_a_car = seen.is_known || word_count(text) < PROSE_WORDS && is_like_a_name(text);
    Some(if may_be_a_car { Verdict::Doubt("a heading") } else { remark(seen) })
}

/// Prose with no destination and no car number. Anything shorter is a car that lacks its destination.
fn remark_without_destination(seen: &Evidence) -> Option<Verdict> {
    let (column, text) = seen.row.columns().exactly_one().ok()?;
    let is_prose = word_count(text) >= PROSE_WORDS && !is_like_a_name(text);
    let is_no_car =
        seen.lacks_identity() || seen.is_for_numbers(column) && seen.identity != Identity::Present;
    (!seen.is_destination(column) && is_prose && is_no_car).then(|| remark(seen))
}

/// Nothing but a destination that no car has had. It is a car if it is written like a name.
fn lone_destination(seen: &Evidence) -> Option<Verdict> {
    let is_alone = seen.row.filled().count() == 1 && !is_blank(seen.label);
    if seen.is_known || !is_alone || is_placeholder(seen.label) {
        return None;
    }
    let (words, is_a_name) = (word_count(seen.label), is_like_a_name(seen.label));
    let is_set_apart = seen.is_set_apart();
    let doubt = Verdict::Doubt("a remark");
    if is_date_stamp(seen.label) && seen.table.profile.labels_are_names {
        return Some(doubt);
    }
    if seen.is_lone() {
        let is_placed_like_a_remark = seen.precedes_a_header() || words > 1 && is_set_apart;
        let ends_with_prose = words >= PROSE_WORDS && seen.next.is_none();
        let may_be_a_remark =
            !is_a_name || seen.lacks_destination() || is_placed_like_a_remark || ends_with_prose;
        return Some(if may_be_a_remark { doubt } else { Verdict::Caution("a remark") });
    }
    match words {
        _ if is_a_name || !seen.table.profile.labels_are_names => None,
        _ if is_set_apart || words > PROSE_WORDS => Some(doubt),
        PROSE_WORDS => Some(Verdict::Caution("a remark")),
        _ => None,
    }
}

/// Words where the cars have numbers, and a destination that no car has had. It declines if the
/// words name a vehicle, and only cautions where the row is built like the cars around it.
fn odd_car_number(seen: &Evidence) -> Option<Verdict> {
    let cell = seen.row.trimmed(seen.table.profile.identity?);
    let is_odd = match seen.identity {
        Identity::Unlike => !stands_for_a_number(cell),
        Identity::Blank => word_count(seen.label) >= PROSE_WORDS && !is_like_a_name(seen.label),
        Identity::Present | Identity::NotKept => false,
    };
    if !is_odd || seen.is_known || is_blank(seen.label) {
        return None;
    }
    let is_among_cars =
        seen.table.totals[0].rows > 0 && seen.precedes_a_car() && !seen.is_set_apart();
    let is_built_alike =
        seen.next.is_some_and(|next| next.filled().count() == seen.row.filled().count())
            && is_like_a_name(seen.label)
            && !seen.lacks_destination();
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
