//! Which plans of a file are for which train.

use std::collections::HashMap;
use std::path::Path;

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

    /// The indices of the claims with the name of `consist`. Of those, the ones for its path if
    /// there are any, or else for its file name, or else all if they are for one file: files get
    /// moved and renamed.
    pub(super) fn plans_of(&self, consist: &Consist) -> Vec<usize> {
        if self.is_sole_pair {
            return vec![0];
        }
        let scan = || self.claims.iter().positions(|claim| claim.names(consist)).collect();
        let named = self.by_name.get(&consist.name()).cloned().unwrap_or_else(scan);
        let file = |&index: &usize| self.claims[index].file.as_deref().map(Path::new);
        let with = |test: &dyn Fn(&Path) -> bool| {
            named.iter().copied().filter(|index| file(index).is_some_and(test)).collect_vec()
        };
        let path = Path::new(consist.file());
        let same_path = Some(with(&|other| other == path)).filter(|found| !found.is_empty());
        match same_path {
            Some(found) => found,
            None if named.iter().map(file).all_equal() => named,
            None => with(&|other| other.file_name() == path.file_name()),
        }
    }
}
