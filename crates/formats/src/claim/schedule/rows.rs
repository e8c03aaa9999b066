//! Schedules as CSV, which may have been edited by hand.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use itertools::Itertools;
use tmp_core::{Car, Track};

use super::{ClaimedMoves, ClaimedStep, ScheduleClaim, Steps};
use crate::claim::json::Header;
use crate::claim::names::{Cars, Tracks};
use crate::claim::table::{Column, Table};
use crate::error::quoted;
use crate::shunting::{OutboundSpec, Site, TrackSpec, YardSpec};
use crate::{Consist, ErrorKind, InputError, label};

/// One car in one step. Equal cells share their text, since a car has a row each time that it rolls.
#[derive(Clone, Debug)]
pub(super) struct StepRow {
    line: usize,
    step: usize,
    position: Option<usize>,
    pull: Arc<str>,
    car: Arc<str>,
    destination: Arc<str>,
    track: Arc<str>,
    outbound: Arc<str>,
}

type Schedules = Vec<(Header, ScheduleClaim)>;

/// `None` unless `text` has the header of a schedule.
pub(in crate::claim) fn read(text: &str) -> Result<Option<Schedules>, InputError> {
    let Some(table) = Table::find(text, &["step", "track"]) else { return Ok(None) };
    let [step, pull, car, track] = table.columns(["step", "pull", "car", "track"])?;
    let [position, destination, outbound] =
        table.columns(["inbound position", "destination", "outbound"])?;
    if !car.exists() && !position.exists() {
        let cause = "a schedule needs the columns step, pull, car and track";
        return Err(ErrorKind::Syntax.error(cause));
    }
    let mut texts = HashSet::<Arc<str>>::new();
    let mut trains = table.by_train(|row| {
        let mut shared = |column: Column| {
            let text = texts.get(column.text(row)).cloned();
            text.unwrap_or_else(|| {
                let text = Arc::<str>::from(column.text(row));
                texts.insert(Arc::clone(&text));
                text
            })
        };
        let has_position = !position.text(row).is_empty();
        Ok(StepRow {
            line: row.line,
            step: step.number(row)?,
            position: has_position.then(|| position.number(row)).transpose()?,
            pull: shared(pull),
            car: shared(car),
            destination: shared(destination),
            track: shared(track),
            outbound: shared(outbound),
        })
    })?;
    if trains.is_empty() {
        // That is right for a yard in which nothing arrives and all cars stand as they should.
        trains.push((Header::default(), Vec::new()));
    }
    let claim = |(header, mut rows): (Header, Vec<StepRow>)| {
        rows.sort_by_key(|row| row.step);
        (header, ScheduleClaim { steps: Steps::Csv(rows), ..ScheduleClaim::default() })
    };
    Ok(Some(trains.into_iter().map(claim).collect()))
}

impl StepRow {
    /// Its car, or the cars of its cut.
    fn cars(&self, cars: &Cars, consist: &Consist) -> Result<Vec<Car>, String> {
        let mut found = cars.find(&self.car, self.position)?;
        let (number, label) = (consist.car_number(found[0]), consist.label_of(found[0]));
        found.retain(|&car| self.destination.is_empty() || cars.goes_to(car, &self.destination));
        if found.is_empty() {
            let (label, written) = (quoted(label), quoted(&self.destination));
            return Err(format!("car {number} goes to {label}, not {written}"));
        }
        Ok(found)
    }

    fn fault(&self, cause: String) -> String {
        format!("line {}: {cause}", self.line)
    }
}

/// A line of the file, the cars that it may mean, and their track.
type Named = (usize, Vec<Car>, Track);

pub(super) fn steps(
    rows: &[StepRow],
    site: &Site,
    tracks: &Tracks,
) -> Result<Vec<ClaimedStep>, Vec<String>> {
    let (consist, cars) = (site.consist(), Cars::new(site.consist()));
    let look_up = |row: &StepRow| {
        let found = row.cars(&cars, consist)?;
        match &*row.track {
            "" => Err(format!("it gives no track for {}", consist.name_cars(&found))),
            track => Ok((row.line, found, tracks.find(track)?)),
        }
    };
    let (mut steps, mut faults, mut places) = (Vec::new(), Vec::new(), Places::new(site));
    if places.all_stand() && rows.first().is_none_or(|row| row.step > 0) || rows.is_empty() {
        steps.push(ClaimedStep { number: 0, pull: None, moves: ClaimedMoves::ByCar(Vec::new()) });
    }
    for rows in rows.chunk_by(|a, b| a.step == b.step) {
        let named = rows.iter().map(|row| look_up(row).map_err(|cause| row.fault(cause)));
        let named = named.filter_map(|row| row.map_err(|fault| faults.push(fault)).ok()).collect();
        let pull = pulled(rows, tracks).map_err(|fault| faults.push(fault)).ok().flatten();
        let moves = ClaimedMoves::ByCar(places.roll(pull, named));
        steps.push(ClaimedStep { number: rows[0].step, pull: pull.map(Track::number), moves });
    }
    if faults.is_empty() { Ok(steps) } else { Err(faults) }
}

/// By car, its track and when it came there. This only tells which cars of a cut a row means; the
/// verifier moves the cars by itself.
struct Places {
    cars: Vec<(Option<Track>, usize)>,
    clock: usize,
}

impl Places {
    fn new(site: &Site) -> Self {
        let start = |(car, _): (Car, _)| (site.instance().origin_of(car), car.index());
        let cars = site.consist().train().iter().map(start).collect_vec();
        Self { clock: cars.len(), cars }
    }

    fn all_stand(&self) -> bool {
        self.cars.iter().all(|(track, _)| track.is_some())
    }

    /// Gives each of `rows` its car. The rows with the number of a cut take those of its cars that
    /// roll and have no row of their own: one each as they roll, or all if there is just one row.
    fn roll(&mut self, pull: Option<Track>, rows: Vec<Named>) -> Vec<(usize, Car, Track)> {
        let (own, of_cuts): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row.1.len() == 1);
        let mut moves = own.into_iter().map(|(line, cars, to)| (line, cars[0], to)).collect_vec();
        let listed: HashSet<_> = moves.iter().map(|it| it.1).collect();
        for rows in of_cuts.iter().into_group_map_by(|row| &row.1).into_values() {
            let (cut, place) = (&rows[0].1, |car: &Car| self.cars[car.index()]);
            let rolls = |car: &Car| place(car).0 == pull && !listed.contains(car);
            let rolling = cut.iter().copied().filter(rolls).sorted_by_key(place).collect_vec();
            let count = if rows.len() == 1 { rolling.len().max(1) } else { rows.len() };
            // A row too many takes the first car again, which the verifier then finds at fault.
            let cars = rolling.into_iter().pad_using(count, |_| cut[0]).take(count);
            moves.extend(cars.zip(rows.iter().cycle()).map(|(car, row)| (row.0, car, row.2)));
        }
        for &(_, car, track) in moves.iter().sorted_by_key(|it| self.cars[it.1.index()]) {
            self.cars[car.index()] = (Some(track), self.clock);
            self.clock += 1;
        }
        moves.sort_by_key(|&(line, ..)| line);
        moves
    }
}

/// The track that the `rows` of one step pull. One of them is enough to name it.
fn pulled(rows: &[StepRow], tracks: &Tracks) -> Result<Option<Track>, String> {
    let find = |row: &StepRow| tracks.find(&row.pull).map_err(|cause| row.fault(cause));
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

/// `respell` gives the name of the track in a cell.
pub(super) fn implied_yard(
    rows: &[StepRow],
    consist: &Consist,
    respell: fn(&str) -> &str,
) -> Result<YardSpec, InputError> {
    let names = rows.iter().flat_map(|row| [&*row.pull, &*row.track]).unique();
    let names = names.filter(|name| !name.is_empty()).map(respell);
    let key = |name: &str| label::key(name.trim_start_matches('0'), false);
    let names = names.unique_by(|name| label::key(name, false));
    let names = names.sorted_by_cached_key(|name| (key(name).len(), key(name)));
    let tracks =
        names.map(|name| TrackSpec { name: Some(name.to_owned()), ..TrackSpec::default() });

    // A row that names no car of the train is a fault of its own, which `steps` reports.
    let cars = Cars::new(consist);
    let mut takers: HashMap<&str, &str> = HashMap::new();
    for row in rows.iter().filter(|row| !row.outbound.is_empty()) {
        if let Ok(found) = row.cars(&cars, consist) {
            takers.entry(consist.label_of(found[0])).or_insert(&row.outbound);
        }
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

/// `2` for `2.0`, as a program writes it that has taken a column for floats.
pub(super) fn without_decimals(name: &str) -> &str {
    let is_whole = |(whole, decimals): &(&str, &str)| {
        whole.parse::<u64>().is_ok() && decimals.parse() == Ok(0u8)
    };
    name.split_once(['.', ',']).filter(is_whole).map_or(name, |(whole, _)| whole)
}
