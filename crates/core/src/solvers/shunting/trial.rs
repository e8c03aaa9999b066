//! A quick try at one sequence of pulls: the outbound trains negotiate over the room.
//!
//! Each in turn takes its best routes, given the others' and a penalty for overload. The penalties
//! of the pulls that stay overfull rise until all fit, or nothing improves.

use itertools::Itertools;

use super::lagrangian::beam::{self, Query};
use super::lagrangian::network::{MOVE, NEVER, Network, Onward, Routing};
use super::lagrangian::relaxation::{Aim, HIGHEST_PRICE, Multipliers, Relaxation};
use super::lagrangian::space::Space;
use super::routes::{Routes, Sequence};
use crate::run::Meter;
use crate::{Schedule, StopReason};

/// What one car of overload adds to a score, in moves, and more for each pull: more than a detour
/// round a full track, which can take every pull.
const OVERLOAD_COST: f64 = 3.0;
const OVERLOAD_COST_A_PULL: f64 = 1.0;
/// The score of a sequence that lacks routes, before the routes that it lacks.
const HOPELESS: i64 = NEVER / 4;
/// The cells of a pass that is quick. Longer routes are left out to keep to it.
const QUICK_CELLS: usize = 1 << 15;
/// Each pull keeps at least this many routes, and each outbound train this many times those it needs.
const FEWEST_KEPT: usize = 3;
const CHOICE: usize = 2;
/// The passes without a gain that the multipliers get. They only guide here.
const PATIENCE: usize = 10;
/// The beams' width. A narrow one lets more sequences be tried.
const WIDTH: usize = 12;
/// The rounds of negotiation in a row that may fail to lower the score.
const IDLE_ROUNDS: u32 = 3;

pub(super) struct Trial {
    /// The cars moved, plus the cost of overload. Lower is better.
    pub(super) score: i64,
    /// Present if all cars fit.
    pub(super) schedule: Option<Schedule>,
}

/// Routes the cars through `sequence`. It gives up as soon as the score cannot be below `ceiling`.
pub(super) fn run(
    space: &Space,
    sequence: &Sequence,
    multipliers: &mut Multipliers,
    ceiling: i64,
    meter: &mut Meter,
) -> Result<Trial, StopReason> {
    let failed = |score| Ok(Trial { score, schedule: None });
    let routes = quick_routes(space, sequence);
    meter.spend(routes.len() * sequence.pulls.len() + space.slots)?;
    let shortfall = space.shortfall(&routes, 1);
    if shortfall > 0 || routes.len() > space.most_routes() {
        return failed(HOPELESS + shortfall as i64 * MOVE);
    }
    let network = space.network(sequence, routes);
    let aim = Aim { ceiling, highest_price: overload_cost(sequence), patience: PATIENCE };
    let relaxation = Relaxation::new(&network, multipliers, aim, meter)?;
    if relaxation.bound() >= ceiling.min(HOPELESS) {
        return failed(relaxation.bound().min(HOPELESS));
    }
    let onward = Onward::new(network.routes.len(), |a, b| network.outdoes(a, b));
    let width = WIDTH.min(beam::widest(&network, space.memory));
    let mut talks =
        Talks { network: &network, relaxation: &relaxation, onward, width, claims: Vec::new() };
    if !talks.open(meter)? {
        return failed(HOPELESS);
    }
    let score = talks.negotiate(meter)?;
    let routings = talks.claims.into_iter().map(|claim| claim.routing).collect_vec();
    Ok(Trial { score, schedule: network.schedule(&routings) })
}

fn overload_cost(sequence: &Sequence) -> f64 {
    HIGHEST_PRICE.min(OVERLOAD_COST + OVERLOAD_COST_A_PULL * sequence.pulls.len() as f64)
}

/// The shortest routes: as many as keep a pass quick, or as leave every outbound train a choice.
fn quick_routes(space: &Space, sequence: &Sequence) -> Routes {
    let quick = QUICK_CELLS / (space.slots * sequence.pulls.len().max(1));
    let mut keep = quick.max(FEWEST_KEPT);
    loop {
        let routes = Routes::tolled(sequence, keep, |track| space.scarcity(track));
        if keep >= CHOICE * space.most_needed() || space.shortfall(&routes, CHOICE) == 0 {
            return routes;
        }
        keep *= 2;
    }
}

/// The routes that one outbound train takes for now.
struct Claim {
    routing: Routing,
    cost: i64,
    /// By limit.
    loads: Vec<u64>,
}

struct Talks<'a> {
    network: &'a Network<'a>,
    relaxation: &'a Relaxation<'a>,
    onward: Onward,
    width: usize,
    /// By outbound train.
    claims: Vec<Claim>,
}

impl Talks<'_> {
    /// Lets each outbound train choose by the prices alone, and says whether all found routes.
    fn open(&mut self, meter: &mut Meter) -> Result<bool, StopReason> {
        let no_room = vec![0; self.network.limits.len()];
        for part in 0..self.network.layouts.len() {
            let prices = Some(&self.relaxation.prices[..]);
            let Some(claim) = self.claim(part, &no_room, prices, HOPELESS, meter)? else {
                return Ok(false);
            };
            self.claims.push(claim);
        }
        Ok(true)
    }

    /// Returns the score of the claims in the end if they fit, and else the lowest on the way.
    fn negotiate(&mut self, meter: &mut Meter) -> Result<i64, StopReason> {
        let limits = &self.network.limits;
        let a_move = |limit: usize| (MOVE as f64 / self.network.scale.car[limits[limit].by]) as i64;
        let prices = self.relaxation.prices.iter().enumerate();
        let mut penalties = prices.map(|(limit, price)| price + a_move(limit) / 2).collect_vec();
        let (mut lowest, mut idle) = (i64::MAX, 0);
        while idle < IDLE_ROUNDS && self.overloads().any(|over| over > 0) {
            for part in 0..self.claims.len() {
                let loads = &self.claims[part].loads;
                if self.overloads().zip(loads).any(|(over, &load)| over > 0 && load > 0) {
                    self.reconsider(part, Some(&penalties), meter)?;
                }
            }
            let mut score = self.cost();
            for (limit, over) in self.overloads().enumerate().filter(|&(_, over)| over > 0) {
                score +=
                    over * (overload_cost(self.network.sequence) * a_move(limit) as f64) as i64;
                penalties[limit] += a_move(limit) << idle;
            }
            (lowest, idle) = if score < lowest { (score, 0) } else { (lowest, idle + 1) };
        }
        if self.overloads().any(|over| over > 0) {
            return Ok(lowest);
        }
        let mut before = i64::MAX;
        while !limits.is_empty() && self.cost() < std::mem::replace(&mut before, self.cost()) {
            (0..self.claims.len()).try_for_each(|part| self.reconsider(part, None, meter))?;
        }
        Ok(self.cost())
    }

    fn cost(&self) -> i64 {
        self.claims.iter().map(|claim| claim.cost).sum()
    }

    fn load(&self, limit: usize) -> u64 {
        self.claims.iter().map(|claim| claim.loads[limit]).sum()
    }

    /// By limit, in weight.
    fn overloads(&self) -> impl Iterator<Item = i64> {
        self.network.limits.iter().enumerate().map(|(index, limit)| {
            self.network.scale.weigh_up(self.load(index).saturating_sub(limit.room), limit.by)
        })
    }

    /// Gives `part` better routes in the room that the others leave, if the beam finds any.
    fn reconsider(
        &mut self,
        part: usize,
        penalties: Option<&[i64]>,
        meter: &mut Meter,
    ) -> Result<(), StopReason> {
        let (limits, now) = (&self.network.limits, &self.claims[part]);
        let left = |at: usize| limits[at].room.saturating_sub(self.load(at) - now.loads[at]);
        let rooms = (0..limits.len()).map(left).collect_vec();
        let fines = penalties.unwrap_or_default().iter().enumerate().map(|(at, penalty)| {
            penalty
                * self
                    .network
                    .scale
                    .weigh_up(now.loads[at].saturating_sub(rooms[at]), limits[at].by)
        });
        let ceiling = now.cost + fines.sum::<i64>();
        if let Some(claim) = self.claim(part, &rooms, penalties, ceiling, meter)? {
            self.claims[part] = claim;
        }
        Ok(())
    }

    fn claim(
        &self,
        part: usize,
        rooms: &[u64],
        penalties: Option<&[i64]>,
        ceiling: i64,
        meter: &mut Meter,
    ) -> Result<Option<Claim>, StopReason> {
        let query = Query { parts: part..part + 1, rooms, penalties, ceiling, width: self.width };
        let outcome = beam::search(self.relaxation, &self.onward, &query, meter)?;
        Ok(outcome.best.and_then(|mut best| best.0.pop()).map(|routing| {
            let (cost, loads) = self.network.usage(part, &routing);
            Claim { routing, cost, loads }
        }))
    }
}
