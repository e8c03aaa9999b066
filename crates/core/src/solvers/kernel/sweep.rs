//! One pass of the DP over every set of colours.
//!
//! A set's lowest bits pick the lane, the next few are masked in a loop, and the rest make a
//! *block*, whose banned nodes are removed before the loop.

use std::sync::atomic::{AtomicU64, Ordering};

use pulp::{Arch, Simd, WithSimd};

use super::lanes::Lanes;
use super::layers::{Layers, Node};
use crate::StopReason;
use crate::run::Control;

/// More would remove fewer nodes; fewer would spend the time on removing them.
const MASKED_BITS: usize = 4;
/// Node visits between two looks at the clock, and below which threads do not pay.
const QUANTUM: usize = 1 << 18;

/// Formula (6) for each end node of `layers`, modulo that of `V`.
pub(super) fn sweep<V: Lanes>(
    layers: &Layers,
    arch: Arch,
    control: Control,
) -> Result<Vec<u128>, StopReason> {
    let colours = layers.layers().len();
    let inner = colours.min(V::BITS + MASKED_BITS);
    let blocks = 1u64 << (colours - inner);
    let nodes: usize = layers.layers().iter().map(Vec::len).sum();
    let worthwhile =
        (blocks.saturating_mul((nodes << MASKED_BITS) as u64) / QUANTUM as u64).min(blocks);
    let threads = if worthwhile > 1 {
        control.threads().min(worthwhile as usize).min(layers.most_threads)
    } else {
        1
    };
    let pass = Pass { layers, inner, blocks, next: AtomicU64::new(0), control };

    let mut parts = vec![(vec![V::ZERO; layers.ends().len()], Ok(())); threads];
    control.each(&mut parts, |(sums, ended)| *ended = arch.dispatch(Worker { pass: &pass, sums }));
    parts.iter().try_for_each(|&(_, ended)| ended)?;
    let total = |end: usize| parts.iter().fold(V::ZERO, |sum, (sums, _)| sum.add(sums[end]));
    Ok((0..layers.ends().len()).map(|end| total(end).alternating_sum()).collect())
}

struct Pass<'a> {
    layers: &'a Layers,
    /// The colours below this vary within a block.
    inner: usize,
    blocks: u64,
    next: AtomicU64,
    control: Control<'a>,
}

struct Worker<'a, V> {
    pass: &'a Pass<'a>,
    sums: &'a mut [V],
}

impl<V: Lanes> WithSimd for Worker<'_, V> {
    type Output = Result<(), StopReason>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let Pass { layers, inner, blocks, ref next, control } = *self.pass;
        let widest = layers.layers().iter().map(Vec::len).max().unwrap_or(0);
        let (mut shorter, mut longer) = (vec![V::ZERO; widest + 1], vec![V::ZERO; widest + 1]);
        let all = V::select(u64::MAX, |_| true);
        // With fewer colours than lane bits, the spare lanes count nothing.
        let source = V::select(1, |lane| lane >> inner == 0);
        let mut masks = [all; 64];
        for (colour, mask) in masks.iter_mut().enumerate().take(V::BITS) {
            *mask = V::select(u64::MAX, |lane| lane >> colour & 1 == 0);
        }
        let (mut kept, mut ends, mut visits) = (Vec::new(), Vec::new(), 0);
        loop {
            let block = next.fetch_add(1, Ordering::Relaxed);
            if block >= blocks {
                return Ok(());
            }
            layers.without(block << inner, &mut kept);
            let last = layers.layers().last().into_iter().flatten().enumerate();
            ends.clear();
            ends.extend(
                last.filter(|(_, node)| block << inner >> node.colour & 1 == 0).map(|(end, _)| end),
            );
            for set in 0..1u64 << inner.saturating_sub(V::BITS) {
                for (bit, mask) in masks.iter_mut().take(inner).skip(V::BITS).enumerate() {
                    *mask = if set >> bit & 1 == 0 { all } else { V::ZERO };
                }
                shorter[1] = source;
                for layer in &kept {
                    extend(layer, &masks, &shorter, &mut longer[1..]);
                    std::mem::swap(&mut shorter, &mut longer);
                    visits += layer.len() + 1;
                    if visits > QUANTUM {
                        visits = 0;
                        control.advance(block, blocks)?;
                    }
                }
                let even = (block.count_ones() + set.count_ones()).is_multiple_of(2);
                for (&end, pair) in ends.iter().zip(shorter.windows(2)) {
                    let (sum, paths) = (self.sums[end], pair[1].sub(pair[0]));
                    self.sums[end] = if even { sum.add(paths) } else { sum.sub(paths) };
                }
            }
        }
    }
}

/// From the prefix sums of the path counts of one layer to those of the next.
#[inline(always)]
fn extend<V: Lanes>(layer: &[Node], masks: &[V; 64], shorter: &[V], longer: &mut [V]) {
    let mut sum = V::ZERO;
    for (node, prefix) in layer.iter().zip(longer) {
        let paths = shorter[node.to as usize].sub(shorter[node.from as usize]);
        sum = sum.add(paths.and(masks[node.colour as usize % 64]));
        *prefix = sum;
    }
}
