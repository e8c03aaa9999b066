//! The problem files of the INFORMS RAS 2024 competition.

use std::fmt;

use itertools::Itertools;
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::error::quoted;
use crate::read::Label;
use crate::shunting::{LeadSpec, OutboundSpec, Seconds, StaySpec, TimeSpec, TrackSpec, YardSpec};
use crate::{Consist, ErrorKind, InputError, Values, decode, in_plain_words};

/// Between two tracks on the ladder, as the competition's validator has it.
const LADDER_METRES: f64 = 3.0;

/// A problem of the INFORMS RAS 2024 competition, as an inventory and a yard.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RasProblem {
    /// The cars as they stand. Their destinations are the problem's blocks.
    pub inventory: Consist,
    /// The tracks and the lead in whole cars, the times, and what to form.
    pub yard: YardSpec,
}

#[derive(Deserialize)]
struct File {
    yard_type: YardType,
    parameters: Parameters,
    track_lengths_m: Vec<f64>,
    left_lead_m: f64,
    #[serde(deserialize_with = "entries")]
    track_occupancies: Vec<(String, Vec<Label>)>,
    desired_block_order: Vec<Label>,
    #[serde(default)]
    other_blocks_to_form: Vec<Label>,
}

#[derive(Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum YardType {
    Stub,
    Through,
}

/// The reciprocal of the acceleration (`a`) or deceleration (`d`) with n cars is alpha + n beta.
#[derive(Deserialize)]
struct Parameters {
    alpha_a: f64,
    alpha_d: f64,
    beta_a: f64,
    beta_d: f64,
    track_speed_kph: f64,
    ladder_speed_kph: f64,
    wagon_length_m: f64,
}

impl RasProblem {
    /// Reads `bytes`; `None` if they are some other kind of file.
    pub fn read(file: &str, bytes: &[u8]) -> Option<Result<Self, InputError>> {
        let is_problem = |text: &String| {
            text.trim_start().starts_with('{') && text.contains("\"track_occupancies\"")
        };
        let text = decode(file, bytes).ok().filter(is_problem)?;
        Some(Self::parse(file, &text).map_err(|error| error.in_file(file)))
    }

    fn parse(file: &str, text: &str) -> Result<Self, InputError> {
        let problem: File = serde_json::from_str(text)
            .map_err(|error| ErrorKind::Syntax.error(in_plain_words(&error.to_string())))?;
        problem.check_numbers()?;
        Ok(Self { yard: problem.yard()?, inventory: problem.inventory(file)? })
    }
}

impl File {
    fn check_numbers(&self) -> Result<(), InputError> {
        let Parameters { track_speed_kph, ladder_speed_kph, wagon_length_m, .. } = self.parameters;
        let divisors = [
            ("track_speed_kph", track_speed_kph),
            ("ladder_speed_kph", ladder_speed_kph),
            ("wagon_length_m", wagon_length_m),
        ];
        if let Some((key, _)) = divisors.into_iter().find(|&(_, number)| number <= 0.0) {
            Err(ErrorKind::Value.error(format!("`{key}` must be above 0")))
        } else if self.cars_in(self.left_lead_m) < 2 {
            Err(ErrorKind::Value.error("`left_lead_m` must hold the engine and one wagon"))
        } else {
            Ok(())
        }
    }

    /// The slack keeps 44.7 / 14.9 from being a hair under 3.
    fn cars_in(&self, metres: f64) -> usize {
        (metres / self.parameters.wagon_length_m + 1e-9) as usize
    }

    fn yard(&self) -> Result<YardSpec, InputError> {
        let Parameters { alpha_a, alpha_d, beta_a, beta_d, .. } = self.parameters;
        let km_a_second = self.parameters.track_speed_kph / 3600.0;
        let seconds = |keys: &str, seconds: f64| {
            let cause = |error| ErrorKind::Value.error(format!("from {keys}: {error}"));
            Seconds::try_from(seconds).map_err(cause)
        };
        let ladder = LADDER_METRES * 3.6 / self.parameters.ladder_speed_kph;
        let time = TimeSpec {
            per_move: seconds("`alpha_a` and `alpha_d`", km_a_second * (alpha_a + alpha_d))?,
            car: seconds("`beta_a` and `beta_d`", km_a_second * (beta_a + beta_d) / 2.0)?,
            ladder: seconds("`ladder_speed_kph`", ladder)?,
        };
        let track = |&metres: &f64| {
            let capacity = Some(self.cars_in(metres)).filter(|&cars| cars > 0);
            let seconds = Some(seconds("`track_lengths_m`", metres / 1e3 / km_a_second)?);
            Ok(TrackSpec { capacity, closed: capacity.is_none(), seconds, ..TrackSpec::default() })
        };
        let tracks = self.track_lengths_m.iter().map(track).collect::<Result<_, InputError>>()?;
        let names = |labels: &[Label]| labels.iter().map(|label| label.0.clone()).collect_vec();
        let train = OutboundSpec { order: names(&self.desired_block_order), ..Default::default() };
        let together = names(&self.other_blocks_to_form);
        let lead = LeadSpec {
            // The engine takes the room of one wagon.
            capacity: Some(self.cars_in(self.left_lead_m) - 1),
            length: None,
            through: self.yard_type == YardType::Through,
        };
        let outbound = Vec::from_iter((!train.order.is_empty()).then_some(train));
        let yard = YardSpec::new(tracks, outbound)
            .and_then(|yard| {
                yard.with_stay(StaySpec { together, others: true, ..Default::default() })
            })
            .and_then(|yard| yard.with_lead(lead));
        Ok(yard?.with_time(time))
    }

    fn inventory(&self, file: &str) -> Result<Consist, InputError> {
        let tracks = 1..=self.track_lengths_m.len();
        let mut lists = std::collections::BTreeMap::new();
        for (key, blocks) in &self.track_occupancies {
            let fault = |cause| {
                ErrorKind::Value.error(format!("`track_occupancies` has {}{cause}", quoted(key)))
            };
            let track = key.parse().ok().filter(|track| tracks.contains(track));
            let track = track.ok_or_else(|| fault(", which is no track of `track_lengths_m`"))?;
            if lists.insert(track, blocks).is_some() {
                return Err(fault(" twice"));
            } else if !blocks.is_empty() && self.cars_in(self.track_lengths_m[track - 1]) == 0 {
                return Err(fault(", which is too short for a wagon"));
            }
        }
        let cars = lists.iter().flat_map(|(track, blocks)| {
            blocks.iter().map(move |block| (block.0.as_str(), track.to_string()))
        });
        let (labels, tracks): (Vec<_>, _) = cars.unzip();
        let mut values = Values::new(labels);
        (values.tracks, values.file) = (Some(tracks), file.to_owned());
        Ok(Consist::from_values(&values)?.0)
    }
}

/// A map would keep only the last of two entries for one track, and lose the cars of the other.
fn entries<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<(String, Vec<Label>)>, D::Error> {
    struct Entries;

    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(String, Vec<Label>)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("the blocks on each track")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    from.deserialize_map(Entries)
}
