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
/// In pixels. The key stands beside the chart, where it can hide no curve.
const HEIGHT: u32 = 430;
const CHART_WIDTH: u32 = 720;
const KEY_WIDTH: u32 = 180;

pub(super) fn draw(path: &Path, curves: &[Curve]) -> Result<()> {
    let area = SVGBackend::new(path, (CHART_WIDTH + KEY_WIDTH, HEIGHT)).into_drawing_area();
    area.fill(&WHITE)?;
    let (left, key) = area.split_horizontally(CHART_WIDTH);
    let mut chart = ChartBuilder::on(&left)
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
            (1e-5..2.0 * CAP).log_scale().with_key_points(vec![1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0]),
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
    for ((curve, colour), y) in curves.iter().zip(COLOURS).zip((60..).step_by(24)) {
        let style = colour.filled().stroke_width(if curve.solver == "auto" { 4 } else { 2 });
        chart.draw_series(LineSeries::new(curve.points.iter().copied(), style).point_size(3))?;
        key.draw(&PathElement::new([(0, y), (20, y)], style))?;
        key.draw(&Text::new(curve.solver, (28, y - 6), ("sans-serif", 16)))?;
    }
    Ok(area.present()?)
}
