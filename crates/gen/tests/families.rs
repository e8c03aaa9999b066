//! Sizes, promises and refusals of the families and of sets.

use tmp_core::{Certificate, Options, solve};
use tmp_gen::{Family, GenError, Set, SetError, generate};

#[test]
fn each_family_has_exactly_the_sizes_asked_for_or_says_why_not() {
    for &family in Family::ALL {
        for (cars, destinations) in (1..=24).flat_map(|cars| (1..=cars).map(move |t| (cars, t))) {
            match generate(family, cars, destinations, cars as u64) {
                Ok(train) => assert_eq!(
                    (train.cars(), train.destinations()),
                    (cars, destinations),
                    "{family}"
                ),
                Err(GenError::NotHalf { .. }) => {
                    assert!(family == Family::WorstCase && destinations != cars / 2)
                }
                Err(GenError::TooSmallToBeStubborn) => {
                    assert!(
                        family == Family::Stubborn && (destinations < 4 || cars < destinations + 4)
                    );
                }
                Err(error) => panic!("{family}: {error}"),
            }
        }
        assert_eq!(generate(family, usize::MAX, 1, 0), Err(GenError::Cars(usize::MAX)));
        assert_eq!(
            generate(family, 3, 4, 0),
            Err(GenError::Destinations { cars: 3, destinations: 4 })
        );
        assert_eq!(family.name().parse(), Ok(family));
    }
}

#[test]
fn a_planted_plan_fits_a_third_of_the_destinations() {
    for seed in 0..20 {
        let train = generate(Family::Planted, 200, 30, seed).unwrap();
        assert!(solve(&train, &Options::new()).unwrap().plan.tracks() <= 10);
    }
}

#[test]
fn no_weights_prove_the_optimum_of_a_stubborn_train() {
    for seed in 0..20 {
        let train = generate(Family::Stubborn, 70 + 9 * seed as usize, 40, seed).unwrap();
        let solution = solve(&train, &Options::new()).unwrap();
        assert!(
            solution.is_optimal()
                && matches!(solution.certificate, Some(Certificate::Branching { .. }))
        );
    }
}

fn set(grid: &str) -> Result<Set, SetError> {
    format!("seed = 7\n[[grid]]\nfamilies = ['uniform']\n{grid}").parse()
}

#[test]
fn a_larger_grid_keeps_the_members_of_a_smaller() {
    let small = set("destinations = [5]\ncars = [20]\nrepeats = 2").unwrap().members;
    let large = set("destinations = [4, 5, 5]\ncars = [10, 20]\nrepeats = 3").unwrap().members;
    assert_eq!(large.len(), 12);
    assert!(small.iter().all(|member| large.contains(member)));
    assert_ne!(small[0].train(), small[1].train());
}

#[test]
fn a_bad_spec_names_its_fault() {
    assert_eq!(set("destinations = [5]").unwrap_err(), SetError::Sizes { grid: 1 });
    assert_eq!(set("destinations = []\ncars = [9]").unwrap_err(), SetError::Empty { grid: 1 });
    assert_eq!(
        set("destinations = [5]\ncars = [9]\nrepeats = 4000000000").unwrap_err(),
        SetError::TooLarge
    );
    assert!(matches!(set("destinations = [5]\ncars = [4]"), Err(SetError::Train { grid: 1, .. })));
    assert!(matches!(
        set("destinations = [5]\nwagons = [9]"),
        Err(SetError::Syntax { line: 5, .. })
    ));
    assert_eq!("format = 2\ngrid = []".parse::<Set>().unwrap_err(), SetError::Format(2));
}

#[test]
fn a_bad_table_of_yards_names_its_fault() {
    let table = "[[yards]]\nkind = 'flat'\ncars = [9]\ndestinations = [3]\ntracks = [2]\n";
    for (more, fault) in [
        ("standing = 50", "[[yards]] 1: this yard can have only 100 percent of its cars standing"),
        ("fill = [101]", "10 to 100 percent of fill, not 101"),
        ("staying = 3", "0 to 2 staying destinations, not 3"),
        ("staying = 2", "need 3 tracks"),
        ("trains = 0", "1 to 3 trains, not 0"),
        ("name = '../up'", "a name begins with a to z"),
        ("fill = []", "[[yards]] 1 has no yards"),
        ("repeats = 4000000000", "the limit"),
        (&format!("{table}lengths = true"), "would be called flat-t0003-n000009-k002-1"),
    ] {
        let error = format!("{table}{more}").parse::<Set>().unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
    }
    assert_eq!(table.repeat(2).parse::<Set>().unwrap().yards.len(), 1);
    assert_eq!("seed = 1".parse::<Set>().unwrap_err(), SetError::Blank);
}
