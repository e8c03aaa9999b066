//! `tmp serve` as a command. The page has its own tests, in `crates/page`.

mod support;

use std::io::{BufRead, BufReader};
use std::net::TcpListener;

use support::{command, tmp};

#[test]
fn the_first_line_is_the_address() {
    let mut child = command("serve --no-open").spawn().unwrap();
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap();
    let host = line.strip_prefix("http://").and_then(|rest| rest.strip_suffix('/'));
    let connected =
        host.filter(|host| host.starts_with("127.0.0.1:")).map(std::net::TcpStream::connect);
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(matches!(connected, Some(Ok(_))), "{line}");
}

#[test]
fn a_port_that_is_taken_is_named() {
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    let ran = tmp(&format!("serve --no-open --port {port}"), "");
    assert_eq!((ran.code, &*ran.out), (2, ""));
    assert!(ran.err.contains(&format!("cannot listen on port {port}")), "{}", ran.err);
}
