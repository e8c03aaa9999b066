//! The race as a picture: time against destinations.

use std::path::Path;

use anyhow::Result;
use plotters::prelude::*;

use super::race::{CAP, Curve};
use crate::stats::time;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 0, 0),
    RGBColor(204, 121, 167),
    RGBColor(0, 158, 115),
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(230, 159, 0),
];

pub(super) fn draw(path: &Path, curves: &[Curve]) -> Result<()> {
    let area = SVGBackend::new(path, (760, 430)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(
            "Median time to a proved optimum: random trains, 10 cars a destination",
            ("sans-serif", 19),
        )
        .margin(14)
        .x_label_area_size(42)
        .y_label_area_size(64)
        .build_cartesian_2d(
            (7.0..1400.0)
                .log_scale()
                .with_key_points(vec![10.0, 20.0, 30.0, 50.0, 100.0, 300.0, 1000.0]),
            (2e-5..2.0 * CAP).log_scale().with_key_points(vec![1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0]),
        )?;
    chart
        .configure_mesh()
        .x_desc("Destinations")
        .x_label_formatter(&|destinations| format!("{destinations:.0}"))
        .y_label_formatter(&|&seconds| time(seconds).replace(".0 ", " ").replace(".10 ", ".1 "))
        .bold_line_style(BLACK.mix(0.1))
        .light_line_style(TRANSPARENT)
        .label_style(("sans-serif", 16))
        .draw()?;
    for (curve, colour) in curves.iter().zip(COLOURS) {
        let style = colour.filled().stroke_width(if curve.solver == "auto" { 4 } else { 2 });
        chart
            .draw_series(LineSeries::new(curve.points.iter().copied(), style).point_size(3))?
            .label(curve.solver)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::LowerRight)
        .background_style(WHITE)
        .label_font(("sans-serif", 16))
        .draw()?;
    Ok(area.present()?)
}
