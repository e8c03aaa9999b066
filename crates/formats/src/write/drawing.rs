//! What the pictures of plans and of schedules are made of.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::Destination;
use unicode_width::UnicodeWidthStr;

use super::codes::codes;
use super::words::heading;
use crate::{Consist, printable};

/// The most cars and tracks that all the steps of one answer draw: some 25 MB.
pub(crate) const MOST_TILES: usize = 100_000;
/// A longer train is wrapped into bands, so that a page's width still shows its labels.
pub(super) const BAND: usize = 36;
/// A picture has room for this many cars at least, and so for a line of text.
pub(super) const NARROWEST_BAND: usize = 17;
pub(crate) const PITCH: usize = 32;
pub(crate) const ROW: usize = 24;
pub(crate) const MARGIN: usize = 12;
/// Where the cars begin, after the names of the rows.
pub(crate) const LEFT: usize = 92;
/// A generous width for a character of running text.
pub(crate) const LETTER: usize = 8;

/// The most cars in a band that begins at `left`, in a picture that should keep within `width`.
pub(crate) fn widest_band(left: usize, width: usize) -> usize {
    (width.saturating_sub(left + MARGIN) / PITCH).clamp(NARROWEST_BAND, BAND)
}

pub(crate) fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// Steps of the golden angle keep any run of destinations apart.
pub(super) fn hue(destination: Destination) -> usize {
    (destination.index() * 1375 / 10 + 205) % 360
}

/// A light colour, on which black text stays legible.
pub(super) fn colour(destination: Destination) -> String {
    let (hue, light) = (hue(destination) as f64, [0.80, 0.70, 0.88][destination.index() % 3]);
    let channel = |offset: f64| {
        let k = (offset + hue / 30.0) % 12.0;
        (255.0 * (light - 0.7 * (1.0 - light) * (k - 3.0).min(9.0 - k).clamp(-1.0, 1.0))).round()
            as u8
    };
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(8.0), channel(4.0))
}

/// Draws the cars of one train.
pub(crate) struct Tiles<'a> {
    consist: &'a Consist,
    codes: Vec<String>,
}

impl<'a> Tiles<'a> {
    pub(crate) fn new(consist: &'a Consist) -> Self {
        Self { consist, codes: codes(consist.labels()) }
    }

    pub(crate) fn tile(
        &self,
        x: usize,
        y: usize,
        destination: Destination,
        tooltip: &str,
    ) -> String {
        format!(
            "<g><title>{}</title><rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"19\" rx=\"3\" fill=\"{}\" stroke=\"#333\"/>{}</g>\n",
            escape(tooltip),
            x + 1,
            y + 1,
            PITCH - 2,
            colour(destination),
            label(
                x + PITCH / 2,
                y,
                " font-size=\"11\" text-anchor=\"middle\"",
                &self.codes[destination.index()]
            )
            .trim_end(),
        )
    }

    /// What each code stands for, unless each is its own label: in `order`, between `left` and `width`.
    pub(crate) fn legend(
        &self,
        order: impl Iterator<Item = Destination>,
        left: usize,
        width: usize,
    ) -> Option<Panel> {
        if self.codes == self.consist.labels() {
            return None;
        }
        let names = order.map(|to| (to, clipped(self.consist.label(to), 60))).collect_vec();
        let step =
            names.iter().map(|(_, name)| name.width()).fold(0, usize::max) * LETTER + PITCH + 14;
        let columns = ((width - left) / step).max(1);
        let mut body = label(MARGIN, 6, BOLD, "Key");
        for (index, (to, name)) in names.iter().enumerate() {
            let (x, y) = (left + index % columns * step, 6 + index / columns * ROW);
            body += &(self.tile(x, y, *to, self.consist.label(*to))
                + &label(x + PITCH + 4, y, "", name));
        }
        Some(Panel { height: names.len().div_ceil(columns) * ROW + 14, body })
    }
}

/// A bracket under `width` of cars that begin at `x`.
pub(crate) fn bracket(x: usize, y: usize, width: usize) -> String {
    format!("<path d=\"M{} {y}v4h{}v-4\" fill=\"none\" stroke=\"#555\"/>\n", x + 2, width - 4)
}

/// A bar of `width`, of which `share` is filled.
pub(crate) fn gauge(x: usize, y: usize, width: usize, share: f64) -> String {
    let bar = |share: f64, fill: &str| {
        let width = width as f64 * share;
        format!(
            "<rect x=\"{x}\" y=\"{y}\" width=\"{width:.0}\" height=\"11\" fill=\"{fill}\" stroke=\"#333\"/>\n"
        )
    };
    bar(1.0, "#fff") + &bar(share, "#667")
}

/// A horizontal slice of a picture, which a page break must not cut.
pub(crate) struct Panel {
    pub(crate) height: usize,
    pub(crate) body: String,
}

pub(crate) fn label(x: usize, y: usize, style: &str, text: &str) -> String {
    format!("<text x=\"{x}\" y=\"{}\"{style}>{}</text>\n", y + 15, escape(text))
}

/// One line of text.
pub(crate) fn line(style: &str, text: &str) -> Panel {
    Panel { height: 20, body: label(MARGIN, 0, style, text) }
}

fn gap() -> Panel {
    Panel { height: 12, body: String::new() }
}

/// What opens the picture of one answer, and the width that it needs.
pub(crate) fn banner(consist: &Consist, verdict: &str) -> ([Panel; 3], usize) {
    let (heading, verdict) = (clipped(&heading(consist), 140), clipped(verdict, 200));
    let width = heading.width().max(verdict.width()) * (LETTER - 1) + 2 * MARGIN;
    ([gap(), line(BOLD, &heading), line("", &verdict)], width)
}

/// What opens one step of it.
pub(crate) fn step_heading(title: &str) -> [Panel; 3] {
    [gap(), gap(), line(" font-size=\"15\" font-weight=\"bold\"", &clipped(title, 80))]
}

pub(crate) const FOOTNOTE: &str = " font-size=\"11\" fill=\"#555\"";
pub(crate) const BOLD: &str = " font-weight=\"bold\"";
pub(crate) const SMALL: &str = " font-size=\"10\" fill=\"#555\" text-anchor=\"middle\"";

pub(crate) fn clipped(text: &str, width: usize) -> String {
    let mut used = 0;
    let kept = text.chars().take_while(|&c| {
        used += unicode_width::UnicodeWidthChar::width(c).unwrap_or(1);
        used <= width
    });
    let kept: String = kept.collect();
    if kept.len() < text.len() { kept + "…" } else { kept }
}

/// Writes `panels` one below another as one `<svg>` element.
pub(crate) fn stack(out: &mut impl Write, width: usize, panels: &[Panel]) -> io::Result<()> {
    let height: usize = panels.iter().map(|panel| panel.height).sum();
    writeln!(
        out,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
         font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>"
    )?;
    let mut top = 0;
    for panel in panels {
        writeln!(out, "<g transform=\"translate(0 {top})\">\n{}</g>", panel.body)?;
        top += panel.height;
    }
    writeln!(out, "</svg>")
}
