//! Telling a total from a car that goes to Total, or to Total Energies.

use super::judge::Case;
use super::profile::Identity;
use super::rules::Verdict;
use crate::label::is_blank;
use crate::read::cell::{UNSAVED_FORMULA, has_digit, whole_number};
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
pub(super) fn total(case: &Case) -> Option<Verdict> {
    let verdict = |(column, phrase): &(usize, Phrase)| match phrase {
        Phrase::Page | Phrase::Remark { .. } | Phrase::Train(_) => None,
        _ if case.is_destination(*column) => in_destination(case, phrase),
        _ => beside_destination(case, *column, phrase),
    };
    case.phrases.iter().find_map(verdict)
}

/// The rule for a last row with a new destination and no known word for a total, whose figure is the
/// sum of all above. Small sums agree by chance, so they stop the read only if the row stands out.
pub(super) fn unworded_total(case: &Case) -> Option<Verdict> {
    let all = &case.judge.tallies[0];
    if all.rows < 2 || is_blank(case.label) || case.judge.profile.recurs(case.label) {
        return None;
    }
    let is_a_split_tally =
        case.row.filled().count() == 2 && Phrase::of(&case.row.text()) == Some(Phrase::Tally);
    if is_a_split_tally && adds_up(case) {
        return Some(TOTAL);
    }
    let stands_out = case.lacks_identity() || case.follows_a_gap();
    let Some(count) = case.judge.columns.get(Role::Count) else {
        let is_a_sum = all.sums_in(case.row).any(|sum| sum >= LARGE_SUM as f64);
        return is_a_sum.then_some(if stands_out { DOUBT } else { CAUTION });
    };
    let is_no_chance = all.cars >= LARGE_SUM && all.rows > 2 && case.identity != Identity::Present;
    (all.cars >= SMALLEST_SUM && whole_number(case.row.cell(count)) == Some(all.cars))
        .then_some(if stands_out || is_no_chance { DOUBT } else { CAUTION })
}

/// Whether the row states the number or the sum of all cars above, or of those since the last total.
pub(super) fn adds_up(case: &Case) -> bool {
    let count = case.judge.columns.get(Role::Count);
    case.judge.tallies.iter().any(|tally| tally.is_stated_by(case.row, count))
}

/// Whether what stands for the car's number is just how many cars are above.
fn identity_is_a_tally(case: &Case) -> bool {
    let figure = case.judge.profile.identity.and_then(|column| whole_number(case.row.cell(column)));
    case.judge.tallies.iter().any(|tally| figure == Some(tally.rows) || figure == Some(tally.cars))
}

fn names_a_destination(case: &Case, phrase: &Phrase) -> bool {
    matches!(phrase, Phrase::TotalOf(names) if names.iter().any(|name| case.judge.profile.knows_skeleton(name)))
}

fn in_destination(case: &Case, phrase: &Phrase) -> Option<Verdict> {
    let is_certain = *phrase == Phrase::Total { certain: true };
    let may_be_a_name = matches!(phrase, Phrase::TotalOf(_)) && !names_a_destination(case, phrase);
    let has_counts = case.judge.columns.get(Role::Count).is_some();
    let has_rows_above = case.judge.tallies[1].rows > 1;
    if may_be_a_name {
        return match case.identity {
            Identity::Present => None,
            _ if !is_like_a_name(case.label) && adds_up(case) => Some(DOUBT),
            _ if case.lacks_identity() && case.row.filled().any(has_digit) && adds_up(case) => {
                Some(DOUBT)
            }
            _ if case.lacks_identity() || case.is_lone() => Some(CAUTION),
            _ => (has_rows_above && adds_up(case)).then_some(CAUTION),
        };
    }
    let sums_by_formula = case.row.filled().any(|cell| cell == UNSAVED_FORMULA);
    Some(match case.identity {
        Identity::Present if identity_is_a_tally(case) => TOTAL,
        Identity::Present if is_certain || has_counts && has_rows_above && adds_up(case) => DOUBT,
        Identity::Present if matches!(phrase, Phrase::TotalOf(_)) => return None,
        Identity::Present => CAUTION,
        _ if is_certain || adds_up(case) || sums_by_formula => TOTAL,
        Identity::NotKept if is_a_car_without_figures(case) => CAUTION,
        _ if case.lacks_identity()
            && case.row.filled().any(has_digit)
            && !case.judge.profile.knows(case.label) =>
        {
            TOTAL
        }
        _ => DOUBT,
    })
}

/// Whether a row such as "Somme" sums up nothing, and comes again or stands before a car. It
/// declines for the word "total" itself, which closes groups of cars far more often than it names a place.
fn is_a_car_without_figures(case: &Case) -> bool {
    let may_be_a_place = is_one_word(case.label) && !case.label.to_lowercase().starts_with("total");
    let is_among_cars = case.judge.profile.recurs(case.label) || case.precedes_a_car();
    may_be_a_place && !case.is_lone() && is_among_cars && !case.row.filled().any(has_digit)
}

fn beside_destination(case: &Case, column: usize, phrase: &Phrase) -> Option<Verdict> {
    let is_out_of_place = case.is_for_numbers(column);
    match phrase {
        // A numbered car that lacks its destination may belong to a customer called Total.
        _ if case.identity == Identity::Present && !is_out_of_place => {
            identity_is_a_tally(case).then_some(TOTAL)
        }
        // "3 cars" may be the count of a cut, even of one that lacks its destination.
        Phrase::Tally => (case.is_lone() && adds_up(case)).then_some(TOTAL),
        Phrase::TotalOf(_) if case.lacks_destination() => {
            (is_out_of_place || names_a_destination(case, phrase)).then_some(TOTAL)
        }
        Phrase::TotalOf(_) if is_out_of_place => Some(if adds_up(case) { TOTAL } else { DOUBT }),
        Phrase::Total { .. } if case.lacks_destination() || is_out_of_place => Some(TOTAL),
        // With a destination, the word may be a customer's name or a remark on a car.
        Phrase::Total { certain } => match (*certain || case.lacks_identity(), adds_up(case)) {
            (true, true) => Some(TOTAL),
            (true, false) => {
                (case.lacks_identity() || is_one_word(case.row.cell(column))).then_some(DOUBT)
            }
            (false, true) => (case.judge.tallies[1].rows > 1).then_some(DOUBT),
            (false, false) => None,
        },
        _ => None,
    }
}

fn is_one_word(cell: &str) -> bool {
    cell.split_whitespace().count() == 1
}
