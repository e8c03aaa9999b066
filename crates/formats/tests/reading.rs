//! What an answer says of how its file was read.

use serde_json::{Value, json};
use tmp_core::{Options, solve};
use tmp_formats::{Consist, ReadOptions, Report, read, write};

#[test]
fn json_records_the_columns_and_the_rows_left_out() {
    let text = "Night goods\nTrain,Block\n7,Ems\nSubtotal,1\n8,Gera\n";
    let reading = |consist: Result<Consist, _>| {
        let (consist, mut line) = (consist.unwrap(), Vec::new());
        let solution = solve(consist.train(), &Options::new()).unwrap();
        write::json(&mut line, &Report::from_solution(&consist, solution)).unwrap();
        serde_json::from_slice::<Value>(&line).unwrap()["reading"].take()
    };
    let readings: Vec<_> = read("-", text.as_bytes(), &ReadOptions::default())
        .unwrap()
        .trains
        .into_iter()
        .map(reading)
        .collect();
    let columns = json!({"destination": {"number": 2, "name": "Block"}, "train": {"number": 1, "name": "Train"}});
    let title = json!({"line": 1, "reason": "title", "text": "Night goods"});
    let total = json!({"line": 4, "reason": "total", "text": "Subtotal 1"});
    assert_eq!(readings[0], json!({"columns": columns, "left_out": [title, total]}));
    assert_eq!(readings[1], json!({"columns": columns, "left_out": [title]}));
}
