//! Algorithms 1 and 2.

use std::hint::select_unpredictable;
use std::num::Wrapping;
use std::ops::AddAssign;

use super::sigma;
use crate::run::Control;
use crate::{Destination, Error, Options, StopReason, Train};

/// The coloured graph G(n, t, 𝒟, k) on the nodes 0 to nk + 1.
#[derive(Clone, Debug)]
pub struct Graph {
    destinations: usize,
    /// Ê: the head and the colour of the arcs that leave each node but the sink.
    arcs: Vec<Vec<(u32, Destination)>>,
}

/// An arc of a [`Graph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Arc {
    /// The node that it leaves.
    pub tail: usize,
    /// The node that it enters.
    pub head: usize,
    /// Its colour; `None` is the colour t + 1 of the arcs into the sink.
    pub colour: Option<Destination>,
}

impl Graph {
    /// Algorithm 1, GRAPH, for `tracks` tracks. Of `options` it obeys the limits.
    ///
    /// # Errors
    /// With rules, if the arcs would pass the memory limit, or when stopped.
    pub fn new(train: &Train, tracks: usize, options: &Options) -> Result<Self, Error> {
        if !options.rules.is_empty() {
            return Err(Error::RulesUnsupported);
        }
        Self::build(train, tracks, Control::start(options))
    }

    pub(super) fn build(train: &Train, k: usize, control: Control) -> Result<Self, Error> {
        let (n, t) = (train.cars(), train.destinations());
        let nodes = n as f64 * k as f64;
        let needed = nodes * (8 * t + 56) as f64;
        control.reserve(needed)?;
        if nodes >= f64::from(u32::MAX) {
            return Err(Error::Memory { needed, limit: u64::from(u32::MAX) });
        }
        let mut arcs = vec![Vec::new(); n * k + 1];
        for (i, leaving) in arcs.iter_mut().enumerate() {
            control.check()?;
            let mut seen = vec![0; t];
            leaving.reserve_exact(t);
            for h in i + 1..=(i + n).min(n * k) {
                let j = train.destination_of(sigma(train, h));
                seen[j.index()] += 1;
                if seen[j.index()] == train.cars_of(j).len() {
                    leaving.push((h as u32, j));
                }
            }
        }
        Ok(Self { destinations: t, arcs })
    }

    /// The last node, nk + 1.
    pub fn sink(&self) -> usize {
        self.arcs.len()
    }

    /// Every arc, as Algorithm 1 adds them. Like it, and unlike the paper's text, this gives
    /// node 0 no arc to the sink; X is the same either way.
    pub fn arcs(&self) -> impl Iterator<Item = Arc> + '_ {
        let coloured = self.arcs.iter().enumerate().flat_map(|(tail, arcs)| {
            arcs.iter().map(move |&(head, j)| Arc { tail, head: head as usize, colour: Some(j) })
        });
        coloured.chain((1..self.sink()).map(|tail| Arc { tail, head: self.sink(), colour: None }))
    }

    /// Algorithm 2, DYN_PROG: N(T) modulo 2¹²⁸, the number of paths of t + 1 arcs from node 0 to
    /// the sink that have no colour in `avoided`.
    pub fn paths_avoiding(&self, avoided: &[Destination]) -> u128 {
        let banned: Vec<_> =
            (0..self.destinations).map(|j| avoided.contains(&Destination::from_index(j))).collect();
        let mut paths = Paths::<u128>::new(self);
        let counts = paths.fill(&banned, self.destinations + 1, || Ok(()));
        counts.map_or(0, |counts| counts[0].0)
    }

    pub(super) fn destinations(&self) -> usize {
        self.destinations
    }

    pub(super) fn leaving(&self, node: usize) -> &[(u32, Destination)] {
        &self.arcs[node]
    }
}

/// The two arrays of Algorithm 2.
pub(super) struct Paths<'a, W> {
    graph: &'a Graph,
    shorter: Vec<Wrapping<W>>,
    longer: Vec<Wrapping<W>>,
}

impl<'a, W: Copy + From<u8>> Paths<'a, W>
where
    Wrapping<W>: AddAssign,
{
    pub(super) fn new(graph: &'a Graph) -> Self {
        let zeros = vec![Wrapping(W::from(0)); graph.sink()];
        Self { graph, shorter: zeros.clone(), longer: zeros }
    }

    /// N_T(i, `length`) for every node i, where T is the `banned` colours.
    pub(super) fn fill(
        &mut self,
        banned: &[bool],
        length: usize,
        check: impl Fn() -> Result<(), StopReason>,
    ) -> Result<&[Wrapping<W>], StopReason> {
        let zero = Wrapping(W::from(0));
        self.shorter.fill(Wrapping(W::from(1)));
        for _ in 2..=length {
            check()?;
            for (paths, arcs) in self.longer.iter_mut().zip(&self.graph.arcs) {
                let mut sum = zero;
                for &(head, colour) in arcs {
                    let onward = self.shorter[head as usize];
                    sum += select_unpredictable(banned[colour.index()], zero, onward);
                }
                *paths = sum;
            }
            std::mem::swap(&mut self.shorter, &mut self.longer);
        }
        Ok(&self.shorter)
    }
}
