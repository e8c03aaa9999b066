//! Which plans of a file are for which train.

use std::collections::HashMap;

use itertools::Itertools;
use tmp_formats::{Claim, Consist};

pub(super) struct Pairing<'a> {
    claims: &'a [Claim],
    by_name: HashMap<Option<&'a str>, Vec<usize>>,
    /// One train and one plan belong together, whatever their names.
    is_sole_pair: bool,
}

impl<'a> Pairing<'a> {
    pub(super) fn new(claims: &'a [Claim], is_one_train: bool) -> Self {
        let names = claims.iter().map(|claim| claim.train.as_deref());
        let by_name = names.zip(0..).into_group_map();
        Self { claims, by_name, is_sole_pair: is_one_train && claims.len() == 1 }
    }

    /// The indices of the claims for `consist`. Files get moved and renamed, so of the claims with
    /// its name these are all if they are for one file, and else those for the nearest path.
    pub(super) fn plans_of(&self, consist: &Consist) -> Vec<usize> {
        if self.is_sole_pair {
            return vec![0];
        }
        let scan = || self.claims.iter().positions(|claim| claim.names(consist)).collect();
        let named = self.by_name.get(&consist.name()).cloned().unwrap_or_else(scan);
        let files = named.iter().map(|&index| (index, self.claims[index].file.as_deref()));
        if named.is_empty() {
            let files = self.claims.iter().map(|claim| claim.file_in_train_cell(consist));
            nearest(consist.file(), files.enumerate())
        } else if files.clone().map(|(_, file)| file).all_equal() {
            named
        } else {
            nearest(consist.file(), files)
        }
    }
}

/// The indices of the `files` that are `path`, or else that end most like it, in the file's name
/// at least.
fn nearest<'a>(path: &str, files: impl Iterator<Item = (usize, Option<&'a str>)>) -> Vec<usize> {
    let likeness = |(index, file): (usize, Option<&str>)| {
        let file = file?;
        let shared =
            parts(path).zip(parts(file)).take_while(|(ours, theirs)| ours == theirs).count();
        (shared > 0).then(|| (index, (file == path, parts(file).eq(parts(path)), shared)))
    };
    let best = files.filter_map(likeness).max_set_by_key(|&(_, likeness)| likeness);
    best.into_iter().map(|(index, _)| index).collect()
}

/// The parts of a path from any system, last first.
fn parts(path: &str) -> impl Iterator<Item = &str> {
    path.rsplit(['/', '\\']).filter(|part| !matches!(*part, "" | "."))
}
