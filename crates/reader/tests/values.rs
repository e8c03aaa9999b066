//! Trains from plain values.

use tmp_reader::{Consist, Length, Values};

#[test]
fn values_are_taken_as_they_stand() {
    let mut values = Values::new(["Destination", "\"", "Total", "total"]);
    values.name = Some("4711".into());
    values.car_numbers = Some(["01", "02", "03", "04"].map(String::from).into());
    values.lengths = Some(vec![None, Length::try_from(14.5).ok(), None, None]);
    values.exact_labels = true;
    let (consist, notes) = Consist::from_values(&values).unwrap();
    assert_eq!((consist.name(), consist.train().destinations(), notes.len()), (Some("4711"), 4, 0));
    let (second, _) = consist.train().iter().nth(1).unwrap();
    assert_eq!(consist.car_number(second), "02");
    assert_eq!(consist.length(second), "14,5".parse().ok());
}

#[test]
fn faults_name_the_car_or_the_list() {
    let fault = |values: &Values| Consist::from_values(values).unwrap_err().to_string();
    assert_eq!(fault(&Values::new(["A", " "])), "train: the destination of car 2 is blank");
    let mut values = Values::new(["A", "B"]);
    values.lengths = Some(vec![None]);
    assert_eq!(fault(&values), "train: 1 length given for 2 cars");
    assert!(Length::try_from(f64::NAN).is_err());
}
