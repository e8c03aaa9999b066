//! Tiny hump yards with every key of the yard file, against the search of all moves.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use tmp_brute::{Room, Terms, Yard, fewest_tracks, least_work_unlimited};
use tmp_planner::{Claims, Consist, Format, Input, Length, Planner, Shunted, Source, Status};
use tmp_planner::{Values, YardSpec};

use super::oracle::{consist, rng};

/// Ample for a tiny case.
const TIME: Duration = Duration::from_secs(10);
/// With more cars than this, few destinations and no lengths keep the search of all moves quick.
const MOST_UNLIKE_CARS: usize = 6;

/// Says whether a case has a trait, given the least work for each number of pulls.
type Trait = (&'static str, fn(&Case, &[Option<usize>]) -> bool);

/// What is easily got wrong. But for the first, a case counts only if it has a schedule.
const TRAITS: [Trait; 13] = [
    ("no schedule", |_, least| least[least.len() - 1].is_none()),
    ("several pulls", |_, least| least.iter().take(2).all(Option::is_none)),
    ("8 cars", |case, _| case.train.len() == 8),
    ("two trains", |case, _| case.yard.outbound.len() > 1),
    ("standing cars", |case, _| !case.yard.standing.is_empty()),
    ("limits", |case, _| case.yard.tracks.iter().any(|it| !it.holds(usize::MAX, u128::MAX))),
    ("closed", |case, _| case.yard.tracks.iter().any(|it| it.closed)),
    ("tracks", |case, _| case.yard.terms.iter().any(|it| it.tracks > Some(1))),
    ("on", |case, _| case.yard.terms.iter().any(|it| it.on.is_some())),
    ("first or last", |case, _| {
        case.yard.terms.iter().any(|it| it.first.len() + it.last.len() > 0)
    }),
    ("max_cars", |case, _| case.yard.terms.iter().any(|it| it.max_cars.is_some())),
    ("reserved cars", |case, _| case.yard.terms.iter().any(|it| !it.reserved.is_empty())),
    ("together", |case, _| !case.yard.stay.together.is_empty()),
];

/// How many cases had each of [`TRAITS`].
pub(super) struct Reach(BTreeMap<&'static str, u64>);

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        TRAITS.iter().map(|(name, _)| format!("{} with {name}", self.0[name])).join(", ").fmt(f)
    }
}

/// Checks that many seeded `cases`, which must be enough to meet every trait.
pub(super) fn campaign(cases: u64) -> Result<Reach> {
    let mut reach = Reach(TRAITS.iter().map(|&(name, _)| (name, 0)).collect());
    for seed in 0..cases {
        let case = Case::draw(&mut rng(seed));
        let least = least_work_unlimited(&case.train, &case.yard);
        case.check(&least).with_context(|| format!("seed {seed}: {case:?}"))?;
        let traits = if least.iter().any(Option::is_some) { &TRAITS[..] } else { &TRAITS[..1] };
        for (name, has) in traits {
            *reach.0.entry(name).or_default() += u64::from(has(&case, &least));
        }
    }
    ensure!(reach.0.values().all(|&cases| cases > 0), "some kind of case is missing: {reach}");
    Ok(reach)
}

/// A case as the verifier takes it. The planner gets it in a user's terms, so that a rule which it
/// drops would show.
#[derive(Debug)]
struct Case {
    train: Vec<usize>,
    yard: Yard,
}

impl Case {
    fn draw(rng: &mut ChaCha8Rng) -> Self {
        let cars = rng.random_range(3..=8);
        let is_small = cars <= MOST_UNLIKE_CARS;
        let destinations = rng.random_range(2..=if is_small { cars } else { 4 });
        let train = (0..cars).map(|_| rng.random_range(0..destinations)).collect_vec();
        let mut case = Self { train, yard: Yard::default() };
        case.yard.lengths = (0..cars).map(|_| rng.random_range(1..=3)).collect();
        case.draw_tracks(rng, is_small);
        case.draw_goal(rng);
        case
    }

    fn draw_tracks(&mut self, rng: &mut ChaCha8Rng, is_small: bool) {
        let (cars, yard) = (self.train.len(), &mut self.yard);
        let tracks = rng.random_range(2..=if is_small { 4 } else { 3 });
        let standing = if rng.random_bool(0.6) { rng.random_range(1..=cars) } else { 0 };
        yard.standing = (0..standing).map(|_| rng.random_range(1..=tracks)).collect();
        let has_limits = rng.random_bool(0.5);
        for track in 1..=tracks {
            let held = yard.standing.iter().positions(|&on| on == track).collect_vec();
            let mut room = Room::default();
            match rng.random_range(0..5) {
                0 if track > 2 => room.closed = true,
                1 | 2 if has_limits => {
                    room.capacity = Some(rng.random_range(1..cars).max(held.len()))
                }
                3 if has_limits && is_small => {
                    let load = held.iter().map(|&index| yard.lengths[index]).sum();
                    room.length = Some(rng.random_range(3..=8).max(load));
                }
                _ => {}
            }
            yard.tracks.push(room);
        }
    }

    fn draw_goal(&mut self, rng: &mut ChaCha8Rng) {
        let mut leaving = self.train.iter().copied().unique().collect_vec();
        leaving.shuffle(rng);
        for staying in [&mut self.yard.stay.destinations, &mut self.yard.stay.together] {
            while leaving.len() > 1 && rng.random_bool(0.15) {
                staying.extend(leaving.pop());
            }
        }
        if rng.random_bool(0.1) {
            return;
        }
        let kept =
            if rng.random_bool(0.3) { rng.random_range(1..=leaving.len()) } else { leaving.len() };
        let mut later = leaving.split_off(kept);
        let shared = leaving[0];
        self.draw_train(rng, leaving);
        if rng.random_bool(0.2) {
            (self.yard.terms[0].max_cars, self.yard.stay.others) =
                (Some(rng.random_range(1..=4)), true);
            later.extend(rng.random_bool(0.5).then_some(shared));
        }
        let standing = &self.train[..self.yard.standing.len()];
        if let Some(index) = standing.iter().rposition(|&to| to == shared) {
            self.yard.terms[0].reserved.extend(rng.random_bool(0.3).then_some(index + 1));
        }
        if !later.is_empty() {
            self.draw_train(rng, later);
        }
    }

    fn draw_train(&mut self, rng: &mut ChaCha8Rng, destinations: Vec<usize>) {
        let (mut terms, mut order, mut free) = (Terms::default(), Vec::new(), Vec::new());
        let (has_ends, ordered) =
            (rng.random_bool(0.3), *[0.0, 0.5, 1.0].choose(rng).unwrap_or(&0.0));
        for to in destinations {
            match rng.random_range(0..4) {
                0 if has_ends => terms.first.push(to),
                1 if has_ends => terms.last.push(to),
                _ if rng.random_bool(ordered) => order.push(to),
                _ => free.push(to),
            }
        }
        let all = 1..=self.yard.tracks.len();
        let on = all.filter(|_| rng.random_bool(0.5)).collect_vec();
        terms.on = Some(on).filter(|on| !on.is_empty() && rng.random_bool(0.25));
        terms.tracks = rng.random_bool(0.35).then(|| rng.random_range(2..=3));
        terms.orders = vec![order];
        self.yard.outbound.push(free);
        self.yard.terms.push(terms);
    }

    fn cars(&self) -> Result<Arc<Consist>> {
        let (standing, yard) = (self.yard.standing.len(), &self.yard);
        let values = |part: std::ops::Range<usize>| {
            let mut values = Values::new(self.train[part.clone()].iter().map(usize::to_string));
            let lengths = yard.lengths[part].iter().map(|&it| Some(Length::from_millionths(it)));
            values.lengths = Some(lengths.collect());
            values
        };
        let is_reserved = |car| yard.terms.iter().any(|terms| terms.reserved.contains(&car));
        let taker = |car| if is_reserved(car) { "Train 0" } else { "" }.to_owned();
        let mut inventory = values(0..standing);
        inventory.tracks = Some(yard.standing.iter().map(usize::to_string).collect());
        inventory.outbound = Some((1..=standing).map(taker).collect());

        let mut input = Input::default();
        input.standing = (standing > 0).then(|| consist(&inventory)).transpose()?.map(Arc::new);
        let inbound = Some(standing..self.train.len()).filter(|inbound| !inbound.is_empty());
        Ok(input.take(inbound.map(|part| consist(&values(part))).transpose()?).one("shunt")?)
    }

    fn yard_file(&self) -> Result<YardSpec> {
        let given = |mut table: Value| {
            table.as_object_mut().into_iter().for_each(|it| it.retain(|_, value| !value.is_null()));
            table
        };
        let track = |room: &Room| {
            let length = room.length.map(Length::from_millionths);
            given(json!({"capacity": room.capacity, "length": length, "closed": room.closed}))
        };
        let train = |(index, (free, it)): (usize, (&Vec<usize>, &Terms))| {
            given(json!({
                "name": format!("Train {index}"), "destinations": free, "order": it.orders[0],
                "first": it.first, "last": it.last, "tracks": it.tracks, "on": it.on,
                "max_cars": it.max_cars,
            }))
        };
        let Yard { tracks, outbound, terms, stay, .. } = &self.yard;
        Ok(serde_json::from_str(&json!({
            "track": tracks.iter().map(track).collect_vec(),
            "outbound": outbound.iter().zip(terms).enumerate().map(train).collect_vec(),
            "stay": {"destinations": stay.destinations, "together": stay.together, "others": stay.others},
        }).to_string())?)
    }

    /// `least` has the fewest cars moved within each number of pulls, and its last for any more.
    fn check(&self, least: &[Option<usize>]) -> Result<()> {
        let (cars, yard) = (self.cars()?, self.yard_file()?);
        let first_with = |cars: usize| Some((least.iter().position(|&it| it == Some(cars))?, cars));
        let fewest = least.iter().flatten().next().copied().and_then(first_with);
        let within =
            |pulls: usize| (Some(pulls), least[pulls.min(least.len() - 1)].and_then(first_with));
        for (pulls, best) in (0..=least.len()).map(within).chain([(None, fewest)]) {
            let shunted =
                Planner::new().threads(1).time_limit(TIME).shunt(cars.clone(), &yard, pulls)?;
            let status = if best.is_some() { Status::Optimal } else { Status::Infeasible };
            let work = shunted.effort().map(|work| (work.pulls, work.cars_moved));
            ensure!(
                (shunted.status(), work) == (status, best),
                "within {pulls:?} pulls the best is {best:?}, and shunt says: {}",
                shunted.verdict()
            );
            if pulls.is_none() {
                self.check_best(&shunted, &yard)?;
            }
        }
        Ok(())
    }

    /// Checks that an optimum with no pull takes the fewest tracks, and that its files verify.
    fn check_best(&self, shunted: &Shunted, yard: &YardSpec) -> Result<()> {
        let Some(schedule) = shunted.schedule() else { return Ok(()) };
        if schedule.effort().pulls == 0 {
            let tracks = schedule.departures().iter().map(|train| train.tracks.len()).sum();
            let fewest = fewest_tracks(&self.train, &self.yard);
            ensure!(Some(tracks) == fewest, "the trains take {tracks} tracks, and {fewest:?} do");
        }
        for format in [Format::Json, Format::Csv] {
            let claims = Claims::read(Source::bytes("schedule", shunted.render(format)))?;
            let verdict = claims.in_yard(yard.clone())?.verify(shunted.consist())?;
            let proves_too_much = verdict.proved_lower_bound > Some(schedule.effort().pulls);
            ensure!(verdict.holds() && !proves_too_much, "{verdict:?}");
        }
        Ok(())
    }
}
