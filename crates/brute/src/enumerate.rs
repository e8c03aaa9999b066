//! The optimum by trying every map φ from cars to tracks.

use std::collections::HashMap;

use crate::{Rules, replay};

/// The most assignments for one number of tracks: some seconds' worth.
const MOST_ASSIGNMENTS: u64 = 300_000_000;

/// Why [`optimum`] gives no assignment.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum NoOptimum {
    #[error(
        "too large for brute force: up to {tracks}^{cars} assignments, and the limit is {MOST_ASSIGNMENTS}"
    )]
    TooLarge { cars: usize, tracks: usize },
    #[error("no assignment meets the rules")]
    Impossible,
    #[error("stopped before any answer")]
    Stopped,
}

/// A valid assignment on the fewest tracks. Now and then it tells `go_on` what share of the
/// largest possible search is done, and stops if that returns `false`.
///
/// # Errors
/// At once if the train is too large; otherwise when stopped, or if no plan meets the rules.
pub fn optimum(
    train: &[usize],
    rules: &Rules,
    mut go_on: impl FnMut(f64) -> bool,
) -> Result<Vec<usize>, NoOptimum> {
    let (cars, most) = (train.len(), enough_tracks(train, rules));
    let largest = u32::try_from(cars).ok().and_then(|cars| (most as u64).checked_pow(cars));
    if largest.is_none_or(|largest| largest > MOST_ASSIGNMENTS) {
        return Err(NoOptimum::TooLarge { cars, tracks: most });
    }
    let total: f64 = (1..=most).map(|tracks| (tracks as f64).powi(cars as i32)).sum();
    let (mut tried, mut seen) = (0u64, Vec::new());
    for tracks in 1..=most {
        let mut assignment = vec![1; cars];
        loop {
            if tried.is_multiple_of(1 << 16) && !go_on(tried as f64 / total) {
                return Err(NoOptimum::Stopped);
            }
            tried += 1;
            if groups(train, &assignment, tracks, &mut seen)
                && replay(train, &assignment, rules).is_ok()
            {
                return Ok(assignment);
            }
            let Some(digit) = assignment.iter().position(|&track| track < tracks) else { break };
            assignment[..digit].fill(1);
            assignment[digit] += 1;
        }
    }
    Err(NoOptimum::Impossible)
}

/// Whether each destination ends up together: the part of [`replay`] that most assignments fail.
fn groups(train: &[usize], assignment: &[usize], tracks: usize, seen: &mut Vec<usize>) -> bool {
    seen.clear();
    for track in 1..=tracks {
        for (destination, _) in train.iter().zip(assignment).filter(|&(_, &on)| on == track) {
            if seen.last() != Some(destination) {
                if seen.contains(destination) {
                    return false;
                }
                seen.push(*destination);
            }
        }
    }
    true
}

/// A number of tracks that suffices if any does: each destination gets tracks of its own.
fn enough_tracks(train: &[usize], rules: &Rules) -> usize {
    let capacity = rules.track_capacity.unwrap_or(usize::MAX);
    let (limit, lengths) = rules.track_length.as_ref().map_or((0, &[][..]), |(l, each)| (*l, each));
    let mut open: HashMap<usize, (usize, u128)> = HashMap::new();
    let mut extra = 0;
    for (index, &destination) in train.iter().enumerate() {
        let length = u128::from(lengths.get(index).copied().unwrap_or(0));
        let (cars, used) = open.entry(destination).or_default();
        if *cars > 0 && (*cars >= capacity || *used + length > u128::from(limit)) {
            (*cars, *used, extra) = (0, 0, extra + 1);
        }
        (*cars, *used) = (*cars + 1, *used + length);
    }
    let unruled =
        rules.track_capacity.is_none() && rules.track_length.is_none() && rules.orders.is_empty();
    // Dahlhaus, Horak, Miller and Ryan: without rules, ⌈n/4 + 1/2⌉ tracks suffice.
    let tracks =
        if unruled { open.len().min((train.len() + 2).div_ceil(4)) } else { open.len() + extra };
    tracks.max(1)
}
