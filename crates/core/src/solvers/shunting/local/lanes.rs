//! The ways by which cars can reach the homes of one group.
//!
//! A *lane* is a route to one home. Cars come to stand by their lanes, and within a lane oldest
//! first.

use std::ops::{Index, Range};

use super::bins::{Load, Pulls, Trip};
use crate::Car;
use crate::solvers::shunting::routes::Routes;

/// The lane of a car that has none.
pub(super) const NO_LANE: u32 = u32::MAX;

/// A place in a group's line: a lane, and then a car's age.
pub(super) type Key = u64;

#[inline]
pub(super) fn key(lane: usize, car: Car) -> Key {
    (lane as u64) << u32::BITS | car.index() as u64
}

#[inline]
pub(super) fn lane_at(key: Key) -> usize {
    (key >> u32::BITS) as usize
}

/// A car, as far as lanes and bins care.
#[derive(Clone, Copy)]
pub(super) struct Item {
    pub(super) size: Load,
    /// The track on which it stands at the start.
    pub(super) origin: Option<u16>,
}

#[derive(Clone, Copy)]
pub(super) struct Lane {
    pulls: Pulls,
    /// The times that a car on it is moved.
    pub(super) fare: f64,
    home: u16,
    /// The track whose standing cars can take it.
    origin: Option<u16>,
}

impl Lane {
    #[inline]
    pub(super) fn trip(&self) -> Trip {
        Trip { pulls: self.pulls, home: Some(self.home) }
    }

    #[inline]
    pub(super) fn takes(&self, item: &Item) -> bool {
        item.origin.is_none() || item.origin == self.origin
    }
}

pub(super) struct Lanes {
    lanes: Vec<Lane>,
    /// Where the lanes of each home begin, and their number last.
    starts: Vec<usize>,
}

impl Index<usize> for Lanes {
    type Output = Lane;

    #[inline]
    fn index(&self, lane: usize) -> &Lane {
        &self.lanes[lane]
    }
}

impl Lanes {
    pub(super) fn new(routes: &Routes, homes: &[usize]) -> Self {
        let (mut lanes, mut starts) = (Vec::new(), vec![0]);
        for &home in homes {
            lanes.extend(routes.reaching(Some(home)).map(|route| Lane {
                pulls: routes.pulls(route).iter().map(|&pull| 1 << pull).sum(),
                fare: routes.pulls(route).len() as f64,
                home: home as u16,
                origin: routes.origin(route, home).map(|track| track as u16),
            }));
            starts.push(lanes.len());
        }
        Self { lanes, starts }
    }

    pub(super) fn len(&self) -> usize {
        self.lanes.len()
    }

    /// The lanes that have the same home as `lane`.
    pub(super) fn beside(&self, lane: usize) -> Range<usize> {
        let next = self.starts.partition_point(|&start| start <= lane);
        self.starts[next - 1]..self.starts[next]
    }

    /// The lane of `trip`.
    pub(super) fn find(&self, trip: Trip) -> Option<usize> {
        let mut homes = self.starts.windows(2).map(|ends| (ends[0], &self.lanes[ends[0]..ends[1]]));
        let (start, lanes) = homes.find(|(_, lanes)| Some(lanes[0].home) == trip.home)?;
        Some(start + lanes.binary_search_by_key(&trip.pulls, |lane| lane.pulls).ok()?)
    }
}
