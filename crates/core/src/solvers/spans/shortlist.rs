//! The part of the problem that a search works on: a few likely spans for each destination, and
//! the *peaks*, which are the only positions at which their load can be highest.

use super::circle::{Circle, Gap};

/// Marks on a position: a listed gap opens there, or has just closed.
const OPENS: u8 = 1;
const CLOSES: u8 = 2;

/// A span that its destination may move to.
#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub(super) span: u32,
    pub(super) owner: u32,
    /// Over peaks, not positions.
    pub(super) gap: Gap,
}

/// A position that the search watches. Where all peaks fit the tracks, all positions do.
pub(super) struct Peak {
    pub(super) position: u32,
    /// Under the choice that the list was made for.
    pub(super) load: i32,
    /// If no listed gap relieved it.
    pub(super) bare: i32,
}

pub(super) struct Shortlist {
    /// The spans of the destinations that have more than one, by destination.
    pub(super) entries: Vec<Entry>,
    /// Ascending, and never empty.
    pub(super) peaks: Vec<Peak>,
}

impl Shortlist {
    /// The spans of `choice`, and the others that `likely` accepts.
    pub(super) fn new(circle: &Circle, choice: &[u32], likely: impl Fn(usize) -> bool) -> Self {
        let mut entries = Vec::new();
        for (owner, spans) in circle.groups().enumerate() {
            let before = entries.len();
            let listed = spans.filter(|&span| span == choice[owner] as usize || likely(span));
            entries.extend(listed.map(|span| Entry {
                span: span as u32,
                owner: owner as u32,
                gap: circle.gaps[span],
            }));
            if entries.len() == before + 1 {
                entries.pop();
            }
        }
        let peaks = peaks(circle, choice, &entries);

        // By position: the number of peaks before it.
        let mut ranks = Vec::with_capacity(circle.positions() + 1);
        for (rank, peak) in peaks.iter().enumerate() {
            ranks.resize(peak.position as usize + 1, rank as u32);
        }
        ranks.resize(circle.positions() + 1, peaks.len() as u32);
        for entry in &mut entries {
            let gap =
                Gap { from: ranks[entry.gap.from as usize], to: ranks[entry.gap.to as usize] };
            // A gap that wraps and holds every peak must not look empty.
            let holds_all = entry.gap.wraps() && !gap.wraps();
            entry.gap = if holds_all { Gap { from: 0, to: peaks.len() as u32 } } else { gap };
        }
        Self { entries, peaks }
    }

    /// The entries of each destination that has any.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| a.owner == b.owner)
    }
}

/// The positions between two marks. Their loads move together, so only the highest counts.
struct Stretch {
    peak: Peak,
    /// The marks between the stretch that was kept before this one and this one.
    since: u8,
}

/// A stretch that differs from a neighbour only by lying in more gaps is left to that neighbour,
/// if its load without those gaps is no higher.
impl Stretch {
    fn outdoes_previous(&self, previous: &Self) -> bool {
        self.since == CLOSES && previous.peak.bare <= self.peak.bare
    }

    fn yields_to_previous(&self, previous: &Self) -> bool {
        self.since == OPENS && previous.peak.bare >= self.peak.bare
    }
}

/// The peaks of `entries`, whose gaps are still over positions.
fn peaks(circle: &Circle, choice: &[u32], entries: &[Entry]) -> Vec<Peak> {
    let mut marks = vec![0; circle.positions() + 1];
    let mut chosen_ends = vec![0i32; marks.len()];
    for entry in entries {
        let (from, to) = (entry.gap.from as usize, entry.gap.to as usize);
        marks[from] |= OPENS;
        marks[to] |= CLOSES;
        let chosen = i32::from(choice[entry.owner as usize] == entry.span);
        chosen_ends[from] += chosen;
        chosen_ends[to] -= chosen;
        chosen_ends[0] += chosen * i32::from(entry.gap.wraps());
    }

    let loads = circle.whole_loads(choice);
    let mut kept: Vec<Stretch> = Vec::new();
    let (mut relief, mut start) = (0, 0);
    while start < loads.len() {
        let end = (start + 1..loads.len()).find(|&p| marks[p] != 0).unwrap_or(loads.len());
        relief += chosen_ends[start];
        let highest = (start..end).max_by_key(|&position| loads[position]).unwrap_or(start);
        let load = loads[highest] as i32;
        let peak = Peak { position: highest as u32, load, bare: load + relief };
        let mut stretch = Stretch { peak, since: marks[start] };
        // The first stretch stays, since nothing is known of what lies before it.
        while let [_, .., previous] = &kept[..]
            && stretch.outdoes_previous(previous)
        {
            stretch.since |= previous.since;
            kept.pop();
        }
        if kept.last().is_some_and(|previous| stretch.yields_to_previous(previous)) {
            marks[end] |= OPENS;
        } else {
            kept.push(stretch);
        }
        start = end;
    }
    kept.into_iter().map(|stretch| stretch.peak).collect()
}
