//! What the JSON of every kind of answer shares.

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::value::RawValue;

use crate::read::json_error;
use crate::{ErrorKind, InputError, YardRules};

/// The `kind` of an answer, which is the command that gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ClaimKind {
    /// A plan for one hump.
    Solve,
    /// A schedule of pulls.
    Shunt,
    /// The moves of a flat yard.
    Switch,
}

impl ClaimKind {
    /// What messages call one such answer.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Solve => "plan",
            Self::Shunt => "schedule",
            Self::Switch => "plan of moves",
        }
    }
}

/// The fields of every kind.
#[derive(Default, Deserialize)]
#[serde(expecting = "a plan or a schedule, as an object")]
pub(super) struct Header {
    format: Option<u32>,
    kind: Option<ClaimKind>,
    pub(super) file: Option<String>,
    pub(super) train: Option<String>,
    pub(super) cars: Option<usize>,
    pub(super) standing: Option<usize>,
    pub(super) destinations: Option<usize>,
    pub(super) status: Option<String>,
    pub(super) rules: Option<YardRules>,
}

impl Header {
    /// That of a CSV file, which has only the `name` of the train, if that.
    pub(super) fn of_train(name: String) -> Self {
        Self { train: Some(name).filter(|name| !name.is_empty()), ..Self::default() }
    }

    fn check(&self, kind: ClaimKind) -> Result<(), String> {
        match (self.format, self.kind) {
            (Some(format @ (0 | 2..)), _) => {
                Err(format!("has format {format}; this release reads format 1"))
            }
            (_, Some(other)) if other != kind => Err(format!("is a {}", other.noun())),
            _ => Ok(()),
        }
    }
}

/// The kind of the first object. Where none is stated, as in older files, its shape tells.
pub(super) fn kind_of(text: &str) -> ClaimKind {
    #[derive(Default, Deserialize)]
    struct Signs {
        kind: Option<ClaimKind>,
        steps: Option<Box<RawValue>>,
        minimize: Option<IgnoredAny>,
        lower_bound: Option<Box<RawValue>>,
    }
    // Whatever is wrong with the text shows when it is read in full.
    let first = objects(text, 1).ok().and_then(|all| all.into_iter().next());
    let Signs { kind, steps, minimize, lower_bound } = first.unwrap_or_default();
    let has_two_bounds = lower_bound.is_some_and(|bound| bound.get().starts_with('{'));
    let has_moves = steps.as_ref().is_some_and(|steps| steps.get().contains("\"push\""));
    kind.unwrap_or(if has_moves || minimize.is_some() {
        ClaimKind::Switch
    } else if steps.is_some() || has_two_bounds {
        ClaimKind::Shunt
    } else {
        ClaimKind::Solve
    })
}

/// Reads each object as a header and as a `Body`, and has `join` make one claim of them or say
/// what is wrong.
pub(super) fn read<Body: DeserializeOwned, Claim>(
    text: &str,
    kind: ClaimKind,
    join: impl Fn(Header, Body) -> Result<Claim, String>,
) -> Result<Vec<Claim>, InputError> {
    let refuse =
        |number, cause| ErrorKind::Value.error(format!("{} {number} {cause}", kind.noun()));
    // A later format or another kind may have another body, so the headers come first.
    let headers = objects::<Header>(text, usize::MAX)?;
    for (number, header) in (1usize..).zip(&headers) {
        header.check(kind).map_err(|cause| refuse(number, cause))?;
    }
    let claim = |(number, (header, body))| join(header, body).map_err(|it| refuse(number, it));
    (1..).zip(headers.into_iter().zip(objects(text, usize::MAX)?)).map(claim).collect()
}

/// The objects of an array, or at `most` that many of those that follow one another.
fn objects<T: DeserializeOwned>(text: &str, most: usize) -> Result<Vec<T>, InputError> {
    match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text),
        false => serde_json::Deserializer::from_str(text).into_iter().take(most).collect(),
    }
    .map_err(|error| json_error(&error))
}
