//! What programs write: other formats, JSON records and printed data frames.

mod support;

use support::{check, check_with};
use tmp_reader::Setting;

#[test]
fn other_formats_are_named_and_refused() {
    check(&[
        ("cars:\n  - Ems\n  - Gera\n", "line 0: this is YAML"),
        ("---\n- Ems\n- Gera\n", "line 0: this is YAML"),
        ("- car: A1\n  destination: Ems\n- car: A2\n  destination: Gera\n", "line 0: this is YAML"),
        ("name: 12\ncars: [Ems, Gera]\n", "line 0: this is YAML"),
        ("<?xml version=\"1.0\"?>\n<train/>", "line 0: this is XML"),
        ("<train><car>Ems</car><car>Gera</car></train>", "line 0: this is XML"),
        ("<car to=\"Ems\"/>\n<car to=\"Gera\"/>\n", "line 0: this is XML"),
        ("<!DOCTYPE html>\n<p>Ems\n<p>Gera\n", "line 0: this is HTML"),
        ("Cars\n<tr><td>Ems</td></tr>\n", "line 0: this is HTML"),
        ("Track: 3\nTrack: 4\nTrack: 3\n", "Track: 3|Track: 4|Track: 3"),
        ("cars: [Ems, Gera]\n", "Ems|Gera"),
    ]);
    check_with(&[(Setting::InputFormat, "lines")], &[("a: 1\nb: 2\n", "a: 1|b: 2")]);
}

#[test]
fn json_records_are_a_table() {
    let texts = [
        r#"[{"car": 7, "block": "Ems"}, {"block": "G\u0065ra", "car": 8, "tags": [1]}]"#,
        "{\"block\": \"Ems\"}\n{\"block\": \"Gera\"}\n",
        r#"{"train": "12", "cars": [{"block": "Ems"}, {"block": "Gera"}]}"#,
        r#"{"car": [7, 8], "block": ["Ems", "Gera"]}"#,
        r#"{"seq": {"0": 2, "1": 1}, "block": {"0": "Gera", "1": "Ems"}}"#,
        r#"{"columns": ["block"], "index": [0, 1], "data": [["Ems"], ["Gera"]]}"#,
        r#"{"schema": {"fields": []}, "data": [{"block": "Ems"}, {"block": "Gera"}]}"#,
        r#"[["car", "block"], [7, "Ems"], [8, "Gera"]]"#,
    ];
    check(&texts.map(|text| (text, "Ems|Gera")));
    check(&[
        (r#"[{"block": "Total"}, {"block": "block"}]"#, "Total|block"),
        (r#"[{"block": "Ems"}, {}]"#, "line 2: record 2: the destination is blank"),
        (r#"[{"block": {"name": "Ems"}}]"#, "line 1: a list or an object"),
        (r#"[{"block": "Ems", "block": "Gera"}]"#, "line 1: stands twice"),
        (r#"[{"car": 7, "zone": "Ems"}]"#, "line 0: 2 \"zone\""),
        (
            r#"{"cars": [{"block": "Ems"}], "rules": {"track_capacity": 1}}"#,
            "line 1: expected a label",
        ),
        (r#"{"Ems": [1, 3], "Gera": [2, 4]}"#, "line 1: unknown field"),
    ]);
}

#[test]
fn printed_data_frames() {
    check(&[
        ("  Car    Block\n0  A1  Bad Orb\n1  A2      Ems\n", "Bad Orb|Ems"),
        (
            "   Yard Block\n9     Bad Orb\n10        Ems\n\n[2 rows x 1 columns]\n",
            "Bad Orb|Ems -5:Total",
        ),
        ("       Block\nCar         \nA1   Bad Orb\nA2       Ems\n", "Bad Orb|Ems -2:Header"),
        ("Block\n0  Bad Orb\n1      Ems\n", "Bad Orb|Ems"),
        ("  Car    Block \n0  A1  Bad Orb \n \n1  A2      Ems\n", "Bad Orb|Ems"),
        ("Car   Block\n A1 Bad Orb\n A2     Ems\n", "Bad Orb|Ems"),
        ("0    Bad Orb\n1        Ems\nName: block, dtype: object\n", "Bad Orb|Ems -3:Remark"),
        ("|    | Block   |\n|---:|:--------|\n|  0 | Bad Orb |\n", "Bad Orb -2:RuledLine"),
        (
            "┌─────────┐\n│ block   │\n│ ---     │\n│ str     │\n╞═════════╡\n│ Bad Orb │\n└─────────┘\n",
            "Bad Orb -1:Title -3:RuledLine -4:Units -5:RuledLine -7:RuledLine",
        ),
        ("  Car Block\n0  A1   NaN\n1  A2   Ems\n", "line 2: --skip-blank"),
        ("    Car Block\n0    A1   Ems\n..  ...   ...\n99   A9   Ems\n", "line 3: not printed"),
        ("0     Ems\n     ... \n99    Ems\nLength: 100, dtype: object\n", "line 2: not printed"),
        ("  Ref     Zone\n0  A1  Bad Orb\n", "line 1: 3 \"Zone\""),
    ]);
}
