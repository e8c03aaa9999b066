//! The paper's coloured graph.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::sync::Arc;

use tmp_core::paper;
use tmp_formats::Consist;

use crate::{Error, Method, Planner};

/// Far more than Graphviz can lay out, and a few seconds to write.
const MOST_ARCS: usize = 10_000_000;

/// The result of [`Planner::graph`].
pub struct Graph {
    consist: Arc<Consist>,
    graph: paper::Graph,
}

impl Planner {
    /// Builds the paper's graph for `tracks` tracks.
    ///
    /// # Errors
    /// With rules, if it would be too large, or when stopped.
    pub fn graph(
        &self,
        train: impl Into<Arc<Consist>>,
        tracks: NonZeroUsize,
    ) -> Result<Graph, Error> {
        let consist = train.into();
        Error::refuse_rules(&consist, "graph")?;
        let (train, tracks) = (consist.train(), tracks.get());
        let arcs = tracks.saturating_mul(train.cars()).saturating_mul(train.destinations() + 1);
        if arcs > MOST_ARCS {
            return Err(Error::GraphTooLarge { train: consist.title(), arcs, limit: MOST_ARCS });
        }
        let graph = paper::Graph::new(train, tracks, &self.clone().method(Method::Paper).options())
            .map_err(|error| Error::of_solver(&consist, error))?;
        Ok(Graph { consist, graph })
    }
}

impl Graph {
    /// Writes it as Graphviz DOT.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        tmp_formats::write::dot(&mut out, &self.consist, &self.graph)
    }
}
