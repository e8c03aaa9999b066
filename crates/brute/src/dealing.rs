//! Dealing the cars to the outbound trains.

use std::collections::HashMap;

use itertools::{Itertools, chain};

use crate::{ScheduleFault, Yard};

/// What becomes of a car. In the end, the cars of one track all have one role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Role {
    /// It leaves with the train of this index in [`Yard::outbound`].
    Outbound(usize),
    /// It stays in one block with the other cars of its destination that stay.
    Block,
    /// It stays in any order.
    Loose,
    /// It stands on a closed track.
    Closed,
}

/// The role of each car. Cars on closed tracks go to nobody, and reserved cars to their trains.
/// Then each other car in turn goes to the first train that names its destination and has room.
pub(crate) fn deal(train: &[usize], yard: &Yard) -> Result<Vec<Role>, ScheduleFault> {
    let mut roles = HashMap::new();
    for (car, &track) in (1..).zip(&yard.standing) {
        if yard.tracks[track - 1].closed {
            roles.insert(car, Role::Closed);
        }
    }
    let (mut takers, mut free) = (HashMap::<usize, Vec<usize>>::new(), Vec::new());
    for (index, destinations) in yard.outbound.iter().enumerate() {
        let terms = yard.terms_of(index);
        let named = chain!(destinations, &terms.first, &terms.last, terms.orders.iter().flatten());
        named.unique().for_each(|&to| takers.entry(to).or_default().push(index));
        free.push(terms.max_cars.unwrap_or(usize::MAX));
        for &car in &terms.reserved {
            match roles.get(&car) {
                Some(Role::Closed) => continue,
                None if (1..=train.len()).contains(&car) && free[index] > 0 => free[index] -= 1,
                _ => return Err(ScheduleFault::CannotReserve { car }),
            }
            roles.insert(car, Role::Outbound(index));
        }
    }
    let mut role = |destination| {
        let takers = takers.get(&destination).map_or(&[][..], Vec::as_slice);
        let leaves_none = |&earlier: &usize| yard.terms_of(earlier).max_cars.is_none();
        if takers.iter().rev().skip(1).any(leaves_none) {
            return None;
        }
        let Some(&taker) = takers.iter().find(|&&taker| free[taker] > 0) else {
            return untaken(destination, yard);
        };
        free[taker] -= 1;
        Some(Role::Outbound(taker))
    };
    let deal = |(car, &destination)| {
        let dealt = roles.get(&car).copied().or_else(|| role(destination));
        dealt.ok_or(ScheduleFault::NotOneOutbound { car })
    };
    (1..).zip(train).map(deal).collect()
}

/// The role of a car that no listed train takes.
fn untaken(destination: usize, yard: &Yard) -> Option<Role> {
    if yard.stay.together.contains(&destination) {
        Some(Role::Block)
    } else if yard.stay.others || yard.stay.destinations.contains(&destination) {
        Some(Role::Loose)
    } else {
        yard.outbound.is_empty().then_some(Role::Outbound(0))
    }
}
