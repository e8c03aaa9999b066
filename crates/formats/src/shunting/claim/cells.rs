//! Finding the car or the track that a cell names, perhaps after a trip through a spreadsheet.

use std::collections::HashMap;

use itertools::Itertools;
use tmp_core::{Car, Track};

use crate::error::{quoted, some_of};
use crate::shunting::YardSpec;
use crate::write::defuse;
use crate::{Consist, label};

/// What is left of a name once it has been defused, and a spreadsheet has dropped leading zeros.
pub(super) fn key(name: &str) -> String {
    let key = label::key(name.trim_start_matches('\''), false).replace(',', ".");
    match key.parse::<f64>() {
        Ok(_) if key.contains('.') => key.trim_matches('0').trim_end_matches('.').to_owned(),
        Ok(_) => key.trim_start_matches('0').to_owned(),
        Err(_) => key,
    }
}

/// Of `found`, those whose name is spelled as `cell` is, if there are any.
fn prefer_exact<T: Copy, N: AsRef<str>>(found: &[T], cell: &str, name: impl Fn(T) -> N) -> Vec<T> {
    let exact =
        found.iter().copied().filter(|&one| defuse(name(one).as_ref()) == cell).collect_vec();
    if exact.is_empty() { found.to_vec() } else { exact }
}

pub(super) struct Tracks<'a> {
    yard: &'a YardSpec,
    by_key: HashMap<String, Vec<Track>>,
}

impl<'a> Tracks<'a> {
    pub(super) fn new(yard: &'a YardSpec) -> Self {
        Self { yard, by_key: yard.each_track().into_group_map_by(|&at| key(&yard.track_name(at))) }
    }

    pub(super) fn find(&self, cell: &str) -> Result<Track, String> {
        let found = self.by_key.get(&key(cell)).map_or(&[][..], Vec::as_slice);
        let name = |track| self.yard.track_name(track);
        match prefer_exact(found, cell, name)[..] {
            [track] => Ok(track),
            [] => Err(format!(
                "the yard has no track {}; it has {}",
                quoted(cell),
                some_of(self.yard.each_track().map(name), 12)
            )),
            _ => Err(format!("{} can be more than one track", quoted(cell))),
        }
    }
}

pub(super) struct Cars<'a> {
    consist: &'a Consist,
    by_key: HashMap<String, Vec<Car>>,
}

impl<'a> Cars<'a> {
    pub(super) fn new(consist: &'a Consist) -> Self {
        let cars = consist.train().iter().map(|(car, _)| car);
        Self { consist, by_key: cars.into_group_map_by(|&car| key(&consist.car_number(car))) }
    }

    /// The car with the number in `cell`. Its `position` in the inbound train settles any doubt.
    pub(super) fn find(&self, cell: &str, position: Option<usize>) -> Result<Car, String> {
        let number = |car| self.consist.car_number(car);
        let placed = position.and_then(Car::from_number);
        let placed = placed.filter(|car| car.index() < self.consist.train().cars());
        // A spreadsheet saves a long number as 3.18E+11.
        let is_illegible = cell.is_empty() || cell.contains("E+");
        if let Some(car) = placed.filter(|&car| is_illegible || key(&number(car)) == key(cell)) {
            return Ok(car);
        }
        let found = self.by_key.get(&key(cell)).filter(|_| !cell.is_empty());
        match (&prefer_exact(found.map_or(&[], Vec::as_slice), cell, number)[..], position) {
            ([], _) if cell.is_empty() => Err("it names no car".to_owned()),
            ([], _) => Err(format!("the train has no car {}", quoted(cell))),
            (&[car], None) => Ok(car),
            (&[car], Some(position)) => {
                Err(format!("car {} arrives at position {car}, not {position}", quoted(cell)))
            }
            (cars, _) => Err(format!(
                "{} cars have the number {}, and inbound_position must say which it is: {}",
                cars.len(),
                quoted(cell),
                some_of(cars, 12)
            )),
        }
    }
}
