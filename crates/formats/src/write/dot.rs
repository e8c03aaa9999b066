//! The paper's graph for Graphviz.

use std::io::{self, Write};

use tmp_core::paper::{Graph, sigma};

use super::drawing::hue;
use crate::{Consist, printable};

/// `text` for a quoted DOT label, where a backslash and an ampersand would begin escapes.
fn escape(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// Writes `graph`, which must be that of `consist`, as DOT. An arc is labelled and coloured by
/// its destination, and the arcs into the sink are grey.
pub fn dot(out: &mut impl Write, consist: &Consist, graph: &Graph) -> io::Result<()> {
    writeln!(out, "digraph marshalling {{\n  rankdir=LR;\n  node [shape=circle];")?;
    writeln!(out, "  0 [shape=doublecircle];")?;
    for node in 1..graph.sink() {
        writeln!(
            out,
            "  {node} [label=\"{node}\\n{}\"];",
            escape(consist.label_of(sigma(consist.train(), node)))
        )?;
    }
    writeln!(out, "  {} [shape=doublecircle];", graph.sink())?;
    for arc in graph.arcs() {
        let style = arc.colour.map_or("color=gray".to_owned(), |to| {
            format!(
                "label=\"{}\", color=\"{:.3} 0.9 0.7\"",
                escape(consist.label(to)),
                hue(to) as f32 / 360.0
            )
        });
        writeln!(out, "  {} -> {} [{style}];", arc.tail, arc.head)?;
    }
    writeln!(out, "}}")
}
