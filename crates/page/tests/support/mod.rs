//! A server of the test's own, and requests to it.
#![allow(dead_code, reason = "each test file uses only a part")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};
use tmp_page::Server;

pub(crate) struct Client {
    /// The address with its port.
    pub(crate) host: String,
}

pub(crate) struct Response {
    pub(crate) status: u16,
    pub(crate) headers: String,
    body: BufReader<TcpStream>,
}

/// A question with only inbound cars, whose file is called `name`.
pub(crate) fn inbound(name: &str) -> Value {
    json!({"inbound": {"file": {"name": name, "id": "f"}}})
}

impl Client {
    pub(crate) fn of_new_server() -> Self {
        let server = Server::bind(0).unwrap();
        let host = server.url().trim_start_matches("http://").trim_end_matches('/').to_owned();
        std::thread::spawn(move || server.run());
        Self { host }
    }

    /// Speaks HTTP/1.0, in which a stream of events needs no decoding.
    pub(crate) fn send(&self, line: &str, headers: &[String], body: &[u8]) -> Response {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
        stream.write_all(format!("{line} HTTP/1.0\r\n{headers}\r\n").as_bytes()).unwrap();
        stream.write_all(body).unwrap();
        let mut body = BufReader::new(stream);
        let lines = body.by_ref().lines().map(Result::unwrap);
        let headers = lines.take_while(|line| !line.is_empty()).collect::<Vec<_>>().join("\n");
        Response { status: headers.split(' ').nth(1).unwrap().parse().unwrap(), headers, body }
    }

    pub(crate) fn host_header(&self) -> String {
        format!("Host: {}", self.host)
    }

    pub(crate) fn get(&self, path: &str) -> Response {
        self.send(&format!("GET {path}"), &[self.host_header()], &[])
    }

    /// Sends `file` under the id "f".
    pub(crate) fn post(&self, path: &str, form: &Value, file: &str) -> Response {
        let body = format!("{}\n{file}", json!({"form": form, "sizes": [["f", file.len()]]}));
        let headers = [self.host_header(), format!("Content-Length: {}", body.len())];
        self.send(&format!("POST {path}"), &headers, body.as_bytes())
    }
}

impl Response {
    pub(crate) fn text(mut self) -> String {
        let mut text = String::new();
        self.body.read_to_string(&mut text).unwrap();
        text
    }
}

/// Each line of the body, as it comes.
impl Iterator for Response {
    type Item = Value;

    fn next(&mut self) -> Option<Value> {
        let line = self.body.by_ref().lines().next()?.unwrap();
        Some(serde_json::from_str(&line).unwrap())
    }
}
