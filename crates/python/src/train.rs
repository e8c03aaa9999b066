//! Trains from plain values, and their rules.

use std::sync::Arc;

use pyo3::prelude::*;
use tmp_planner::{Car, Destination, Family, Format, Input, Length, Note, Recipe, Values};

use crate::error::{InputError, guarded, raise, spell_notes};

/// A track capacity, a track length and lists of labels in order.
type Rules = (Option<usize>, Option<f64>, Vec<Vec<String>>);

/// For each car its number, its track, its outbound train and its note, where the cars have them.
type Texts = [Option<Vec<String>>; 4];

/// A train whose labels are text.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Consist(pub(crate) Arc<tmp_planner::Consist>);

impl Consist {
    pub(crate) fn shared(&self) -> Arc<tmp_planner::Consist> {
        Arc::clone(&self.0)
    }

    fn each_car(&self) -> impl Iterator<Item = Car> {
        (0..self.0.train().cars()).map(Car::from_index)
    }
}

#[pymethods]
impl Consist {
    /// The train, and the notes on its labels.
    #[staticmethod]
    fn from_values(
        py: Python<'_>,
        labels: Vec<String>,
        texts: Texts,
        lengths: Option<Vec<Option<f64>>>,
        file: String,
        name: Option<String>,
        exact_labels: bool,
    ) -> PyResult<(Self, Vec<String>)> {
        guarded(py, || {
            let of_car = |(car, number): (usize, _)| {
                length(number, || format!("lengths: car {car} (index {})", car - 1))
            };
            let mut values = Values::new(labels);
            values.lengths = lengths.map(|all| (1..).zip(all).map(of_car).collect()).transpose()?;
            [values.car_numbers, values.tracks, values.outbound, values.notes] = texts;
            values.exact_labels = exact_labels;
            (values.file, values.name) = (file, name);
            let (consist, notes) = tmp_planner::Consist::from_values(&values).map_err(raise)?;
            Ok((Self(consist.into()), spell_notes(&Note::on_reading(&values.file, notes))))
        })
    }

    /// The same train with `rules` added to its own.
    fn with_rules(&self, py: Python<'_>, rules: Rules) -> PyResult<Self> {
        let (capacity, track_length, orders) = rules;
        let mut input = Input::default();
        input.rules.track_length = length(track_length, || "track_length".to_owned())?;
        (input.rules.track_capacity, input.rules.orders) = (capacity, orders);
        guarded(py, || input.take([self.shared()]).one("with_rules").map(Self).map_err(raise))
    }

    /// These standing cars and then the `inbound` ones, and the notes on their labels.
    fn join(&self, py: Python<'_>, inbound: &Self) -> PyResult<(Self, Vec<String>)> {
        guarded(py, || {
            let (all, notes) = tmp_planner::Consist::join(&self.0, &inbound.0).map_err(raise)?;
            let notes = spell_notes(&Note::on_reading(all.file(), notes));
            Ok((Self(all.into()), notes))
        })
    }

    /// Fails if `format` cannot show a plan for it.
    fn admit(&self, format: &str) -> PyResult<()> {
        format.parse::<Format>().and_then(|format| format.admit(&self.0)).map_err(raise)
    }

    #[getter]
    fn file(&self) -> &str {
        self.0.file()
    }

    #[getter]
    fn name(&self) -> Option<&str> {
        self.0.name()
    }

    /// The first spelling of each destination, in order of arrival.
    fn spellings(&self) -> Vec<&str> {
        let destinations = (0..self.0.train().destinations()).map(Destination::from_index);
        destinations.map(|to| self.0.label(to)).collect()
    }

    /// For each car, the index of its destination.
    fn cars(&self) -> Vec<usize> {
        self.0.train().iter().map(|(_, to)| to.index()).collect()
    }

    /// `None` where cars go by their positions.
    fn car_numbers(&self) -> Option<Vec<String>> {
        let is_numbered = self.each_car().any(|car| self.0.car_number(car) != car.to_string());
        is_numbered.then(|| self.each_car().map(|car| self.0.car_number(car).into()).collect())
    }

    /// Each car's track, outbound train and note, or `None` where no car has one.
    fn details(&self) -> [Option<Vec<Option<&str>>>; 3] {
        use tmp_planner::Consist;
        [Consist::track_of, Consist::outbound_of, Consist::note_of].map(|detail| {
            let texts = || self.each_car().map(|car| detail(&self.0, car));
            texts().any(|text| text.is_some()).then(|| texts().collect())
        })
    }

    /// `None` where no car has one.
    fn lengths(&self) -> Option<Vec<Option<f64>>> {
        let lengths = || self.each_car().map(|car| self.0.length(car).map(number));
        lengths().any(|length| length.is_some()).then(|| lengths().collect())
    }

    fn rules(&self) -> Rules {
        let rules = self.0.rules();
        (rules.track_capacity, rules.track_length.map(number), rules.orders.clone())
    }
}

/// `number` as a length, or an error that begins with its `place`.
pub(crate) fn length(
    number: Option<f64>,
    place: impl FnOnce() -> String,
) -> PyResult<Option<Length>> {
    number.map(Length::try_from).transpose().map_err(|_| {
        let (place, number) = (place(), number.unwrap_or_default());
        InputError::new_err(format!("{place}: a length is from 1e-6 to 1e9, not {number}"))
    })
}

fn number(length: Length) -> f64 {
    length.millionths() as f64 / 1e6
}

/// A seeded train, with numbers from 1 for labels.
#[pyfunction]
pub(crate) fn generate(
    py: Python<'_>,
    family: &str,
    cars: usize,
    destinations: Option<usize>,
    seed: u64,
) -> PyResult<Consist> {
    let family =
        family.parse::<Family>().map_err(|cause| InputError::new_err(cause.to_string()))?;
    guarded(py, || {
        let consist = Recipe::new(family, cars, destinations, seed).and_then(|it| it.consist());
        Ok(Consist(consist.map_err(raise)?.into()))
    })
}
