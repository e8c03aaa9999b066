//! Checking a bound on pulls. `docs/certificates.md` has the argument.

use crate::{Certificate, ProofFault, Rules, Yard, proved_bound};

/// The number of pulls that `certificate` proves every schedule to need. The certificate is one
/// for the cars of [`Yard::outbound`]`[outbound]` alone, in arrival order and under the yard's
/// orders; with no outbound trains listed, `outbound` is 0 and takes every car.
///
/// On one track no number of pulls sorts anything, so an unsorted train gets [`usize::MAX`].
///
/// # Errors
/// As for [`proved_bound`], or if that outbound train has no car.
pub fn proved_pulls(
    train: &[usize],
    yard: &Yard,
    outbound: usize,
    certificate: &Certificate,
) -> Result<usize, ProofFault> {
    let taken = yard.outbound_of(train).unwrap_or_default().into_iter().zip(train);
    let cars: Vec<_> = taken.filter(|car| car.0 == outbound).map(|car| *car.1).collect();
    if cars.is_empty() {
        return Err(ProofFault::NoSuchOutbound(outbound + 1));
    }
    let rules = Rules { orders: yard.orders.clone(), ..Rules::default() };
    let needed = proved_bound(&cars, certificate, &rules)?;
    let tracks = yard.tracks.len();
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
