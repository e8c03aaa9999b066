//! Schedules as CSV, which may have been edited by hand.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use itertools::Itertools;
use tmp_core::{Car, Track};

use super::cells::{Cars, Tracks, key};
use super::{ClaimedMoves, ClaimedStep, ScheduleClaim, Steps};
use crate::claim::same_cell;
use crate::error::quoted;
use crate::read::{Row, Rows};
use crate::shunting::{OutboundSpec, Site, TrackSpec, YardSpec};
use crate::stored::{find_header, number_in};
use crate::{Claim, Consist, ErrorKind, InputError};

/// One row. Equal cells share their text, since a car has a row for each time that it rolls.
#[derive(Clone, Debug)]
pub(super) struct Move {
    line: usize,
    step: usize,
    position: Option<usize>,
    pull: Arc<str>,
    car: Arc<str>,
    destination: Arc<str>,
    track: Arc<str>,
    outbound: Arc<str>,
}

struct Columns {
    step: usize,
    track: usize,
    train: Option<usize>,
    pull: Option<usize>,
    car: Option<usize>,
    destination: Option<usize>,
    position: Option<usize>,
    outbound: Option<usize>,
}

impl Columns {
    fn of(header: &Row) -> Option<Self> {
        let is_named = |cell: &str, name| cell.trim().replace(' ', "_").eq_ignore_ascii_case(name);
        let column = |name| header.cells.iter().position(|cell| is_named(cell, name));
        Some(Self {
            step: column("step")?,
            track: column("track")?,
            train: column("train"),
            pull: column("pull"),
            car: column("car"),
            destination: column("destination"),
            position: column("inbound_position"),
            outbound: column("outbound"),
        })
    }

    fn read(&self, row: &Row, texts: &mut HashSet<Arc<str>>) -> Result<Move, InputError> {
        let number = |column, name| number_in(row, column, name);
        let mut shared = |column: Option<usize>| {
            let text = cell(row, column);
            texts.get(text).cloned().unwrap_or_else(|| {
                let text = Arc::<str>::from(text);
                texts.insert(Arc::clone(&text));
                text
            })
        };
        let position = self.position.filter(|_| !cell(row, self.position).is_empty());
        Ok(Move {
            line: row.line,
            step: number(self.step, "step")?,
            position: position.map(|column| number(column, "inbound position")).transpose()?,
            pull: shared(self.pull),
            car: shared(self.car),
            destination: shared(self.destination),
            track: shared(Some(self.track)),
            outbound: shared(self.outbound),
        })
    }
}

fn cell<'a>(row: &'a Row, column: Option<usize>) -> &'a str {
    column.map_or("", |column| row.cell(column).trim())
}

/// `None` unless `text` has the header of a schedule.
pub(super) fn read(text: &str) -> Option<Result<Vec<Claim>, InputError>> {
    find_header(text, Columns::of).map(|(columns, rows)| claims(rows, &columns))
}

fn claims(rows: Rows, columns: &Columns) -> Result<Vec<Claim>, InputError> {
    if columns.car.or(columns.position).is_none() {
        return Err(
            ErrorKind::Syntax.error("a schedule needs the columns step, pull, car and track")
        );
    }
    let mut trains: Vec<(String, Vec<Move>)> = Vec::new();
    let (mut index, mut texts) = (HashMap::new(), HashSet::new());
    for row in rows {
        let row = row?;
        let name = cell(&row, columns.train);
        let train = *index.entry(name.to_owned()).or_insert(trains.len());
        if train == trains.len() {
            trains.push((name.to_owned(), Vec::new()));
        }
        trains[train].1.push(columns.read(&row, &mut texts)?);
    }
    if trains.is_empty() {
        return Err(ErrorKind::Empty.error("the schedule has no rows"));
    }
    let claim = |(name, mut moves): (String, Vec<Move>)| {
        moves.sort_by_key(|row| row.step);
        let mut claim = Claim::default();
        claim.train = Some(name).filter(|name| !name.is_empty());
        let schedule = ScheduleClaim { steps: Steps::Csv(moves), ..ScheduleClaim::default() };
        claim.schedule = Some(Box::new(schedule));
        claim
    };
    Ok(trains.into_iter().map(claim).collect())
}

impl Move {
    fn car(&self, cars: &Cars, consist: &Consist) -> Result<Car, String> {
        let car = cars.find(&self.car, self.position)?;
        let (label, written) = (consist.label_of(car), &*self.destination);
        if written.is_empty() || same_cell(label, written) {
            return Ok(car);
        }
        let number = consist.car_number(car);
        Err(format!("car {number} goes to {}, not {}", quoted(label), quoted(written)))
    }

    fn fault(&self, cause: String) -> String {
        format!("line {}: {cause}", self.line)
    }
}

pub(super) fn steps(moves: &[Move], site: &Site) -> Result<Vec<ClaimedStep>, String> {
    let (consist, tracks) = (site.consist(), Tracks::new(site.yard()));
    let cars = Cars::new(consist);
    let look_up = |row: &Move| {
        let car = row.car(&cars, consist)?;
        match &*row.track {
            "" => Err(format!("it gives no track for {}", consist.name_cars(&[car]))),
            track => Ok((row.line, car, tracks.find(track)?)),
        }
    };
    let step = |rows: &[Move]| {
        let moves = rows.iter().map(|row| look_up(row).map_err(|cause| row.fault(cause)));
        Ok(ClaimedStep {
            number: rows[0].step,
            moves: ClaimedMoves::ByCar(moves.collect::<Result<_, _>>()?),
            pull: pulled(rows, &tracks)?.map(Track::number),
        })
    };
    moves.chunk_by(|a, b| a.step == b.step).map(step).collect()
}

/// The track that the `rows` of one step pull. One of them is enough to name it.
fn pulled(rows: &[Move], tracks: &Tracks) -> Result<Option<Track>, String> {
    let find = |row: &Move| tracks.find(&row.pull).map_err(|cause| row.fault(cause));
    let mut naming = rows.iter().filter(|row| !row.pull.is_empty());
    let Some(first) = naming.next() else { return Ok(None) };
    let track = find(first)?;
    for row in naming.filter(|row| row.pull != first.pull) {
        if find(row)? != track {
            let (step, line) = (row.step, first.line);
            let cause = format!(
                "step {step} pulls track {}, and on line {line} track {}",
                row.pull, first.pull
            );
            return Err(row.fault(cause));
        }
    }
    Ok(Some(track))
}

pub(super) fn implied_yard(moves: &[Move], consist: &Consist) -> Result<YardSpec, InputError> {
    let names = moves.iter().flat_map(|row| [&*row.pull, &*row.track]).unique();
    let names =
        names.filter(|name| !name.is_empty()).unique_by(|name| crate::label::key(name, false));
    let names = names.sorted_by_cached_key(|name| (key(name).len(), key(name)));
    let tracks =
        names.map(|name| TrackSpec { name: Some(name.to_owned()), ..TrackSpec::default() });

    // A row that names no car of the train is a fault of its own, which `steps` reports.
    let cars = Cars::new(consist);
    let named = moves.iter().filter(|row| !row.outbound.is_empty());
    let taken = named
        .filter_map(|row| Some((&*row.outbound, consist.label_of(row.car(&cars, consist).ok()?))));
    let mut takers: HashMap<&str, &str> = HashMap::new();
    for (train, label) in taken {
        takers.entry(label).or_insert(train);
    }
    let labels = consist.labels().iter().cloned();
    let trains = labels.into_group_map_by(|label| takers.get(&**label).copied());
    let outbound = trains.into_iter().sorted().map(|(name, destinations)| OutboundSpec {
        name: name.map(str::to_owned),
        destinations,
        ..OutboundSpec::default()
    });
    YardSpec::new(tracks.collect(), outbound.filter(|_| !takers.is_empty()).collect())
}
