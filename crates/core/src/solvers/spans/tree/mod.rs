//! The exact search: branch and cut on one number of tracks, which ends in a plan or in a proof
//! that there is none.
//!
//! *Divers* search its subtrees side by side. They meet only between epochs, so what each does
//! never depends on the threads.

mod branch;
mod choice;
mod diver;
mod leeway;
mod node;
mod proof;

use itertools::Itertools;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::case::Case;
use super::circle::Weights;
use super::setting::Setting;
use crate::{Certificate, Destination, Leaf};
pub(super) use diver::Diver;
use node::{Exclusion, FEW_SPANS};
use proof::Proof;

/// The branches after which a tree with new cuts first starts over.
const FIRST_PATIENCE: u64 = 200;
/// Most trees end within this many branches, and are left to one diver.
const LONE_BRANCHES: u64 = 16;

pub(super) enum Verdict {
    Plan(Vec<Destination>),
    /// Without a certificate if the proof grew too large to keep.
    Impossible(Option<Certificate>),
}

pub(super) struct Tree<'a> {
    /// With one diver's share of the memory.
    setting: Setting<'a>,
    root: Case<'a>,
    /// Why the root may lack the spans that it does.
    exclusion: Exclusion,
    divers: Vec<Diver<'a>>,
    most_divers: usize,
    /// The number of branches at which to start over. It grows, so the search stays complete.
    pub(super) patience: u64,
    rng: ChaCha8Rng,
}

impl<'a> Tree<'a> {
    /// A search among the spans that `weights` do not rule out.
    pub(super) fn new(
        setting: Setting<'a>,
        weights: &Weights,
        tracks: usize,
        rng: ChaCha8Rng,
    ) -> Self {
        let circle = setting.circle;
        let excesses = weights.excesses(circle);
        let most =
            if circle.gaps.len() <= FEW_SPANS { weights.sum() } else { weights.slack(tracks) };
        let is_listed = |span: usize| excesses.by_span[span] <= most;
        let exclusion = Exclusion {
            spans: (0..circle.gaps.len() as u32)
                .filter(|&span| !is_listed(span as usize))
                .collect(),
            leaf: Leaf { weights: weights.pairs(), ..Leaf::default() },
            excess: most + 1,
        };
        let root = Case::new(circle, tracks, &excesses.lightest, is_listed);
        let most_divers = setting.memory.divers(exclusion.leaf.weights.len());
        let mut tree = Self {
            setting: Setting { memory: setting.memory.split(most_divers), ..setting },
            root,
            exclusion,
            divers: Vec::new(),
            most_divers,
            patience: FIRST_PATIENCE,
            rng,
        };
        tree.start();
        tree
    }

    pub(super) fn tracks(&self) -> usize {
        self.root.tracks
    }

    pub(super) fn branches(&self) -> u64 {
        self.divers.iter().map(|diver| diver.branches).sum()
    }

    /// The divers that have a subtree.
    pub(super) fn divers(&mut self) -> impl Iterator<Item = &mut Diver<'a>> {
        self.divers.iter_mut().filter(|diver| !diver.is_idle())
    }

    /// Ends an epoch in which no diver had a verdict. Returns one if all subtrees are refuted, and
    /// otherwise shares out the open ones.
    pub(super) fn gather(&mut self) -> Option<Verdict> {
        if self.divers.iter().all(Diver::is_idle) {
            let steps = Proof::join(self.divers.drain(..).map(|diver| diver.proof));
            let refutes = self.tracks();
            return Some(Verdict::Impossible(
                steps.map(|steps| Certificate::Branching { refutes, steps }),
            ));
        }
        let branches = self.branches();
        if branches >= self.patience && self.divers.iter().any(|diver| diver.has_late_cuts) {
            self.patience += self.patience / 2;
            self.start();
        } else if branches >= LONE_BRANCHES {
            while self.divers.len() < self.most_divers {
                let diver = self.new_diver();
                self.divers.push(diver);
            }
            self.share_out();
        }
        None
    }

    fn new_diver(&mut self) -> Diver<'a> {
        Diver::new(self.setting, self.root.clone(), ChaCha8Rng::from_rng(&mut self.rng))
    }

    /// Starts from the root with the latest cuts, which spares a tree that began without them.
    fn start(&mut self) {
        let mut first = self.new_diver();
        if let Some(mut old) = self.divers.drain(..).max_by_key(|diver| diver.cuts.len()) {
            first.cuts = old.cuts.split_off(old.cuts.len().saturating_sub(old.most_cuts() / 2));
        }
        first.begin(self.exclusion.clone());
        self.divers.push(first);
    }

    /// Gives each idle diver the largest case that another has left open.
    fn share_out(&mut self) {
        for idle in self.divers.iter().positions(Diver::is_idle).collect_vec() {
            let spare = |(index, diver): (usize, &Diver)| Some((diver.spare_depth()?, index));
            let Some((depth, busy)) = self.divers.iter().enumerate().filter_map(spare).min() else {
                return;
            };
            if let Ok([idle, busy]) = self.divers.get_disjoint_mut([idle, busy]) {
                idle.relieve(busy, depth);
            }
        }
    }
}
