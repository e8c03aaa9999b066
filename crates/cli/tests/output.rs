//! Outputs that are not plain files.
#![cfg(unix)]

mod support;

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::symlink;

use support::{command, finish, tmp};

#[test]
fn a_name_for_standard_output_adds_to_the_log_behind_it() {
    let folder = tempfile::tempdir().unwrap();
    let (log, link) = (folder.path().join("log"), folder.path().join("link"));
    symlink("/dev/stdout", &link).unwrap();
    for name in ["/dev/stdout", "/dev/fd/1", link.to_str().unwrap()] {
        // As `>>` opens it, and as `>` does for a group of commands.
        for append in [true, false] {
            fs::write(&log, "").unwrap();
            let mut file = File::options().write(true).append(append).open(&log).unwrap();
            writeln!(file, "before").unwrap();
            let mut count = command("count - --tracks 2 --output");
            let ran = finish(count.arg(name).stdout(file.try_clone().unwrap()), "1 2 1 3");
            writeln!(file, "after").unwrap();
            assert_eq!((ran.code, &*fs::read_to_string(&log).unwrap()), (0, "before\n4\nafter\n"));
        }
    }
}

#[test]
fn a_link_stays_and_its_target_is_written_even_if_it_was_missing() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let count = |name| finish(command("count - --tracks 2 --output").arg(at(name)), "1 2 1 3");
    fs::create_dir(at("results")).unwrap();
    for (link, target) in
        [("latest", "results/next"), ("results/next", "today"), ("loop", "loop"), ("lost", "no/a")]
    {
        symlink(target, at(link)).unwrap();
    }
    for _ in ["missing", "there"] {
        assert_eq!(count("latest").code, 0);
        assert_eq!(fs::read_to_string(at("results/today")).unwrap(), "4\n");
    }
    assert!(count("loop").err.contains("loop: cannot write it: its symbolic links go round"));
    assert!(count("lost").err.contains("lost: cannot write it: there is no folder"));
    assert!(["latest", "results/next", "loop", "lost"].iter().all(|link| at(link).is_symlink()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_names_the_file() {
    for line in [
        "solve yard/wagons.csv",
        "solve yard/wagons.csv --format html",
        "count paper/example-2.txt",
        "orders paper/example-2.txt",
        "graph yard/wagons.csv --tracks 4",
        "verify yard/two-trains.csv format-1/plan.csv",
        "gen uniform --cars 9000 --destinations 9",
    ] {
        let named = tmp(&format!("{line} --output /dev/full"), "");
        assert!(named.err.contains("error: /dev/full: cannot write it: No space"), "{}", named.err);
        let standard = finish(command(line).stdout(File::create("/dev/full").unwrap()), "");
        assert!(standard.err.contains("standard output: cannot write it"), "{}", standard.err);
        assert_eq!((named.code, standard.code, &*named.out), (2, 2, ""), "{line}");
    }
}
