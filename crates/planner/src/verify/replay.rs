//! Turning the valid steps of a file into an answer of our own, which can be shown or improved.

use std::sync::Arc;

use tmp_core::{Move, Schedule, SwitchPlan};
use tmp_formats::shunting::{ScheduleClaim, ShuntReport, Site};
use tmp_formats::switching::{MovesClaim, SwitchReport};
use tmp_formats::{Claim, ClaimKind, Consist};

use super::moves;
use super::pairing::Pairing;
use super::schedule::{check_steps, premises, to_schedule};
use crate::audit::{Fault, FlatSubject};
use crate::shunt::Replay;
use crate::{Answer, Claims, Error, Shunted, Switched};

impl Claims {
    /// Its steps for `train` as an answer, which has a switch list in every format and an inventory
    /// after every step. The yard and the rules are those of [`Claims::verify`]. The answer claims
    /// no bound, and those of the file are not read.
    ///
    /// ```
    /// use tmp_planner::{After, Claims, Consist, Source, Values};
    ///
    /// let (train, _notes) = Consist::from_values(&Values::new(["Ems", "Kiel", "Ems"]))?;
    /// let rows = "step,pull,car,track\n0,,1,A\n0,,2,B\n0,,3,A\n1,B,2,A";
    /// let replayed = Claims::read(Source::bytes("his.csv", rows))?.replay(&train)?;
    /// assert!(replayed.inventory(After::Step(0))?.ends_with("A,Ems\r\nB,Kiel\r\n"));
    /// # Ok::<(), tmp_planner::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Claims::verify`], or if it has no steps for `train`. Steps that are not valid give
    /// [`Error::Invalid`] with their faults.
    pub fn replay(&self, train: &Consist) -> Result<Arc<dyn Answer>, Error> {
        Ok(match self.kind() {
            ClaimKind::Switch => Arc::new(self.replay_moves(train)?),
            _ => Arc::new(self.replay_schedule(train)?),
        })
    }

    /// As [`Claims::replay`], for a schedule of pulls.
    ///
    /// # Errors
    /// Also if it holds another kind of answer.
    pub fn replay_schedule(&self, train: &Consist) -> Result<Shunted, Error> {
        let (claim, schedule) = self.only_schedule(train)?;
        let site = premises(train, self.yard.as_ref(), claim, schedule)?.site;
        let invalid = |faults| Error::Invalid { file: self.file.clone(), faults };
        let replayed = check_steps(&site, claim, schedule).map_err(invalid)?;
        let (_, steps) = replayed.ok_or_else(|| invalid(vec!["it has no steps".to_owned()]))?;
        let schedule = to_schedule(&site, steps)?;
        Shunted::audited(ShuntReport::replayed(site, schedule))
    }

    /// Its schedule for the cars of `site`, as a start for a search there. Only the steps count:
    /// whatever else the file says may be about another yard.
    ///
    /// # Errors
    /// If it has no schedule for those cars, or one that is not valid in `site`.
    pub fn schedule(&self, site: &Site) -> Result<Schedule, Error> {
        let steps = self.only_schedule(site.consist())?.1.steps_or_faults(site);
        let replayed = steps.and_then(|steps| Replay::new(site).steps(steps, []));
        let invalid = |faults| Error::InvalidStart { file: self.file.clone(), faults };
        to_schedule(site, replayed.map_err(invalid)?.1)
    }

    /// As [`Claims::replay`], for the moves of a flat yard.
    ///
    /// # Errors
    /// Also if it holds another kind of answer.
    pub fn replay_moves(&self, inventory: &Consist) -> Result<Switched, Error> {
        let (claim, said) = self.only_moves(inventory)?;
        let site = moves::premises(inventory, self.yard.as_ref(), claim)?.site;
        let made = moves::check_moves(&site, claim, said).and_then(some_moves);
        let made = made.map_err(|faults| Error::Invalid { file: self.file.clone(), faults })?;
        let plan = moves::to_plan(&site, made)?;
        Switched::audited(SwitchReport::replayed(site, plan))
    }

    /// As [`Claims::schedule`], for the moves at a [`Site::flat`].
    ///
    /// # Errors
    /// If it has no moves for those cars, or they are not valid in `site`.
    pub fn moves(&self, site: &Site) -> Result<SwitchPlan, Error> {
        let invalid = |faults| Error::InvalidStart { file: self.file.clone(), faults };
        let made = self.only_moves(site.consist())?.1.moves(site);
        let made = made.and_then(some_moves).map_err(invalid)?;
        FlatSubject::new(site).replay(&made, &Default::default()).map_err(invalid)?;
        moves::to_plan(site, made)
    }

    fn only_moves(&self, train: &Consist) -> Result<(&Claim, &MovesClaim), Error> {
        let (file, kind, needed) = (self.file.clone(), self.kind(), "a plan of moves");
        let claim = self.only(train)?;
        Ok((claim, claim.switching.as_deref().ok_or(Error::WrongKind { file, kind, needed })?))
    }

    fn only_schedule(&self, train: &Consist) -> Result<(&Claim, &ScheduleClaim), Error> {
        let (file, kind, needed) = (self.file.clone(), self.kind(), "a schedule of pulls");
        let claim = self.only(train)?;
        Ok((claim, claim.schedule.as_deref().ok_or(Error::WrongKind { file, kind, needed })?))
    }

    /// The one claim for `train`.
    fn only(&self, train: &Consist) -> Result<&Claim, Error> {
        match Pairing::new(&self.claims, true).plans_of(train)[..] {
            [index] => Ok(&self.claims[index]),
            ref own => {
                let (file, train) = (self.file.clone(), train.title());
                Err(Error::NotOneClaim { file, train, claims: own.len() })
            }
        }
    }
}

fn some_moves(moves: Option<Vec<Move>>) -> Result<Vec<Move>, Vec<Fault>> {
    moves.ok_or_else(|| vec!["it has no steps".to_owned()])
}
