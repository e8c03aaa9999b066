//! Trains in TOML and JSON.
//!
//! Faults are raised while deserialising, so that the parser can say on which line they are.

use std::collections::{BTreeMap, HashSet};
use std::fmt;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use tmp_core::{Train, TrainError};

use super::{Context, Reason};
use crate::builder::Entry;
use crate::error::{counted, in_plain_words, quoted};
use crate::label::{Label, is_blank};
use crate::{Consist, ErrorKind, InputError, Length, Message, Setting, YardRules};

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Shape {
    format: Option<u32>,
    name: Option<Label>,
    cars: Option<Vec<Label>>,
    destinations: Option<Partition>,
    lengths: Option<Vec<Length>>,
    rules: YardRules,
}

pub(super) fn read_toml(text: &str, context: &mut Context) -> Result<Consist, InputError> {
    check_size(text)?;
    let shape = toml::from_str(text).map_err(|error| {
        let before = &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
        ErrorKind::Syntax
            .error(in_plain_words(error.message()))
            .at(1 + before.iter().filter(|&&byte| byte == b'\n').count())
    })?;
    build(shape, text, context)
}

pub(super) fn read_json(text: &str, context: &mut Context) -> Result<Consist, InputError> {
    check_size(text)?;
    let shape = match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text).map(|cars| Shape { cars, ..Shape::default() }),
        false => serde_json::from_str(text),
    };
    build(shape.map_err(|error| json_error(&error))?, text, context)
}

pub fn json_error(error: &serde_json::Error) -> InputError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    ErrorKind::Syntax
        .error(format!("{} (column {})", in_plain_words(cause), error.column()))
        .at(error.line().max(1))
}

/// The fault of a train's `text` that is no JSON at all.
pub(super) fn json_syntax_error(text: &str) -> Option<InputError> {
    let error = json_error(&serde_json::from_str::<IgnoredAny>(text).err()?);
    let hint = Message::from("; the file was taken for JSON, and if it is not, give ");
    Some(error.with_hint(hint.setting(Setting::InputFormat)))
}

/// A parser holds every value at once, so a hopeless file is refused before it starts.
fn check_size(text: &str) -> Result<(), InputError> {
    if text.bytes().filter(|byte| matches!(byte, b',' | b'=' | b'[')).count() > 5 * Train::MAX_CARS
    {
        return Err(ErrorKind::Limit.error(TrainError::TooLong.to_string()));
    }
    Ok(())
}

fn build(shape: Shape, text: &str, context: &mut Context) -> Result<Consist, InputError> {
    let line_of = |key: &str| {
        1 + text
            .lines()
            .position(|line| !line.trim_start().starts_with('#') && line.contains(key))
            .unwrap_or(0)
    };
    let fault = |key: &str, cause: Message| Err(ErrorKind::Value.error(cause).at(line_of(key)));
    if let Some(format) = shape.format.filter(|&format| format != 1) {
        return fault(
            "format",
            format!("format {format} is from a later release; this one reads format 1").into(),
        );
    }
    let labels: Vec<&str> = match (&shape.cars, &shape.destinations) {
        (Some(cars), None) => cars.iter().map(|label| &*label.0).collect(),
        (None, Some(partition)) => {
            partition.cars.values().map(|&index| &*partition.labels[index]).collect()
        }
        (Some(_), Some(_)) => {
            return fault("destinations", "give `cars` or `destinations`, not both".into());
        }
        (None, None) => {
            return Err(ErrorKind::Empty.error("there is neither `cars` nor `destinations`"));
        }
    };
    let lengths = shape.lengths.unwrap_or_default();
    if !lengths.is_empty() && lengths.len() != labels.len() {
        let (lengths, cars) = (counted(lengths.len(), "length"), counted(labels.len(), "car"));
        return fault("lengths", format!("`lengths` has {lengths} for {cars}").into());
    }
    let mut builder = context.builder();
    for (index, label) in labels.into_iter().enumerate() {
        if !is_blank(label) {
            builder
                .push(label, Entry { length: lengths.get(index).copied(), ..Entry::default() })?;
        } else if context.options.skip_blank {
            context.leave_out(index + 1, Reason::Blank, "");
        } else {
            let key = if shape.cars.is_some() { "\"\"" } else { "destinations" };
            return fault(
                key,
                Message::from(format!("the destination of car {} is blank; ", index + 1))
                    .setting(Setting::SkipBlank)
                    .text(" leaves it out"),
            );
        }
    }
    let mut consist = builder.finish(&mut context.notes)?;
    shape
        .rules
        .check_names("", std::slice::from_ref(&consist))
        .map_err(|error| error.at(line_of("order")))?;
    context.account_for(&mut consist, None);
    consist.add_rules(&shape.rules);
    consist.name = shape.name.map(|name| name.0);
    Ok(consist)
}

/// The paper's form: the cars of each destination, which together are 1 to n.
#[derive(Default)]
struct Partition {
    labels: Vec<String>,
    /// For each car, the index of its label.
    cars: BTreeMap<u64, usize>,
}

impl<'de> Deserialize<'de> for Partition {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Partition {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a table with the cars of each destination")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        let mut seen = HashSet::new();
        while let Some(label) = map.next_key::<String>()? {
            if !seen.insert(label.clone()) {
                return Err(de::Error::custom(format!(
                    "destination {} stands twice",
                    quoted(&label)
                )));
            }
            self.labels.push(label);
            map.next_value_seed(Block(&mut self))?;
        }
        match (1..).zip(self.cars.keys()).find(|&(expected, &car)| car != expected) {
            Some((missing, next)) => Err(de::Error::custom(format!(
                "car {missing} is missing: it has no destination, though car {next} has"
            ))),
            None => Ok(self),
        }
    }
}

/// The cars of the partition's last label.
struct Block<'a>(&'a mut Partition);

impl<'de> DeserializeSeed<'de> for Block<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_seq(self)
    }
}

impl<'de> Visitor<'de> for Block<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a list of cars, counting from 1")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        let Partition { labels, cars } = self.0;
        let this = labels.len() - 1;
        while let Some(car) = list.next_element::<u64>()? {
            if car == 0 {
                return Err(de::Error::custom("there is no car 0: cars count from 1"));
            }
            if let Some(other) = cars.insert(car, this) {
                let (first, second) = (quoted(&labels[other]), quoted(&labels[this]));
                return Err(de::Error::custom(format!(
                    "car {car} has two destinations: {first} and {second}"
                )));
            }
        }
        Ok(())
    }
}
