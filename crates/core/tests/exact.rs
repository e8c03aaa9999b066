//! Every method against brute force, and `auto` against the verifier on larger trains.

mod oracle;

use oracle::{labels, proved, random, replayed};
use tmp_core::{Answer, Certificate, Leaf, Method, Options, Plan, ProofStep, Train, decide, solve};

const METHODS: [Method; 4] =
    [Method::Auto, Method::Paper, Method::InclusionExclusion, Method::SubsetDp];

/// Every train of `cars` cars, up to the names of its destinations.
fn all_trains(cars: usize) -> Vec<Train> {
    let longer = |train: Vec<usize>| {
        let fresh = train.iter().max().map_or(0, |last| last + 1);
        (0..=fresh).map(move |next| [&train[..], &[next]].concat())
    };
    let lists =
        (0..cars).fold(vec![vec![]], |lists, _| lists.into_iter().flat_map(longer).collect());
    lists.into_iter().map(|list| Train::new(list).unwrap()).collect()
}

#[test]
fn every_method_agrees_with_brute_force() {
    let longer = (0..60).map(|seed| random(10, 3 + seed % 3, seed));
    let stubborn = Train::new([1, 2, 3, 1, 4, 3, 2, 4]).unwrap();
    for train in (1..=7).flat_map(all_trains).chain(longer).chain([stubborn]) {
        let best = tmp_brute::optimum(&labels(&train), &Default::default(), |_| true).unwrap();
        let optimum = best.into_iter().max().unwrap();
        for method in METHODS {
            let options = Options::new().method(method).threads(1);
            let solution = solve(&train, &options).unwrap();
            let found = (solution.lower_bound, replayed(&train, &solution.plan));
            assert_eq!(found, (optimum, optimum), "{method} on {:?}", labels(&train));
            let answers =
                [optimum - 1, optimum].map(|k| decide(&train, k, &options).unwrap().answer);
            assert_eq!(answers, [Answer::No, Answer::Yes], "{method} on {:?}", labels(&train));
        }
    }
}

#[test]
fn the_verifier_accepts_every_plan_and_proof_of_auto() {
    // Proofs with a cut, with a true count below the root, and that exclude spans at the root.
    let mut seen = [false; 3];
    for (cars, destinations, seeds) in [
        (14, 7, 0..1500),
        (60, 20, 0..1500),
        (400, 50, 0..600),
        (1200, 80, 0..200),
        (4000, 200, 790..810),
    ] {
        for seed in seeds {
            let train = random(cars, destinations, seed);
            let solution = solve(&train, &Options::new().threads(1)).unwrap();
            let certificate = solution.certificate.unwrap();
            let found = [proved(&train, &certificate), replayed(&train, &solution.plan)];
            assert_eq!(found, [solution.lower_bound; 2], "{cars} cars, seed {seed}");
            if let Certificate::Branching { steps, .. } = certificate {
                seen[0] |= steps
                    .iter()
                    .any(|s| matches!(s, ProofStep::Leaf(leaf) if !leaf.cuts.is_empty()));
                seen[1] |= steps[1..]
                    .iter()
                    .any(|step| matches!(step, ProofStep::Count { at_most: 1.., .. }));
                seen[2] |= matches!(steps[0], ProofStep::Count { at_most: 0, .. }) && cars > 1000;
            }
        }
    }
    assert_eq!(seen, [true; 3]);
}
