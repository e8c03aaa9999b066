//! Changing a design a little, and routing the cars again.

use std::ops::Range;

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::Rng;
use super::annealing::anneal;
use super::design::Variant;
use super::lanes::NO_LANE;
use super::routing::{Routing, rate_for};
use super::sweep::reroute;
use crate::StopReason;
use crate::run::Meter;

/// How a trial routes the cars.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Method {
    /// Sweeps, which are best where there is room.
    Sweep,
    /// A short and cool annealing of the routes that carry over.
    Repair,
    /// A long and hot annealing, which is best where there is hardly any room.
    Melt,
}

/// The chance that a trial only routes the cars again. Melting is too slow to compare many designs.
const KEEPS_DESIGN: f64 = 0.1;
const MELT_KEEPS_DESIGN: f64 = 0.3;
/// The chance that a melting of another design pulls the tracks in turn, which gives the most routes.
const MELT_PULLS_IN_TURN: f64 = 0.8;
/// It may then take one pull fewer for so many. In a tight yard a schedule with fewer pulls is
/// sometimes the easier one to find.
const PULLS_FOR_ONE_FEWER: usize = 3;
/// A trial draws this many groups, and changes the first that is strained.
const FOCUS_DRAWS: usize = 3;

/// The ends that a sweep keeps for each block. More would leave time for too few designs.
const WIDTH: usize = 12;
/// A group of more blocks than this is swept only around a change, up to so many blocks to each side.
const MOST_SWEPT_WHOLE: usize = 10;
const WINDOW_MARGIN: usize = 6;
/// While groups are being routed: the share of their former cars moved that the others will need,
/// and the cars too many that may yet find room.
const PENDING_SHARE: f64 = 0.9;
const CURABLE_CARS: f64 = 3.0;
/// Afterwards: the share of the overflow's penalty, and the cars moved, that may still be saved.
const CURABLE_SHARE: f64 = 0.5;
const CURABLE_MOVES: f64 = 2.0;
/// Less overflow than this, in cars, is often a matter of which car goes where.
const NEARLY_FITS: f64 = 0.8;

/// The first temperatures, as shares of the penalty of a car too many, and the passes: for the small
/// gains that a sweep leaves, for one that nearly fits, for a repair, and for the longest melting.
const QUENCH: (f64, usize) = (0.04, 10);
const REFIT: (f64, usize) = (0.12, 40);
const REPAIR: (f64, usize) = (0.12, 150);
const MELT: (f64, usize) = (0.18, 3000);
/// A melting gets one step for so much work done before, so that it does not hold up a short run.
const WORK_FOR_A_MELT_STEP: usize = 60;

/// The work of drawing and copying a design, and for each lane and each car where the pulls change.
const WORK_A_TRIAL: usize = 500;
const WORK_A_LANE: usize = 8;
const WORK_A_CAR: usize = 16;

/// The routing of one design, under way.
pub(super) struct Trial<'t, 'a, 'm> {
    routing: Routing<'a>,
    /// Only an energy below this is of interest.
    threshold: f64,
    /// By group, the cars moved in the routing that it varies, if any.
    moved_before: &'t [usize],
    rng: &'t mut Rng,
    meter: &'t mut Meter<'m>,
}

/// Gives lanes to the cars of `routing` that have none.
pub(super) fn complete<'a>(
    routing: Routing<'a>,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Routing<'a>, StopReason> {
    let unplaced = routing.unplaced.iter().positions(|&cars| cars > 0).collect();
    let all = (0..routing.unplaced.len()).collect();
    let mut trial = Trial { routing, threshold: f64::INFINITY, moved_before: &[], rng, meter };
    trial.sweep(unplaced, all)?;
    Ok(trial.routing)
}

/// A routing near `current`, with at most `most_pulls` pulls, unless it takes too much memory. It
/// spares its effort once the energy is unlikely to come down to `threshold`.
pub(super) fn vary<'a>(
    current: &Routing<'a>,
    most_pulls: usize,
    method: Method,
    threshold: f64,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<Option<Routing<'a>>, StopReason> {
    let (groups, cars) = (0..current.lanes.len(), current.setup.job.cars());
    let draws = [(); FOCUS_DRAWS].map(|()| rng.random_range(groups.clone()));
    let is_strained = |&group: &usize| current.unplaced[group] > 0 || current.is_crowded(group);
    let focus = draws.into_iter().find(is_strained).unwrap_or(draws[0]);
    let variant = variant(current, most_pulls, method, focus, rng);
    meter.spend(cars + WORK_A_TRIAL)?;
    let Some(routing) = current.carried_to(variant) else { return Ok(None) };

    let has_new_line = |&group: &usize| routing.design.lines[group] != current.design.lines[group];
    let has_lost_lanes = |&group: &usize| routing.unplaced[group] > current.unplaced[group];
    let is_touched =
        |group: &usize| *group == focus || has_new_line(group) || has_lost_lanes(group);
    let relined = groups.clone().filter(has_new_line).collect_vec();
    let touched = groups.clone().filter(is_touched).collect_vec();
    let has_new_pulls = routing.design.pulls != current.design.pulls;
    if has_new_pulls {
        let lanes: usize = routing.lanes.iter().map(|lanes| lanes.len()).sum();
        meter.spend(WORK_A_LANE * lanes + WORK_A_CAR * cars)?;
    }
    let concerns_all = has_new_pulls || relined.is_empty() || method == Method::Melt;
    let concerned = if concerns_all { groups.collect() } else { touched.clone() };
    let affordable = meter.spent() as usize / (WORK_FOR_A_MELT_STEP * cars);

    let mut trial = Trial { routing, threshold, moved_before: &current.moved, rng, meter };
    match method {
        Method::Sweep => trial.sweep(touched, concerned)?,
        Method::Repair => trial.repair(relined, &concerned, REPAIR)?,
        Method::Melt => trial.repair(relined, &concerned, (MELT.0, affordable.clamp(1, MELT.1)))?,
    }
    Ok(Some(trial.routing))
}

fn variant(
    current: &Routing,
    most_pulls: usize,
    method: Method,
    focus: usize,
    rng: &mut Rng,
) -> Variant {
    let is_melt = method == Method::Melt;
    if rng.random_bool(if is_melt { MELT_KEEPS_DESIGN } else { KEEPS_DESIGN }) {
        return Variant::same(&current.design);
    }
    let mut variant = Variant::random(current.setup, &current.design, most_pulls, focus, rng);
    if is_melt && rng.random_bool(MELT_PULLS_IN_TURN) {
        let fewer = rng.random_range(0..=most_pulls / PULLS_FOR_ONE_FEWER);
        variant.pull_in_turn(current.setup, most_pulls - fewer, rng);
    }
    variant
}

impl Trial<'_, '_, '_> {
    fn anneal(&mut self, groups: &[usize], (heat, passes): (f64, usize)) -> Result<(), StopReason> {
        let hottest = heat * rate_for(self.routing.design.pulls.len());
        anneal(&mut self.routing, groups, hottest, passes, self.rng, self.meter)
    }

    /// Sweeps the `relined` groups, which have lost lanes, and anneals the `concerned`.
    fn repair(
        &mut self,
        relined: Vec<usize>,
        concerned: &[usize],
        cooling: (f64, usize),
    ) -> Result<(), StopReason> {
        self.reroute(relined, f64::INFINITY)?;
        self.anneal(concerned, cooling)
    }

    /// The places of the blocks of `group` to route afresh: those that lack a lane, or else any one,
    /// and some on both sides.
    fn window(&mut self, group: usize) -> Range<usize> {
        let (routing, blocks) = (&self.routing, self.routing.design.lines[group].order.len());
        let lacks_lane = |&place: &usize| {
            routing.block(group, place).iter().any(|car| routing.taken[car.index()] == NO_LANE)
        };
        let any = [self.rng.random_range(0..blocks); 2].into();
        let (first, last) = (0..blocks).filter(lacks_lane).minmax().into_option().unwrap_or(any);
        let margin = if blocks <= MOST_SWEPT_WHOLE {
            blocks
        } else {
            self.rng.random_range(1..=WINDOW_MARGIN)
        };
        first.saturating_sub(margin)..blocks.min(last + 1 + margin)
    }

    /// Routes `groups` afresh in a random order, as long as an energy of `goal` is in reach.
    /// Returns whether it is.
    fn reroute(&mut self, mut groups: Vec<usize>, goal: f64) -> Result<bool, StopReason> {
        groups.shuffle(self.rng);
        let mut windows = groups.into_iter().map(|group| (group, self.window(group))).collect_vec();
        windows.iter().for_each(|(group, places)| self.routing.clear(*group, places.clone()));
        while let Some((group, places)) = windows.pop() {
            let lost = |&(it, _): &(usize, _)| {
                Some(self.moved_before.get(it)?.saturating_sub(self.routing.moved[it]))
            };
            let pending: usize = windows.iter().filter_map(lost).sum();
            let others = self.routing.cars_moved() as f64 + PENDING_SHARE * pending as f64;
            let ceiling = goal - others + CURABLE_CARS * self.routing.rate;
            reroute(&mut self.routing, group, places, WIDTH, ceiling, self.meter)?;
            if self.routing.unplaced[group] as f64 * self.routing.without_lane() > ceiling {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether more effort may bring the energy down to the threshold.
    fn is_promising(&self) -> bool {
        let curable = CURABLE_SHARE * self.routing.bins.penalty() + CURABLE_MOVES;
        self.routing.energy() - curable < self.threshold
    }

    /// Whether it would be accepted, but for a slight overflow.
    fn nearly_fits(&self) -> bool {
        let strain = self.routing.strain();
        strain > 0.0 && strain < NEARLY_FITS && (self.routing.cars_moved() as f64) < self.threshold
    }

    /// Routes the `touched` groups afresh, lets each of the `concerned` give way where a bin
    /// overflows, and takes the small gains that are left.
    fn sweep(&mut self, touched: Vec<usize>, mut concerned: Vec<usize>) -> Result<(), StopReason> {
        if !self.reroute(touched, self.threshold)? {
            return Ok(());
        }
        concerned.shuffle(self.rng);
        for &group in concerned.iter().filter(|_| concerned.len() > 1) {
            if self.is_promising() && self.routing.is_crowded(group) {
                let before = self.routing.clone();
                self.reroute(vec![group], self.threshold)?;
                if self.routing.energy() > before.energy() {
                    self.routing = before;
                }
            }
        }
        if self.nearly_fits() {
            self.anneal(&concerned, REFIT)?;
        } else if self.is_promising() {
            self.anneal(&concerned, QUENCH)?;
        }
        Ok(())
    }
}
