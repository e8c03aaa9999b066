//! The least shunting work, by trying every move.

use std::collections::HashMap;

use crate::{Tracks, Yard};

/// For 0, 1, … `most_pulls` pulls: the fewest cars moved by a schedule with at most that many
/// pulls, or `None` if there is none.
///
/// It visits every way in which the cars can stand, so it is for tiny cases: six cars on three
/// tracks take about a second.
pub fn least_work(train: &[usize], yard: &Yard, most_pulls: usize) -> Vec<Option<usize>> {
    let Ok(empty) = Tracks::new(train, yard) else { return vec![None; most_pulls + 1] };
    let inbound: Vec<_> = (1..=train.len()).collect();
    let (mut cheapest, mut layout) = (HashMap::new(), Vec::<usize>::new());
    let (mut reached, mut least, mut by_pulls) = (vec![empty], None, Vec::new());
    for pulls in 0..=most_pulls {
        let choices: Vec<_> =
            if pulls == 0 { vec![None] } else { (1..=yard.tracks.len()).map(Some).collect() };
        let mut next = HashMap::new();
        for (before, &pull) in reached.iter().flat_map(|at| choices.iter().map(move |c| (at, c))) {
            let rolling = pull.map_or(&inbound[..], |track| before.cars_on(track));
            let moved = before.cars_moved() + pull.map_or(0, |_| rolling.len());
            each_choice(rolling.len(), yard.tracks.len(), |to| {
                // The cars of each track and a 0. A layout that took no more pulls and no more
                // cars before has nothing to add.
                layout.clear();
                for track in 1..=yard.tracks.len() {
                    layout.extend(if pull == Some(track) { &[] } else { before.cars_on(track) });
                    layout.extend(rolling.iter().zip(to).filter(|c| *c.1 == track).map(|c| c.0));
                    layout.push(0);
                }
                if cheapest.get(&layout).is_none_or(|&known| moved < known) {
                    cheapest.insert(layout.clone(), moved);
                    let mut after = before.clone();
                    if after.hump(pull, to).is_ok() {
                        next.insert(layout.clone(), after);
                    }
                }
            });
        }
        reached = next.into_values().collect();
        let done = reached.iter().filter_map(|tracks| tracks.finish().ok());
        least = done.map(|shunted| shunted.cars_moved).chain(least).min();
        by_pulls.push(least);
    }
    by_pulls
}

/// Visits every way to send `cars` cars to `tracks` tracks.
fn each_choice(cars: usize, tracks: usize, mut visit: impl FnMut(&[usize])) {
    let mut to = vec![1; cars];
    loop {
        visit(&to);
        let Some(digit) = to.iter().position(|&track| track < tracks) else { return };
        to[..digit].fill(1);
        to[digit] += 1;
    }
}
