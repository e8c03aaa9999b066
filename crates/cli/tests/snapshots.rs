//! What the program prints for the fixtures. `cargo xtask verify --accept` takes new output.

mod support;

use support::{fixtures, tmp};

/// Runs each line, where `TEXT | ARGUMENTS` gives a standard input, and compares the transcript.
fn snapshot(name: &str, lines: &[impl AsRef<str>]) {
    let transcript = lines.iter().map(|line| {
        let line = line.as_ref();
        let (input, arguments) = line.rsplit_once(" | ").unwrap_or(("", line));
        let ran = tmp(arguments, input);
        format!("$ {line}\n{}{}[exit {}]\n", ran.err, ran.out.replace('\r', "␍"), ran.code)
    });
    let transcript = transcript.collect::<Vec<_>>().join("\n");
    let filters = vec![
        (r#""seconds":[0-9.e-]+"#, r#""seconds":0"#),
        (r#""version":"[^"]*""#, r#""version":"0""#),
        (r"cannot read it: .*", "cannot read it"),
    ];
    insta::with_settings!({filters => filters, omit_expression => true, prepend_module_to_snapshot => false}, {
        insta::assert_snapshot!(name, transcript);
    });
}

fn each_file(folder: &str, line: impl Fn(&str) -> String) -> Vec<String> {
    let names = fixtures().join(folder).read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let mut lines: Vec<_> =
        names.map(|name| line(&format!("{folder}/{}", name.display()))).collect();
    lines.sort();
    lines
}

#[test]
fn paper() {
    snapshot(
        "paper",
        &[
            "solve paper/example-1.toml --method paper",
            "solve paper/example-2.txt --format json",
            "solve paper/example-2.txt --method brute --format json",
            "count paper/example-1.toml",
            "count paper/example-1.toml --tracks 4 --method paper",
            "count paper/example-2.txt --format json",
            "orders paper/example-1.toml",
            "orders paper/example-2.txt --tracks 3 --limit 2 --format json",
            "orders paper/example-2.txt --tracks 1",
            "decide paper/example-2.txt --tracks 2",
            "decide paper/example-1.toml --tracks 2",
            "decide paper/example-1.toml --tracks 2 --format json",
            "decide paper/example-1.toml --tracks 3 --time-limit 0",
            "graph paper/example-2.txt --tracks 2",
        ],
    );
}

#[test]
fn adversarial() {
    snapshot(
        "adversarial",
        &each_file("adversarial", |file| format!("solve {file} --format json")),
    );
}

#[test]
fn yard() {
    snapshot(
        "yard",
        &[
            "solve yard/wagons.csv",
            "solve yard/ruled.toml --width 32",
            "solve yard/two-trains.csv",
            "solve yard/two-trains.csv --order Gießen,Aachen --detail",
            "solve yard/two-trains.csv --combine --format csv",
            "solve yard/markup.csv --format csv",
            "orders yard/markup.csv",
            "graph yard/markup.csv --tracks 1",
            "solve bad/blank.csv --skip-blank --format csv",
            "solve paper/example-2.txt missing.txt paper/example-1.toml",
        ],
    );
}

#[test]
fn page() {
    snapshot("page", &["solve yard/markup.csv --track-capacity 4 --format html"]);
}

#[test]
fn bad_files() {
    snapshot("bad_files", &each_file("bad", |file| format!("solve {file} --track-length 50")));
}

#[test]
fn refusals() {
    snapshot(
        "refusals",
        &[
            " | solve -",
            "solve yard/wagons.csv --track-length 25",
            "solve yard/wagons.csv --order Basel,Lyon --order Lyon,Wien,Basel",
            "solve yard/wagons.csv --order Basle,Lyon",
            "solve yard/wagons.csv --car-column Wagen",
            "solve yard/wagons.csv --method brute",
            "solve yard/wagons.csv --method subset-dp --memory-limit 0",
            "solve yard/wagons.csv --method paper --track-capacity 5",
            "solve yard/wagons.csv --output plan.xlsx",
            "count yard/wagons.csv --time-limit 0",
            "count yard/wagons.csv --track-capacity 5",
            "orders yard/ruled.toml",
            "graph yard/two-trains.csv --tracks 2",
            "gen worst-case --cars 10 --destinations 4",
            "gen uniform --cars 3 --destinations 4",
        ],
    );
}

#[test]
fn verdicts() {
    let plans = [
        r#"{"assignment": [2, 1, 1, 2], "lower_bound": 2, "certificate": {"weights": [[0, 1], [2, 1]]}}"#,
        r#"{"assignment": [2, 1, 1, 2], "lower_bound": 2, "certificate": null}"#,
        r#"{"assignment": [2, 1, 1, 2], "lower_bound": 2, "certificate": {"weights": [[0, 1]]}}"#,
        r#"{"assignment": [2, 1, 1, 2], "lower_bound": 2, "certificate": {"weights": [[0, -1]]}}"#,
        r#"{"assignment": [2, 1, 1, 2], "lower_bound": 3}"#,
        r#"{"assignment": [2, 1, 1, 3], "lower_bound": 2, "status": "optimal"}"#,
        r#"{"assignment": [2, 1, 1, 3], "tracks": 2}"#,
        r#"{"assignment": [2, 1, 1, 2], "order": ["1", "2", "3"]}"#,
        r#"{"assignment": [2, 1, 1, 2], "rules": {"order": ["3", "1"]}}"#,
        r#"{"assignment": [1, 1, 1, 1], "lower_bound": 2, "certificate": {"weights": [[0, 1], [2, 1]]}}"#,
        r#"{"assignment": [2, 1, 1]}"#,
        r#"{"status": "infeasible", "tracks_asked": 2, "lower_bound": 2}"#,
        r#"{"format": 2, "assignment": []}"#,
        "position;track\n4;2\n3;1\n2;1\n1;2",
        "position,track\n1,2\n2,1\n4,2",
        "position,destination,track\n1,1,2\n2,3,1",
        "position,car,track\n1,2,2",
        "position,track\n1,first",
    ];
    let mut lines = plans.map(|plan| format!("{plan} | verify paper/example-2.txt -")).to_vec();
    lines.push(format!("{} | verify paper/example-2.txt - --format json", plans[0]));
    lines.push(format!("{} | verify paper/example-2.txt - --track-capacity 1", plans[0]));
    let short = r#"{"assignment": [1, 3, 2, 4], "lower_bound": 4, "certificate": {"capacity": {}}, "rules": {"track_capacity": 1}}"#;
    lines.extend(
        ["", " --track-capacity 3"]
            .map(|flag| format!("{short} | verify paper/example-2.txt -{flag}")),
    );
    snapshot("verdicts", &lines);
}

/// Each case has one optimal schedule, or shows none.
#[test]
fn shunting() {
    let mut lines = ["text", "json", "csv", "html"]
        .map(|format| {
            format!("3 2 1 | shunt - -k 2 --track-capacity 2 --order 1,2,3 --format {format}")
        })
        .to_vec();
    lines.extend(
        [
            "shunt yard/two-trains.csv --tracks 2",
            "shunt yard/two-trains.csv --tracks 1",
            "shunt yard/wagons.csv --tracks 3 --pulls 1",
            "shunt yard/wagons.csv --tracks 1 --format csv",
            "shunt yard/wagons.csv",
            "shunt yard/wagons.csv --tracks 20000",
            "shunt yard/wagons.csv --tracks 3 --pulls 20000",
            "shunt yard/wagons.csv --yard yard/yard.toml --track-capacity 5",
            "shunt yard/wagons.csv --yard yard/ruled.toml",
            "shunt yard/wagons.csv --yard yard/yard.toml --order Lyon,Basel",
            "shunt paper/example-2.txt --yard yard/yard.toml",
            "shunt - --yard -",
            "track = [{length = 400}, {length = 400}] | shunt yard/wagons.csv --yard -",
            "[[track]]\n[[outbound]]\norder = [1, 2] | shunt paper/example-2.txt --yard -",
        ]
        .map(String::from),
    );
    snapshot("shunting", &lines);
}

/// The night has one optimal schedule. The other yards have none, each for its own reason.
#[test]
fn night() {
    let night = "shunt night/arrivals.csv --combine --standing night/inventory.csv --yard";
    let mut lines =
        ["text", "json", "csv"].map(|it| format!("{night} night/yard.toml --format {it}")).to_vec();
    lines.push("shunt --standing night/inventory.csv --yard night/yard.toml --pulls 0".to_owned());
    lines.push("shunt --standing night/inventory.csv --tracks 3".to_owned());
    lines.push("shunt night/inventory.csv --standing night/inventory.csv --tracks 30".to_owned());
    lines
        .push("track,destination\n1,A\n2,B | shunt --standing - --tracks 2 --order A,B".to_owned());
    lines.push(r#"["A\u001b[2J", "B\u0007"] | shunt - --tracks 1 --format csv"#.to_owned());
    let short = "track = [{capacity = 1}, {capacity = 1}, {capacity = 1}, {capacity = 1}]\n";
    let yards = [
        format!("{short}lead = {{capacity = 9}}"),
        format!("{short}outbound = [{{order = [1, 2, 3], tracks = 3}}]"),
        format!("{short}stay = {{together = [1], others = true}}"),
        "track = [{}, {closed = true}]\nstay = {destinations = [1]}".to_owned(),
        "track = [{}, {closed = true}]\noutbound = [{order = [1, 2, 3], on = [2]}]".to_owned(),
    ];
    lines.extend(yards.map(|yard| format!("{yard} | shunt paper/example-2.txt --yard -")));
    snapshot("night", &lines);
}

#[test]
fn schedule_verdicts() {
    let steps = r#""steps": [{"pull": null, "to": [2, 1, 1, 2]}, {"pull": 2, "to": [1, 1]}]"#;
    let proof =
        r#""certificate": {"pulls": 1, "outbound": 1, "proof": {"weights": [[0, 1], [2, 1]]}}"#;
    let proved = format!(r#"{{{steps}, "lower_bound": {{"pulls": 1, "cars_moved": 1}}, {proof}}}"#);
    let cases = [
        (&*proved, ""),
        (&proved, " --tracks 2 --format json"),
        (&proved, " --tracks 2 --track-capacity 1"),
        (&proved, " --tracks 1"),
        (&proved, " --order 3,1"),
        (r#"{"steps": [{"pull": null, "to": [1, 1, 1, 1]}]}"#, ""),
        (r#"{"steps": [{"pull": null, "to": [1, 1, 1]}]}"#, ""),
        (r#"{"steps": [{"pull": null, "to": [1, 1, 1, "2"]}]}"#, ""),
        (r#"{"steps": []}"#, ""),
        (r#"{"lower_bound": {"pulls": 400}}"#, ""),
        (r#"{"lower_bound": {"pulls": 400}}"#, " --tracks 2"),
        (r#"{"assignment": [2, 1, 1, 2]}"#, " --tracks 2"),
        ("step,pull,car,track\n0,,1,A\n0,,2,B\n0,,3,B\n0,,4,A\n1,A,4,B\n1,A,1,B", ""),
        ("step,pull,car,track\nfirst,,1,A", ""),
    ];
    let lines = cases.map(|(file, flags)| format!("{file} | verify paper/example-2.txt -{flags}"));
    snapshot("schedule_verdicts", &lines);
}

#[test]
fn switching() {
    let replay = "replay flat/inventory.csv flat/moves.csv --yard flat/yard.toml";
    let verify = "verify flat/inventory.csv - --yard flat/yard.toml";
    snapshot(
        "switching",
        &[
            replay.to_owned(),
            format!("{replay} --format json"),
            format!("{replay} --format csv"),
            format!("{replay} --format ras"),
            format!("{replay} --after 10"),
            format!("{replay} --after 11"),
            format!("{replay} --after departure"),
            "switch flat/problem.json --width 50".to_owned(),
            "switch flat/inventory.csv".to_owned(),
            "track,car,destination\n1,<b>,=A\n2,&amp;,B | switch - --tracks 2 --order =A,B --format html".to_owned(),
            "1 2 | switch - --tracks 2 --format ras".to_owned(),
            "2 1 | switch - --tracks 1 --order 1,2 --format ras".to_owned(),
            "2 1 | switch - --tracks 2 --minimize time".to_owned(),
            format!("track,move,cars\n1,pull,6\n2,pull,1\n4,push,7 | {verify}"),
            format!("track,pull,push\n1,2,\n3,,3 | {verify}"),
            format!("track,move,cars\n1,pull,2\n7,push,1\n8,push,1 | {verify}"),
            format!("track,move,cars\n1,kick,2 | {verify}"),
            format!(r#"{{"steps": [{{"track": 1, "pull": 1, "push": 1}}]}} | {verify}"#),
        ],
    );
}
