//! Moves as CSV, which a crew may have written down.

use itertools::iproduct;

use super::{Entry, MovesClaim, TrackName};
use crate::claim::json::Header;
use crate::claim::table::{Column, Table};
use crate::error::quoted;
use crate::read::Row;
use crate::{ErrorKind, InputError};

/// Headers of the column that says pull or push. `move` is last, since it may number the moves.
const VERBS: [&str; 7] =
    ["action", "movement", "direction", "operation", "pull or push", "pull/push", "move"];
const COUNTS: [&str; 5] = ["cars", "number of cars", "wagons", "num_wagons", "count"];

/// `None` unless `text` has the header of moves: a track with a verb and a count, or with a count
/// under `pull` and one under `push`.
pub(in crate::claim) fn read(text: &str) -> Result<Option<Vec<(Header, MovesClaim)>>, InputError> {
    let Some(table) = Table::find(text, &["track"]) else { return Ok(None) };
    let mut pairs = iproduct!(VERBS, COUNTS).chain([("pull", "push")]);
    let Some((first, second)) = pairs.find(|(a, b)| table.has(a) && table.has(b)) else {
        return Ok(None);
    };
    let [step, track, one, other] = table.columns(["step", "track", first, second])?;
    let mut yards = table.by_train(|row| {
        let (is_pull, cars) =
            if first == "pull" { by_column(row, one, other)? } else { by_verb(row, one, other)? };
        let track = TrackName::Cell(track.text(row).to_owned(), row.line);
        Ok((step.exists().then(|| step.number(row)).transpose()?, Entry { track, is_pull, cars }))
    })?;
    if yards.is_empty() {
        // That is right for a yard in which all cars stand as they should.
        yards.push((Header::default(), Vec::new()));
    }
    let claim = |(header, mut rows): (Header, Vec<(Option<usize>, Entry)>)| {
        rows.sort_by_key(|row| row.0);
        (header, MovesClaim::of(rows.into_iter().map(|row| row.1).collect()))
    };
    Ok(Some(yards.into_iter().map(claim).collect()))
}

fn by_verb(row: &Row, verb: Column, count: Column) -> Result<(bool, usize), InputError> {
    match &*verb.text(row).to_lowercase() {
        "pull" => Ok((true, count.number(row)?)),
        "push" => Ok((false, count.number(row)?)),
        _ => {
            let cause = format!("{} is neither pull nor push", quoted(verb.text(row)));
            Err(ErrorKind::Value.error(cause).at(row.line))
        }
    }
}

fn by_column(row: &Row, pull: Column, push: Column) -> Result<(bool, usize), InputError> {
    match [pull, push].map(|column| matches!(column.text(row), "" | "0")) {
        [false, true] => Ok((true, pull.number(row)?)),
        [true, false] => Ok((false, push.number(row)?)),
        _ => Err(ErrorKind::Value.error("give the cars under either pull or push").at(row.line)),
    }
}
