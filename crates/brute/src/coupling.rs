//! Finding the order in which to couple a train's tracks.
//!
//! The order found is then checked like one that a schedule states. So a mistake here could refuse
//! a valid schedule, but never pass a wrong one.

use std::collections::{HashMap, HashSet};

use itertools::Itertools;

/// A track, and its destinations from the head, once for each run of cars. It has at least one.
pub(crate) type Piece = (usize, Vec<usize>);

/// The tracks of `pieces`, in an order that keeps each destination together and puts the first of
/// each of `precedences` before the second, if any order does.
pub(crate) fn find(pieces: Vec<Piece>, precedences: &[(usize, usize)]) -> Vec<usize> {
    let mut left = sections(pieces);
    left.sort_by_key(|section| section[0].0);
    let mut coupled = Vec::new();
    while !left.is_empty() {
        let mut section_of = HashMap::new();
        for (index, section) in left.iter().enumerate() {
            section_of.extend(section.iter().flat_map(|piece| &piece.1).map(|&to| (to, index)));
        }
        let waits = |(first, second): &(usize, usize)| {
            let (first, second) = (section_of.get(first)?, section_of.get(second)?);
            (first != second).then_some(*second)
        };
        let waiting: HashSet<_> = precedences.iter().filter_map(waits).collect();
        let next = (0..left.len()).find(|index| !waiting.contains(index)).unwrap_or(0);
        coupled.extend(left.remove(next).into_iter().map(|piece| piece.0));
    }
    coupled
}

/// Lines up the pieces that must follow each other, as a destination runs on from one to the next.
fn sections(mut left: Vec<Piece>) -> Vec<Vec<Piece>> {
    let head = |piece: &Piece| piece.1[0];
    let tail = |piece: &Piece| piece.1[piece.1.len() - 1];
    let is_mixed = |piece: &Piece| piece.1.len() > 1;
    // A destination's own tracks come before the one on which the next destination follows it.
    left.sort_by_key(is_mixed);
    let begun_elsewhere: HashSet<_> = left.iter().filter(|it| is_mixed(it)).map(tail).collect();
    let mut sections = Vec::new();
    while let Some((start, _)) =
        left.iter().enumerate().find_or_first(|(_, it)| !begun_elsewhere.contains(&head(it)))
    {
        let mut section = vec![left.remove(start)];
        while let Some(next) = left.iter().position(|it| Some(head(it)) == section.last().map(tail))
        {
            section.push(left.remove(next));
        }
        sections.push(section);
    }
    sections
}
