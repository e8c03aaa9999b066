//! Algorithm 3 and Theorem 3: plain and single-threaded, the baseline for every speed figure.

use std::num::Wrapping;
use std::ops::{AddAssign, SubAssign};

use super::graph::{Graph, Paths};
use super::upper_bound;
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::solvers::check_width;
use crate::{Destination, Error, Plan, StopReason, Train};

/// X ≤ t!, so wrapping arithmetic is exact in 64 bits up to this many colours.
const NARROW: usize = 20;

/// Algorithm 3, DTMP: X for `tracks` tracks.
pub(crate) fn count(train: &Train, tracks: usize, control: Control) -> Result<u128, Error> {
    let graph = Graph::build(train, tracks, control)?;
    let colours: Vec<_> = (0..train.destinations()).collect();
    Ok(rainbow_paths(&graph, &colours, colours.len() + 1, &[(0, None)], control)?[0])
}

/// Theorem 3: binary search on the contracted train, and then a plan.
pub(crate) fn solve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    control: Control,
) -> Result<(), Error> {
    check_width(problem.train())?;
    let train = problem.train().contracted();
    let most = upper_bound(&train);
    let (mut low, mut high) = match incumbent.question() {
        Some(tracks) => (tracks.min(most), tracks.min(most) + 1),
        None => (1, most),
    };
    // The plan costs as much as two counts.
    let passes = f64::from((high - low + 1).next_power_of_two().ilog2() + 2);
    let mut done = 0.0;
    while low < high {
        let middle = (low + high) / 2;
        if count(&train, middle, control.stage(done / passes, (done + 1.0) / passes))? > 0 {
            high = middle;
        } else {
            low = middle + 1;
            incumbent.raise(low, None);
        }
        done += 1.0;
    }
    if incumbent.question().is_none_or(|tracks| high <= tracks) {
        let graph = Graph::build(&train, high, control)?;
        let order = rainbow_path(&graph, control.stage(done / passes, 1.0))?;
        incumbent.offer_plan(Plan::placed(problem, &order));
    }
    Ok(())
}

/// The colours of one rainbow path, in polynomial space: step along an arc from whose head the
/// colours that are left still have a rainbow path.
fn rainbow_path(graph: &Graph, control: Control) -> Result<Vec<Destination>, StopReason> {
    let mut left: Vec<_> = (0..graph.destinations()).collect();
    let (mut node, mut order, mut share) = (0, Vec::new(), 1.0);
    while !left.is_empty() {
        let arcs: Vec<_> = (graph.leaving(node).iter())
            .filter(|(_, colour)| left.contains(&colour.index()))
            .map(|&(head, colour)| (head as usize, Some(colour.index())))
            .collect();
        let stage = control.stage(1.0 - share, 1.0 - share / 2.0);
        let paths = rainbow_paths(graph, &left, left.len(), &arcs, stage)?;
        let Some((&(head, Some(colour)), _)) = arcs.iter().zip(paths).find(|&(_, paths)| paths > 0)
        else {
            unreachable!("a rainbow path leaves this node");
        };
        left.retain(|&other| other != colour);
        order.push(Destination::from_index(colour));
        (node, share) = (head, share / 2.0);
    }
    Ok(order)
}

/// A node, and a colour that was spent on the way to it.
type Source = (usize, Option<usize>);

/// For each source, the paths of `length` arcs to the sink that use all other `colours`.
fn rainbow_paths(
    graph: &Graph,
    colours: &[usize],
    length: usize,
    sources: &[Source],
    control: Control,
) -> Result<Vec<u128>, StopReason> {
    if colours.len() <= NARROW {
        signed_sums::<u64>(graph, colours, length, sources, control)
    } else {
        signed_sums::<u128>(graph, colours, length, sources, control)
    }
}

/// Formula (6): the sum over sets T of (−1)^|T| · N(T).
fn signed_sums<W: Copy + From<u8> + Into<u128>>(
    graph: &Graph,
    colours: &[usize],
    length: usize,
    sources: &[Source],
    control: Control,
) -> Result<Vec<u128>, StopReason>
where
    Wrapping<W>: AddAssign + SubAssign,
{
    let mut paths = Paths::<W>::new(graph);
    let mut sums = vec![Wrapping(W::from(0)); sources.len()];
    let mut banned = vec![true; graph.destinations()];
    // Only in a large graph does one set take long enough to need checks of its own.
    let check = || if graph.sink() > 1 << 14 { control.check() } else { Ok(()) };
    let sets = 1u64 << colours.len();
    for set in 0..sets {
        if set % 16 == 0 {
            control.advance(set, sets)?;
        }
        for (bit, &colour) in colours.iter().enumerate() {
            banned[colour] = set >> bit & 1 == 1;
        }
        let counts = paths.fill(&banned, length, check)?;
        for (sum, &(node, spent)) in sums.iter_mut().zip(sources) {
            // A spent colour is always avoided, and is no member of T.
            if spent.is_none_or(|colour| banned[colour]) {
                if (set.count_ones() - u32::from(spent.is_some())).is_multiple_of(2) {
                    *sum += counts[node];
                } else {
                    *sum -= counts[node];
                }
            }
        }
    }
    Ok(sums.into_iter().map(|sum| sum.0.into()).collect())
}
