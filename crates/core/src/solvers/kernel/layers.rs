//! The paper's graph, unrolled by path length and cut down to what a rainbow path can visit.

use itertools::Itertools;

use crate::run::Control;
use crate::solvers::paper::sigma;
use crate::{Error, Train};

/// What a sweeping thread holds for each node of the widest layer: four vectors.
const BYTES_A_NODE: f64 = 4.0 * 64.0;

/// A node of a layer. The arcs into it have one colour, and their tails are the nodes
/// `from..to` of the layer before.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) from: u32,
    pub(super) to: u32,
    /// The colour's index among those of the pass.
    pub(super) colour: u32,
}

/// One layer for each arc of a path, after the layer that holds only node 0.
pub(super) struct Layers {
    layers: Vec<Vec<Node>>,
    ends: Vec<usize>,
    /// How many threads can sweep them within the memory limit.
    pub(super) most_threads: usize,
}

/// The distance from place `h` of σ to the next car of the same destination; n for a lone car.
/// The arcs into h leave the nodes i with h − n ≤ i < h − n + this.
pub(super) fn reach(train: &Train, h: usize) -> usize {
    let car = sigma(train, h);
    let cars = train.positions_of(train.destination_of(car).index());
    let next = cars.partition_point(|&position| position as usize <= car.number());
    cars.get(next).map_or(cars[0] as usize + train.cars(), |&next| next as usize) - car.number()
}

impl Layers {
    /// The layers for paths of `colours` that end by node `horizon`.
    ///
    /// Dropping a node that no rainbow path visits changes each N(T), but not their signed sum.
    pub(super) fn new(
        train: &Train,
        colours: &[usize],
        horizon: usize,
        control: Control,
    ) -> Result<Self, Error> {
        let (n, t) = (train.cars(), colours.len());
        let reaches = (1..=n).map(|h| reach(train, h)).collect_vec();
        let mut colour_of = vec![None; n];
        let mut shortest = vec![n; t];
        for (colour, &destination) in colours.iter().enumerate() {
            for &position in train.positions_of(destination) {
                let index = position as usize - 1;
                colour_of[index] = Some(colour as u32);
                shortest[colour] = shortest[colour].min(n + 1 - reaches[index]);
            }
        }
        // l distinct colours advance at least as far as the l shortest arcs of distinct colours.
        shortest.sort_unstable();
        let least = |arcs: usize| shortest[..arcs].iter().sum::<usize>();
        let window = |l: usize| least(l)..(horizon + 1).saturating_sub(least(t - l)).min(l * n + 1);
        let widths = (1..=t).map(|l| window(l).len() as f64).collect_vec();
        let scratch = widths.iter().copied().fold(0.0, f64::max) * BYTES_A_NODE;
        let nodes = widths.iter().sum::<f64>() * size_of::<Node>() as f64;
        control.reserve(2.0 * nodes + scratch)?;
        let most_threads = ((control.memory_limit() as f64 - nodes) / (nodes + scratch).max(1.0))
            .max(1.0) as usize;

        control.check()?;
        let mut places = vec![0];
        let mut layers: Vec<Vec<Node>> = Vec::with_capacity(t);
        for l in 1..=t {
            let (mut layer, mut heads) = (Vec::new(), Vec::new());
            for h in window(l) {
                if h % (1 << 16) == 0 {
                    control.check()?;
                }
                let Some(colour) = colour_of[(h - 1) % n] else { continue };
                let from = places.partition_point(|&i| i + n < h) as u32;
                let to = places.partition_point(|&i| i + n < h + reaches[(h - 1) % n]) as u32;
                if from < to {
                    layer.push(Node { from, to, colour });
                    heads.push(h);
                }
            }
            layers.push(layer);
            places = heads;
        }
        drop_dead_ends(&mut layers);
        Ok(Self { layers, ends: places, most_threads })
    }

    /// These layers without the nodes whose colour is in the bit set `banned`.
    pub(super) fn without(&self, banned: u64, kept: &mut Vec<Vec<Node>>) {
        kept.resize(self.layers.len(), Vec::new());
        let (mut ranks, mut next) = (vec![0, 1], Vec::new());
        for (layer, kept) in self.layers.iter().zip(kept) {
            kept.clear();
            kept.resize(layer.len() + 1, Node { from: 0, to: 0, colour: 0 });
            next.clear();
            next.push(0);
            let mut count = 0;
            next.extend(layer.iter().map(|node| {
                let (from, to) = (ranks[node.from as usize], ranks[node.to as usize]);
                kept[count] = Node { from, to, colour: node.colour };
                count += usize::from(banned >> node.colour & 1 == 0);
                count as u32
            }));
            kept.truncate(count);
            std::mem::swap(&mut ranks, &mut next);
        }
    }

    pub(super) fn layers(&self) -> &[Vec<Node>] {
        &self.layers
    }

    /// The place in σ of each node of the last layer.
    pub(super) fn ends(&self) -> &[usize] {
        &self.ends
    }
}

/// Removes the nodes that no arc leaves, from the last layer back.
fn drop_dead_ends(layers: &mut [Vec<Node>]) {
    for l in (1..layers.len()).rev() {
        let (earlier, later) = layers.split_at_mut(l);
        let (tails, heads) = (&mut earlier[l - 1], &mut later[0]);
        let mut change = vec![0i32; tails.len() + 1];
        for node in heads.iter() {
            change[node.from as usize] += 1;
            change[node.to as usize] -= 1;
        }
        let (mut ranks, mut leaving, mut kept) = (vec![0], 0, 0);
        tails.retain(|_| {
            leaving += change[ranks.len() - 1];
            kept += u32::from(leaving > 0);
            ranks.push(kept);
            leaving > 0
        });
        for node in heads {
            (node.from, node.to) = (ranks[node.from as usize], ranks[node.to as usize]);
        }
    }
}
