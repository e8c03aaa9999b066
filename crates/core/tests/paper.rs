//! The values that the paper gives, or that follow from it.

use tmp_core::paper::{self, Graph};
use tmp_core::{Car, Destination, Error, Method, Options, Plan, PlanError, Rules, Track, Train};
use tmp_core::{count, count_all, solve};

const EXAMPLE_1: [u8; 10] = [1, 2, 3, 4, 5, 4, 3, 1, 2, 5];
const EXAMPLE_2: [u8; 4] = [1, 2, 1, 3];

#[test]
fn both_counters_give_the_known_counts_and_every_method_the_optimum() {
    let cases: [(&[u8], &[u128], usize); 3] = [
        (&EXAMPLE_1, &[0, 0, 5, 97, 120], 3),
        (&EXAMPLE_2, &[0, 4, 6], 2),
        (&[1, 2, 3, 4, 5, 1, 2, 3, 4, 5, 1], &[0, 0, 0, 82, 120], 4),
    ];
    for (cars, counts, optimum) in cases {
        let train = Train::new(cars).unwrap();
        for method in [Method::Auto, Method::Paper, Method::InclusionExclusion, Method::SubsetDp] {
            let options = Options::new().method(method);
            let solution = solve(&train, &options).unwrap();
            assert_eq!(
                (solution.lower_bound, solution.plan.tracks()),
                (optimum, optimum),
                "{method}"
            );
            if method == Method::SubsetDp {
                assert_eq!(count_all(&train, &options), Err(Error::CannotCount(method)));
                continue;
            }
            assert_eq!(count_all(&train, &options).unwrap(), counts, "{method}");
            assert_eq!(count(&train, 0, &options), Ok(0));
            assert_eq!(count(&train, usize::MAX, &options).ok().as_ref(), counts.last());
        }
    }
}

#[test]
fn the_worst_case_meets_the_bound_l() {
    for n in 4..=41usize {
        let train = Train::new((0..n).map(|car| car % (n / 2))).unwrap();
        let needed = (n as f64 / 4.0 + 0.5).ceil() as usize;
        assert_eq!(solve(&train, &Options::new()).unwrap().lower_bound, needed, "{n} cars");
        assert_eq!(paper::upper_bound(&train), needed);
    }
}

#[test]
fn a_count_past_64_bits_is_exact() {
    let train = Train::new(0..21).unwrap();
    assert_eq!(count(&train, 21, &Options::new()), Ok(51_090_942_171_709_440_000));
}

#[test]
fn a_count_past_128_bits_is_refused() {
    let train = Train::new(0..35).unwrap();
    for method in [Method::Paper, Method::InclusionExclusion] {
        let options = Options::new().method(method);
        assert!(matches!(
            count(&train, 2, &options),
            Err(Error::TooManyDestinations { limit: 34, .. })
        ));
        assert!(matches!(solve(&train, &options), Err(Error::TooManyDestinations { .. })));
    }
}

#[test]
fn example_1_has_the_papers_order_and_covering() {
    let train = Train::new(EXAMPLE_1).unwrap();
    let phi = [1, 2, 3, 2, 3, 2, 2, 1, 1, 3].map(|track| Track::from_number(track).unwrap());
    let plan = Plan::from_assignment(&train, &phi).unwrap();
    assert_eq!(
        plan.outbound().iter().map(|car| car.number()).collect::<Vec<_>>(),
        [1, 8, 9, 2, 4, 6, 7, 3, 5, 10]
    );
    assert_eq!(plan.order().iter().map(|to| to.number()).collect::<Vec<_>>(), [1, 2, 4, 3, 5]);
    assert_eq!(paper::covering(&plan), [1, 8, 9, 12, 14, 16, 17, 23, 25, 30]);
    assert!(paper::is_tm_order(&train, &plan.outbound()));
    assert!(!paper::is_tm_order(&train, &(0..10).map(Car::from_index).collect::<Vec<_>>()));
    assert!(!paper::is_tm_order(&train, &plan.outbound()[1..]));
}

#[test]
fn algorithm_1_builds_the_arcs_of_psi() {
    let train = Train::new(EXAMPLE_1).unwrap();
    let graph = Graph::new(&train, 3, &Options::new()).unwrap();
    let mut built: Vec<_> =
        graph.arcs().filter_map(|arc| Some((arc.tail, arc.colour?, arc.head))).collect();
    built.sort_unstable();
    let pairs = (0..=30).flat_map(|i| (0..5).map(move |j| (i, Destination::from_index(j))));
    let defined =
        pairs.map(|(i, j)| (i, j, paper::psi(&train, 3, i, j))).filter(|arc| arc.2 != graph.sink());
    assert_eq!(built, defined.collect::<Vec<_>>());
}

#[test]
fn algorithm_2_gives_x_by_formula_6() {
    let graph = Graph::new(&Train::new(EXAMPLE_2).unwrap(), 2, &Options::new()).unwrap();
    let term = |set: u32| {
        let avoided: Vec<_> =
            (0..3).filter(|j| set >> j & 1 == 1).map(Destination::from_index).collect();
        (-1i128).pow(set.count_ones()) * graph.paths_avoiding(&avoided) as i128
    };
    assert_eq!((0..8).map(term).sum::<i128>(), 4);
}

#[test]
fn contraction_keeps_one_car_of_each_run() {
    assert_eq!(
        Train::new([1, 1, 2, 1, 1, 1, 3, 3]).unwrap().contracted(),
        Train::new(EXAMPLE_2).unwrap()
    );
}

#[test]
fn a_plan_that_is_none_is_refused() {
    let train = Train::new(EXAMPLE_2).unwrap();
    let [a, b, c] = [0, 1, 2].map(Destination::from_index);
    let one = Track::from_index(0);
    assert_eq!(Plan::from_assignment(&train, &[one; 4]), Err(PlanError::Split(a)));
    assert_eq!(Plan::from_assignment(&train, &[one; 3]), Err(PlanError::WrongLength));
    assert_eq!(Plan::from_order(&train, &[a, b, b], &Rules::new()), Err(PlanError::NotAnOrder));
    assert_eq!(
        Plan::from_order(&train, &[a, b, c], &Rules::new().order([c, a])),
        Err(PlanError::AgainstRule)
    );
}
