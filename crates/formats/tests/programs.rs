//! What programs write: other formats, JSON records and printed data frames.

mod support;

use support::{check, check_with};
use tmp_formats::Setting;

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
