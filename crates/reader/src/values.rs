//! A train from plain values, for a caller that has no file.

use crate::consist::Builder;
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
        let mut builder = Builder::new(self.exact_labels);
        for (index, label) in self.labels.iter().enumerate() {
            if is_blank(label) {
                let cause = format!("the destination of car {} is blank", index + 1);
                return Err(ErrorKind::Value.error(cause));
            }
            let number = self.car_numbers.as_ref().map(|numbers| tidy(&numbers[index]));
            builder.push(
                label,
                number,
                self.lengths.as_ref().and_then(|lengths| lengths[index]),
            )?;
        }
        builder.finish(notes)
    }
}

impl Consist {
    /// The train of `values`, and a note on each pair of spellings that are one destination or
    /// look alike.
    ///
    /// # Errors
    /// If a label is blank, if there are no cars or too many, or if the car numbers or the lengths
    /// are not one a car.
    pub fn from_values(values: &Values) -> Result<(Self, Vec<Message>), InputError> {
        let mut notes = Vec::new();
        let mut consist = values
            .build(&mut notes)
            .map_err(|error| error.in_train(values.name.as_deref()).in_file(&values.file))?;
        (consist.file, consist.name) = (values.file.clone(), values.name.clone());
        Ok((consist, notes))
    }
}
