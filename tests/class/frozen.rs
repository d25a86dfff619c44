//! Class protocol 1, class journal 1 and class votes 1 stay readable.
//!
//! The first two samples are of one class, which release 0.1.0's server and page held in a browser. The transcript has
//! every frame to and from the projector and one phone. The state folder was copied in the reveal, just before the class
//! ended. The votes, and the transcript of voting, are of that class resumed by release 0.2.0.

use crate::harness::{Phone, Projector, Server, Socket, slide};
use lidgpr::{
    Scenario, Simulation,
    unstable::protocol::{
        hello::{Hello, Request},
        learner::Learner,
        lecturer::{Command, Opened, ToProjector},
        phone::{FromPhone, ToPhone},
        poll::{Phase, Tally},
        wire::{Frame, decode, encode},
    },
};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;
use std::{collections::BTreeMap, fs, path::Path};

#[derive(Deserialize)]
struct Line {
    client: String,
    from: String,
    text: String,
}

fn frames(client: &str, from: &str) -> Vec<String> {
    frames_in(include_str!("../frozen/class-protocol-1.jsonl"), client, from)
}

fn frames_in(transcript: &str, client: &str, from: &str) -> Vec<String> {
    let lines = transcript.lines().map(|line| decode::<Line>(line).unwrap());
    lines.filter(|line| line.client == client && line.from == from).map(|line| line.text).collect()
}

fn sent_to<T: DeserializeOwned>(client: &str) -> Vec<T> {
    let of_class = |text: &String| if let Frame::Class(frame) = decode(text).unwrap() { Some(frame) } else { None };
    frames(client, "server").iter().filter_map(of_class).collect()
}

/// The hellos, and all the other frames.
fn sent_by(client: &str) -> (Vec<String>, Vec<String>) {
    frames(client, "client").into_iter().partition(|text| text.starts_with("{\"version"))
}

/// Whether `new` says all that `old` does. An older client passes over a key that it does not know.
fn extends(new: &Value, old: &Value) -> bool {
    match (new, old) {
        (Value::Object(new), Value::Object(old)) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| extends(new, old)))
        }
        (Value::Array(new), Value::Array(old)) => {
            new.len() == old.len() && new.iter().zip(old).all(|(new, old)| extends(new, old))
        }
        _ => new == old,
    }
}

fn assert_read_and_written<T: Serialize + DeserializeOwned>(texts: &[String]) {
    assert!(!texts.is_empty());
    for text in texts {
        let written = encode(&decode::<T>(text).unwrap());
        assert!(extends(&decode(&written).unwrap(), &decode(text).unwrap()), "{text:.200} became {written:.200}");
    }
}

#[test]
fn every_frame_is_read_and_written_as_it_was() {
    assert_read_and_written::<Frame<ToPhone>>(&frames("phone", "server"));
    assert_read_and_written::<Frame<ToProjector>>(&frames("projector", "server"));
    assert_read_and_written::<Hello>(&[sent_by("phone").0, sent_by("projector").0].concat());
    assert_read_and_written::<FromPhone>(&sent_by("phone").1);
    assert_read_and_written::<Command>(&sent_by("projector").1);
}

#[test]
fn a_phone_answers_the_frozen_server_as_the_frozen_phone_did() {
    let mut learner = None;
    let mut reports = Vec::new();
    for frame in sent_to("phone") {
        match frame {
            ToPhone::Restart(frame) => {
                let (restarted, report) = Learner::restart(*frame, learner.take()).unwrap();
                learner = Some(restarted);
                reports.push(report);
            }
            ToPhone::Step(frame) => reports.push(learner.as_mut().unwrap().step(&frame).unwrap()),
            ToPhone::Joined { .. } | ToPhone::View(_) => {}
        }
    }
    // A reload can cut an answer off, so each frozen one is looked for among today's.
    let frozen: Vec<_> = sent_by("phone").1.into_iter().filter(|text| text.starts_with("{\"report")).collect();
    assert!(frozen.len() > 20);
    for text in frozen {
        let FromPhone::Report(report) = decode(&text).unwrap() else { panic!("a report") };
        assert!(reports.contains(&report), "epoch {}, step {}", report.epoch, report.step);
    }
}

/// A server on a copy of the frozen state folder, and the class in it.
fn resumed() -> (Server, Opened) {
    let mut server = Server::start(100);
    server.kill();
    let state = server.folder.join("state");
    fs::create_dir(&state).unwrap();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/class-journal-1")).unwrap() {
        // Written afresh, as a class that is a day old is deleted.
        let file = file.unwrap();
        fs::write(state.join(file.file_name()), fs::read(file.path()).unwrap()).unwrap();
    }
    server.start_again();
    let Some(ToProjector::Opened(class)) = sent_to("projector").into_iter().next() else { panic!("it opens first") };
    (server, class)
}

fn last_hello(client: &str) -> Request {
    Hello::read(sent_by(client).0.last().unwrap()).unwrap()
}

#[test]
fn the_frozen_class_resumes_whole() {
    let mut last_view = None;
    let mut maps = BTreeMap::new();
    let mut files = BTreeMap::<u32, String>::new();
    for frame in sent_to("projector") {
        match frame {
            ToProjector::View(view) => last_view = Some(view),
            ToProjector::Maps(changed) => maps.extend(changed),
            ToProjector::Saved { landscape, text, .. } => *files.entry(landscape).or_default() += &text,
            _ => {}
        }
    }
    let frozen = last_view.unwrap();
    assert!(frozen.settings.paused && frozen.field.is_some() && files.len() >= 4);
    maps.retain(|id, _| frozen.robots.iter().any(|robot| robot.id == *id));

    let (server, _) = resumed();
    let mut projector = Projector::call(server.port, last_hello("projector"));
    let mut phones = [Phone::on(Socket::call(server.port, last_hello("phone")))];
    projector
        .run_until(&mut phones, |projector, phones| projector.maps.len() == maps.len() && phones[0].learner.is_some());
    let view = projector.view();
    assert_eq!((view.settings, view.model, view.step), (frozen.settings, frozen.model, frozen.step));
    assert_eq!((&view.landscapes, &view.scores, &view.field), (&frozen.landscapes, &frozen.scores, &frozen.field));
    assert!(view.robots.iter().map(|robot| &robot.name).eq(frozen.robots.iter().map(|robot| &robot.name)));
    assert!(projector.maps == maps && phones[0].last_map.as_ref() == maps.get(&phones[0].view.id));

    for (landscape, file) in files {
        let mut then = Simulation::new(&Scenario::from_json(&file).unwrap());
        let mut now = Simulation::new(&Scenario::from_json(&projector.save(landscape)).unwrap());
        while then.advance() {
            assert!(now.advance());
            assert!(
                (0..4).all(
                    |agent| now.beliefs(agent).map(|maps| maps.fused) == then.beliefs(agent).map(|maps| maps.fused)
                )
            );
        }
        assert!(!now.advance());
    }
    projector.command(Command::Pause(false));
    projector.run(&mut phones, 3);
}

#[test]
fn the_frozen_clients_still_start_join_and_run_a_class() {
    let (server, frozen) = resumed();
    let (hellos, commands) = sent_by("projector");
    let mut projector = Projector::call(server.port, Hello::read(&hellos[0]).unwrap());
    let Opened { code, key, .. } = &projector.class;
    let join = sent_by("phone").0[0].replace(&frozen.code, code).replace(&frozen.key, key);
    let mut phones = vec![Phone::on(Socket::call(server.port, Hello::read(&join).unwrap()))];
    projector.run(&mut phones, 1);
    phones.extend([projector.join("Bo"), projector.join("Rude")]);
    // Which landscapes have steps to save depends on the pace.
    for text in commands.iter().filter(|text| !text.contains("save") && *text != "\"end\"") {
        projector.socket.stream.send(text.as_str().into()).unwrap();
    }
    projector.run_until(&mut phones, |_, phones| phones[0].view.stage == Some(5));
    assert!(projector.socket.refusals.is_empty(), "{:?}", projector.socket.refusals);
    assert_eq!(phones[0].view.name, "Ada");
    assert!(phones[2].socket.farewell().contains("removed"));
}

/// The kind of a frame of the class, such as `view`, and its keys.
fn shape(frame: &Value) -> (&String, Vec<&String>) {
    let (kind, contents) = frame.as_object().unwrap().iter().next().unwrap();
    (kind, contents.as_object().into_iter().flat_map(|keys| keys.keys()).collect())
}

#[test]
fn in_a_poll_a_frozen_phone_is_sent_only_frames_that_it_can_read() {
    let (server, _) = resumed();
    let mut projector = Projector::call(server.port, last_hello("projector"));
    let mut old_phone = Socket::call(server.port, last_hello("phone"));
    projector.order(Command::Lock(false), &mut [], |view| !view.settings.locked);
    let mut voters = [projector.join("New")];
    projector.command(Command::Pause(false));
    projector.present(slide(0, Phase::Voting), &mut voters);
    voters[0].vote(1);
    projector.run_until(&mut voters, |_, voters| voters[0].ballot().voted);
    projector.present(slide(0, Phase::Revealed), &mut voters);
    let mut sent = Vec::<Value>::new();
    projector.run_until(&mut voters, |_, _| {
        sent.extend(old_phone.next());
        sent.iter().any(|frame| frame["view"]["slide"]["ballot"]["question"]["answer"] == 1)
    });
    projector.command(Command::Present(None));
    projector.run_until(&mut voters, |_, _| {
        sent.extend(old_phone.next());
        sent.last().unwrap().get("step").is_some()
    });
    let known = sent_to::<Value>("phone");
    for (kind, keys) in sent.iter().map(shape) {
        let (_, needed) = known.iter().map(shape).find(|(known, _)| *known == kind).expect(kind);
        assert!(needed.iter().all(|key| keys.contains(key)), "{kind}");
    }
}

#[test]
fn the_frozen_votes_resume_and_their_frames_are_read_and_written_as_they_were() {
    let voting = |client, from| frames_in(include_str!("../frozen/class-protocol-1-voting.jsonl"), client, from);
    assert_read_and_written::<Frame<ToPhone>>(&voting("phone", "server"));
    assert_read_and_written::<Frame<ToProjector>>(&voting("projector", "server"));
    assert_read_and_written::<FromPhone>(&voting("phone", "client"));
    assert_read_and_written::<Command>(&voting("projector", "client"));

    let (mut server, class) = resumed();
    server.kill();
    fs::write(server.votes(&class.code), include_str!("../frozen/class-votes-1.json")).unwrap();
    server.start_again();
    let mut projector = Projector::back_to(&class, &server);
    let mut phones = [Phone::on(Socket::call(server.port, last_hello("phone")))];
    projector.run_until(&mut phones, |_, phones| phones[0].view.slide.is_some());
    assert!(phones[0].ballot().voted);
    assert_eq!(projector.view().tally, Some(Tally { votes: 1, open: true, counts: None }));
    let saved = encode(&Frame::Class(ToProjector::Votes(projector.save_votes())));
    assert_eq!(Some(&saved), voting("projector", "server").last());
}
