//! The server as a web server, and as a command.

use crate::harness::{Projector, Server};
use std::{
    io::{Read, Write},
    net::TcpStream,
    process::Command,
};
use tungstenite::client::IntoClientRequest;

/// The head in lower case, and the body.
fn get(server: &Server, path: &str, header: &str) -> (String, Vec<u8>) {
    let mut stream = TcpStream::connect(("127.0.0.1", server.port)).unwrap();
    let mut reply = Vec::new();
    write!(stream, "GET {path} HTTP/1.1\r\nHost: laptop\r\nConnection: close\r\n{header}\r\n").unwrap();
    stream.read_to_end(&mut reply).unwrap();
    let end = reply.windows(4).position(|bytes| bytes == b"\r\n\r\n").unwrap();
    (String::from_utf8_lossy(&reply[..end]).to_lowercase(), reply[end + 4..].to_vec())
}

#[test]
fn serves_the_page_and_no_other_file() {
    let server = Server::start(5);
    let _class = Projector::open(&server);
    let (head, page) = get(&server, "/?from=qr", "");
    assert!(head.contains(" 200 ") && head.contains("text/html") && page.ends_with(b"for the page"));
    let (_, deflated) = get(&server, "/", "Accept-Encoding: gzip, deflate\r\n");
    assert_eq!(miniz_oxide::inflate::decompress_to_vec_zlib(&deflated).unwrap(), page);
    let tag = head.lines().find_map(|line| line.strip_prefix("etag: w")).unwrap();
    assert!(get(&server, "/", &format!("If-None-Match: W{tag}\r\n")).0.contains(" 304 "));
    for path in ["/state/host-token", "/../Cargo.toml", "/%2e%2e/index.html", "/joined"] {
        assert!(get(&server, path, "").0.contains(" 404 "), "{path}");
    }
}

#[test]
fn whatever_a_student_types_leads_to_the_class() {
    let server = Server::start(5);
    assert!(String::from_utf8(get(&server, "/", "").1).unwrap().contains("href=\"#join\""));
    let ways = [
        ("/join", "./#join"),
        ("/Join", "./#join"),
        ("/join/", "../#join"),
        ("/JOIN.%20", "./#join"),
        ("/join/bcdfg/", "../../#join=bcdfg"),
    ];
    for (typed, location) in ways {
        assert!(get(&server, typed, "").0.lines().any(|line| line == format!("location: {location}")), "{typed}");
    }
}

#[test]
fn another_site_cannot_open_a_socket() {
    let server = Server::start(5);
    let opens = |origin: &str| {
        let mut request = format!("ws://127.0.0.1:{}/socket", server.port).into_client_request().unwrap();
        request.headers_mut().insert("origin", origin.parse().unwrap());
        tungstenite::client(request, TcpStream::connect(("127.0.0.1", server.port)).unwrap()).is_ok()
    };
    assert!(opens(&format!("http://127.0.0.1:{}", server.port)));
    assert!(!opens("http://example.org") && !opens("http://127.0.0.1:1") && !opens("null"));
}

#[test]
fn a_refusal_to_start_names_the_remedy() {
    let server = Server::start(5);
    let _class = Projector::open(&server);
    let page = server.folder.to_str().unwrap();
    let state = server.folder.join("state");
    let state = state.to_str().unwrap();
    let port = server.port.to_string();
    let cases: [(&[&str], _); 4] = [
        (&["--page", page, "--port", &port], "--port"),
        (&["--page", page, "--port", "0", "--state", state], "another server"),
        (&["--page", state, "--port", "0"], "scripts/build"),
        (&["--public-url", "example.org/class"], "https://"),
    ];
    for (words, remedy) in cases {
        let output = Command::new(env!("CARGO_BIN_EXE_lidgpr")).arg("serve").args(words).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && output.stdout.is_empty() && error.contains(remedy), "{error}");
    }
}
