//! Yards from files and from plain values.

use pyo3::prelude::*;
use tmp_planner::{OutboundSpec, Track, TrackSpec, YardSpec, read_yard};

use crate::error::{guarded, raise};
use crate::read::{File, source};
use crate::train::length;

/// A name, a capacity and a length.
type PlainTrack = (Option<String>, Option<usize>, Option<f64>);
/// A name, the destinations in order, and the others.
type PlainOutbound = (Option<String>, Vec<String>, Vec<String>);

/// The tracks and the outbound trains.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Yard(pub(crate) YardSpec);

#[pymethods]
impl Yard {
    #[staticmethod]
    fn from_values(tracks: Vec<PlainTrack>, outbound: Vec<PlainOutbound>) -> PyResult<Self> {
        let track = |(number, (name, capacity, room)): (usize, PlainTrack)| {
            let mut track = TrackSpec::default();
            track.length = length(room, || format!("yard: track {number}"))?;
            (track.name, track.capacity) = (name, capacity);
            Ok(track)
        };
        let train = |plain: PlainOutbound| {
            let mut train = OutboundSpec::default();
            (train.name, train.order, train.destinations) = plain;
            train
        };
        let tracks = (1..).zip(tracks).map(track).collect::<PyResult<_>>()?;
        YardSpec::new(tracks, outbound.into_iter().map(train).collect()).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn with_tracks(tracks: usize) -> PyResult<Self> {
        YardSpec::with_tracks(tracks).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn read(py: Python<'_>, file: File) -> PyResult<Self> {
        guarded(py, || read_yard(source(&file)).map(Self).map_err(raise))
    }

    fn needs_lengths(&self) -> bool {
        self.0.needs_lengths()
    }

    fn track_names(&self) -> Vec<String> {
        let tracks = (0..self.0.tracks().len()).map(Track::from_index);
        tracks.map(|track| self.0.track_name(track).into_owned()).collect()
    }
}
