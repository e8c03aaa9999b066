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
    let mut cheapest: HashMap<Vec<Vec<usize>>, usize> = HashMap::new();
    let (mut reached, mut least, mut by_pulls) = (vec![empty], None, Vec::new());
    for pulls in 0..=most_pulls {
        let choices: Vec<_> =
            if pulls == 0 { vec![None] } else { (1..=yard.tracks.len()).map(Some).collect() };
        let mut next = HashMap::new();
        for (before, &pull) in reached.iter().flat_map(|at| choices.iter().map(move |c| (at, c))) {
            let rolling = pull.map_or(train.len(), |track| before.cars_on(track).len());
            each_choice(rolling, yard.tracks.len(), |to| {
                let mut after = before.clone();
                if after.hump(pull, to).is_err() {
                    return;
                }
                // A layout that took no more pulls and no more cars before has nothing to add.
                let known = cheapest.entry(after.layout()).or_insert(usize::MAX);
                if after.cars_moved() < *known {
                    *known = after.cars_moved();
                    next.insert(after.layout(), after);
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
