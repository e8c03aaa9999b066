//! `cargo xtask verify`, `bench` and `layout`.

mod bench;
mod layout;
mod run;
mod shunting;
mod stats;
mod suite;
mod tool;
mod verify;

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
    /// List the functions of short runs for the linker; needs Linux and Valgrind
    Layout,
    #[command(hide = true)]
    Measure(run::Args),
}

fn main() -> anyhow::Result<()> {
    match Task::parse() {
        Task::Verify(args) => verify::run(&args),
        Task::Bench(args) => bench::run(&args),
        Task::Layout => layout::run(),
        Task::Measure(args) => run::measure(&args),
    }
}
