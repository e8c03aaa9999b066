//! The searches one by one. Each covers for the others, so that in a whole run a broken one would
//! show only as slowness.

#[path = "../../../../tests/oracle/mod.rs"]
mod oracle;
mod simplex;
mod tree;

use pulp::Arch;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::belief_search::BeliefSearch;
use super::circle::Circle;
use super::column_generation::{ColumnGeneration, End};
use super::context::Context;
use super::fractional::Fractional;
use super::multiplicative_weights::MultiplicativeWeights;
use super::portfolio::LARGE_CIRCLE;
use super::solve_on;
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::{Certificate, Leaf, Options, Plan, ProofStep, Rules, Solution, Train};
use oracle::{random, replayed};

const AMPLE_MEMORY: u64 = 4 << 30;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

fn context<'a>(circle: &'a Circle<'a>) -> Context<'a> {
    Context::new(circle, AMPLE_MEMORY, Arch::new())
}

/// 1 to `destinations`, back down to 1, and so on.
fn nested(cars: usize, destinations: usize) -> Train {
    Train::new((0..destinations).chain((0..destinations).rev()).cycle().take(cars)).unwrap()
}

/// The linear program's solution, from rough weights.
fn best_fractional(circle: &Circle) -> Fractional {
    let mut mwu = MultiplicativeWeights::new(circle);
    mwu.iterate(200, Arch::new());
    let mut columns = ColumnGeneration::new(context(circle), &mwu.weights(circle), rng());
    columns.run(u64::MAX, &|| false);
    assert_eq!(columns.end, Some(End::Solved));
    columns.found.unwrap()
}

fn run(train: &Train, arch: Arch, threads: usize, work: Option<u64>) -> Solution {
    let options = Options::new().threads(threads);
    let problem = Problem::new(train, &options.rules).unwrap();
    let mut incumbent = Incumbent::new(&problem, None);
    solve_on(arch, &problem, &mut incumbent, Control::start(&options), work).unwrap();
    incumbent.finish(None)
}

#[test]
fn vector_code_and_threads_do_not_change_the_solution() {
    // In turn, the run is ended by: a local search, a belief search, column generation, a small
    // tree, and a large one.
    let trains = [
        random(300, 40, 1),
        random(9000, 300, 43),
        random(4000, 200, 10),
        random(4000, 200, 108),
        random(9000, 300, 276),
    ];
    for (index, train) in trains.iter().enumerate() {
        let scalar = run(train, Arch::Scalar, 1, None);
        assert!(scalar.is_optimal());
        assert!(run(train, Arch::new(), 1, None) == scalar, "train {index}");
        assert!(run(train, Arch::new(), 3, None) == scalar, "train {index} on threads");
    }
}

#[test]
fn threads_do_not_change_the_solution_on_a_large_circle() {
    let train = random(LARGE_CIRCLE + 10_000, 1000, 1);
    assert!(train.contracted().cars() >= LARGE_CIRCLE);
    let alone = run(&train, Arch::new(), 1, None);
    assert!(alone.is_optimal());
    assert!(run(&train, Arch::new(), 2, None) == alone);
}

/// A batch splits its limit by its threads, so otherwise they would change the plan.
#[test]
fn memory_that_a_train_does_not_need_does_not_change_the_solution() {
    // The exact search finds the plans of these.
    for train in [35, 757].map(|seed| random(9000, 300, seed)) {
        let within = |limit| crate::solve(&train, &Options::new().memory_limit(limit)).unwrap();
        assert!(within(64 << 20) == within(AMPLE_MEMORY));
    }
}

#[test]
fn a_belief_search_finds_plans_where_they_are_few() {
    for seed in [43, 50, 54] {
        let train = random(9000, 300, seed).contracted();
        let circle = Circle::new(&train);
        let fractional = best_fractional(&circle);
        let tracks = fractional.weights.bound();
        assert!(tracks as f64 - fractional.weights.value() < 0.1);
        let mut belief_search = BeliefSearch::new(context(&circle), tracks, rng());
        let order = belief_search.run(&fractional, 1 << 26, &|| false).unwrap();
        let plan = Plan::from_order(&train, &order, &Rules::new()).unwrap();
        assert_eq!(replayed(&train, &plan), tracks);
    }
}

#[test]
fn a_nested_train_takes_little_work() {
    assert!(run(&nested(1000, 100), Arch::new(), 1, Some(1 << 23)).is_optimal());
}
