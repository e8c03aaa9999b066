//! What the server refuses.

mod support;

use serde_json::json;
use support::{Client, inbound};

#[test]
fn only_its_own_host_is_answered() {
    let client = Client::of_new_server();
    let port = client.host.strip_prefix("127.0.0.1:").unwrap();
    let status = |hosts: &[&str]| {
        let header = |host: &&str| format!("Host: {}", host.replace("PORT", port));
        client.send("GET /", &hosts.iter().map(header).collect::<Vec<_>>(), &[]).status
    };
    assert_eq!([status(&["127.0.0.1:PORT"]), status(&["localhost:PORT"])], [200, 200]);
    for hosts in [
        &["other.invalid:PORT"][..],
        &["localhost.other.invalid:PORT"],
        &["127.0.0.1"],
        &["127.0.0.1:PORT", "other.invalid:PORT"],
        &[],
    ] {
        assert_eq!(status(hosts), 403, "{hosts:?}");
    }
}

#[test]
fn only_its_own_origin_is_answered() {
    let client = Client::of_new_server();
    let status = |origin: &str| {
        let origin = format!("Origin: {}", origin.replace("HOST", &client.host));
        client.send("GET /", &[client.host_header(), origin], &[]).status
    };
    assert_eq!(status("http://HOST"), 200);
    for origin in ["http://other.invalid", "null", "https://HOST", "http://127.0.0.1", ""] {
        assert_eq!(status(origin), 403, "{origin}");
    }
}

#[test]
fn every_reply_has_a_policy() {
    let client = Client::of_new_server();
    for reply in
        [client.get("/"), client.get("/main.js"), client.get("/x"), client.send("GET /", &[], &[])]
    {
        assert!(reply.headers.contains("content-security-policy: default-src 'none';"));
        assert!(reply.headers.contains("x-content-type-options: nosniff"));
        assert!(!reply.headers.contains("unsafe"));
    }
}

#[test]
fn no_file_is_opened_on_a_requests_word() {
    let client = Client::of_new_server();
    for path in ["/Cargo.toml", "/../Cargo.toml", "/assets/main.js", "/types.d.ts"] {
        assert_eq!(client.get(path).status, 404, "{path}");
    }
    let name = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/example.csv");
    let reading = client.post("/cars/read", &inbound(name), "Ems").next().unwrap();
    assert_eq!(reading["inbound"]["train"]["cars"], 1);
    let name = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/example-yard.toml");
    let opening = json!({"file": {"name": name, "id": "f"}, "meant": "yard"});
    assert!(client.post("/files/open", &opening, "").text().contains("has no tracks"));
}

#[test]
fn an_upload_that_is_too_large_is_refused() {
    let client = Client::of_new_server();
    let announced = [client.host_header(), format!("Content-Length: {}", 1u64 << 32)];
    assert_eq!(client.send("POST /cars/read", &announced, &[]).status, 413);
    let sent = client.post("/cars/read", &inbound("t"), &"a".repeat((16 << 20) + 1));
    assert_eq!(sent.status, 413);
}

#[test]
fn a_train_that_cannot_be_drawn_is_sent_to_the_commands() {
    let client = Client::of_new_server();
    let reading = client.post("/cars/read", &inbound("t"), &"Ems\n".repeat(5001)).text();
    assert!(reading.contains("the page takes up to 5000 cars"), "{reading}");
}

#[test]
fn a_form_that_makes_no_sense_is_refused() {
    let client = Client::of_new_server();
    assert_eq!(client.post("/runs/tab/1", &json!([1]), "").status, 400);
    let mut form = inbound("t");
    form["inbound"]["settings"] = json!({"output": "plan.csv"});
    assert!(client.post("/cars/read", &form, "Ems").text().contains("There is no setting"));
}
