//! The `[[yards]]` tables of a set's spec.

use itertools::iproduct;
use serde::Deserialize;

use super::{BlockOrder, YardFiles, YardKind, YardShape, generate_yard};
use crate::GenError;
use crate::dice::seed_of;

/// One yard of a [`Set`](crate::Set).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct YardMember {
    /// The name of its files, without their endings.
    pub name: String,
    /// Its sizes and rules.
    pub shape: YardShape,
    /// A hash of the set's seed and the name, so that no other member affects it.
    pub seed: u64,
}

impl YardMember {
    /// Draws it.
    ///
    /// # Errors
    /// Only if its shape was changed after the spec was read.
    pub fn files(&self) -> Result<YardFiles, GenError> {
        generate_yard(&self.shape, self.seed)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[yards]] table")]
pub(crate) struct YardGrid {
    kind: YardKind,
    name: Option<String>,
    cars: Vec<usize>,
    destinations: Vec<usize>,
    tracks: Vec<usize>,
    fill: Option<Vec<usize>>,
    repeats: Option<usize>,
    trains: Option<usize>,
    train_tracks: Option<usize>,
    #[serde(default)]
    block_order: BlockOrder,
    #[serde(default)]
    staying: usize,
    standing: Option<usize>,
    #[serde(default)]
    lengths: bool,
}

impl YardGrid {
    /// The number of its members, or the largest number if they are more.
    pub(crate) fn size(&self) -> usize {
        let (fills, repeats) = (self.fill.as_ref().map_or(1, Vec::len), self.repeats.unwrap_or(1));
        let axes = [self.cars.len(), self.destinations.len(), self.tracks.len(), fills, repeats];
        axes.into_iter().fold(1, usize::saturating_mul)
    }

    pub(crate) fn members(&self, set_seed: u64) -> Result<Vec<YardMember>, GenError> {
        let prefix = self.name.clone().unwrap_or_else(|| self.kind.to_string());
        if !is_portable(&prefix) {
            return Err(GenError::FileName(prefix));
        }
        let fills =
            self.fill.as_ref().map_or(vec![None], |all| all.iter().copied().map(Some).collect());
        let repeats = 1..=self.repeats.unwrap_or(1);
        let member = |(&destinations, &cars, &tracks, fill, repeat)| {
            let plain = YardShape::new(self.kind, cars, destinations, tracks);
            let shape = YardShape {
                trains: self.trains.unwrap_or(plain.trains),
                train_tracks: self.train_tracks.unwrap_or(plain.train_tracks),
                block_order: self.block_order,
                staying: self.staying,
                standing: self.standing.unwrap_or(plain.standing),
                fill,
                lengths: self.lengths,
                ..plain
            };
            shape.check()?;
            let fill = shape.fill.map(|fill| format!("-f{fill:03}")).unwrap_or_default();
            let name =
                format!("{prefix}-t{destinations:04}-n{cars:06}-k{tracks:03}{fill}-{repeat}");
            Ok(YardMember { seed: seed_of(&format!("{set_seed} {name}")), name, shape })
        };
        iproduct!(&self.destinations, &self.cars, &self.tracks, fills, repeats)
            .map(member)
            .collect()
    }
}

/// Whether `name` can begin a file's name on every system, and be given to a command.
fn is_portable(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_lowercase())
        && name.chars().all(|c| matches!(c, 'a'..='z' | '0'..='9' | '-'))
}
