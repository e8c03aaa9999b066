//! Checking what a file says about its own answer.

use std::fmt::Display;

use tmp_brute::Departure;
use tmp_core::Destination;
use tmp_formats::shunting::ClaimedDeparture;
use tmp_formats::{Claim, Consist};

use crate::audit::{Fault, YardSubject};

/// Checks the numbers of cars and destinations that `claim` is for.
pub(super) fn check_size(consist: &Consist, claim: &Claim) -> Result<(), Fault> {
    let (train, standing) = (consist.train(), consist.standing());
    if let Some(said) = claim.standing.filter(|&said| said != standing) {
        return Err(format!("it is for an inventory of {said} cars, and {standing} are given"));
    }
    for (noun, said, real) in [
        ("cars", claim.cars, train.cars()),
        ("destinations", claim.destinations, train.destinations()),
    ] {
        if let Some(said) = said.filter(|&said| said != real) {
            return Err(format!("it is for {said} {noun}, and the train has {real}"));
        }
    }
    Ok(())
}

/// The faults among `figures`: each the name of a field, what it says, and what the steps make.
pub(super) fn check_figures<T: Copy + PartialEq + Display>(
    figures: &[(&str, Option<T>, T)],
) -> Vec<Fault> {
    let fault = |&(name, said, real): &(&str, Option<T>, T)| {
        let said = said.filter(|&said| said != real)?;
        Some(format!("its `{name}` is {said}, and its steps make {real}"))
    };
    figures.iter().filter_map(fault).collect()
}

/// The faults of the `outbound` that is `said`, beside the trains that are `formed`.
pub(super) fn check_outbound(
    subject: &YardSubject,
    said: &[ClaimedDeparture],
    formed: &[Departure],
) -> Vec<Fault> {
    if said.len() != formed.len() {
        let (said, real) = (said.len(), formed.len());
        return vec![format!("its `outbound` lists {said} trains, and its steps form {real}")];
    }
    let find = |label: &String| subject.site.consist().find(label).map(Destination::index);
    let is_listed = |real: &Departure| {
        said.iter().any(|said| {
            (said.track, &said.tracks) == (real.track, &real.tracks)
                && said.order.iter().map(find).eq(real.order.iter().copied().map(Some))
        })
    };
    let fault = |real: &Departure| {
        let tracks = subject.tracks(&real.tracks);
        format!("its `outbound` does not list the train as it stands on {tracks}")
    };
    formed.iter().filter(|real| !is_listed(real)).map(fault).collect()
}
