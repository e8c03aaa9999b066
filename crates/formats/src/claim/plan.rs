//! Plans as CSV.

use tmp_core::Car;

use super::json::Header;
use super::names::Cars;
use super::table::Table;
use crate::error::{counted, quoted};
use crate::{Consist, InputError};

#[derive(Clone, Debug)]
pub(super) struct PlanRow {
    line: usize,
    position: usize,
    pub(super) track: usize,
    destination: Option<String>,
    car: Option<String>,
}

type Plans = Vec<(Header, Vec<PlanRow>)>;

/// The rows of each train, by position; `None` unless `text` has the header of a plan.
pub(super) fn read(text: &str) -> Result<Option<Plans>, InputError> {
    let Some(table) = Table::find(text, &["position", "track"]) else { return Ok(None) };
    let [position, track, destination, car] =
        table.columns(["position", "track", "destination", "car"])?;
    let mut plans = table.by_train(|row| {
        Ok(PlanRow {
            line: row.line,
            position: position.number(row)?,
            track: track.number(row)?,
            destination: destination.exists().then(|| destination.text(row).to_owned()),
            car: car.exists().then(|| car.text(row).to_owned()),
        })
    })?;
    plans.iter_mut().for_each(|(_, rows)| rows.sort_by_key(|row| row.position));
    Ok(Some(plans))
}

/// Checks that `rows` are the first cars of `consist`.
pub(super) fn check_rows(rows: &[PlanRow], consist: &Consist) -> Result<(), String> {
    let (count, cars) = (consist.train().cars(), Cars::new(consist));
    for (index, PlanRow { line, position, destination, car: number, .. }) in rows.iter().enumerate()
    {
        let car = Car::from_index(index);
        let cause = if *position < car.number() {
            "stands twice, or is not a car's".to_owned()
        } else if index >= count {
            format!("is past the train's {}", counted(count, "car"))
        } else if *position > car.number() {
            let named = consist.name_cars(&[car]);
            return Err(format!("there is no row for position {car}, {named}"));
        } else if let Some(cell) = number.as_deref().filter(|cell| !cars.has_number(car, cell)) {
            format!("is car {}, not {}", quoted(&consist.car_number(car)), quoted(cell))
        } else if let Some(cell) = destination.as_deref().filter(|cell| !cars.goes_to(car, cell)) {
            format!("goes to {}, not {}", quoted(consist.label_of(car)), quoted(cell))
        } else {
            continue;
        };
        return Err(format!("line {line}: position {position} {cause}"));
    }
    Ok(())
}
