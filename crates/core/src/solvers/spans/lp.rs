//! The linear program (LP) at a node of the exact search.
//!
//! The variables are the entries of a [`Shortlist`]. A *group* is the entries of one destination;
//! a destination without entries has only one span left, and counts in the limits of the rows.

use std::ops::{Deref, Range};
use std::sync::Arc;

use itertools::Itertools;

use super::circle::{Circle, Gap};
use super::cuts::Subtour;
use super::shortlist::{Ranks, Shortlist, peaks_among};

/// An inequality over the entries, in the form Σ coefficient · share ≤ limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Row {
    /// The load of this peak is at most the tracks.
    Load(u32),
    /// One of [`Lp::listed`].
    Listed(u32),
}

/// A row that is written out.
#[derive(Clone)]
pub(super) struct Listed {
    /// By entry.
    pub(super) coefficients: Arc<[i32]>,
    pub(super) limit: i64,
    pub(super) reason: Reason,
}

/// Why a listed row holds.
#[derive(Clone)]
pub(super) enum Reason {
    /// At every node.
    Cut(Arc<Subtour>),
    /// The count branch at this depth above.
    Count(usize),
}

/// The entries and the peaks, which a node shares with most of those below it.
pub(super) struct Model<'a> {
    pub(super) circle: &'a Circle<'a>,
    pub(super) tracks: usize,
    /// By entry: its span (ascending), its gap over peaks, and its group.
    pub(super) spans: Vec<u32>,
    pub(super) gaps: Vec<Gap>,
    pub(super) group_of: Vec<u32>,
    pub(super) groups: Vec<Range<usize>>,
    /// The spans of the destinations without entries.
    fixed: Vec<u32>,
    /// By peak: its position, and how many groups may have a span over it.
    pub(super) positions: Vec<u32>,
    pub(super) limits: Vec<i32>,
}

/// What holds at a node of the tree.
#[derive(Clone)]
pub(super) struct Lp<'a> {
    model: Arc<Model<'a>>,
    /// By entry: whether a branch above rules it out.
    pub(super) barred: Vec<bool>,
    pub(super) listed: Vec<Listed>,
}

/// What [`Lp::narrowed`] has kept: the old number of each entry and each peak, ascending.
pub(super) struct Kept {
    pub(super) entries: Vec<usize>,
    pub(super) peaks: Vec<u32>,
}

impl<'a> Deref for Lp<'a> {
    type Target = Model<'a>;

    #[inline(always)]
    fn deref(&self) -> &Model<'a> {
        &self.model
    }
}

/// The groups of `spans`, and the group of each.
fn grouped(circle: &Circle, spans: &[u32]) -> (Vec<Range<usize>>, Vec<u32>) {
    let (mut groups, mut group_of) = (Vec::new(), Vec::with_capacity(spans.len()));
    for group in spans.chunk_by(|&a, &b| circle.owners[a as usize] == circle.owners[b as usize]) {
        let members = group_of.len()..group_of.len() + group.len();
        group_of.resize(members.end, groups.len() as u32);
        groups.push(members);
    }
    (groups, group_of)
}

impl<'a> Lp<'a> {
    /// The LP in which each destination has its span of `choice`, or one that `likely` accepts.
    pub(super) fn new(
        circle: &'a Circle<'a>,
        tracks: usize,
        choice: &[u32],
        likely: impl Fn(usize) -> bool,
    ) -> Self {
        let Shortlist { entries, peaks } = Shortlist::new(circle, choice, likely);
        let spans = entries.iter().map(|entry| entry.span).collect_vec();
        let (groups, group_of) = grouped(circle, &spans);
        let mut fixed = choice.iter().copied().map(Some).collect_vec();
        entries.iter().for_each(|entry| fixed[entry.owner as usize] = None);
        let model = Model {
            circle,
            tracks,
            spans,
            gaps: entries.iter().map(|entry| entry.gap).collect(),
            group_of,
            fixed: fixed.into_iter().flatten().collect(),
            positions: peaks.iter().map(|peak| peak.position).collect(),
            limits: peaks.iter().map(|peak| (tracks + groups.len()) as i32 - peak.bare).collect(),
            groups,
        };
        Self { model: Arc::new(model), barred: vec![false; entries.len()], listed: Vec::new() }
    }

    /// This LP with only the entries that `stay`, of which each group must have an allowed one.
    /// It has the peaks that those entries need, and the `wanted` ones.
    pub(super) fn narrowed(&self, stay: &[bool], wanted: &[u32]) -> (Self, Kept) {
        let (mut entries, mut settled) = (Vec::new(), Vec::new());
        for group in &self.groups {
            let before = entries.len();
            entries.extend(group.clone().filter(|&entry| stay[entry]));
            if entries.len() == before + 1 {
                settled.extend(entries.pop().map(|entry| entry as u32));
            }
        }
        let gaps = || entries.iter().map(|&entry| self.gaps[entry]);
        let settled_gaps = settled.iter().map(|&entry| self.gaps[entry as usize]);
        let mut overloads = Gap::whole_loads(settled_gaps, self.peaks());
        overloads.iter_mut().zip(&self.limits).for_each(|(load, limit)| *load -= limit);
        let needed = peaks_among(&overloads, gaps());
        let peaks = needed.into_iter().merge(wanted.iter().copied().sorted()).dedup().collect_vec();
        let ranks = Ranks::new(&peaks, self.peaks());

        let span = |&entry: &u32| self.spans[entry as usize];
        let spans = entries.iter().map(|&entry| self.spans[entry]).collect_vec();
        let (groups, group_of) = grouped(self.circle, &spans);
        let model = Model {
            circle: self.circle,
            tracks: self.tracks,
            spans,
            gaps: gaps().map(|gap| ranks.over_peaks(gap)).collect(),
            group_of,
            groups,
            fixed: self.fixed.iter().copied().chain(settled.iter().map(span)).collect(),
            positions: peaks.iter().map(|&peak| self.positions[peak as usize]).collect(),
            limits: peaks.iter().map(|&peak| -overloads[peak as usize]).collect(),
        };
        let listed = self.listed_rows().zip(&self.listed).map(|(row, listed)| Listed {
            coefficients: entries.iter().map(|&entry| listed.coefficients[entry]).collect(),
            limit: self.room(row, &settled),
            reason: listed.reason.clone(),
        });
        let barred = entries.iter().map(|&entry| self.barred[entry]).collect();
        (Self { model: Arc::new(model), barred, listed: listed.collect() }, Kept { entries, peaks })
    }

    #[inline(always)]
    pub(super) fn entries(&self) -> usize {
        self.spans.len()
    }

    #[inline(always)]
    pub(super) fn peaks(&self) -> usize {
        self.limits.len()
    }

    /// What a copy takes.
    pub(super) fn own_bytes(&self) -> usize {
        self.barred.len() + size_of_val(&self.listed[..])
    }

    /// What it shares with its copies.
    pub(super) fn shared_bytes(&self) -> usize {
        let entry = size_of::<(u32, Gap, u32)>() + self.listed.len() * size_of::<i32>();
        let destinations = self.circle.destinations() * size_of::<Range<usize>>();
        self.entries() * entry + self.peaks() * size_of::<(u32, i32)>() + destinations
    }

    /// The entries of the group that `entry` is in.
    #[inline(always)]
    pub(super) fn siblings(&self, entry: usize) -> Range<usize> {
        self.groups[self.group_of[entry] as usize].clone()
    }

    #[inline(always)]
    pub(super) fn allows(&self, entry: usize) -> bool {
        !self.barred[entry]
    }

    /// The coefficients of a row that is not a load.
    #[inline(always)]
    pub(super) fn coefficients(&self, row: Row) -> &[i32] {
        match row {
            Row::Load(_) => &[],
            Row::Listed(index) => &self.listed[index as usize].coefficients,
        }
    }

    #[inline(always)]
    pub(super) fn coefficient(&self, row: Row, entry: usize) -> i32 {
        match row {
            Row::Load(peak) => i32::from(!self.gaps[entry].contains(peak)),
            Row::Listed(_) => self.coefficients(row)[entry],
        }
    }

    pub(super) fn limit(&self, row: Row) -> i64 {
        match row {
            Row::Load(peak) => self.limits[peak as usize].into(),
            Row::Listed(index) => self.listed[index as usize].limit,
        }
    }

    /// What is left of the limit of `row` when the entries `picks` are taken.
    pub(super) fn room(&self, row: Row, picks: &[u32]) -> i64 {
        let used = picks.iter().map(|&entry| i64::from(self.coefficient(row, entry as usize)));
        self.limit(row) - used.sum::<i64>()
    }

    pub(super) fn listed_rows(&self) -> impl Iterator<Item = Row> + use<> {
        (0..self.listed.len() as u32).map(Row::Listed)
    }

    /// How many of the listed rows are cuts.
    pub(super) fn cuts(&self) -> usize {
        self.listed.iter().filter(|listed| matches!(listed.reason, Reason::Cut(_))).count()
    }

    /// The spans of all destinations with their shares, given the `shares` of entries.
    pub(super) fn span_shares(&self, shares: &[(usize, f64)]) -> Vec<(usize, f64)> {
        let fixed = self.fixed.iter().map(|&span| (span as usize, 1.0));
        fixed.chain(shares.iter().map(|&(e, share)| (self.spans[e] as usize, share))).collect()
    }

    /// The span of each destination when each group takes its entry of `picks`.
    pub(super) fn choice(&self, picks: &[u32]) -> Vec<u32> {
        let picked = picks.iter().map(|&entry| self.spans[entry as usize]);
        let mut choice: Vec<_> = picked.chain(self.fixed.iter().copied()).collect();
        // Spans are numbered by destination.
        choice.sort_unstable();
        choice
    }

    /// Up to `most` cuts that the `shares` of entries break.
    pub(super) fn broken_cuts(&self, shares: &[(usize, f64)], most: usize) -> Vec<Subtour> {
        Subtour::find(self.circle, self.tracks, &self.span_shares(shares), most)
    }

    pub(super) fn add_cut(&mut self, subtour: Arc<Subtour>) {
        let (coefficient, limit) = subtour.inequality(self.circle, self.tracks);
        let fixed: i64 = self.fixed.iter().map(|&span| i64::from(coefficient(span))).sum();
        let coefficients = self.spans.iter().copied().map(coefficient).collect();
        self.listed.push(Listed {
            coefficients,
            limit: limit - fixed,
            reason: Reason::Cut(subtour),
        });
    }
}
