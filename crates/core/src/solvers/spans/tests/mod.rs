//! The searches one by one. Each covers for the others, so that in a whole run a broken one would
//! show only as slowness.

#[path = "../../../../tests/oracle/mod.rs"]
mod oracle;
mod simplex;
mod tree;

use pulp::Arch;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::advice::Advice;
use super::circle::Circle;
use super::game::Game;
use super::guesser::Guesser;
use super::program::{End, Program};
use super::search::LARGE_CIRCLE;
use super::setting::Setting;
use super::solve_on;
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::{Certificate, Leaf, Options, Plan, Rules, Solution, Step, Train};
use oracle::{random, replayed};

const AMPLE_MEMORY: u64 = 4 << 30;

fn rng() -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(1)
}

fn setting<'a>(circle: &'a Circle<'a>) -> Setting<'a> {
    Setting::new(circle, AMPLE_MEMORY, Arch::new())
}

/// 1 to `destinations`, back down to 1, and so on.
fn nested(cars: usize, destinations: usize) -> Train {
    Train::new((0..destinations).chain((0..destinations).rev()).cycle().take(cars)).unwrap()
}

/// The linear program's solution, from the weights of a short game.
fn best_advice(circle: &Circle) -> Advice {
    let mut game = Game::new(circle);
    game.play(200, Arch::new());
    let mut program = Program::new(setting(circle), &game.weights(circle), rng());
    program.run(u64::MAX, &|| false);
    assert_eq!(program.end, Some(End::Solved));
    program.found.unwrap()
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
    // In turn, the run is ended by: a walker, a guesser, the program's weights, a small tree, and
    // a large one.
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
fn threads_do_not_change_the_solution_where_the_game_leads() {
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
fn a_guesser_finds_plans_where_they_are_few() {
    for seed in [43, 50, 54] {
        let train = random(9000, 300, seed).contracted();
        let circle = Circle::new(&train);
        let advice = best_advice(&circle);
        let tracks = advice.weights.bound();
        assert!(tracks as f64 - advice.weights.value() < 0.1);
        let mut guesser = Guesser::new(setting(&circle), tracks, rng());
        let order = guesser.run(&advice, 1 << 26, &|| false).unwrap();
        let plan = Plan::from_order(&train, &order, &Rules::new()).unwrap();
        assert_eq!(replayed(&train, &plan), tracks);
    }
}

#[test]
fn a_nested_train_takes_little_work() {
    assert!(run(&nested(1000, 100), Arch::new(), 1, Some(1 << 23)).is_optimal());
}
