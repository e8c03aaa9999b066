//! `cargo xtask layout`, which lists the functions that short runs call in `crates/cli/startup.ld`.
//!
//! A list that is out of date only makes the program start a little slower.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::Result;
use itertools::Itertools;

use crate::tool::{Tool, root, succeed};

const SCRIPT: &str = "crates/cli/startup.ld";
/// The runs, in `fixtures/yard`, with the most usual first: each adds its functions behind those of
/// the runs before. `RANDOM` is a list that is long enough to need the simplex.
const RUNS: [&str; 8] = [
    "solve ../paper/example-2.txt --format json",
    "solve wagons.csv",
    "solve RANDOM --format json",
    "solve wagons.csv --track-capacity 5 --order Basel,Lyon,Wien --format json",
    "solve two-trains.csv --format csv",
    "solve wagons.csv --method inclusion-exclusion",
    "shunt wagons.csv --tracks 3",
    "shunt wagons.csv --yard yard.toml --format html",
];

pub(crate) fn run() -> Result<()> {
    let tool = Tool::build()?;
    let random = tool.uniform(3000, 300, 1)?;
    let mut patterns = Vec::new();
    for run in RUNS {
        let words = run.split(' ').map(|it| if it == "RANDOM" { &random } else { Path::new(it) });
        patterns.extend(calls(&tool, words)?.iter().map(|symbol| pattern(symbol)).sorted());
    }
    let lines = patterns.iter().unique().map(|pattern| format!("*(.text*.{pattern})\n")).join("");
    let head = "/* Written by `cargo xtask layout`. See build.rs. */";
    let script =
        format!("{head}\nSECTIONS {{ .text.startup : {{\n{lines}}} }} INSERT BEFORE .text;\n");
    Ok(std::fs::write(root().join(SCRIPT), script)?)
}

/// The symbols of the Rust functions that `tmp` calls when given these `arguments`.
fn calls<'a>(tool: &Tool, arguments: impl Iterator<Item = &'a Path>) -> Result<Vec<String>> {
    let profile = tool.scratch("profile");
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--quiet", "--tool=callgrind", "--demangle=no", "--compress-strings=no"]);
    valgrind.arg("--separate-recs=1").arg(format!("--callgrind-out-file={}", profile.display()));
    valgrind.arg(tool.program()).args(arguments).current_dir(root().join("fixtures/yard"));
    succeed(valgrind.stdout(Stdio::null()))?;
    let profile = std::fs::read_to_string(profile)?;
    let symbols = profile.lines().filter_map(|line| line.strip_prefix("fn="));
    Ok(symbols.filter(|it| it.starts_with("_ZN") || it.starts_with("_R")).map_into().collect())
}

/// `symbol` with a wildcard for each hash, since those change from one build to the next.
fn pattern(symbol: &str) -> String {
    // The older mangling ends in a hash. The newer has one after each `Cs` that begins a crate.
    if let Some((name, _)) = symbol.rsplit_once("17h").filter(|_| symbol.starts_with("_ZN")) {
        return format!("{name}17h*");
    }
    let mut parts = symbol.split("Cs");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |pattern, part| match part.split_once('_') {
        Some((_, rest)) => format!("{pattern}Cs*_{rest}"),
        None => format!("{pattern}Cs{part}"),
    })
}

#[cfg(test)]
mod tests {
    use super::pattern;

    #[test]
    fn hashes_become_wildcards_in_both_manglings() {
        assert_eq!(pattern("_ZN3tmp4main17he0c1f6e4568f05ddE"), "_ZN3tmp4main17h*");
        assert_eq!(
            pattern("_RNvXNtCsjrHSEGnQ3l9_3std2ioNtCsgEmfK2I1SDS_4core5write"),
            "_RNvXNtCs*_3std2ioNtCs*_4core5write"
        );
    }
}
