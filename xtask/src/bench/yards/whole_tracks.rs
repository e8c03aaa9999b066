//! What `tmp switch` saves against sorting by whole tracks: draw a track, push each of its cuts to
//! a track, and repeat. That is a hump with every list reversed, so `tmp shunt` plans it, with the
//! fewest tracks drawn.

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde::Deserialize;
use tmp_gen::{YardKind, YardShape};

use crate::stats::{geometric_mean, row, table};
use crate::tool::Tool;
use crate::yards::case::{Case, Figures, Known, Objective};

/// Cars, destinations and tracks. The order is free, so it reads the same from either end.
const SIZES: [[usize; 3]; 4] = [[15, 4, 4], [30, 6, 5], [60, 9, 6], [120, 12, 8]];
/// Roomy enough to draw whole tracks.
const FILL: usize = 30;
const SEED: u64 = 1;
const SECONDS: f64 = 1.0;

pub(in crate::bench) fn run(tool: &Tool) -> Result<()> {
    table(
        &format!("tmp switch against sorting by whole tracks, {SECONDS} s a case"),
        &[
            "Cars",
            "Tracks",
            "Least time, against whole tracks",
            "Fewest moves, against whole tracks",
        ],
    );
    let mut ratios = [Vec::new(), Vec::new()];
    for [cars, destinations, tracks] in SIZES {
        let mut shape = YardShape::new(YardKind::Flat, cars, destinations, tracks);
        shape.fill = Some(FILL);
        let mut case = Case::generated(tool, &shape, SEED)?;
        let baseline = by_whole_tracks(tool, &case).with_context(|| case.name.clone())?;
        let mut cells = vec![cars.to_string(), tracks.to_string()];
        for (objective, ratios) in [Objective::Time, Objective::Moves].into_iter().zip(&mut ratios)
        {
            case.objective = objective;
            let both = case.run(tool, SECONDS)?.cost.zip(baseline.cost(objective));
            let (ours, theirs) = both.with_context(|| format!("{}: no plan", case.name))?;
            ratios.push(ours[0] as f64 / theirs[0] as f64);
            cells.push([ours, theirs].map(|cost| objective.cell(Some(cost))).join(" against "));
        }
        row(cells);
    }
    let [time, moves] = ratios.map(|ratios| 100.0 * (1.0 - geometric_mean(&ratios)));
    println!("\nIn the geometric mean, {time:.0}% less time or {moves:.0}% fewer moves.");
    Ok(())
}

/// The work of the best schedule for the reversed inventory, as the verifier counts its moves.
fn by_whole_tracks(tool: &Tool, flat: &Case) -> Result<Figures> {
    #[derive(Deserialize)]
    struct Schedule {
        steps: Vec<Hump>,
    }
    #[derive(Deserialize)]
    struct Hump {
        pull: Option<usize>,
        to: Vec<usize>,
    }

    let inventory = std::fs::read_to_string(&flat.files[0])?;
    let mut rows = inventory.lines().collect_vec();
    rows[1..].reverse();
    std::fs::write(tool.scratch("reversed.standing.csv"), rows.join("\n"))?;
    std::fs::copy(tool.scratch(&format!("{}.toml", flat.name)), tool.scratch("reversed.toml"))?;
    let hump = Case::in_folder(&tool.scratch(""), "reversed", Objective::Pulls, Known::Nothing);
    let Schedule { steps } = hump.solve(tool, SECONDS)?.line()?;

    let mut moves = "track,move,cars\n".to_owned();
    for Hump { pull, to } in steps {
        let Some(track) = pull else { continue };
        // The cars at the buffer that would go straight back are not drawn at all.
        let drawn = to.into_iter().skip_while(|&to| to == track).collect_vec();
        if !drawn.is_empty() {
            moves += &format!("{track},pull,{}\n", drawn.len());
        }
        moves.extend(
            drawn.iter().dedup_with_count().map(|(cars, to)| format!("{to},push,{cars}\n")),
        );
    }
    let plan = tool.scratch("moves.csv");
    std::fs::write(&plan, moves)?;
    let verified = flat.verify(tool, &plan)?;
    ensure!(verified.code == Some(0), "the verifier refuses the sorting by whole tracks");
    verified.line()
}
