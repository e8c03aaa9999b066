//! Telling a total from a car that goes to Total, or to Total Energies.

use super::evidence::Evidence;
use super::profile::Identity;
use super::verdict::Verdict;
use crate::label::is_blank;
use crate::read::cell::{UNSAVED_FORMULA, has_digit, is_number, whole_number};
use crate::read::phrase::{Phrase, is_like_a_name};
use crate::read::{Reason, Role};

const TOTAL: Verdict = Verdict::LeftOut(Reason::Total);
const DOUBT: Verdict = Verdict::Doubt("a total");
const CAUTION: Verdict = Verdict::Caution("a total");

/// Two single cars above a pair are too common to mention.
const SMALLEST_SUM: u64 = 3;
/// A last row is seldom the sum of those above by chance, once that is this large.
const LARGE_SUM: u64 = 10;

/// The rule for a row with a word for a total in it.
pub(super) fn total(seen: &Evidence) -> Option<Verdict> {
    let verdict = |(column, phrase): &(usize, Phrase)| match phrase {
        Phrase::Page | Phrase::Remark { .. } | Phrase::Train(_) => None,
        _ if seen.is_destination(*column) => in_destination(seen, phrase),
        _ => beside_destination(seen, *column, phrase),
    };
    seen.phrases.iter().find_map(verdict)
}

/// The rule for a row that opens with "Total" where cars have figures, whatever stands under its
/// destination.
pub(super) fn total_among_figures(seen: &Evidence) -> Option<Verdict> {
    let (column, cell) = seen.row.columns().next()?;
    let is_out_of_place = seen.table.profile.has_figures.get(column) == Some(&true)
        && !has_digit(cell)
        && !seen.is_destination(column);
    let is_a_header = || seen.table.header.is_repeated_by(seen.row);
    // A customer may be called Total.
    let is_a_car = || {
        let number = seen.table.profile.identity.and_then(|it| whole_number(seen.row.cell(it)));
        let are_counts =
            is_number(seen.label) && number.is_some_and(|it| it <= seen.table.totals[0].cars);
        seen.identity == Identity::Present && !are_counts && !identity_is_a_tally(seen)
    };
    (is_out_of_place && Phrase::is_total(cell) && !is_a_header() && !is_a_car()).then_some(TOTAL)
}

/// The rule for a last row with a new destination and no known word for a total, whose figure is the
/// sum of all above. Small sums agree by chance, so they stop the read only if the row stands out.
pub(super) fn unworded_total(seen: &Evidence) -> Option<Verdict> {
    let all = &seen.table.totals[0];
    if all.rows < 2 || is_blank(seen.label) || seen.table.profile.recurs(seen.label) {
        return None;
    }
    let is_a_split_tally =
        seen.row.filled().count() == 2 && Phrase::of(&seen.row.text()) == Some(Phrase::Tally);
    if is_a_split_tally && adds_up(seen) {
        return Some(TOTAL);
    }
    let stands_out = seen.lacks_identity() || seen.follows_a_gap();
    let Some(count) = seen.table.columns.get(Role::Count) else {
        let is_a_sum = all.sums_in(seen.row).any(|sum| sum >= LARGE_SUM as f64);
        return is_a_sum.then_some(if stands_out { DOUBT } else { CAUTION });
    };
    let is_no_chance = all.cars >= LARGE_SUM && all.rows > 2 && seen.identity != Identity::Present;
    (all.cars >= SMALLEST_SUM && whole_number(seen.row.cell(count)) == Some(all.cars))
        .then_some(if stands_out || is_no_chance { DOUBT } else { CAUTION })
}

/// Whether the row states the number or the sum of all cars above, or of those since the last total.
pub(super) fn adds_up(seen: &Evidence) -> bool {
    let count = seen.table.columns.get(Role::Count);
    seen.table.totals.iter().any(|tally| tally.is_stated_by(seen.row, count))
}

/// Whether what stands for the car's number is just how many cars are above.
fn identity_is_a_tally(seen: &Evidence) -> bool {
    let figure = seen.table.profile.identity.and_then(|column| whole_number(seen.row.cell(column)));
    seen.table.totals.iter().any(|tally| figure == Some(tally.rows) || figure == Some(tally.cars))
}

fn names_a_destination(seen: &Evidence, phrase: &Phrase) -> bool {
    matches!(phrase, Phrase::TotalOf(names) if names.iter().any(|name| seen.table.profile.knows_skeleton(name)))
}

fn in_destination(seen: &Evidence, phrase: &Phrase) -> Option<Verdict> {
    let is_certain = *phrase == Phrase::Total { certain: true };
    let may_be_a_name = matches!(phrase, Phrase::TotalOf(_)) && !names_a_destination(seen, phrase);
    let has_counts = seen.table.columns.get(Role::Count).is_some();
    let has_rows_above = seen.table.totals[1].rows > 1;
    if may_be_a_name {
        return match seen.identity {
            Identity::Present => None,
            _ if !is_like_a_name(seen.label) && adds_up(seen) => Some(DOUBT),
            _ if seen.lacks_identity() && seen.row.filled().any(has_digit) && adds_up(seen) => {
                Some(DOUBT)
            }
            _ if seen.lacks_identity() || seen.is_lone() => Some(CAUTION),
            _ => (has_rows_above && adds_up(seen)).then_some(CAUTION),
        };
    }
    let sums_by_formula = seen.row.filled().any(|cell| cell == UNSAVED_FORMULA);
    Some(match seen.identity {
        Identity::Present if identity_is_a_tally(seen) => TOTAL,
        Identity::Present if is_certain || has_counts && has_rows_above && adds_up(seen) => DOUBT,
        Identity::Present if matches!(phrase, Phrase::TotalOf(_)) => return None,
        Identity::Present => CAUTION,
        _ if is_certain || adds_up(seen) || sums_by_formula => TOTAL,
        Identity::NotKept if is_a_car_without_figures(seen) => CAUTION,
        _ if seen.lacks_identity()
            && seen.row.filled().any(has_digit)
            && !seen.table.profile.knows(seen.label) =>
        {
            TOTAL
        }
        _ => DOUBT,
    })
}

/// Whether a row such as "Somme" sums up nothing, and comes again or stands before a car. It
/// declines for the word "total" itself, which closes groups of cars far more often than it names a place.
fn is_a_car_without_figures(seen: &Evidence) -> bool {
    let may_be_a_place = is_one_word(seen.label) && !seen.label.to_lowercase().starts_with("total");
    let is_among_cars = seen.table.profile.recurs(seen.label) || seen.precedes_a_car();
    may_be_a_place && !seen.is_lone() && is_among_cars && !seen.row.filled().any(has_digit)
}

fn beside_destination(seen: &Evidence, column: usize, phrase: &Phrase) -> Option<Verdict> {
    let is_out_of_place = seen.is_for_numbers(column);
    match phrase {
        // A numbered car that lacks its destination may belong to a customer called Total.
        _ if seen.identity == Identity::Present && !is_out_of_place => {
            identity_is_a_tally(seen).then_some(TOTAL)
        }
        // "3 cars" may be the count of a cut, even of one that lacks its destination.
        Phrase::Tally => (seen.is_lone() && adds_up(seen)).then_some(TOTAL),
        Phrase::TotalOf(_) if seen.lacks_destination() => {
            (is_out_of_place || names_a_destination(seen, phrase)).then_some(TOTAL)
        }
        Phrase::TotalOf(_) if is_out_of_place => Some(if adds_up(seen) { TOTAL } else { DOUBT }),
        Phrase::Total { .. } if seen.lacks_destination() || is_out_of_place => Some(TOTAL),
        // With a destination, the word may be a customer's name or a remark on a car.
        Phrase::Total { certain } => match (*certain || seen.lacks_identity(), adds_up(seen)) {
            (true, true) => Some(TOTAL),
            (true, false) => {
                (seen.lacks_identity() || is_one_word(seen.row.cell(column))).then_some(DOUBT)
            }
            (false, true) => (seen.table.totals[1].rows > 1).then_some(DOUBT),
            (false, false) => None,
        },
        _ => None,
    }
}

fn is_one_word(cell: &str) -> bool {
    cell.split_whitespace().count() == 1
}
