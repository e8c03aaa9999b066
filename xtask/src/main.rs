//! `cargo xtask verify` and `bench`.

mod bench;
mod run;
mod stats;
mod suite;
mod tool;
mod verify;
mod yards;

use clap::Parser;

/// The project's own checks and benchmarks.
#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Run the snapshot suites and the cross-checks, or check a suite of known answers
    #[command(
        after_help = "Examples:\n  cargo xtask verify --campaign 100000\n  cargo xtask verify --suite quick --time-limit 10"
    )]
    Verify(verify::Args),
    /// Measure the methods and their peers, and print the tables of docs/performance.md
    #[command(after_help = "Example:\n  cargo xtask bench --peers --plot docs/race.svg")]
    Bench(bench::Args),
    #[command(hide = true)]
    Measure(run::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Verify(args) => verify::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Measure(args) => run::measure(&args),
    }
}
