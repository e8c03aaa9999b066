//! Finding the car or the track that a file names, perhaps after a trip through a spreadsheet.
//!
//! A spreadsheet respells what looks like a number. That is forgiven only where the cell can mean
//! nothing else.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use itertools::Itertools;
use tmp_core::{Car, Track};

use crate::error::{quoted, some_of};
use crate::shunting::YardSpec;
use crate::write::defuse;
use crate::{Consist, label, printable};

/// The most names that a message lists.
const MOST_NAMED: usize = 12;

/// Ever looser forms of `name`: as our CSV has it, without case or spacing, and as a number.
fn forms(name: &str) -> impl Iterator<Item = (usize, String)> + use<> {
    let written = defuse(name).trim().to_owned();
    let folded = printable(&label::key(name.trim().trim_start_matches('\''), false)).into_owned();
    // A long number would lose digits as a float.
    let whole = folded.parse::<u128>().ok().map(|number| number.to_string());
    let number = whole.or_else(|| Some(value(&folded)?.to_string()));
    [written, folded].into_iter().chain(number).enumerate()
}

fn value(text: &str) -> Option<f64> {
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

/// Whether a spreadsheet could have made one of the other.
pub(super) fn are_alike(ours: &str, theirs: &str) -> bool {
    forms(ours).zip(forms(theirs)).any(|(ours, theirs)| ours == theirs)
}

/// Whether `cell` is `number` as a spreadsheet rounds one of twelve digits or more: 3.18E+11.
fn is_rounded(number: &str, cell: &str) -> bool {
    let rounds = || {
        let (digits, exponent) = cell.split_once("E+")?;
        let exponent = exponent.parse::<i32>().ok().filter(|&exponent| exponent >= 11)?;
        let decimals = digits.get(2..).map_or(0, str::len).try_into().ok()?;
        let last_place = 10f64.powi(exponent.checked_sub(decimals)?);
        Some((value(number)? - value(cell)?).abs() <= last_place / 2.0)
    };
    rounds().unwrap_or(false)
}

/// Things by the forms of their names.
struct Names<T>(HashMap<(usize, String), Vec<T>>);

impl<T: Copy + PartialEq> Names<T> {
    fn new<N: AsRef<str>>(named: impl Iterator<Item = (N, T)>) -> Self {
        let entries = |(name, it): (N, T)| forms(name.as_ref()).map(move |form| (form, it));
        Self(named.flat_map(entries).into_group_map())
    }

    /// Those whose names are most like `cell`.
    fn find(&self, cell: &str) -> &[T] {
        forms(cell).find_map(|form| self.0.get(&form)).map_or(&[], Vec::as_slice)
    }

    /// Whether `cell` means `name`, which is that of `it`, and no other name.
    fn means(&self, cell: &str, name: &str, it: T) -> bool {
        self.find(cell).contains(&it) && self.find(cell) == self.find(name)
    }
}

pub(super) struct Tracks<'a> {
    yard: &'a YardSpec,
    names: Names<Track>,
}

impl<'a> Tracks<'a> {
    pub(super) fn new(yard: &'a YardSpec) -> Self {
        Self { yard, names: Names::new(yard.each_track().map(|it| (yard.track_name(it), it))) }
    }

    pub(super) fn find(&self, cell: &str) -> Result<Track, String> {
        match self.names.find(cell) {
            &[track] => Ok(track),
            [] => Err(self.lacks(cell)),
            _ => Err(format!("{} can be more than one track", quoted(cell))),
        }
    }

    fn lacks(&self, name: &str) -> String {
        let all = self.yard.each_track().map(|track| self.yard.track_name(track));
        format!("the yard has no track {}; it has {}", quoted(name), some_of(all, MOST_NAMED))
    }

    /// From the number of a track in the `recorded` yard to its number in this one. A track that
    /// has a name in both goes by that name, and any other by its place.
    pub(super) fn renumbering(
        &self,
        recorded: Option<&'a YardSpec>,
    ) -> impl Fn(usize) -> Result<usize, String> {
        let has_name = |index: usize| self.yard.tracks().get(index).map(|it| it.name.is_some());
        let find_track = self.yard.track_finder();
        let namesake = |name| find_track(name).filter(|it| has_name(it.index()) == Some(true));
        let tracks = recorded.map_or(&[][..], YardSpec::tracks);
        let namesakes = tracks.iter().map(|it| it.name.as_deref().and_then(namesake)).collect_vec();
        let taken: HashSet<_> = namesakes.iter().flatten().copied().collect();
        move |number| {
            let Some(track) = Track::from_number(number) else { return Ok(number) };
            let name = tracks.get(track.index()).and_then(|it| it.name.as_deref());
            match (namesakes.get(track.index()).copied().flatten(), name) {
                (Some(namesake), _) => Ok(namesake.number()),
                (None, Some(name)) if has_name(track.index()) == Some(true) => {
                    Err(self.lacks(name))
                }
                (None, None) if taken.contains(&track) => Err(self.lacks(&number.to_string())),
                (None, _) => Ok(number),
            }
        }
    }
}

/// The cars of a train by their numbers, and their destinations by label. Each index is made when
/// a cell first differs from what we would have written.
pub(super) struct Cars<'a> {
    consist: &'a Consist,
    numbers: OnceCell<Names<Car>>,
    cuts: OnceCell<Names<Car>>,
    labels: OnceCell<Names<usize>>,
}

/// The number that the input has for a car of a cut, which we call `7 (1 of 3)`.
fn number_of_cut(number: &str) -> Option<&str> {
    let (cut, place) = number.strip_suffix(')')?.rsplit_once(" (")?;
    let (place, count) = place.split_once(" of ")?;
    place.parse::<usize>().and(count.parse::<usize>()).is_ok().then_some(cut)
}

/// The number of a car such as `BNSF 1401` without its initial, as stored plans can have it.
fn without_initial(number: &str) -> Option<&str> {
    let (initial, rest) = number.split_once(' ')?;
    initial.chars().all(char::is_alphabetic).then_some(rest)
}

impl<'a> Cars<'a> {
    pub(super) fn new(consist: &'a Consist) -> Self {
        Self { consist, numbers: OnceCell::new(), cuts: OnceCell::new(), labels: OnceCell::new() }
    }

    fn numbered(&self) -> impl Iterator<Item = (Cow<'a, str>, Car)> {
        self.consist.train().iter().map(|(car, _)| (self.consist.car_number(car), car))
    }

    fn numbers(&self) -> &Names<Car> {
        self.numbers.get_or_init(|| Names::new(self.numbered()))
    }

    fn cuts(&self) -> &Names<Car> {
        let of_cut = |(number, car): (Cow<str>, _)| Some((number_of_cut(&number)?.to_owned(), car));
        self.cuts.get_or_init(|| Names::new(self.numbered().filter_map(of_cut)))
    }

    /// Whether `cell` has the number of `car`, or that of its cut.
    pub(super) fn has_number(&self, car: Car, cell: &str) -> bool {
        let number = self.consist.car_number(car);
        let cut = number_of_cut(&number);
        number == cell
            || self.numbers().means(cell, &number, car)
            || cut.is_some_and(|cut| self.cuts().means(cell, cut, car))
            || without_initial(&number) == Some(cell) && self.numbers().find(cell).is_empty()
            || is_rounded(cut.unwrap_or(&number), cell)
    }

    pub(super) fn goes_to(&self, car: Car, cell: &str) -> bool {
        let (label, to) = (self.consist.label_of(car), self.consist.train().destination_of(car));
        let labels = || Names::new(self.consist.labels().iter().zip(0..));
        label == cell || self.labels.get_or_init(labels).means(cell, label, to.index())
    }

    /// The car with the number in `cell`, or the cars of the cut that has it. A `position` in the
    /// train settles any doubt.
    pub(super) fn find(&self, cell: &str, position: Option<usize>) -> Result<Vec<Car>, String> {
        let placed = position.and_then(Car::from_number);
        let placed = placed.filter(|car| car.index() < self.consist.train().cars());
        if let Some(car) = placed.filter(|&car| cell.is_empty() || self.has_number(car, cell)) {
            return Ok(vec![car]);
        }
        match (self.numbers().find(cell), self.cuts().find(cell), position) {
            _ if cell.is_empty() => Err("it names no car".to_owned()),
            ([], [], _) => Err(format!("the train has no car {}", quoted(cell))),
            (cars @ [_], [], None) | ([], cars, None) => Ok(cars.to_vec()),
            ([car], [], Some(position)) | ([], [car, ..], Some(position)) => {
                Err(format!("car {} arrives at position {car}, not {position}", quoted(cell)))
            }
            (cars, of_cuts, _) => Err(format!(
                "{} cars have the number {}, and inbound_position must say which it is: {}",
                cars.len() + of_cuts.len(),
                quoted(cell),
                some_of(cars.iter().chain(of_cuts), MOST_NAMED)
            )),
        }
    }
}
