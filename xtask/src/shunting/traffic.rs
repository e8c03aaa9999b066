//! Seeded cars with a yard that can take them.

use anyhow::Result;
use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde::Serialize;
use tmp_planner::{Consist, Length, OutboundSpec, TrackSpec, Values, YardSpec};

/// The lengths of common wagons, in metres.
const CAR_LENGTHS: [u32; 5] = [14, 16, 20, 23, 26];
/// Cars for one destination often arrive together, up to this many.
const LONGEST_RUN: usize = 3;
/// A long track takes the longest outbound train and this much more, in percent.
const SLACK: u32 = 15;
/// One track in so many is half as long.
const SHORT_ONE_IN: usize = 5;

/// The size and the kind of a case.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shape {
    pub(crate) cars: usize,
    pub(crate) outbound: usize,
    /// For each outbound train.
    pub(crate) destinations: usize,
    pub(crate) tracks: usize,
    pub(crate) is_ordered: bool,
    pub(crate) has_lengths: bool,
}

/// A case in plain numbers, which is also how the peer reads it.
#[derive(Serialize)]
pub(crate) struct Traffic {
    /// The destination of each car.
    cars: Vec<usize>,
    lengths: Vec<u32>,
    /// The length of each track, if it has one.
    tracks: Vec<Option<u32>>,
    /// The destinations of each outbound train.
    outbound: Vec<Vec<usize>>,
    is_ordered: bool,
}

impl Shape {
    pub(crate) fn draw(self, seed: u64) -> Traffic {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let all = self.outbound * self.destinations;
        let run = || vec![rng.random_range(0..all); rng.random_range(1..=LONGEST_RUN)];
        let cars = std::iter::repeat_with(run).flatten().take(self.cars).collect_vec();
        let lengths =
            cars.iter().map(|_| CAR_LENGTHS[rng.random_range(0..CAR_LENGTHS.len())]).collect_vec();

        let mut trains = vec![0; self.outbound];
        cars.iter().zip(&lengths).for_each(|(to, length)| trains[to / self.destinations] += length);
        let long = trains.into_iter().fold(0, u32::max) * (100 + SLACK) / 100;
        let length =
            |track: usize| if track.is_multiple_of(SHORT_ONE_IN) { long / 2 } else { long };
        let tracks =
            (1..=self.tracks).map(|track| self.has_lengths.then(|| length(track))).collect();

        let present = cars.iter().copied().sorted().dedup().collect_vec();
        let outbound = present.chunk_by(|a, b| a / self.destinations == b / self.destinations);
        let outbound = outbound.map(<[_]>::to_vec).collect();
        Traffic { cars, lengths, tracks, outbound, is_ordered: self.is_ordered }
    }
}

impl Traffic {
    pub(crate) fn consist(&self) -> Result<Consist> {
        let mut values = Values::new(self.cars.iter().map(usize::to_string));
        values.lengths = Some(self.lengths.iter().copied().map(metres).collect());
        Ok(Consist::from_values(&values)?.0)
    }

    pub(crate) fn yard(&self) -> Result<YardSpec> {
        let track = |length: &Option<u32>| {
            let mut track = TrackSpec::default();
            track.length = length.and_then(metres);
            track
        };
        let train = |destinations: &Vec<usize>| {
            let mut train = OutboundSpec::default();
            let list = if self.is_ordered { &mut train.order } else { &mut train.destinations };
            list.extend(destinations.iter().map(usize::to_string));
            train
        };
        let tracks = self.tracks.iter().map(track).collect();
        Ok(YardSpec::new(tracks, self.outbound.iter().map(train).collect())?)
    }
}

fn metres(length: u32) -> Option<Length> {
    f64::from(length).try_into().ok()
}
