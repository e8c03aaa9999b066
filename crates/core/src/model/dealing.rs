//! Dealing the cars to the outbound trains, before any search.

use crate::{Car, Destination, OutboundTrain, Role, Stay, Train, Yard, YardError};

/// The yard's outbound trains or, if it lists none, one that takes whatever does not stay.
pub(super) fn outbound_trains(train: &Train, yard: &Yard) -> Vec<OutboundTrain> {
    if !yard.outbound.is_empty() || yard.stay.others {
        return yard.outbound.clone();
    }
    let mut leaves = vec![true; train.destinations()];
    for to in yard.stay.loose.iter().chain(&yard.stay.together) {
        leaves[to.index()] = false;
    }
    let leaving = (0..leaves.len()).filter(|&to| leaves[to]).map(Destination::from_index);
    vec![OutboundTrain::new(leaving)]
}

/// By car, what becomes of it. Reserved cars are dealt first, and then the others, oldest first:
/// each to the first of `trains` that names its destination and has room.
pub(super) fn deal(
    train: &Train,
    yard: &Yard,
    trains: &[OutboundTrain],
) -> Result<Vec<Role>, YardError> {
    let mut roles = vec![None; train.cars()];
    for (role, track) in roles.iter_mut().zip(&yard.standing) {
        *role = yard.rooms[track.index()].closed.then_some(Role::Closed);
    }
    let mut room: Vec<_> = trains.iter().map(|it| it.max_cars.unwrap_or(usize::MAX)).collect();
    for (index, outbound) in trains.iter().enumerate() {
        for &car in &outbound.reserved {
            match roles.get_mut(car.index()).ok_or(YardError::UnknownCar(car))? {
                Some(Role::Closed) => {}
                Some(_) => return Err(YardError::ReservedTwice(car)),
                role @ None => {
                    let left = room[index].checked_sub(1);
                    room[index] = left.ok_or(YardError::TooManyReserved(index))?;
                    *role = Some(Role::Outbound(index));
                }
            }
        }
    }
    let (takers, stays) = (takers(train, trains)?, stays(train, &yard.stay));
    let deal = |((_, to), role): ((Car, Destination), Option<Role>)| {
        let mut leave = || {
            let &taker = takers[to.index()].iter().find(|&&taker| room[taker] > 0)?;
            room[taker] -= 1;
            Some(Role::Outbound(taker))
        };
        role.or_else(&mut leave).or(stays[to.index()]).ok_or(YardError::NotTaken(to))
    };
    train.iter().zip(roles).map(deal).collect()
}

/// By destination, the trains that name it.
fn takers(train: &Train, trains: &[OutboundTrain]) -> Result<Vec<Vec<usize>>, YardError> {
    let mut takers: Vec<Vec<usize>> = vec![Vec::new(); train.destinations()];
    for (index, outbound) in trains.iter().enumerate() {
        for to in outbound.destinations() {
            match takers[to.index()].last() {
                Some(&earlier) if earlier == index => {}
                Some(&earlier) if trains[earlier].max_cars.is_none() => {
                    return Err(YardError::TakenTwice(to));
                }
                _ => takers[to.index()].push(index),
            }
        }
    }
    Ok(takers)
}

/// By destination, the role of a car that no train takes, if it may stay.
fn stays(train: &Train, stay: &Stay) -> Vec<Option<Role>> {
    let mut stays = vec![stay.others.then_some(Role::Loose); train.destinations()];
    stay.loose.iter().for_each(|to| stays[to.index()] = Some(Role::Loose));
    stay.together.iter().for_each(|to| stays[to.index()] = Some(Role::Block));
    stays
}
