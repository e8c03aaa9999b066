//! How runs begin, wait and end.

mod support;

use std::io::{Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};
use support::{Client, Response, inbound};
use tmp_planner::Family;

fn ask(client: &Client, run: &str, train: &str) -> Response {
    let mut question = inbound("t.txt");
    (question["yard"], question["goal"]) = (json!({"tracks": [{}, {}, {}]}), json!("hump"));
    client.post(&format!("/runs/{run}"), &question, train)
}

/// Asks what no minute settles, and waits for the first answer.
fn start_long(client: &Client, run: &str) -> (Response, Value) {
    let train = tmp_gen::generate(Family::Uniform, 1200, 150, 1).unwrap();
    let labels: String = train.iter().map(|(_, to)| format!("D{}\n", to.index())).collect();
    let mut events = ask(client, run, &labels);
    let first = events.find(|event| event["event"] == "answer").unwrap();
    assert_eq!(first["is_final"], false);
    (events, first)
}

fn final_answer(mut events: Response) -> Value {
    events.find(|event| event["is_final"] == true).unwrap()["answer"].take()
}

/// Stops a run that must still be searching, and returns what it keeps.
fn stop(client: &Client, run: &str, events: Response) -> Value {
    assert_eq!(client.post(&format!("/runs/{run}/stop"), &json!({}), "").status, 200);
    let kept = final_answer(events);
    let written = client.get(&format!("/runs/{run}/best/as/json")).next().unwrap();
    assert_eq!(written["cars_moved"], work(&kept)[1]);
    assert!(written["seconds"].as_f64().unwrap() < 60.0, "it ran to its limit");
    assert_eq!(written["stopped"], "interrupted");
    kept
}

fn work(answer: &Value) -> [u64; 2] {
    [0, 1].map(|at| answer["figures"][at][1].as_str().unwrap().parse().unwrap())
}

#[test]
fn an_answer_comes_with_one_track_more_and_one_fewer() {
    let client = Client::of_new_server();
    let events: Vec<_> = ask(&client, "tab/1", "Ems\nKiel\nEms\n").collect();
    let alternatives = events.iter().filter(|event| event["event"] == "alternative");
    let tracks: Vec<_> = alternatives.map(|event| &event["answer"]["tracks"]).collect();
    assert_eq!(tracks, [2, 4]);
    assert_eq!(client.get("/runs/tab/1/best/as/json").next().unwrap()["status"], "optimal");
    assert_eq!(client.get("/runs/tab/1/best/steps/1/width/0").status, 200);
    assert_eq!(client.get("/runs/tab/1/best/steps/2/width/800").status, 404);
    assert_eq!(client.get("/runs/other/1/best/as/json").status, 410);
}

#[test]
fn stop_keeps_an_answer_no_worse_than_the_first() {
    let client = Client::of_new_server();
    let (events, first) = start_long(&client, "tab/1");
    assert!(work(&stop(&client, "tab/1", events)) <= work(&first["answer"]));
}

#[test]
fn a_newer_run_replaces_the_older_and_not_the_other_way() {
    let client = Client::of_new_server();
    let (other, _older) = (start_long(&client, "other/1").0, start_long(&client, "tab/1"));
    assert_eq!(final_answer(ask(&client, "tab/3", "Ems"))["status"], "optimal");
    // So the turn was the older run's, as this one has not reached its limit.
    stop(&client, "other/1", other);
    assert_eq!(client.get("/runs/tab/1/best/as/json").status, 410);
    assert_eq!(ask(&client, "tab/2", "Ems").status, 409);
}

#[test]
fn stalled_connections_give_way_and_a_search_does_not() {
    let client = Client::of_new_server();
    let (events, _) = start_long(&client, "tab/1");
    let upload = format!(
        "POST /cars/read HTTP/1.1\r\n{}\r\nContent-Length: 9\r\n\r\n",
        client.host_header()
    );
    let stall = |sent: &str| {
        let mut stream = TcpStream::connect(&client.host).unwrap();
        stream.write_all(sent.as_bytes()).unwrap();
        stream
    };
    let mut stalled: Vec<_> = [&upload, "", "GET /"].repeat(30).into_iter().map(stall).collect();
    assert_eq!(client.get("/").status, 200);
    // An upload that had run out of time would have been told so.
    assert_eq!(stalled[0].read(&mut [0]).unwrap_or(0), 0);
    stop(&client, "tab/1", events);
}

#[test]
fn a_third_run_waits_until_a_tab_is_closed() {
    let client = Client::of_new_server();
    let (staying, closing) = (start_long(&client, "a/1").0, start_long(&client, "b/1"));
    let mut third = ask(&client, "c/1", "Ems");
    assert_eq!(third.next().unwrap()["event"], "waiting");
    drop(closing);
    assert_eq!(final_answer(third)["status"], "optimal");
    stop(&client, "a/1", staying);
}
