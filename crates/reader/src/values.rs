//! A train from plain values, for a caller that has no file.

use crate::builder::{Builder, Entry};
use crate::error::counted;
use crate::label::{is_blank, tidy};
use crate::{Consist, ErrorKind, InputError, Length, Message};

/// The cars of a train in arrival order, for [`Consist::from_values`].
///
/// ```
/// use tmp_reader::{Consist, Values};
///
/// let mut values = Values::new(["Ems", "Kiel", "EMS"]);
/// values.car_numbers = Some(vec!["07".into(), "08".into(), "09".into()]);
/// let (consist, notes) = Consist::from_values(&values)?;
/// assert_eq!((consist.train().destinations(), notes.len()), (2, 1));
/// # Ok::<(), tmp_reader::InputError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Values {
    /// The destination of each car. Each is taken as it stands: none is a header or a ditto mark.
    pub labels: Vec<String>,
    /// The number on each car.
    pub car_numbers: Option<Vec<String>>,
    /// The length of each car, where it is known.
    pub lengths: Option<Vec<Option<Length>>>,
    /// The track on which each car stands, for an inventory. Each track's cars run from its head.
    pub tracks: Option<Vec<String>>,
    /// The outbound train of each standing car; empty for a car that is not dealt yet.
    pub outbound: Option<Vec<String>>,
    /// The note on each car; empty for none.
    pub notes: Option<Vec<String>>,
    /// The train's name.
    pub name: Option<String>,
    /// What stands for the file in messages and output. The default is `train`.
    pub file: String,
    /// Whether letter case and spacing keep labels apart.
    pub exact_labels: bool,
}

impl Values {
    /// Cars with `labels` and nothing else.
    pub fn new(labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self {
            labels: labels.into_iter().map(Into::into).collect(),
            car_numbers: None,
            lengths: None,
            tracks: None,
            outbound: None,
            notes: None,
            name: None,
            file: "train".to_owned(),
            exact_labels: false,
        }
    }

    fn check_one_a_car<T>(&self, list: Option<&[T]>, noun: &str) -> Result<(), InputError> {
        match list {
            Some(list) if list.len() != self.labels.len() => {
                let (given, cars) = (counted(list.len(), noun), counted(self.labels.len(), "car"));
                Err(ErrorKind::Value.error(format!("{given} given for {cars}")))
            }
            _ => Ok(()),
        }
    }

    fn build(&self, notes: &mut Vec<Message>) -> Result<Consist, InputError> {
        self.check_one_a_car(self.car_numbers.as_deref(), "car number")?;
        self.check_one_a_car(self.lengths.as_deref(), "length")?;
        self.check_one_a_car(self.tracks.as_deref(), "track")?;
        self.check_one_a_car(self.outbound.as_deref(), "outbound train")?;
        self.check_one_a_car(self.notes.as_deref(), "note")?;
        let mut builder = Builder::new(self.exact_labels);
        for (index, label) in self.labels.iter().enumerate() {
            let text = |column: &Option<Vec<String>>| column.as_ref().map(|it| tidy(&it[index]));
            let entry = Entry {
                number: text(&self.car_numbers),
                length: self.lengths.as_ref().and_then(|lengths| lengths[index]),
                line: None,
                track: text(&self.tracks),
                outbound: text(&self.outbound),
                note: text(&self.notes),
            };
            if is_blank(label) || entry.track.as_deref() == Some("") {
                let what = if is_blank(label) { "destination" } else { "track" };
                let cause = format!("the {what} of car {} is blank", index + 1);
                return Err(ErrorKind::Value.error(cause));
            }
            builder.push(label, entry)?;
        }
        builder.finish(notes)
    }
}

impl Consist {
    /// The train of `values`, and a note on each pair of spellings that are one destination or
    /// look alike.
    ///
    /// # Errors
    /// If a label or a track is blank, if there are no cars or too many, or if a list does not
    /// have one value a car.
    pub fn from_values(values: &Values) -> Result<(Self, Vec<Message>), InputError> {
        let mut notes = Vec::new();
        let mut consist = values
            .build(&mut notes)
            .map_err(|error| error.in_train(values.name.as_deref()).in_file(&values.file))?;
        consist.name.clone_from(&values.name);
        consist.found_in(&values.file, None);
        Ok((consist, notes))
    }
}
