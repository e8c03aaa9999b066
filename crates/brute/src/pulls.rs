//! Checking a bound on pulls. `docs/certificates.md` has the argument.

use crate::{Certificate, Goal, ProofFault, Rules, Yard, proved_bound};

/// The number of pulls that `certificate` proves every schedule to need. The certificate is one
/// for the cars that are dealt to [`Yard::outbound`]`[outbound]` alone, in the order of `train` and
/// under that train's orders; with no outbound trains listed, `outbound` is 0.
///
/// On one open track no number of pulls sorts anything, so an unsorted train gets [`usize::MAX`].
///
/// # Errors
/// As for [`proved_bound`], or if that outbound train has no car.
pub fn proved_pulls(
    train: &[usize],
    yard: &Yard,
    outbound: usize,
    certificate: &Certificate,
) -> Result<usize, ProofFault> {
    let no_car = || ProofFault::NoSuchOutbound(outbound.saturating_add(1));
    let goal = Goal::new(train, yard).map_err(|_| no_car())?;
    let cars = goal.dealt_to(outbound);
    if cars.is_empty() {
        return Err(no_car());
    }
    let rules = Rules { orders: goal.orders(outbound), ..Rules::default() };
    let tracks = yard.tracks.iter().filter(|room| !room.closed).count();
    let homes = yard.terms_of(outbound).most_tracks().min(tracks).max(1);
    // The routes to the one of its tracks that has the most.
    let needed = proved_bound(&cars, certificate, &rules)?.div_ceil(homes);
    if tracks < 2 && needed > 1 {
        return Ok(usize::MAX);
    }
    // The most routes that 0, 1, … pulls give. The route with no pull needs a track never pulled.
    let mut routes = vec![1];
    while routes[routes.len() - 1] < needed {
        let earlier: usize = routes.iter().rev().take(tracks).sum();
        routes.push(earlier + usize::from(routes.len() < tracks));
    }
    Ok(routes.len() - 1)
}
