//! The choices for one more pull, when sequences are built from the last pull backwards.

use itertools::Itertools;

use crate::solvers::shunting::housing;
use crate::solvers::shunting::job::{Job, fits};

/// Which tracks are pulled, and where the outbound trains end. `None` leaves a choice open.
#[derive(Clone)]
pub(super) struct Sequence {
    pub(super) pulls: Vec<Option<usize>>,
    /// By outbound train.
    pub(super) homes: Vec<Option<usize>>,
}

/// The ways to settle the last open pull of `sequence`. Every way to complete it is one of these,
/// the same but for the names of equal tracks, or has no route that one of these lacks.
///
/// A track that is pulled for the last time also settles whose home it is. With the first pull,
/// the other outbound trains get tracks that are never pulled. `tracks` lists all, by preference.
pub(super) fn children(job: &Job, tracks: &[usize], sequence: &Sequence) -> Vec<Sequence> {
    let Some(pull) = sequence.pulls.iter().rposition(Option::is_none) else { return Vec::new() };
    let (used, fresh): (Vec<usize>, Vec<usize>) =
        tracks.iter().partition(|&&track| sequence.pulls.contains(&Some(track)));
    let homeless = sequence.homes.iter().positions(Option::is_none).collect_vec();
    let suited = |track: usize| {
        homeless.iter().copied().filter(move |&part| fits(job.parts[part].total, job.rooms[track]))
    };
    // A fresh track that is sure to be nobody's home gives every route that an equal track does.
    let equals = fresh.iter().map(|&track| job.rooms[track]).counts();
    let has_spare =
        |track| equals.get(&job.rooms[track]).is_some_and(|&n| n > suited(track).count());

    let mut choices = Vec::new();
    for &track in fresh.iter().unique_by(|&&track| job.rooms[track]) {
        choices.push((track, None));
        if !has_spare(track) {
            choices.extend(suited(track).map(|part| (track, Some(part))));
        }
    }
    choices.extend(used.iter().filter(|&&track| !has_spare(track)).map(|&track| (track, None)));

    let child = |(track, owner): (usize, Option<usize>)| {
        let mut child = sequence.clone();
        child.pulls[pull] = Some(track);
        if let Some(part) = owner {
            child.homes[part] = Some(track);
        }
        let housed = housed(job, tracks, &child)?;
        Some(if pull == 0 { housed } else { child })
    };
    choices.into_iter().filter_map(child).collect()
}

/// About the most work that [`children`] takes for a sequence of `pulls` pulls.
pub(super) fn work(job: &Job, pulls: usize) -> u64 {
    let (tracks, trains) = (job.rooms.len() as u64, job.parts.len() as u64);
    let kinds = job.rooms.iter().unique().count() as u64;
    let has_spares = kinds == 1 && tracks >= trains + pulls as u64;
    let choices = if has_spares { 1 } else { kinds * (trains + 1) + pulls as u64 };
    choices * tracks * (trains + pulls as u64)
}

/// `sequence` with each outbound train that has no home on a track that is not pulled, if they fit.
pub(super) fn housed(job: &Job, tracks: &[usize], sequence: &Sequence) -> Option<Sequence> {
    let homeless = sequence.homes.iter().positions(Option::is_none).collect_vec();
    let unpulled = tracks.iter().rev().filter(|&&track| !sequence.pulls.contains(&Some(track)));
    let homes = housing::matched(job, &homeless, &unpulled.copied().collect_vec()).ok()?;
    let mut housed = sequence.clone();
    homeless.into_iter().zip(homes).for_each(|(part, home)| housed.homes[part] = Some(home));
    Some(housed)
}
