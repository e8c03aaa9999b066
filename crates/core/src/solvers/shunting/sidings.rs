//! A bound on pulls that sees short sidings, for a train that ends on one track.
//!
//! The cars that are never on another track than their home keep their order. So all but a longest
//! sorted subsequence must visit a siding, and a pull of a siding clears at most its room.

use itertools::Itertools;

use super::job::{CARS, Job, LENGTH, Part, fits, less, sum};

/// The most cells of the table over sets of free destinations, some milliseconds of work.
const MOST_CELLS: usize = 1 << 20;

/// The pulls that the outbound train of this index needs.
pub(super) fn pulls(job: &Job, index: usize) -> usize {
    let part = &job.parts[index];
    let homes = job.open.iter().copied();
    let homes = homes.filter(|&on| job.may_house(index, on) && fits(part.total, job.rooms[on]));
    let homes = homes.collect_vec();
    // A second track that holds the whole train leaves nothing to prove.
    if job.groups[index].most_homes > 1 || homes.len() != 1 {
        return 0;
    }
    let sidings =
        job.open.iter().filter(|&&on| on != homes[0]).map(|&on| job.rooms[on]).collect_vec();
    let visitors = less(part.total, [CARS, LENGTH].map(|by| longest_sorted(job, part, by)));
    let pulls = |by: usize| {
        let largest = sidings.iter().map(|room| room[by]).max().unwrap_or(0).max(1);
        let together = sum(sidings.iter().copied());
        // The first hump, and then each pull of the home, fills the sidings at most once.
        let fillings = visitors[by].div_ceil(together[by].max(1));
        (visitors[by].div_ceil(largest) + fillings.saturating_sub(1)) as usize
    };
    pulls(CARS).max(pulls(LENGTH))
}

/// At least the size, `by` number or length, of every subsequence of `part` that is sorted. It
/// treats the longest chain of order rules, the largest free destinations and the rest apart.
fn longest_sorted(job: &Job, part: &Part, by: usize) -> u64 {
    let (train, chain) = (part.train, part.problem().longest_chain());
    let cars = || {
        train.iter().map(|(own, to)| (to.index(), job.sizes[part.cars[own.index()].index()][by]))
    };
    let mut levels = vec![None; train.destinations()];
    chain.iter().enumerate().for_each(|(level, &to)| levels[to] = Some(level));
    let most_free = (MOST_CELLS / train.cars()).max(1).ilog2() as usize;
    let free = (0..levels.len()).filter(|&to| levels[to].is_none());
    let free =
        free.sorted_by_key(|&to| train.spans_of(to).len()).rev().take(most_free).collect_vec();
    let bit = |to: usize| free.iter().position(|&it| it == to);

    let chained = cars().filter_map(|(to, size)| Some((levels[to]?, size)));
    let unordered = cars().filter_map(|(to, size)| Some((bit(to)?, size)));
    let rest = cars().filter(|&(to, _)| levels[to].is_none() && bit(to).is_none());
    heaviest_ascending(chained, chain.len())
        + heaviest_grouped(unordered, free.len())
        + rest.map(|car| car.1).sum::<u64>()
}

/// The heaviest subsequence of `cars`, each a level and a weight, whose levels never fall.
fn heaviest_ascending(cars: impl Iterator<Item = (usize, u64)>, levels: usize) -> u64 {
    // A Fenwick tree of the heaviest that ends at each level or below.
    let mut tree = vec![0; levels + 1];
    for (level, weight) in cars {
        let below = std::iter::successors(Some(level + 1), |&at| (at > 0).then(|| at & (at - 1)));
        let heaviest = weight + below.map(|at| tree[at]).max().unwrap_or(0);
        let above =
            std::iter::successors(Some(level + 1), |&at| Some(at + (1 << at.trailing_zeros())));
        above.take_while(|&at| at <= levels).for_each(|at| tree[at] = heaviest.max(tree[at]));
    }
    tree.into_iter().max().unwrap_or(0)
}

/// The heaviest subsequence of `cars`, each a destination and a weight, that keeps each of
/// `destinations` together: the longest run subsequence.
fn heaviest_grouped(cars: impl Iterator<Item = (usize, u64)>, destinations: usize) -> u64 {
    // By the set of destinations that may appear: the heaviest, and the heaviest that ends in each.
    let mut heaviest = vec![0; 1 << destinations];
    let mut ending = vec![vec![0; heaviest.len()]; destinations];
    for (to, weight) in cars {
        for set in (0..heaviest.len()).filter(|set| set >> to & 1 == 1) {
            ending[to][set] = weight + heaviest[set ^ 1 << to].max(ending[to][set]);
            heaviest[set] = ending[to][set].max(heaviest[set]);
        }
    }
    heaviest[heaviest.len() - 1]
}
