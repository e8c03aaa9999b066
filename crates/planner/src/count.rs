//! How many orders of the destinations fit.

use std::io::{self, Write};
use std::time::Instant;

use serde::{Serialize, Serializer};
use tmp_formats::Consist;

use crate::{Error, Method, PlainFormat, Planner};

/// The result of [`Planner::count`].
#[derive(Clone, Debug, Serialize)]
pub struct Counts {
    format: u32,
    file: String,
    train: Option<String>,
    cars: usize,
    destinations: usize,
    counts: Vec<Count>,
    method: String,
    seconds: f64,
    /// Whether one number of tracks was asked for, and not each.
    #[serde(skip)]
    is_single: bool,
}

/// The orders that fit one number of tracks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Count {
    /// The number of tracks.
    pub tracks: usize,
    /// The number of orders.
    #[serde(serialize_with = "in_digits")]
    pub orders: u128,
}

/// As a string, since many JSON parsers round a number past 2⁵³.
fn in_digits<S: Serializer>(number: &u128, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(number)
}

impl Planner {
    /// Counts the orders that fit `tracks` tracks, or each number from 1 to one a destination.
    /// [`Method::Auto`] counts by [`Method::InclusionExclusion`].
    ///
    /// # Errors
    /// With more than 34 destinations, with rules, with a method that cannot count, or when stopped.
    pub fn count(&self, consist: &Consist, tracks: Option<usize>) -> Result<Counts, Error> {
        Error::refuse_rules(consist, "count")?;
        let method = match self.method {
            Method::Auto | Method::InclusionExclusion => Method::InclusionExclusion,
            Method::Paper => Method::Paper,
            other => return Err(Error::CannotCount(other)),
        };
        let (train, options) = (consist.train(), self.clone().method(method).options());
        let started = Instant::now();
        let counts = match tracks {
            Some(tracks) => tmp_core::count(train, tracks, &options).map(|one| vec![(tracks, one)]),
            None => tmp_core::count_all(train, &options).map(|all| (1..).zip(all).collect()),
        };
        let counts = counts.map_err(|error| Error::of_solver(consist, error))?;
        Ok(Counts {
            format: 1,
            file: consist.file().to_owned(),
            train: consist.name().map(str::to_owned),
            cars: train.cars(),
            destinations: train.destinations(),
            counts: counts.into_iter().map(|(tracks, orders)| Count { tracks, orders }).collect(),
            method: method.to_string(),
            seconds: started.elapsed().as_secs_f64(),
            is_single: tracks.is_some(),
        })
    }
}

impl Counts {
    /// One count for each number of tracks that was asked for, in ascending order.
    pub fn counts(&self) -> &[Count] {
        &self.counts
    }

    /// Writes them. As text, the count for one number of tracks is the bare number.
    pub fn write(&self, mut out: impl Write, format: PlainFormat) -> io::Result<()> {
        match format {
            PlainFormat::Json => writeln!(out, "{}", serde_json::to_string(self)?),
            PlainFormat::Text if self.is_single => writeln!(out, "{}", self.counts[0].orders),
            PlainFormat::Text => {
                writeln!(out, "Tracks  Orders")?;
                let row = |count: &Count| writeln!(out, "{:>6}  {}", count.tracks, count.orders);
                self.counts.iter().try_for_each(row)
            }
        }
    }
}
