//! Plans read back from JSON or CSV, for a verifier to judge.

use std::collections::HashMap;

use serde::Deserialize;
use serde_json::value::RawValue;
use tmp_core::Car;

use crate::error::{counted, quoted};
use crate::read::{Row, is_workbook, json_error, simplify};
use crate::shunting::ScheduleClaim;
use crate::stored::{find_header, number_in};
use crate::write::{defuse, train_cell};
use crate::{Consist, ErrorKind, InputError, Status, YardRules, decode, label};

/// What a plan file says about one train. Nothing in it has been checked.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(expecting = "a plan, as an object")]
#[non_exhaustive]
pub struct Claim {
    format: Option<u32>,
    /// The path of the train's file.
    pub file: Option<String>,
    /// The train's name.
    pub train: Option<String>,
    /// Its number of cars.
    pub cars: Option<usize>,
    /// Its number of destinations.
    pub destinations: Option<usize>,
    /// `optimal`, `feasible`, `infeasible` or `unknown`.
    pub status: Option<String>,
    /// The tracks that the plan uses.
    pub tracks: Option<usize>,
    /// The bound.
    pub lower_bound: Option<usize>,
    /// The number of tracks that was to be decided.
    pub tracks_asked: Option<usize>,
    /// The track of each car, in arrival order.
    pub assignment: Option<Vec<usize>>,
    /// The destinations as they leave.
    pub order: Option<Vec<String>>,
    /// The rules that the plan was made under.
    pub rules: Option<YardRules>,
    certificate: Option<Box<RawValue>>,
    /// The rest, if it is a schedule of pulls. Only [`read_claims`](crate::shunting::read_claims)
    /// reads those.
    #[serde(skip)]
    pub schedule: Option<Box<ScheduleClaim>>,
    /// The rows of a CSV plan, by position.
    #[serde(skip)]
    rows: Vec<PlanRow>,
}

#[derive(Clone, Debug)]
struct PlanRow {
    line: usize,
    position: usize,
    track: usize,
    destination: Option<String>,
    car: Option<String>,
}

impl Claim {
    /// The certificate as JSON text.
    pub fn certificate(&self) -> Option<&str> {
        self.certificate.as_deref().map(RawValue::get)
    }

    /// What its `status` stands for, in any letter case; `None` if it has none, or another word.
    pub fn stated_status(&self) -> Option<Status> {
        let word = self.status.as_deref()?.trim();
        [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown]
            .into_iter()
            .find(|status| word.eq_ignore_ascii_case(&status.to_string()))
    }

    /// Whether its train name is that of `consist`, as JSON or CSV writes it.
    pub fn names(&self, consist: &Consist) -> bool {
        let written = |with_file| train_cell(consist, with_file);
        let name = self.train.as_deref().unwrap_or("");
        same_cell(&written(false), name) || same_cell(&written(true), name)
    }

    /// The path in its `train`, if that is a path and the name of `consist`, as in a CSV plan for
    /// several files.
    pub fn file_in_train_cell(&self, consist: &Consist) -> Option<&str> {
        let cell = self.train.as_deref().filter(|_| self.file.is_none())?;
        match consist.name() {
            Some(name) => cell.strip_suffix(name)?.strip_suffix(", train "),
            None => Some(cell),
        }
    }

    /// Why the rows of a CSV plan are not the cars of `consist`, if they are not.
    pub fn mismatch(&self, consist: &Consist) -> Option<String> {
        let cars = consist.train().cars();
        for (index, row) in self.rows.iter().enumerate() {
            let (car, line) = (Car::from_index(index), row.line);
            if row.position < car.number() {
                return Some(format!(
                    "line {line}: position {} stands twice, or is not a car's",
                    row.position
                ));
            } else if index >= cars {
                return Some(format!(
                    "line {line}: position {} is past the train's {}",
                    row.position,
                    counted(cars, "car")
                ));
            } else if row.position > car.number() {
                return Some(format!(
                    "there is no row for position {car}, {}",
                    consist.name_cars(&[car])
                ));
            }
            let (label, number) = (consist.label_of(car), consist.car_number(car));
            // A spreadsheet saves a long number as 3.18E+11.
            if let Some(written) = row
                .car
                .as_deref()
                .filter(|written| !written.contains("E+") && !same_cell(&number, written))
            {
                return Some(format!(
                    "line {line}: position {car} is car {}, not {}",
                    quoted(&number),
                    quoted(written)
                ));
            }
            if let Some(written) =
                row.destination.as_deref().filter(|written| !same_cell(label, written))
            {
                return Some(format!(
                    "line {line}: position {car} goes to {}, not {}",
                    quoted(label),
                    quoted(written)
                ));
            }
        }
        None
    }
}

/// Whether `theirs` is `ours`, perhaps after a trip through a spreadsheet, which drops leading zeros.
pub(crate) fn same_cell(ours: &str, theirs: &str) -> bool {
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok();
    ours == theirs
        || label::key(&defuse(ours), false) == label::key(theirs, false)
        || label::key(ours, false) == label::key(theirs, false)
        || number(ours).is_some_and(|n| Some(n) == number(theirs))
}

/// Reads what `tmp solve` wrote as JSON or as CSV.
///
/// # Errors
/// If it is neither.
pub fn read_plans(file: &str, bytes: &[u8]) -> Result<Vec<Claim>, InputError> {
    if is_workbook(bytes) {
        return Err(ErrorKind::Encoding
            .error("a plan or a schedule is read from JSON or CSV; save this sheet as CSV")
            .in_file(file));
    }
    let text = decode(file, bytes)?;
    let claims = match text.trim_start().bytes().next() {
        Some(b'{') => serde_json::Deserializer::from_str(&text)
            .into_iter()
            .collect::<Result<_, _>>()
            .map_err(|e| json_error(&e)),
        Some(b'[') => serde_json::from_str(&text).map_err(|error| json_error(&error)),
        _ => read_csv(&text),
    };
    claims.and_then(check).map_err(|error| error.in_file(file))
}

fn check(claims: Vec<Claim>) -> Result<Vec<Claim>, InputError> {
    if claims.is_empty() {
        return Err(ErrorKind::Empty.error("there is no plan"));
    }
    for (number, claim) in (1..).zip(&claims) {
        if let Some(format) = claim.format.filter(|&format| format != 1) {
            return Err(ErrorKind::Value
                .error(format!("plan {number} has format {format}; this release reads format 1")));
        }
        if claim.assignment.is_none() && claim.lower_bound.is_none() {
            return Err(ErrorKind::Value
                .error(format!("plan {number} has neither `assignment` nor `lower_bound`")));
        }
    }
    Ok(claims)
}

fn read_csv(text: &str) -> Result<Vec<Claim>, InputError> {
    let column =
        |header: &Row, name: &str| header.cells.iter().position(|cell| simplify(cell) == name);
    let columns = |row: &Row| {
        let optional = ["train", "destination", "car"].map(|name| column(row, name));
        Some((column(row, "position")?, column(row, "track")?, optional))
    };
    let cause = "expected JSON, or CSV with the columns position and track for a plan, or step, \
                 pull, car and track for a schedule";
    let ((position, track, [train, destination, car]), rows) =
        find_header(text, columns).ok_or_else(|| ErrorKind::Syntax.error(cause))?;

    let (mut claims, mut index) = (Vec::<Claim>::new(), HashMap::new());
    for row in rows {
        let row = row?;
        let name = train.map_or("", |column| row.cell(column).trim());
        let claim = *index.entry(name.to_owned()).or_insert(claims.len());
        if claim == claims.len() {
            claims.push(Claim {
                train: (!name.is_empty()).then(|| name.to_owned()),
                ..Claim::default()
            });
        }
        claims[claim].rows.push(PlanRow {
            line: row.line,
            position: number_in(&row, position, "position")?,
            track: number_in(&row, track, "track")?,
            destination: destination.map(|column| row.cell(column).to_owned()),
            car: car.map(|column| row.cell(column).to_owned()),
        });
    }
    for claim in &mut claims {
        claim.rows.sort_by_key(|row| row.position);
        claim.assignment = Some(claim.rows.iter().map(|row| row.track).collect());
    }
    Ok(claims)
}
