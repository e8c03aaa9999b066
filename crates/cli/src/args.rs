//! The commands and their flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand};
use tmp_planner::{After, BlockOrder, YardKind};
use tmp_planner::{Family, Format, Length, Method, Minimize, PlainFormat, TrainFormat};

use crate::reading::ReadArgs;

/// Sort a train by destination, on the fewest tracks or with the least work on those that you have.
#[derive(Parser)]
#[command(
    name = "tmp",
    version,
    after_help = "\
Examples:
  echo 1 2 1 3 | tmp solve -
  tmp solve wagons.xlsx --output plan.html
  tmp shunt wagons.csv --tracks 3 --order Basel,Lyon,Wien
  tmp switch inventory.csv --yard yard.toml
  tmp solve wagons.csv --output plan.json && tmp verify wagons.csv plan.json
  tmp gen uniform --cars 1000 --destinations 100 --seed 1 | tmp solve -

Exit codes:
  0 answered, 1 the answer is no, 2 bad usage or input, 3 stopped before any answer,
  130 interrupted"
)]
pub(crate) struct Cli {
    #[command(subcommand)]
    pub(crate) command: Option<Command>,
}

// Only the flags of the command that is run are set up.
#[derive(Subcommand)]
#[command(defer = true)]
pub(crate) enum Command {
    /// Find the fewest tracks, and which car goes to which
    #[command(after_help = "\
Examples:
  tmp solve wagons.csv
  tmp solve wagons.csv --track-capacity 20 --order Basel,Kiel --output plan.html
  tmp solve trains/*.toml --format json --time-limit 10")]
    Solve(SolveArgs),
    /// Find out whether K tracks suffice, with a plan if so
    #[command(after_help = "Example:\n  tmp decide wagons.csv --tracks 4")]
    Decide(DecideArgs),
    /// Sort on the tracks that the yard has, with the fewest pulls and cars moved
    #[command(after_help = "\
A pull empties one track and humps its cars again. With --tracks, the limits of
--track-capacity and --track-length hold for every track but the first.

Examples:
  tmp shunt wagons.csv --tracks 4 --order Basel,Lyon,Wien
  tmp shunt wagons.xlsx --yard yard.toml --output tonight.html
  tmp shunt arrivals.csv --combine --standing inventory.csv --yard yard.toml

A yard file:
  [[track]]                  # one for each track
  name = \"21\"
  length = 650               # or capacity = 40, or both, or neither; or closed = true

  [[outbound]]               # without any, all cars leave as one train
  name = \"Local 12\"
  order = [\"Kiel\", \"Ulm\"]    # these leave in this order
  destinations = [\"Hof\"]     # and these anywhere in the train
  tracks = 2                 # it may be built on 2 tracks, and coupled
                             # also first, last, on and max_cars

  [stay]
  others = true              # cars that no train takes stay in the yard")]
    Shunt(ShuntArgs),
    /// Plan the engine's moves in a flat yard, with the least time or the fewest moves
    #[command(after_help = "\
A move pulls cars from a track onto the lead, or pushes cars into one. The inventory lists
each track's cars from the lead; with no track column, all stand on the first track.

Examples:
  tmp switch inventory.csv --yard yard.toml --output tonight.html
  tmp switch train.csv --tracks 4 --order Kiel,Ulm
  tmp switch problem.json --format ras       # a problem of the RAS 2024 competition

The yard file is that of shunt, and may add:
  [lead]
  capacity = 40              # or length: what the engine can draw out

  [time]                     # in seconds; a [[track]] may have its own `seconds` too
  move = 60                  # for each move
  car = 1.15                 # for each car on the engine, going in and coming out
  ladder = 1.08              # for each track passed")]
    Switch(SwitchArgs),
    /// Open a page on this machine: drop a file on it, and step through the shunting
    #[command(after_help = "Example:\n  tmp serve --port 8080 --no-open")]
    Serve(ServeArgs),
    /// Count the orders of destinations that fit K tracks, or each K
    #[command(after_help = "Example:\n  echo 1 2 1 3 | tmp count - --tracks 2")]
    Count(CountArgs),
    /// List the orders of destinations that fit K tracks, one a line
    #[command(after_help = "Example:\n  tmp orders wagons.csv --limit 10")]
    Orders(OrdersArgs),
    /// Write the paper's coloured graph as Graphviz DOT
    #[command(
        after_help = "Example:\n  echo 1 2 1 3 | tmp graph - --tracks 2 | dot -Tsvg > graph.svg"
    )]
    Graph(GraphArgs),
    /// Check that a plan or a schedule is valid, and its lower bound proved
    #[command(
        override_usage = "tmp verify [OPTIONS] [FILE]... <PLAN>",
        after_help = "\
Examples:
  tmp verify wagons.csv plan.json
  tmp verify wagons.csv edited.csv --track-capacity 20
  tmp verify arrivals.csv his.csv --standing inventory.csv --yard yard.toml
  tmp verify inventory.csv moves.csv --yard yard.toml"
    )]
    Verify(VerifyArgs),
    /// Print the switch list of any valid schedule or moves, or the inventory after a step
    #[command(
        override_usage = "tmp replay [OPTIONS] [FILE]... <PLAN>",
        after_help = "\
An inventory is CSV, which the next run takes as --standing.

Examples:
  tmp replay arrivals.csv his.csv --yard yard.toml --output his.html
  tmp replay arrivals.csv tonight.json --after 2 --output now.csv
  tmp replay arrivals.csv tonight.json --standing inventory.csv --after departure --output left.csv"
    )]
    Replay(ReplayArgs),
    /// Generate a seeded train or yard, or a benchmark set
    #[command(after_help = "\
Examples:
  tmp gen uniform --cars 1000 --destinations 100 --seed 1
  tmp gen flat --cars 60 --destinations 8 --tracks 6 --fill 60 --output yard
  tmp gen --set quick.toml --output quick --bounds")]
    Gen(GenArgs),
    /// Write shell completions
    #[command(
        after_help = "Example:\n  tmp completions bash > ~/.local/share/bash-completion/completions/tmp"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub(crate) struct SolveArgs {
    /// Lists, tables, workbooks, TOML or JSON; - is standard input
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The exact method
    #[arg(long, value_parser = one_of::<Method>(Method::NAMES), default_value = "auto")]
    pub(crate) method: Method,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct DecideArgs {
    /// The number of tracks
    #[arg(long, short = 'k', value_name = "K")]
    pub(crate) tracks: usize,
    #[command(flatten)]
    pub(crate) solve: SolveArgs,
}

#[derive(Args)]
#[command(group = ArgGroup::new("where").args(["tracks", "yard"]).required(true))]
pub(crate) struct ShuntArgs {
    /// The inbound cars: lists, tables, workbooks, TOML or JSON; - is standard input
    #[arg(required_unless_present = "standing", value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The inventory: the cars that stand in the yard, with a column of tracks
    #[arg(long, value_name = "FILE")]
    pub(crate) standing: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) yard: YardArgs,
    /// At most H pulls, and then the fewest cars moved [default: the fewest pulls first]
    #[arg(long, value_name = "H")]
    pub(crate) pulls: Option<usize>,
    /// A schedule to improve on, as JSON or CSV; the answer is no worse
    #[arg(long, value_name = "FILE")]
    pub(crate) start: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
#[command(mut_arg("format", with_ras))]
pub(crate) struct SwitchArgs {
    /// The inventory: the cars that stand in the yard; or a RAS 2024 problem; - is standard input
    #[arg(required_unless_present = "standing", value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The inventory as shunt takes it, in place of FILE
    #[arg(long, value_name = "FILE", conflicts_with = "files")]
    pub(crate) standing: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) yard: YardArgs,
    /// What to keep low [default: time where the yard gives times, else moves]
    #[arg(long, value_parser = one_of::<Minimize>(Minimize::NAMES))]
    pub(crate) minimize: Option<Minimize>,
    /// Moves to improve on, as JSON, CSV or a RAS 2024 solution; the answer is no worse
    #[arg(long, value_name = "FILE")]
    pub(crate) start: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct YardArgs {
    /// All the tracks of the yard, counting the one on which the train is formed
    #[arg(long, short = 'k', value_name = "N", value_parser = positive)]
    pub(crate) tracks: Option<NonZeroUsize>,
    /// A TOML file with the yard's tracks and outbound trains
    #[arg(long, value_name = "FILE", conflicts_with_all = ["tracks", "track_capacity", "track_length"])]
    pub(crate) yard: Option<PathBuf>,
}

#[derive(Args)]
pub(crate) struct ServeArgs {
    /// The port on 127.0.0.1 [default: any free one]
    #[arg(long, value_name = "N")]
    pub(crate) port: Option<u16>,
    /// Only print the page's address, and open no browser
    #[arg(long)]
    pub(crate) no_open: bool,
}

#[derive(Args)]
pub(crate) struct CountArgs {
    /// The number of tracks [default: each from 1 to one a destination]
    #[arg(long, short = 'k', value_name = "K")]
    pub(crate) tracks: Option<usize>,
    /// How to count
    #[arg(long, value_parser = counter(), default_value = "inclusion-exclusion")]
    pub(crate) method: Method,
    #[command(flatten)]
    pub(crate) output: PlainOutput,
    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    pub(crate) train: OneTrain,
}

#[derive(Args)]
pub(crate) struct OrdersArgs {
    /// The number of tracks [default: the fewest]
    #[arg(long, short = 'k', value_name = "K")]
    pub(crate) tracks: Option<usize>,
    /// Stop after N orders
    #[arg(long, value_name = "N")]
    pub(crate) limit: Option<usize>,
    #[command(flatten)]
    pub(crate) output: PlainOutput,
    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    pub(crate) train: OneTrain,
}

#[derive(Args)]
pub(crate) struct GraphArgs {
    /// The number of tracks
    #[arg(long, short = 'k', value_name = "K", value_parser = positive)]
    pub(crate) tracks: NonZeroUsize,
    /// Write to this file, which is replaced whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) limits: Limits,
    #[command(flatten)]
    pub(crate) train: OneTrain,
}

#[derive(Args)]
pub(crate) struct VerifyArgs {
    #[command(flatten)]
    pub(crate) output: PlainOutput,
    #[command(flatten)]
    pub(crate) claims: ClaimArgs,
}

#[derive(Args)]
#[command(mut_arg("format", with_ras))]
pub(crate) struct ReplayArgs {
    /// Write the inventory after this step (0 is the first hump, or a flat yard's start), or after departure
    #[arg(long, value_name = "STEP", value_parser = after)]
    pub(crate) after: Option<After>,
    #[command(flatten)]
    pub(crate) output: OutputArgs,
    #[command(flatten)]
    pub(crate) claims: ClaimArgs,
}

// An answer from anywhere, with its cars and its yard.
#[derive(Args)]
pub(crate) struct ClaimArgs {
    /// The cars, read with the same flags as when they were planned; then the plan, as JSON or CSV
    #[arg(required = true, value_name = "FILE")]
    pub(crate) files: Vec<PathBuf>,
    /// The inventory: the cars that stood in the yard at the start
    #[arg(long, value_name = "FILE")]
    pub(crate) standing: Option<PathBuf>,
    #[command(flatten)]
    pub(crate) yard: YardArgs,
    #[command(flatten)]
    pub(crate) rules: RuleArgs,
    #[command(flatten)]
    pub(crate) input: InputArgs,
}

#[derive(Args)]
pub(crate) struct GenArgs {
    /// The kind of train, or hump or flat for a whole yard
    #[arg(required_unless_present = "set", requires = "cars", value_parser = family())]
    pub(crate) family: Option<Generated>,
    /// The number of cars
    #[arg(long, short = 'n', value_name = "N")]
    pub(crate) cars: Option<usize>,
    /// The number of destinations; worst-case has N/2 and needs none
    #[arg(long, short = 't', value_name = "T")]
    pub(crate) destinations: Option<usize>,
    /// The same seed always gives the same train
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
    /// The file format [default: by the extension of --output, else toml; for a set, its layout]
    #[arg(long, value_parser = one_of::<TrainFormat>(TrainFormat::NAMES))]
    pub(crate) format: Option<TrainFormat>,
    /// The file for one train, or the folder for a yard or a set
    #[arg(long, short, value_name = "PATH")]
    pub(crate) output: Option<PathBuf>,
    /// Write the set that this TOML file describes
    #[arg(long, value_name = "SPEC", requires = "output", conflicts_with_all = ["family", "cars", "destinations", "seed"])]
    pub(crate) set: Option<PathBuf>,
    /// Solve the set's trains, and put the proved bounds in its manifest
    #[arg(long, requires = "set", conflicts_with = "family")]
    pub(crate) bounds: bool,
    /// With --bounds, the time for each train [default: 60]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, requires = "bounds")]
    pub(crate) time_limit: Option<Duration>,
    /// With --set, the number of threads [default: one a core]
    #[arg(long, value_name = "N", value_parser = positive)]
    pub(crate) threads: Option<NonZeroUsize>,
    #[command(flatten)]
    pub(crate) yard: Option<ShapeArgs>,
}

#[derive(Clone, Copy)]
pub(crate) enum Generated {
    Train(Family),
    Yard(YardKind),
}

#[derive(Args)]
#[command(next_help_heading = "Yards")]
#[group(conflicts_with_all = ["set", "format"], requires = "tracks")]
pub(crate) struct ShapeArgs {
    /// The number of tracks
    #[arg(long, short = 'k', value_name = "K", required = false)]
    pub(crate) tracks: usize,
    /// The share of all tracks' room that the cars take: 50 is roomy, 90 tight [default: no limits]
    #[arg(long, value_name = "PERCENT")]
    pub(crate) fill: Option<usize>,
    /// Give cars and tracks lengths, and not capacities
    #[arg(long)]
    pub(crate) lengths: bool,
    /// The share of the cars that stand on tracks at the start [default: 0; in a flat yard 100]
    #[arg(long, value_name = "PERCENT")]
    pub(crate) standing: Option<usize>,
    /// The number of outbound trains
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub(crate) trains: usize,
    /// The tracks on which each train may end
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub(crate) train_tracks: usize,
    /// The order of each train: none, a first and a last destination, or all of them
    #[arg(long, value_name = "RULE", default_value_t, value_parser = one_of::<BlockOrder>(["free", "ends", "full"]))]
    pub(crate) block_order: BlockOrder,
    /// The number of destinations that stay in the yard
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub(crate) staying: usize,
}

// The input of a command that works on one train and supports no rules. As a doc comment, this
// would replace the command's own in its help.
#[derive(Args)]
pub(crate) struct OneTrain {
    /// A list, table, workbook, TOML or JSON; - is standard input
    pub(crate) file: PathBuf,
    #[command(flatten)]
    pub(crate) input: InputArgs,
    // Taken only so that the refusal can say why.
    #[arg(long, hide = true, aliases = ["track-capacity", "track-length"])]
    pub(crate) order: Vec<String>,
}

#[derive(Args)]
pub(crate) struct OutputArgs {
    /// What to write [default: by the extension of --output, else text]
    #[arg(long, value_parser = common_format())]
    pub(crate) format: Option<Format>,
    /// Write to this file, which is replaced whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// In the text of a batch, show each train's full list and not one row
    #[arg(long)]
    pub(crate) detail: bool,
    /// The width of the text [default: the terminal's, else 80]
    #[arg(long, value_name = "COLUMNS", value_parser = positive)]
    pub(crate) width: Option<NonZeroUsize>,
}

#[derive(Args)]
pub(crate) struct PlainOutput {
    /// What to write [default: by the extension of --output, else text]
    #[arg(long, value_parser = one_of::<PlainFormat>(PlainFormat::NAMES))]
    pub(crate) format: Option<PlainFormat>,
    /// Write to this file, which is replaced whole or not at all
    #[arg(long, short, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Limits {
    /// The time for each train [default: 60 for a search by auto, else none]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub(crate) time_limit: Option<Duration>,
    /// The memory for searches and tables, shared by a batch [default: the memory available]
    #[arg(long, value_name = "MIB")]
    pub(crate) memory_limit: Option<u64>,
    /// The number of threads; it does not change the plan [default: one a core]
    #[arg(long, value_name = "N", value_parser = positive)]
    pub(crate) threads: Option<NonZeroUsize>,
    /// The seed of the search
    #[arg(long, value_name = "S", default_value_t = 0)]
    pub(crate) seed: u64,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Yard rules")]
pub(crate) struct RuleArgs {
    /// The most cars on one track
    #[arg(long, value_name = "CARS", value_parser = positive)]
    pub(crate) track_capacity: Option<NonZeroUsize>,
    /// The length of a track, in the unit of the length column
    #[arg(long, value_name = "LENGTH")]
    pub(crate) track_length: Option<Length>,
    /// These destinations leave in this relative order; repeatable
    #[arg(long, value_name = "A,B,C", allow_hyphen_values = true)]
    pub(crate) order: Vec<String>,
}

#[derive(Args)]
#[command(next_help_heading = "Reading (a COLUMN is a header, a number from 1, or none)")]
pub(crate) struct InputArgs {
    #[command(flatten)]
    pub(crate) reading: ReadArgs,
    /// Take only this train of a batch; repeatable
    #[arg(long = "train", value_name = "NAME")]
    pub(crate) trains: Vec<String>,
    /// Hump all the trains one after another, as one train
    #[arg(long)]
    pub(crate) combine: bool,
}

/// Takes one of `names`, which help and completions list.
fn one_of<T>(
    names: impl IntoIterator<Item = impl Into<PossibleValue>>,
) -> impl TypedValueParser<Value = T>
where
    T: FromStr<Err: std::error::Error + Send + Sync + 'static> + Clone + Send + Sync + 'static,
{
    PossibleValuesParser::new(names).try_map(|name| name.parse::<T>())
}

/// Only the moves of a flat yard have the format `ras`.
fn common_format() -> impl TypedValueParser<Value = Format> {
    one_of(Format::NAMES.iter().filter(|&&name| name != "ras"))
}

fn with_ras(format: clap::Arg) -> clap::Arg {
    format.value_parser(one_of::<Format>(Format::NAMES))
}

fn counter() -> impl TypedValueParser<Value = Method> {
    one_of([PossibleValue::new("inclusion-exclusion").alias("auto"), PossibleValue::new("paper")])
}

fn family() -> impl TypedValueParser<Value = Generated> {
    let names = Family::ALL.iter().map(|family| family.name()).chain(["hump", "flat"]);
    PossibleValuesParser::new(names)
        .try_map(|name| name.parse().map(Generated::Yard).or(name.parse().map(Generated::Train)))
}

fn after(text: &str) -> Result<After, &'static str> {
    text.parse().map_err(|_| "expected the number of a step, or departure")
}

fn positive(text: &str) -> Result<NonZeroUsize, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 1 up")
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text
        .parse::<f64>()
        .ok()
        .filter(|seconds| *seconds >= 0.0)
        .ok_or("expected a number of seconds")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}
