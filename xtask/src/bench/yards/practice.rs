//! The usual practice: the tracks are pulled in turn, and each destination has a route of its own.

use itertools::Itertools;

use crate::yards::case::Cost;

/// Its work on two `tracks` or more, for destinations with `sizes` cars. In a free order the
/// largest take the cheapest routes. In a given one they take the cheapest that keep that order.
pub(super) fn work(sizes: &[usize], tracks: usize, is_ordered: bool) -> Cost {
    let mut choices = (0..).map(|pulls| (pulls, route_costs(tracks, pulls)));
    let (pulls, mut costs) =
        choices.find(|(_, costs)| costs.len() >= sizes.len()).expect("more pulls give more routes");
    let mut sizes = sizes.to_vec();
    if !is_ordered {
        costs.sort_unstable();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
    }
    // For each number of destinations: the least that they cost on the routes so far.
    let mut least = vec![None; sizes.len() + 1];
    least[0] = Some(0);
    for cost in costs {
        for placed in (0..sizes.len()).rev() {
            let with_it = least[placed].map(|before: usize| before + sizes[placed] * cost);
            least[placed + 1] = least[placed + 1].into_iter().chain(with_it).min();
        }
    }
    [pulls, least[sizes.len()].expect("there is a route for each")].map(|it| it as u64)
}

/// The pulls of each route, in the order in which the routes stand in the outbound train. From the
/// hump or a pull, a car reaches only the next `tracks` pulls, of which the departure is the last.
fn route_costs(tracks: usize, pulls: usize) -> Vec<usize> {
    let is_route = |route: &u32| {
        let taken = (1..=pulls).filter(|pull| route >> (pull - 1) & 1 == 1);
        let stops = [0].into_iter().chain(taken).chain([pulls + 1]);
        stops.tuple_windows().all(|(from, to)| to - from <= tracks)
    };
    (0..1 << pulls).filter(is_route).map(|route| route.count_ones() as usize).collect()
}

#[cfg(test)]
mod tests {
    use super::{route_costs, work};

    #[test]
    fn two_tracks_give_fibonacci_many_routes() {
        assert_eq!(
            [0, 1, 2, 3, 4, 5].map(|pulls| route_costs(2, pulls).len()),
            [1, 2, 3, 5, 8, 13]
        );
    }

    #[test]
    fn the_largest_destination_gets_the_cheapest_route_that_its_order_allows() {
        // The routes cost 0, 1, 1 and 2 pulls.
        assert_eq!(work(&[1, 2, 9], 3, false), [2, 3]);
        assert_eq!(work(&[1, 2, 9], 3, true), [2, 11]);
    }
}
