//! The format of Falsafain and Tamannaei's benchmark: `n = 50`, `t = 11`, `Inbound Train:`, and
//! then a line such as `1 -> 6` for each car.

use tmp_core::{Train, TrainError};

use super::Context;
use crate::builder::Entry;
use crate::error::{counted, quoted};
use crate::label::is_blank;
use crate::{Consist, ErrorKind, InputError};

pub(super) fn read(text: &str, context: &mut Context) -> Result<Consist, InputError> {
    let mut builder = context.builder();
    // Each with its line.
    let (mut cars, mut destinations) = (None, None);
    let (mut found, mut last) = (0, 1);
    for (number, line) in (1..).zip(text.lines().map(str::trim)) {
        let syntax = |wanted: &str| {
            ErrorKind::Syntax.error(format!("expected {wanted}, found {}", quoted(line))).at(number)
        };
        if is_blank(line)
            || line.starts_with('#')
            || found == 0 && line.to_lowercase().starts_with("inbound")
        {
            continue;
        }
        last = number;
        if let Some((car, label)) = line.split_once("->") {
            found += 1;
            if car.trim().parse() != Ok(found) || is_blank(label) || label.contains("->") {
                return Err(syntax(&format!("\"{found} -> destination\"")));
            }
            builder.push(label.trim(), Entry::default()).map_err(|error| error.at(number))?;
            continue;
        }
        let (size, value) =
            match line.split_once('=').map(|(key, value)| (key.trim(), value.trim())) {
                Some(("n", value)) if cars.is_none() => (&mut cars, value),
                Some(("t", value)) if destinations.is_none() => (&mut destinations, value),
                _ => return Err(syntax(&format!("\"{} -> destination\"", found + 1))),
            };
        let value: usize = value.parse().map_err(|_| syntax("a whole number"))?;
        if value > Train::MAX_CARS {
            return Err(ErrorKind::Limit.error(TrainError::TooLong.to_string()).at(number));
        }
        *size = Some((value, number));
    }

    let mismatch = |(declared, line): (usize, usize), noun: &str, held: usize| {
        ErrorKind::Value
            .error(format!("the file declares {} and holds {held}", counted(declared, noun)))
            .at(line)
    };
    let cars =
        cars.ok_or_else(|| ErrorKind::Syntax.error("there is no line \"n = cars\"").at(last))?;
    if cars.0 != found {
        return Err(mismatch(cars, "car", found));
    }
    let consist = builder.finish(&mut context.notes)?;
    let held = consist.train().destinations();
    match destinations {
        Some(declared) if declared.0 < held => return Err(mismatch(declared, "destination", held)),
        Some((declared, _)) if declared > held => {
            context.notes.push(
                format!("the file declares {declared} destinations, and only {held} have cars")
                    .into(),
            );
        }
        _ => {}
    }
    Ok(consist)
}
