//! Tables in JSON: records in an array or one a line, and the other ways that data frames are saved.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use itertools::Itertools;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::cell::NESTED_VALUE;
use super::table::header::{Header, MOST_COLUMNS};
use super::table::{self, Source};
use super::{Context, Role, Row, Trains};
use crate::error::{quoted, some_of};
use crate::{ErrorKind, InputError};

/// Keys that only a train of the TOML shape has.
const OWN_KEYS: [&str; 4] = ["destinations", "lengths", "rules", "format"];
/// Keys with which data frames describe their records.
const FRAME_KEYS: [&str; 2] = ["schema", "index"];

/// An object's keys and values in their order.
struct Object<'a>(Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'de> Deserialize<'de> for Object<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        #[derive(Deserialize)]
        struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

        struct Entries;

        impl<'de> Visitor<'de> for Entries {
            type Value = Object<'de>;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Object<'de>, A::Error> {
                let mut entries = Vec::new();
                while let Some((Key(key), value)) = map.next_entry()? {
                    entries.push((key, value));
                }
                Ok(Object(entries))
            }
        }

        deserializer.deserialize_map(Entries)
    }
}

fn parse<'a, T: Deserialize<'a>>(json: &'a str) -> Option<T> {
    serde_json::from_str(json).ok()
}

fn is_nested(value: &RawValue) -> bool {
    value.get().starts_with(['[', '{'])
}

/// A value as a cell: text without its quotes, a number as it is written, and `null` as blank.
fn cell(value: &RawValue) -> Cow<'_, str> {
    match value.get() {
        "null" => "".into(),
        _ if is_nested(value) => NESTED_VALUE.into(),
        text if text.starts_with('"') && text.contains('\\') => {
            parse::<String>(text).unwrap_or_default().into()
        }
        text => text.trim_matches('"').into(),
    }
}

/// Records, each with its keys, and the keys beside them that are not used.
#[derive(Default)]
pub(super) struct Records<'a> {
    records: Vec<Object<'a>>,
    unused: Vec<Cow<'a, str>>,
}

impl<'a> Records<'a> {
    /// The table in `text`, if it holds one.
    pub(super) fn find(text: &'a str) -> Option<Self> {
        let Some(object) = parse::<Object>(text) else {
            let lines = || serde_json::Deserializer::from_str(text).into_iter().try_collect().ok();
            return parse(text)
                .or_else(|| under_first_row(text))
                .or_else(lines)
                .and_then(Self::new);
        };
        if object.0.iter().any(|(key, _)| OWN_KEYS.contains(&&**key)) {
            return None;
        }
        Self::split(&object).or_else(|| Self::wrapped(&object)).or_else(|| Self::columns(&object))
    }

    fn new(records: Vec<Object<'a>>) -> Option<Self> {
        // Several trains, one a line, are no table of cars.
        let is_a_train = |(key, value): &(Cow<str>, &RawValue)| {
            matches!(&**key, "cars" | "destinations") && is_nested(value)
        };
        (!records.first()?.0.iter().any(is_a_train)).then_some(Self { records, unused: Vec::new() })
    }

    /// `{"columns": [...], "data": [[...]]}`.
    fn split(object: &Object<'a>) -> Option<Self> {
        let value =
            |name: &str| object.0.iter().find(|(key, _)| key == name).map(|(_, value)| value.get());
        Self::new(with_keys(&parse::<Vec<_>>(value("columns")?)?, parse(value("data")?)?)?)
    }

    /// `{"train": "4711", "cars": [{...}]}`.
    fn wrapped(object: &Object<'a>) -> Option<Self> {
        let entries = object.0.iter().filter(|(key, _)| !FRAME_KEYS.contains(&&**key));
        let (nested, plain): (Vec<_>, Vec<_>) = entries.partition(|(_, value)| is_nested(value));
        let (_, records) = nested.into_iter().exactly_one().ok()?;
        let unused = plain.into_iter().map(|(key, _)| key.clone()).collect();
        Some(Self { unused, ..Self::new(parse(records.get())?)? })
    }

    /// `{"car": [...], "block": [...]}`, or the same with an object from index to value for each.
    fn columns(object: &Object<'a>) -> Option<Self> {
        let indexed =
            |json: &'a str| parse::<Object>(json).map(|column| column.0.into_iter().unzip());
        let column = |json: &'a str| {
            parse(json).map(|values| (Vec::new(), values)).or_else(|| indexed(json))
        };
        let columns: Vec<(Vec<_>, Vec<_>)> =
            object.0.iter().map(|(_, value)| column(value.get())).collect::<Option<_>>()?;
        let (_, rows) =
            columns.iter().map(|(index, values)| (index, values.len())).all_equal_value().ok()?;
        let has_destination =
            object.0.iter().any(|(key, _)| Role::of_cell(key) == Some(Role::Destination));
        // `{"Kiel": [1, 3], "Ulm": [2, 4]}` is a partition, and `{"cars": [1.5]}` a faulty train.
        let may_be_a_train = columns.len() == 1
            || columns.iter().all(|(index, values)| {
                index.is_empty() && values.iter().all(|it: &&RawValue| !it.get().starts_with('"'))
            });
        let record = |row: usize| {
            Object(
                object
                    .0
                    .iter()
                    .zip(&columns)
                    .map(|((key, _), (_, values))| (key.clone(), values[row]))
                    .collect(),
            )
        };
        (has_destination || !may_be_a_train).then(|| Self::new((0..rows).map(record).collect()))?
    }

    pub(super) fn read(self, context: &mut Context) -> Result<Trains, InputError> {
        let names = self
            .records
            .iter()
            .flat_map(|record| &record.0)
            .map(|(key, _)| &**key)
            .unique()
            .collect_vec();
        if names.len() > MOST_COLUMNS {
            return Err(ErrorKind::Limit
                .error(format!("the records have more than {MOST_COLUMNS} keys, the limit")));
        }
        if !self.unused.is_empty() {
            context.note(format!(
                "not used beside the records: {}",
                some_of(self.unused.iter().map(|key| quoted(key)), 6)
            ));
        }
        let columns: HashMap<_, _> = names.iter().copied().zip(0..).collect();
        let row = |(number, record): (usize, &Object<'a>)| {
            let mut cells = vec![None; names.len()];
            for (key, value) in &record.0 {
                if cells[columns[&**key]].replace(cell(value)).is_some() {
                    return Err(ErrorKind::Syntax
                        .error(format!("the key {} stands twice", quoted(key)))
                        .at(number));
                }
            }
            Ok(Row::new(number, cells.into_iter().map(Option::unwrap_or_default).collect()))
        };
        let header = Header::new(names.iter().map(|&name| name.to_owned()).collect(), 0);
        let trains = table::read(
            Vec::new(),
            header,
            (1..).zip(&self.records).map(row),
            &Source::Records,
            context,
        );
        let trains = trains.map_err(InputError::in_records)?;
        Ok(trains.into_iter().map(|train| train.map_err(InputError::in_records)).collect())
    }
}

/// `[["car", "block"], [7, "Kiel"]]`, if the first row names a destination.
fn under_first_row(text: &str) -> Option<Vec<Object<'_>>> {
    let mut rows: Vec<Vec<&RawValue>> = parse(text)?;
    let keys = (!rows.is_empty()).then(|| rows.remove(0))?;
    keys.iter()
        .any(|key| Role::of_cell(&cell(key)) == Some(Role::Destination))
        .then(|| with_keys(&keys, rows))?
}

fn with_keys<'a>(keys: &[&'a RawValue], rows: Vec<Vec<&'a RawValue>>) -> Option<Vec<Object<'a>>> {
    let record = |row: Vec<_>| {
        (row.len() == keys.len())
            .then(|| Object(keys.iter().map(|key| cell(key)).zip(row).collect()))
    };
    rows.into_iter().map(record).collect()
}
