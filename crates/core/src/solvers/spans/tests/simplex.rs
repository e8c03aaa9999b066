//! The simplex against known values of the linear program.

use super::super::circle::Weights;
use super::super::lp::{Lp, Row};
use super::super::simplex::{Outcome, Simplex};
use super::*;

/// Trains with the least highest load that shares of spans can have.
fn known() -> Vec<(Train, f64)> {
    vec![
        // Both spans of destination 1 at one half; docs/certificates.md has the weights.
        (Train::new([1, 2, 1, 3]).unwrap(), 1.5),
        // By HiGHS, on the model of xtask/peers/solve.py without its integers.
        (Train::new((0..100).map(|car| car % 50)).unwrap(), 25.509_803_922),
        (random(40, 12, 1), 5.875),
        (random(200, 40, 2), 20.833_333_333),
        (random(600, 60, 3), 42.65),
        (random(1500, 300, 4), 146.279_661_017),
        (random(3000, 100, 5), 87.545_454_545),
    ]
}

/// The LP of all spans on `tracks` tracks.
fn whole<'a>(circle: &'a Circle<'a>, tracks: usize) -> Lp<'a> {
    Lp::new(circle, tracks, &Weights::trivial(circle).excesses(circle).lightest, |_| true)
}

fn fresh(lp: &Lp) -> Simplex {
    Simplex::new(lp, usize::MAX, Arch::new(), &mut rng())
}

/// The tracks that the solution needs, from its shares alone.
fn solved(lp: &Lp, simplex: &mut Simplex) -> f64 {
    assert!(matches!(simplex.solve(lp, Simplex::ample_pivots(lp), &mut 0), Outcome::Solved));
    let shares = simplex.shares();
    let is_valid = |&(entry, x): &(usize, f64)| x > -1e-6 && (lp.allows(entry) || x < 1e-6);
    assert!(shares.iter().all(is_valid));
    lp.circle.loads(&lp.span_shares(&shares)).into_iter().fold(0.0, f64::max)
}

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-4, "{found} is not {expected}");
}

#[test]
fn it_finds_the_known_values_and_refutes_fewer_tracks() {
    for (train, value) in known() {
        let train = train.contracted();
        let (circle, tracks) = (Circle::new(&train), value.ceil() as usize);
        let lp = whole(&circle, tracks);
        let mut simplex = fresh(&lp);
        assert_close(solved(&lp, &mut simplex), value);
        assert_close(tracks as f64 + simplex.overload(), value);
        assert!(simplex.pivots <= 3 * train.cars() as u64, "{} pivots", simplex.pivots);

        let lp = whole(&circle, tracks - 1);
        let Outcome::Refuted(leaf) = fresh(&lp).solve(&lp, u64::MAX, &mut 0) else {
            panic!("{} tracks are not refuted", tracks - 1);
        };
        assert_eq!(oracle::proved(&train, &Certificate::Weights(leaf.weights)), tracks);
    }
}

#[test]
fn column_generation_finds_the_known_values() {
    for (train, value) in known() {
        let found = best_fractional(&Circle::new(&train.contracted())).weights.value();
        assert!((value - 0.005..value + 1e-6).contains(&found), "{found} is not {value}");
    }
}

#[test]
fn going_on_after_a_branch_gives_what_starting_afresh_does() {
    let train = random(600, 60, 3).contracted();
    let circle = Circle::new(&train);
    let mut lp = whole(&circle, 60);
    let mut simplex = fresh(&lp);
    let root = solved(&lp, &mut simplex);
    let mut value = root;
    for group in 0..20 {
        lp.barred[simplex.shares()[group].0] = true;
        value = solved(&lp, &mut simplex);
        assert_close(value, solved(&lp, &mut fresh(&lp)));
    }
    assert!(value > root + 0.1);
}

#[test]
fn a_narrowed_lp_has_the_values_of_the_wide_one() {
    let train = random(600, 60, 3).contracted();
    let circle = Circle::new(&train);
    let mut wide = whole(&circle, 60);
    let mut simplex = fresh(&wide);
    let root = solved(&wide, &mut simplex);
    wide.barred = (0..wide.entries()).map(|entry| entry % 2 == 0).collect();
    simplex.shares().into_iter().for_each(|(entry, _)| wide.barred[entry] = false);
    let stay: Vec<_> = wide.barred.iter().map(|barred| !barred).collect();
    let (mut narrow, kept) = wide.narrowed(&stay, &simplex.peaks_in_use());
    assert!(narrow.entries() < wide.entries() && narrow.peaks() < wide.peaks());
    simplex.narrow(&narrow, &kept);
    let mut value = root;
    for group in 0..20 {
        let entry = simplex.shares()[group].0;
        if narrow.siblings(entry).filter(|&other| narrow.allows(other)).count() > 1 {
            (narrow.barred[entry], wide.barred[kept.entries[entry]]) = (true, true);
        }
        value = solved(&narrow, &mut simplex);
        assert_close(value, solved(&wide, &mut fresh(&wide)));
    }
    assert!(value > root + 0.1);
}

#[test]
fn firm_peaks_keep_their_limits_and_leave_the_room_to_the_others() {
    let train = random(600, 60, 3).contracted();
    let circle = Circle::new(&train);
    let lp = whole(&circle, 43);
    let mut simplex = fresh(&lp);
    solved(&lp, &mut simplex);
    let before = simplex.overload();
    let Some((Row::Load(peak), dual)) = simplex.tight_rows().into_iter().find(|row| row.1 > 0.01)
    else {
        unreachable!("the LP has only loads");
    };
    assert!(simplex.make_firm(peak));
    assert_close(simplex.overload(), before / (1.0 - dual));
    assert!(solved(&lp, &mut simplex) < 43.0 + 1e-6);
    assert!(simplex.overload() < before + 1e-4);
}

#[test]
fn it_gives_up_when_the_basis_is_full() {
    let train = random(600, 60, 3).contracted();
    let circle = Circle::new(&train);
    let lp = whole(&circle, 43);
    let mut simplex = Simplex::new(&lp, 5, Arch::new(), &mut rng());
    assert!(matches!(simplex.solve(&lp, u64::MAX, &mut 0), Outcome::Stuck));
    assert_eq!(simplex.tight_rows().len(), 5);
}
