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
        let loads = circle.whole_loads(choice);
        let is_chosen = |entry: &&Entry| choice[entry.owner as usize] == entry.span;
        let chosen = || entries.iter().filter(is_chosen).map(|entry| entry.gap);
        let (movable, mut bare) =
            (chosen().count() as i32, Gap::whole_loads(chosen(), loads.len()));
        bare.iter_mut().zip(&loads).for_each(|(bare, load)| *bare = load - *bare + movable);

        let positions = peaks_among(&bare, entries.iter().map(|entry| entry.gap));
        let peak = move |&position: &u32| Peak {
            position,
            load: loads[position as usize],
            bare: bare[position as usize],
        };
        let peaks = positions.iter().map(peak).collect();
        let ranks = Ranks::new(&positions, circle.positions());
        entries.iter_mut().for_each(|entry| entry.gap = ranks.over_peaks(entry.gap));
        Self { entries, peaks }
    }

    /// The entries of each destination that has any.
    pub(super) fn groups(&self) -> impl Iterator<Item = &[Entry]> {
        self.entries.chunk_by(|a, b| a.owner == b.owner)
    }
}

/// By position: the number of peaks before it.
pub(super) struct Ranks(Vec<u32>);

impl Ranks {
    /// For these ascending `peaks` among so many `positions`.
    pub(super) fn new(peaks: &[u32], positions: usize) -> Self {
        let mut ranks = Vec::with_capacity(positions + 1);
        for (rank, &peak) in peaks.iter().enumerate() {
            ranks.resize(peak as usize + 1, rank as u32);
        }
        ranks.resize(positions + 1, peaks.len() as u32);
        Self(ranks)
    }

    pub(super) fn over_peaks(&self, gap: Gap) -> Gap {
        let ranked = Gap { from: self.0[gap.from as usize], to: self.0[gap.to as usize] };
        // A gap that wraps and holds every peak must not look empty.
        let holds_all = gap.wraps() && !ranked.wraps();
        if holds_all { Gap { from: 0, to: self.0[self.0.len() - 1] } } else { ranked }
    }
}

/// The positions between two marks. Their loads move together, so only the highest counts.
struct Stretch {
    peak: u32,
    bare: i32,
    /// The marks between the stretch that was kept before this one and this one.
    since: u8,
}

/// A stretch that differs from a neighbour only by lying in more gaps is left to that neighbour,
/// if its load without those gaps is no higher.
impl Stretch {
    fn outdoes_previous(&self, previous: &Self) -> bool {
        self.since == CLOSES && previous.bare <= self.bare
    }

    fn yields_to_previous(&self, previous: &Self) -> bool {
        self.since == OPENS && previous.bare >= self.bare
    }
}

/// The positions that can be highest when some of `gaps` relieve the `bare` loads, ascending.
pub(super) fn peaks_among(bare: &[i32], gaps: impl Iterator<Item = Gap>) -> Vec<u32> {
    let mut marks = vec![0; bare.len() + 1];
    for gap in gaps {
        marks[gap.from as usize] |= OPENS;
        marks[gap.to as usize] |= CLOSES;
    }
    let mut kept: Vec<Stretch> = Vec::new();
    let mut start = 0;
    while start < bare.len() {
        let end = (start + 1..bare.len()).find(|&p| marks[p] != 0).unwrap_or(bare.len());
        let highest = (start..end).max_by_key(|&position| bare[position]).unwrap_or(start);
        let mut stretch =
            Stretch { peak: highest as u32, bare: bare[highest], since: marks[start] };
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
