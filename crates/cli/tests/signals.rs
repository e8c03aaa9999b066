//! A signal loses no plan and leaves no draft.
#![cfg(target_os = "linux")]

mod support;

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use serde_json::Value;
use support::{fixtures, tmp};
use tempfile::tempdir;

/// The first train is answered at once, which shows that the run is under way. The second would
/// take days.
const ENDLESS: &str = "solve paper/example-2.txt - --method paper --format json --output";

/// `tmp` with the words of `line`, ignoring only these `signals`, whatever the tests inherited.
fn ignoring(signals: &[&str], line: &str) -> Command {
    let mut command = Command::new("env");
    command.arg("--default-signal").args(signals.iter().map(|it| format!("--ignore-signal={it}")));
    command.arg(env!("CARGO_BIN_EXE_tmp")).args(line.split(' ')).current_dir(fixtures());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn command(line: &str) -> Command {
    ignoring(&[], line)
}

fn kill(child: &Child, signals: &[&str]) {
    let script = signals.iter().map(|name| format!("kill -{name} {};", child.id()));
    Command::new("sh").arg("-c").arg(script.collect::<String>()).status().unwrap();
}

/// The names and the sizes of the files in `folder`.
fn files(folder: &Path) -> Vec<(String, u64)> {
    let file = |entry: fs::DirEntry| {
        (entry.file_name().into_string().unwrap(), entry.metadata().unwrap().len())
    };
    folder.read_dir().unwrap().flatten().map(file).collect()
}

fn wait_until(is_ready: impl Fn() -> bool) {
    let waits = std::iter::repeat_n(Duration::from_millis(5), 12_000);
    assert!(waits.map(sleep).any(|()| is_ready()), "the run never got there");
}

fn start_endless(command: &mut Command, folder: &Path) -> Child {
    let train = tmp("gen uniform --cars 200 --destinations 33", "").out;
    let mut child = command.arg(folder.join("plan.json")).spawn().unwrap();
    child.stdin.take().unwrap().write_all(train.as_bytes()).unwrap();
    wait_until(|| files(folder).iter().any(|&(_, bytes)| bytes > 0));
    child
}

fn assert_plan_was_kept(mut child: Child, folder: &Path) {
    assert_eq!((child.wait().unwrap().code(), files(folder).len()), (Some(130), 1));
    let plans = fs::read_to_string(folder.join("plan.json")).unwrap();
    let last: Value = serde_json::from_str(plans.lines().nth(1).unwrap()).unwrap();
    assert_eq!([&last["status"], &last["stopped"]], ["feasible", "interrupted"]);
    assert_eq!(last["assignment"].as_array().unwrap().len(), 200);
}

#[test]
fn each_signal_writes_the_best_plan_even_if_it_comes_twice() {
    for signals in [&["INT"][..], &["TERM"], &["HUP", "TERM"], &["INT", "INT"], &["TERM", "INT"]] {
        let folder = tempdir().unwrap();
        let child = start_endless(&mut command(ENDLESS), folder.path());
        kill(&child, signals);
        assert_plan_was_kept(child, folder.path());
    }
}

#[test]
fn a_signal_that_the_parent_ignores_stays_ignored() {
    // As under `nohup` in the background of a script, and under `trap "" TERM`.
    for (ignored, heeded) in [(&["HUP", "INT"][..], "TERM"), (&["TERM"], "INT")] {
        let folder = tempdir().unwrap();
        let mut child = start_endless(&mut ignoring(ignored, ENDLESS), folder.path());
        kill(&child, ignored);
        sleep(Duration::from_millis(500));
        assert_eq!(child.try_wait().unwrap(), None);
        kill(&child, &[heeded]);
        assert_plan_was_kept(child, folder.path());
    }
}

#[test]
fn a_signal_before_any_result_leaves_no_draft() {
    let folder = tempdir().unwrap();
    // It waits for a train that never comes.
    let mut verify = command("verify - format-1/plan.csv --output");
    let mut child = verify.arg(folder.path().join("verdicts")).spawn().unwrap();
    let _open = child.stdin.take();
    wait_until(|| !files(folder.path()).is_empty());
    kill(&child, &["TERM"]);
    assert_eq!((child.wait().unwrap().code(), files(folder.path())), (Some(130), vec![]));
}

#[test]
fn a_real_second_signal_ends_a_run_that_is_stuck_and_leaves_no_draft() {
    let folder = tempdir().unwrap();
    // Nobody reads the note on each "no", so the run blocks once the pipe is full.
    let table: String =
        (0..5000).map(|train| format!("{train},A\n{train},B\n{train},A\n")).collect();
    let mut decide = command("decide - --tracks 1 --output");
    let mut child = decide.arg(folder.path().join("plan.json")).spawn().unwrap();
    write!(child.stdin.take().unwrap(), "train,block\n{table}").unwrap();
    wait_until(|| files(folder.path()).iter().any(|&(_, bytes)| bytes > 0));
    kill(&child, &["INT"]);
    sleep(Duration::from_secs(1));
    assert_eq!(child.try_wait().unwrap(), None);
    kill(&child, &["INT"]);
    assert_eq!((child.wait().unwrap().code(), files(folder.path())), (Some(130), vec![]));
}
