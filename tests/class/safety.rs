//! Wrong tokens, guesses, floods and bad frames are refused, and harm nobody else.

use crate::harness::{Phone, Projector, Server, Socket, assert_replays, until};
use lidgpr::unstable::protocol::{
    arena::STRIDE, hello::Request, lecturer::Command, limits, phone::FromPhone, wire::Bytes,
};
use serde_json::{Value, json};
use tungstenite::Message;

#[test]
fn each_token_opens_only_its_own_door() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let other = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    let code = projector.class.code.clone();
    let player = phones[0].token.clone();
    let refusal = |request| Socket::call(server.port, request).farewell();

    for token in [String::new(), player.clone(), projector.class.token.clone()] {
        assert!(refusal(Request::Open { token }).contains("wrong token"));
    }
    for token in [String::new(), player.clone(), server.token.clone(), other.class.token.clone()] {
        let answer = refusal(Request::Lecture { code: code.clone(), token: token.clone() });
        assert!(answer.contains("token is wrong"));
        assert_eq!(answer, refusal(Request::Lecture { code: "AAAAA".into(), token }));
    }
    let answer = refusal(Request::Rejoin { code: other.class.code.clone(), token: player.clone() });
    assert!(answer.contains("no longer in it"));
    assert_eq!(answer, refusal(Request::Rejoin { code: "AAAAA".into(), token: player.clone() }));

    let mut upstart = projector.join("Upstart");
    upstart.socket.send(&Command::Reveal(true));
    assert!(upstart.socket.farewell().contains("cannot read"));
    projector.run(&mut phones, 2);
    assert!(!projector.view().settings.revealed);

    projector.command(Command::Lock(true));
    projector.command(Command::Remove(phones[0].view.id));
    assert!(phones[0].socket.farewell().contains("removed"));
    assert!(refusal(Request::Rejoin { code, token: player }).contains("no longer in it"));
    assert!(refusal(projector.join_request("Ada")).contains("locked"));
}

#[test]
fn guessing_is_limited_and_the_join_link_still_works() {
    let server = Server::start(5);
    let projector = Projector::open(&server);
    let request =
        |code: &str| Request::Join { code: code.into(), name: String::new(), key: Some("0".into()), earlier: None };
    let guess = |code: &str| Socket::call(server.port, request(code)).farewell();
    assert!((0..limits::ROBOTS).all(|_| guess("AAAAA").contains("No class")), "a room may share one address");
    // The allowance grows back, so a right code can slip in just after a refusal.
    until(|| {
        until(|| guess("AAAAA").contains("Too many"));
        let mut socket = Socket::call(server.port, request(&projector.class.code));
        until(|| socket.next::<Value>().is_some() || socket.closed.is_some());
        socket.closed.is_some_and(|reason| reason.contains("Too many"))
    });
    projector.join("Ada");
}

#[test]
fn a_phone_is_sent_neither_the_field_nor_its_seed_before_the_reveal() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    projector.command(Command::Simulated(2));
    projector.command(Command::Talk(true));
    let mut socket = Socket::call(server.port, projector.join_request("Spy"));
    let mut frames = Vec::<Value>::new();
    projector.run_until(&mut [], |_, _| {
        frames.extend(socket.next());
        frames.len() > 8
    });
    let seed = serde_json::from_str::<Value>(&projector.save(1)).unwrap()["seed"].to_string();
    let all = json!(frames).to_string();
    assert!(
        all.contains("\"field\":null")
            && !all.contains("\"field\":\"")
            && !all.contains("seed")
            && !all.contains(&seed)
    );
    assert!(!all.contains(&projector.class.token));
}

#[test]
fn bad_frames_and_floods_end_only_their_own_connection() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    projector.command(Command::Talk(true));
    let report = |maps| json!({"report": {"epoch": 1, "step": 0, "message": null, "maps": maps}}).to_string();
    let cases = [
        (Message::text("{\"steer\": [1"), "cannot read"),
        (Message::text("{\"steer\": [NaN, 0]}"), "cannot read"),
        (Message::text("{\"go_to\": [1e999, 0]}"), "cannot read"),
        (Message::text("{\"steer\": [null, 0]}"), "steer[0]"),
        (Message::text("[".repeat(10_000)), "cannot read"),
        (Message::text(report(json!({"fused": {"mean": "AA==", "variance": ""}, "alone": ""}))), "1024 bytes"),
        (Message::binary(vec![0; 8]), "binary"),
    ];
    for (frame, cause) in cases {
        let mut vandal = projector.join("Vandal");
        vandal.socket.stream.send(frame).unwrap();
        let reason = vandal.socket.farewell();
        assert!(reason.contains(cause), "{reason}");
    }
    // With so much unread, the connection may be reset before the reason is read.
    let mut vandal = projector.join("Large");
    let _ =
        vandal.socket.stream.send(Message::text(format!("{{\"steer\": [0, 0]}}{}", " ".repeat(limits::FRAME_BYTES))));
    let reason = vandal.socket.farewell();
    assert!(reason.is_empty() || reason.contains("over the limit"), "{reason}");

    let mut vandal = projector.join("Flood");
    (0..200).for_each(|_| vandal.socket.send(&FromPhone::Steer([1.0, 0.0])));
    assert!(vandal.socket.farewell().contains("too fast"));

    let mut newer = Socket::connect(server.port);
    newer.send(&json!({"version": 2, "greeting": "hello"}));
    assert!(newer.farewell().contains("protocol 2"));
    projector.run(&mut phones, 3);
    assert!(assert_replays(&projector.save(1), &phones) >= 3);
}

#[test]
fn a_bad_message_is_refused_and_never_relayed() {
    let server = Server::start(50);
    let mut projector = Projector::open(&server);
    projector.command(Command::Method("lidgpr".parse().unwrap()));
    let mut phones = [projector.join("Ada"), projector.join("Vandal")];
    projector.command(Command::Talk(true));
    fn ending_in(number: f64, bytes: &mut [u8]) {
        // The states are followed by one byte, for an empty list of samples.
        let end = bytes.len() - 1;
        bytes[end - 8..end].copy_from_slice(&number.to_le_bytes());
    }
    let spoilers: [fn(&mut Vec<u8>); 5] = [
        |bytes| bytes.truncate(100),
        |bytes| bytes.resize(limits::MESSAGE_BYTES + 1, 0),
        |bytes| ending_in(f64::NAN, bytes),
        |bytes| ending_in(f64::MAX, bytes),
        |bytes| bytes.clear(),
    ];
    for spoil in spoilers {
        phones[1].meddle = Box::new(move |report| {
            report.message = report.message.take().map(|message| {
                let mut bytes = message.0.to_vec();
                spoil(&mut bytes);
                Bytes(bytes.into())
            });
        });
        let before = phones[1].socket.refusals.len();
        projector.run_until(&mut phones, |_, phones| phones[1].socket.refusals.len() > before + 1);
    }
    projector.run_until(&mut phones, |_, phones| phones[1].heard > 0);
    assert_eq!(phones[0].heard, 0);
    assert!(assert_replays(&projector.save(1), &phones) > 10);
}

#[test]
fn a_steer_moves_one_robot_and_within_its_speed() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada"), projector.join("Bo")];
    phones[0].socket.send(&FromPhone::Steer([1e300, 1e300]));
    projector.run(&mut phones, 10);
    let strides = |phone: &Phone| {
        let pairs = phone.learner.as_ref().unwrap().samples.windows(2).filter(|pair| pair[1].0 == pair[0].0 + 1);
        let stride = |[x, y]: [f64; 2], [u, v]: [f64; 2]| (x - u).hypot(y - v);
        pairs.map(|pair| stride(pair[0].1.at(), pair[1].1.at())).fold(0.0, f64::max)
    };
    assert!((strides(&phones[0]) - STRIDE).abs() < 0.002);
    assert_eq!(strides(&phones[1]), 0.0);
}

#[test]
fn rooms_players_and_settings_have_limits() {
    let server = Server::start(5);
    let mut projector = Projector::open(&server);
    let refused = [
        json!({"range": -1}),
        json!({"signal_variance": 0}),
        json!({"simulated": limits::SIMULATED + 1}),
        json!({"stage": 99}),
        json!({"remove": 7}),
        json!({"save": 1}),
        json!({"method": "basis:side=14"}),
    ];
    refused.iter().for_each(|command| projector.socket.send(command));
    projector.run_until(&mut [], |projector, _| projector.socket.refusals.len() == refused.len());
    assert!(projector.socket.refusals[6].contains("limit"), "{:?}", projector.socket.refusals);

    projector.command(Command::Pause(true));
    let join = || Socket::call(server.port, projector.join_request("<b>x</b>"));
    let _crowd: Vec<Socket> = (0..limits::ROBOTS).map(|_| join()).collect();
    projector.run_until(&mut [], |projector, _| projector.view().robots.len() == limits::ROBOTS);
    assert!(Socket::call(server.port, projector.join_request("")).farewell().contains("full"));
    projector.command(Command::GeneratedNames(true));
    projector.run_until(&mut [], |projector, _| projector.view().robots.iter().all(|robot| !robot.name.contains('<')));

    let _classes: Vec<Projector> = (1..limits::ROOMS).map(|_| Projector::open(&server)).collect();
    assert!(Socket::call(server.port, Request::Open { token: server.token.clone() }).farewell().contains("limit"));
}
