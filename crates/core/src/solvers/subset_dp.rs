//! The subset DP: ψ is monotone, so for a set of destinations only the earliest end matters.

use crate::model::{Cursor, Problem};
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::{Destination, Error, Plan, Train};

/// An end packs its track above its position, so that earlier ends compare lower.
const SHIFT: u32 = 20;
const POSITION: u32 = (1 << SHIFT) - 1;
const _: () = assert!(Train::MAX_CARS <= POSITION as usize);

pub(crate) fn solve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    control: Control,
) -> Result<(), Error> {
    let train = problem.train().contracted();
    let (n, t) = (train.cars(), train.destinations());
    let needed = 4.0 * ((t as f64).exp2() + ((n + 1) * t) as f64);
    control.reserve(needed)?;
    let sets = 1usize.checked_shl(t as u32).unwrap_or(usize::MAX);
    let mut earliest: Vec<u32> = Vec::new();
    earliest.try_reserve_exact(sets).map_err(|_| Error::Memory { needed, limit: 0 })?;

    let contracted = Problem::unruled(&train);
    let mut psi = Vec::with_capacity((n + 1) * t);
    for position in 0..=n as u32 {
        if position % 4096 == 0 {
            control.check()?;
        }
        psi.extend((0..t).map(|j| {
            let end = contracted.place(Cursor { position, ..Cursor::START }, j, |_, _| {});
            end.track << SHIFT | end.position
        }));
    }
    // The end of `set` when `last` leaves last.
    let end = |earliest: &[u32], set: usize, last: usize| {
        let from = earliest[set ^ 1 << last];
        (from & !POSITION) + psi[(from & POSITION) as usize * t + last]
    };

    earliest.push(0);
    for set in 1..sets {
        if set % (1 << 16) == 0 {
            control.advance(set as u64, sets as u64)?;
        }
        earliest.push(members(set).map(|last| end(&earliest, set, last)).fold(u32::MAX, u32::min));
    }

    let mut order = Vec::with_capacity(t);
    let mut set = sets - 1;
    while let Some(last) = members(set).min_by_key(|&last| end(&earliest, set, last)) {
        order.push(Destination::from_index(last));
        set ^= 1 << last;
    }
    order.reverse();
    incumbent.offer_plan(Plan::placed(problem, &order));
    incumbent.raise((earliest[sets - 1] >> SHIFT) as usize + 1, None);
    Ok(())
}

fn members(mut set: usize) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}
