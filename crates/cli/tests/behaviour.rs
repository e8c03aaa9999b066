//! Files, batches and threads.

mod support;

use std::fs;

use serde_json::Value;
use support::{command, finish, fixtures, tmp};

fn lines(text: &str) -> Vec<Value> {
    let without_time = |line| {
        let mut value: Value = serde_json::from_str(line).unwrap();
        value["seconds"].take();
        value
    };
    text.lines().map(without_time).collect()
}

#[test]
fn a_batch_is_in_input_order_and_the_same_on_any_threads() {
    // The longest train comes first, so that others finish before it.
    let mut table = "train,block\n".to_owned();
    for (train, cars) in [3000, 40, 900, 10, 300].into_iter().enumerate() {
        let labels = tmp(
            &format!("gen uniform --cars {cars} --destinations {} --format list", cars / 10),
            "",
        )
        .out;
        table.extend(labels.split_whitespace().map(|label| format!("T{train},{label}\n")));
    }
    let [alone, shared] = [1, 4].map(|threads| {
        lines(&tmp(&format!("solve - --format json --threads {threads}"), &table).out)
    });
    assert_eq!(
        alone.iter().map(|line| line["train"].as_str().unwrap()).collect::<Vec<_>>(),
        ["T0", "T1", "T2", "T3", "T4"]
    );
    assert_eq!(alone, shared);
}

#[test]
fn every_train_format_of_gen_reads_back_as_the_same_train() {
    let solve = |format| {
        lines(
            &tmp(
                "solve - --format json",
                &tmp(&format!("gen zipf -n 60 -t 12 --format {format}"), "").out,
            )
            .out,
        )
    };
    assert_eq!(solve("toml")[0]["cars"], 60);
    assert_eq!(["list", "json", "published"].map(solve), ["toml"; 3].map(solve));
}

#[test]
fn the_shipped_specs_are_valid() {
    for spec in ["quick", "yard", "challenge"] {
        let set: tmp_gen::Set = fs::read_to_string(fixtures().join(format!("sets/{spec}.toml")))
            .unwrap()
            .parse()
            .unwrap();
        assert!(set.members.len() > 20, "{spec}");
    }
}

#[test]
fn plans_of_several_files_verify_as_json_and_as_csv() {
    let files = "paper/example-2.txt yard/two-trains.csv yard/markup.csv paper/example-1.toml";
    for format in ["json", "csv"] {
        let plans = tmp(&format!("solve {files} --format {format}"), "").out;
        let ran = tmp(&format!("verify {files} -"), &plans);
        assert_eq!((ran.code, ran.out.matches("Plan: valid").count()), (0, 5), "{}", ran.out);
        assert_eq!(tmp(&format!("verify {files} yard/wagons.csv -"), &plans).code, 1);
    }
}

#[test]
fn an_edited_csv_names_the_split_destination_and_the_cars_between() {
    let plan = fs::read_to_string(fixtures().join("format-1/plan.csv")).unwrap();
    // As a spreadsheet saves it: without leading zeros.
    let edited = plan.replace("0012,Fürth,2", "12,Fürth,1").replace("0815,", "815,");
    let ran = tmp("verify yard/two-trains.csv -", &edited);
    assert_eq!((ran.code, ran.out.matches("Plan: valid").count()), (1, 1));
    assert!(ran.out.contains("Aachen is split: between car 0007 on track 1 and car 0031 on track 1 stands car 0012 (Fürth)"), "{}", ran.out);
}

#[test]
fn output_takes_its_format_from_the_extension_and_spares_inputs_and_old_results() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| finish(command(line).current_dir(folder.path()), "");
    let text = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    fs::write(folder.path().join("train.txt"), "1 2 1 3").unwrap();
    for (name, start) in [
        ("a.json", "{"),
        ("a.csv", "\u{feff}train"),
        ("a.svg", "<svg"),
        ("a.HTML", "<!DOCTYPE"),
        ("a", "train.txt"),
    ] {
        let ran = run(&format!("solve train.txt --output {name}"));
        assert_eq!((ran.code, ran.out.as_str()), (0, ""));
        assert!(text(name).starts_with(start), "{name}");
    }
    let ran = run("solve train.txt --output ./train.txt");
    assert_eq!((ran.code, text("train.txt").as_str()), (2, "1 2 1 3"));
    assert!(ran.err.contains("it is an input"));

    let before = text("a.json");
    assert_eq!(run("solve train.txt --track-length 5 --output a.json").code, 2);
    assert_eq!(run("count train.txt --method paper --time-limit 0 --output a.json").code, 3);
    assert_eq!((text("a.json"), folder.path().read_dir().unwrap().count()), (before, 6));
}

#[test]
fn every_help_has_an_example_and_completions_know_the_flags() {
    assert!(tmp("", "").out.contains("Examples:"));
    for command in
        ["solve", "decide", "switch", "count", "orders", "graph", "verify", "gen", "completions"]
    {
        let help = tmp(&format!("{command} --help"), "").out;
        assert!(
            help.split_once("Example").unwrap().1.contains(&format!("tmp {command}")),
            "{command}"
        );
    }
    assert!(tmp("completions bash", "").out.contains("--track-capacity"));
}

#[test]
fn a_pattern_that_no_shell_has_expanded_stands_for_its_files() {
    let folder = tempfile::tempdir().unwrap();
    let run = |line: &str| finish(command(line).current_dir(folder.path()), "");
    fs::create_dir(folder.path().join("day[1]")).unwrap();
    for name in ["b.txt", "a.txt", ".hidden.txt", "c.list"] {
        fs::write(folder.path().join("day[1]").join(name), "1 2 1 3").unwrap();
    }
    assert_eq!(run("solve day[1]/*.txt --output plans.json").code, 0);
    let plans = lines(&fs::read_to_string(folder.path().join("plans.json")).unwrap());
    let files = plans.iter().map(|plan| plan["file"].as_str().unwrap().replace('\\', "/"));
    assert_eq!(files.collect::<Vec<_>>(), ["day[1]/a.txt", "day[1]/b.txt"]);
    assert_eq!(run("verify day[1]/?.txt plans.json").out.matches("Plan: valid").count(), 2);

    assert!(run("solve day[1]/*.txt --output day[1]/b.txt").err.contains("it is an input"));
    assert!(run("solve *.toml").err.contains("*.toml: cannot read it"));
}
