//! The families of trains.

use std::fmt;
use std::str::FromStr;

use tmp_core::Train;

use crate::dice::Dice;
use crate::stubborn::stubborn;

/// A way to draw a train of n cars and t destinations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    /// One car for each destination, the others at random, all shuffled.
    Uniform,
    /// Sizes that differ by at most one, shuffled.
    Equal,
    /// As `Uniform`, but destination j draws in proportion to 1/j.
    Zipf,
    /// As `Uniform`, but each destination stays within a fifth of the train.
    Clustered,
    /// Car i goes to i mod ⌊n/2⌋, which needs the most tracks of any train: ⌈n/4 + 1/2⌉.
    WorstCase,
    /// 1 to t, back down to 1, and so on.
    Nested,
    /// One shuffle of all destinations after another.
    Shuffles,
    /// A sorted train dealt back from ⌈t/3⌉ tracks, which therefore suffice.
    Planted,
    /// The optimum is one above the best weight bound.
    Stubborn,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Uniform,
        Self::Equal,
        Self::Zipf,
        Self::Clustered,
        Self::WorstCase,
        Self::Nested,
        Self::Shuffles,
        Self::Planted,
        Self::Stubborn,
    ];

    /// The name on the command line and in a set's spec.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Equal => "equal",
            Self::Zipf => "zipf",
            Self::Clustered => "clustered",
            Self::WorstCase => "worst-case",
            Self::Nested => "nested",
            Self::Shuffles => "shuffles",
            Self::Planted => "planted",
            Self::Stubborn => "stubborn",
        }
    }

    /// Whether this family has a train of these sizes.
    pub(crate) fn check(self, cars: usize, destinations: usize) -> Result<(), GenError> {
        if !(1..=Train::MAX_CARS).contains(&cars) {
            Err(GenError::Cars(cars))
        } else if !(1..=cars).contains(&destinations) {
            Err(GenError::Destinations { cars, destinations })
        } else if self == Self::WorstCase && destinations != cars / 2 {
            Err(GenError::NotHalf { cars })
        } else if self == Self::Stubborn && destinations.min(cars - destinations) < 4 {
            Err(GenError::TooSmallToBeStubborn)
        } else {
            Ok(())
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Family {
    type Err = GenError;

    fn from_str(name: &str) -> Result<Self, GenError> {
        let family = Self::ALL.iter().find(|family| family.name() == name);
        family.copied().ok_or_else(|| GenError::UnknownFamily(name.to_owned()))
    }
}

/// Why there is no such train or yard.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum GenError {
    #[error("there is no family {0:?}; choose from {names}", names = Family::ALL.iter().map(|f| f.name()).collect::<Vec<_>>().join(", "))]
    UnknownFamily(String),
    #[error("a train has 1 to {max} cars, not {0}", max = Train::MAX_CARS)]
    Cars(usize),
    #[error("{cars} cars can have 1 to {cars} destinations, not {destinations}")]
    Destinations { cars: usize, destinations: usize },
    #[error("the worst case has half as many destinations as cars: {} for {cars} cars", cars / 2)]
    NotHalf { cars: usize },
    #[error("a stubborn train needs at least 4 destinations, and 4 more cars than destinations")]
    TooSmallToBeStubborn,
    #[error("{0:?} is no kind of yard or of order")]
    UnknownName(String),
    #[error("this yard can have {}{most} {what}, not {value}", if least < most { format!("{least} to ") } else { "only ".to_owned() })]
    Yard { what: &'static str, value: usize, least: usize, most: usize },
    #[error("the trains and the cars that stay need {needed} tracks, and the yard has fewer")]
    TooFewTracks { needed: usize },
    #[error(
        "a name begins with a to z, and has only those letters, digits and dashes, unlike {0:?}"
    )]
    FileName(String),
}

/// The train of `family` with exactly these `cars` and `destinations`.
///
/// # Errors
/// If the family has no train of these sizes.
pub fn generate(
    family: Family,
    cars: usize,
    destinations: usize,
    seed: u64,
) -> Result<Train, GenError> {
    family.check(cars, destinations)?;
    let (n, t, dice) = (cars, destinations, &mut Dice::new(seed));
    let labels = match family {
        Family::Uniform => {
            let labels = uniform(n, t, dice);
            dice.shuffled(labels)
        }
        Family::Equal => dice.shuffled((0..n).map(|car| car % t)),
        Family::Zipf => zipf(n, t, dice),
        Family::Clustered => clustered(n, t, dice),
        Family::WorstCase => (0..n).map(|car| car % t).collect(),
        Family::Nested => (0..t).chain((0..t).rev()).cycle().take(n).collect(),
        Family::Shuffles => (0..).flat_map(|_| dice.shuffled(0..t)).take(n).collect(),
        Family::Planted => planted(n, t, dice),
        Family::Stubborn => stubborn(n, t, dice),
    };
    Train::new(labels).map_err(|_| GenError::Cars(cars))
}

/// Each destination once, then random ones.
fn uniform(n: usize, t: usize, dice: &mut Dice) -> Vec<usize> {
    (0..t).chain((t..n).map(|_| dice.below(t))).collect()
}

fn zipf(n: usize, t: usize, dice: &mut Dice) -> Vec<usize> {
    let mut sum = 0;
    let totals = (1..=t as u64).map(|rank| {
        sum += (1 << 40) / rank;
        sum
    });
    let totals: Vec<u64> = totals.collect();
    let drawn = (t..n).map(|_| {
        let point = dice.below_u64(sum);
        totals.partition_point(|&total| total <= point)
    });
    let labels: Vec<_> = (0..t).chain(drawn).collect();
    dice.shuffled(labels)
}

fn clustered(n: usize, t: usize, dice: &mut Dice) -> Vec<usize> {
    const WINDOW: usize = 1 << 24;
    let fronts: Vec<_> = (0..t).map(|_| dice.below(4 * WINDOW)).collect();
    let labels = uniform(n, t, dice).into_iter();
    let mut cars: Vec<_> =
        labels.map(|label| (fronts[label] + dice.below(WINDOW), label)).collect();
    cars.sort_unstable();
    cars.into_iter().map(|(_, label)| label).collect()
}

fn planted(n: usize, t: usize, dice: &mut Dice) -> Vec<usize> {
    let mut outbound = uniform(n, t, dice);
    outbound.sort_unstable();
    let mut tracks: Vec<_> = outbound.chunks(n.div_ceil(t.div_ceil(3))).map(<[_]>::iter).collect();
    let turns =
        tracks.iter().enumerate().flat_map(|(track, cars)| std::iter::repeat_n(track, cars.len()));
    dice.shuffled(turns).into_iter().filter_map(|track| tracks[track].next().copied()).collect()
}
