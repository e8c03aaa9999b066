//! A yard as the page's fields hold it. An empty field is a value that is not given.

use std::fmt::Display;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use tmp_planner::{LeadSpec, OutboundSpec, Seconds, StaySpec, TimeSpec, TrackSpec, YardSpec};

use crate::question::Goal;
use crate::wording::Remark;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct YardForm {
    tracks: Vec<TrackForm>,
    outbound: Vec<OutboundForm>,
    stay: StayForm,
    lead: LeadForm,
    time: TimeForm,
    pulls: String,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TrackForm {
    name: String,
    capacity: String,
    length: String,
    seconds: String,
    closed: bool,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct OutboundForm {
    name: String,
    first: Vec<String>,
    order: Vec<String>,
    destinations: Vec<String>,
    last: Vec<String>,
    tracks: String,
    max_cars: String,
    /// Indexes of tracks. With none, it may end on any.
    on: Vec<usize>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(default)]
struct StayForm {
    destinations: Vec<String>,
    together: Vec<String>,
    others: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct LeadForm {
    capacity: String,
    length: String,
    through: bool,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct TimeForm {
    r#move: String,
    car: String,
    ladder: String,
}

impl YardForm {
    pub(crate) fn of(yard: &YardSpec) -> Self {
        let track = |track: &TrackSpec| TrackForm {
            name: field(track.name.as_ref()),
            capacity: field(track.capacity),
            length: field(track.length),
            seconds: field(track.seconds),
            closed: track.closed,
        };
        let index = |name: &String| Some(yard.find_track(name)?.index());
        let outbound = |train: &OutboundSpec| OutboundForm {
            name: field(train.name.as_ref()),
            first: train.first.clone(),
            order: train.order.clone(),
            destinations: train.destinations.clone(),
            last: train.last.clone(),
            tracks: field(train.tracks),
            max_cars: field(train.max_cars),
            on: train.on.iter().flatten().filter_map(index).collect(),
        };
        let lead = |it: &LeadSpec| LeadForm {
            capacity: field(it.capacity),
            length: field(it.length),
            through: it.through,
        };
        let time = |time: &TimeSpec| TimeForm {
            r#move: time.per_move.to_string(),
            car: time.car.to_string(),
            ladder: time.ladder.to_string(),
        };
        let StaySpec { destinations, together, others, .. } = yard.stay().clone();
        Self {
            tracks: yard.tracks().iter().map(track).collect(),
            outbound: yard.outbound().iter().map(outbound).collect(),
            stay: StayForm { destinations, together, others },
            lead: yard.lead().map(lead).unwrap_or_default(),
            time: yard.time().map(time).unwrap_or_default(),
            pulls: field(yard.pulls()),
        }
    }

    /// Its trains and the cars that stay, on one track that holds anything.
    pub(crate) fn without_tracks(&self) -> Self {
        let anywhere = |train: &OutboundForm| OutboundForm { on: Vec::new(), ..train.clone() };
        let (tracks, stay) = (vec![TrackForm::default()], self.stay.clone());
        Self {
            tracks,
            outbound: self.outbound.iter().map(anywhere).collect(),
            stay,
            ..Self::default()
        }
    }

    /// The yard with the fields that the page shows for `goal`, or with all of them for a file.
    pub(crate) fn spec(&self, goal: Option<Goal>) -> Result<YardSpec, Remark> {
        let (has_hump, has_engine) =
            (goal != Some(Goal::Flat), matches!(goal, None | Some(Goal::Flat)));
        let tracks = (1..).zip(&self.tracks).map(|(number, track): (usize, _)| {
            let seconds = if has_engine { track.seconds.clone() } else { String::new() };
            let title = format!("Track {}", self.track_name(number - 1));
            TrackForm { seconds, ..track.clone() }.spec(&format!("track-{number}"), &title)
        });
        let outbound = self.outbound.iter().enumerate().map(|(index, it)| self.train(index, it));
        let tracks = tracks.collect::<Result<_, _>>()?;
        let mut stay = StaySpec::default();
        StayForm {
            destinations: stay.destinations,
            together: stay.together,
            others: stay.others,
        } = self.stay.clone();
        let mut yard =
            YardSpec::new(tracks, outbound.collect::<Result<_, _>>()?)?.with_stay(stay)?;
        if has_hump {
            let pulls = whole_number(&self.pulls, 0, "pulls");
            yard = yard.with_pulls(pulls.map_err(|cause| Remark::plain(cause).at("pulls"))?)?;
        }
        if has_engine {
            yard = yard.with_lead(self.lead.spec()?)?.with_time(self.time.spec()?);
        }
        Ok(yard)
    }

    fn train(&self, index: usize, form: &OutboundForm) -> Result<OutboundSpec, Remark> {
        let number = index + 1;
        let title = given(&form.name).map_or(format!("Outbound train {number}"), str::to_owned);
        let id = format!("train-{number}");
        let mut spec = OutboundSpec::default();
        spec.name = given(&form.name).map(str::to_owned);
        (spec.first, spec.last) = (form.first.clone(), form.last.clone());
        (spec.order, spec.destinations) = (form.order.clone(), form.destinations.clone());
        spec.tracks =
            whole_number(&form.tracks, 1, "tracks").map_err(slip(&title, &id, "tracks"))?;
        spec.max_cars =
            whole_number(&form.max_cars, 1, "cars").map_err(slip(&title, &id, "max_cars"))?;
        let on = form.on.iter().map(|&track| self.track_name(track));
        spec.on = (!form.on.is_empty()).then(|| on.collect());
        Ok(spec)
    }

    pub(crate) fn has_track_lengths(&self) -> bool {
        self.tracks.iter().any(TrackForm::has_length)
    }

    pub(crate) fn has_lead_length(&self) -> bool {
        given(&self.lead.length).is_some()
    }

    pub(crate) fn track_name(&self, index: usize) -> String {
        let name = self.tracks.get(index).and_then(|track| given(&track.name));
        name.map_or(index.saturating_add(1).to_string(), str::to_owned)
    }

    /// Every destination that it names.
    pub(crate) fn destinations(&self) -> impl Iterator<Item = &String> {
        let trains = self.outbound.iter();
        let lists = trains.flat_map(|it| [&it.first, &it.order, &it.destinations, &it.last]);
        lists.chain([&self.stay.destinations, &self.stay.together]).flatten()
    }

    /// Those of `names` that no track has. Two tracks of one name are told of elsewhere.
    pub(crate) fn lacks(&self, names: &[String]) -> Vec<String> {
        let named = |index| {
            let mut track = TrackSpec::default();
            track.name = Some(self.track_name(index));
            track
        };
        let yard = YardSpec::new((0..self.tracks.len()).map(named).collect(), Vec::new());
        let is_lacking =
            |name: &&String| yard.as_ref().is_ok_and(|it| it.find_track(name).is_none());
        names.iter().filter(is_lacking).cloned().collect()
    }
}

impl TrackForm {
    pub(crate) fn has_length(&self) -> bool {
        given(&self.length).is_some()
    }

    /// The ids of its fields begin with `id`, and `title` names it in a message.
    pub(crate) fn spec(&self, id: &str, title: &str) -> Result<TrackSpec, Remark> {
        let mut spec = TrackSpec::default();
        spec.name = given(&self.name).map(str::to_owned);
        spec.capacity =
            whole_number(&self.capacity, 1, "cars").map_err(slip(title, id, "capacity"))?;
        spec.length = parse(&self.length).map_err(slip(title, id, "length"))?;
        spec.seconds = parse(&self.seconds).map_err(slip(title, id, "seconds"))?;
        spec.closed = self.closed;
        Ok(spec)
    }
}

impl LeadForm {
    fn spec(&self) -> Result<Option<LeadSpec>, Remark> {
        let mut spec = LeadSpec::default();
        let slip = |key| slip("The lead", "lead", key);
        spec.capacity = whole_number(&self.capacity, 1, "cars").map_err(slip("capacity"))?;
        spec.length = parse(&self.length).map_err(slip("length"))?;
        spec.through = self.through;
        Ok((spec != LeadSpec::default()).then_some(spec))
    }
}

impl TimeForm {
    fn spec(&self) -> Result<Option<TimeSpec>, Remark> {
        let time = |field, key| parse::<Seconds>(field).map_err(slip("Times", "time", key));
        let times =
            [time(&self.r#move, "move")?, time(&self.car, "car")?, time(&self.ladder, "ladder")?];
        let mut spec = TimeSpec::default();
        [spec.per_move, spec.car, spec.ladder] = times.map(Option::unwrap_or_default);
        Ok(times.iter().any(Option::is_some).then_some(spec))
    }
}

/// Tells of a fault in the field `key` of what is called `title`, and whose fields begin with `id`.
fn slip(title: &str, id: &str, key: &str) -> impl FnOnce(String) -> Remark {
    move |cause| Remark::plain(format!("{title}: {cause}")).at(format!("{id}-{key}"))
}

fn parse<T: FromStr<Err: Display>>(field: &str) -> Result<Option<T>, String> {
    given(field).map(|text| text.parse().map_err(|cause: T::Err| cause.to_string())).transpose()
}

/// The number of `things` in a field, which must be `least` or more.
fn whole_number(field: &str, least: usize, things: &str) -> Result<Option<usize>, String> {
    let parse = |text: &str| {
        text.parse().ok().filter(|&number| number >= least).ok_or_else(|| {
            format!("\"{text}\" is not a number of {things}: write a whole number from {least}")
        })
    };
    given(field).map(parse).transpose()
}

fn given(field: &str) -> Option<&str> {
    Some(field.trim()).filter(|text| !text.is_empty())
}

fn field(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
