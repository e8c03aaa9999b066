//! A reader that goes away changes no outcome.

mod support;

use std::io::{Read, Write};

use support::{command, tmp};

/// The exit code of a run whose standard output is closed from the start.
fn unread(line: &str, input: &str) -> i32 {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut child = command(line).stdout(writer).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(!String::from_utf8(output.stderr).unwrap().contains("pipe"), "{line}");
    output.status.code().unwrap()
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    let mut child = command("orders - --tracks 20").spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"a b c d e f g h i j k l m n o p q r s t").unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
}

#[test]
fn an_outcome_that_was_reached_keeps_its_code() {
    for (line, input, code) in [
        ("verify paper/example-2.txt -", r#"{"assignment": [1, 1, 1, 1]}"#, 1),
        ("verify paper/example-2.txt -", r#"{"assignment": [2, 1, 1, 2]}"#, 0),
        ("decide - --tracks 1", "1 2 1 3", 1),
        ("decide - --tracks 1 --format html", "1 2 1 3", 1),
        ("decide - --tracks 2", "1 2 1 3", 0),
        ("solve - missing.txt", "1 2 1 3", 2),
        ("solve - paper/example-2.txt", "1 2 1 3", 0),
    ] {
        assert_eq!((unread(line, input), tmp(line, input).code), (code, code), "{line}");
    }
}

#[test]
fn a_run_that_was_cut_short_never_says_yes() {
    assert_eq!(unread("decide - paper/example-2.txt --tracks 1", "1 1 2"), 3);

    // More verdicts than any buffer holds come before the one that is wrong.
    let plans = r#"{"assignment": [2, 1, 1, 2]}"#.repeat(2000) + r#"{"assignment": [1, 1, 1, 1]}"#;
    assert_eq!(unread("verify paper/example-2.txt -", &plans), 1);
}
