//! The server is killed and started again, on a state folder that may be damaged or unwritable.

use crate::harness::{Phone, Projector, Server, assert_replays, until};
use lidgpr::{
    Scenario, Simulation,
    unstable::protocol::{lecturer::Command, phone::FromPhone, thumbnail::Thumbnail},
};
use serde_json::{Value, json};
use std::{fs, io::Write};

#[test]
fn a_killed_server_resumes_its_class_without_the_projector() {
    let mut server = Server::start(50);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada"), projector.join("Bo")];
    phones[0].socket.send(&FromPhone::Steer([0.0, 1.0]));
    for command in [Command::Talk(true), Command::Simulated(1), Command::SignalVariance(2.0)] {
        projector.command(command);
    }
    projector.run_until(&mut phones, |_, phones| phones[0].heard > 8);
    let token = server.token.clone();
    let class = projector.class.clone();
    let step = phones[0].step();

    server.kill();
    let mut journal = fs::OpenOptions::new().append(true).open(server.journal(&class.code, 1)).unwrap();
    journal.write_all(b"{\"step\":{\"tur").unwrap();
    fs::write(server.journal("OTHER", 1), "not a journal").unwrap();
    server.start_again();
    assert_eq!(server.token, token);
    phones.iter_mut().for_each(|phone| phone.rejoin(server.port, &class.code));
    until(|| {
        phones.iter_mut().for_each(Phone::pump);
        phones.iter().all(|phone| phone.step() > step + 8)
    });

    // A second time, to read what was written after the torn line.
    server.kill();
    server.start_again();
    let mut projector = Projector::back_to(&class, &server);
    assert!(projector.view().settings.talking && projector.view().robots.len() == 3 && projector.step() > step + 8);
    assert!(assert_replays(&projector.save(1), &phones) > 16);

    projector.command(Command::End);
    assert!(projector.socket.farewell().contains("ended"));
    assert_eq!(fs::read_dir(server.folder.join("state")).unwrap().count(), 2, "the token and the stranger's file");
}

#[test]
fn in_a_pause_the_maps_outlast_a_new_method_and_a_restart() {
    let mut server = Server::start(50);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada"), projector.join("Bo")];
    let class = projector.class.clone();
    phones[0].socket.send(&FromPhone::Steer([1.0, 1.0]));
    projector.command(Command::Simulated(2));
    projector.command(Command::Talk(true));
    projector.run(&mut phones, 3);
    projector.order(Command::SignalVariance(2.0), &mut phones, |view| view.model.signal_variance == 2.0);
    projector.run(&mut phones, 3);
    phones[1].rejoin(server.port, &class.code);
    let heard = phones[1].heard;
    projector.run_until(&mut phones, |_, phones| phones[1].heard > heard + 8);
    projector.command(Command::Pause(true));
    projector.run_until(&mut phones, |_, phones| phones.iter().all(|phone| phone.view.paused));
    let mut replay = Simulation::new(&Scenario::from_json(&projector.save(1)).unwrap());
    while replay.advance() {}
    let shown: Vec<_> = (0..4).map(|agent| Thumbnail::new(replay.beliefs(agent).unwrap().fused, 2.0)).collect();
    projector
        .run_until(&mut phones, |projector, _| projector.view().settings.paused && projector.maps.values().eq(&shown));
    let positions = projector.positions.clone();

    let lidgpr = "lidgpr".parse().unwrap();
    projector.order(Command::Method(lidgpr), &mut phones, |view| view.model.method == lidgpr);
    projector.run_until(&mut phones, |_, phones| phones.iter().all(|phone| phone.last_map.is_some()));
    assert!(projector.maps.values().eq(&shown));

    server.kill();
    server.start_again();
    let mut projector = Projector::back_to(&class, &server);
    phones.iter_mut().for_each(|phone| phone.rejoin(server.port, &class.code));
    projector.run_until(&mut phones, |projector, phones| {
        projector.maps.len() == 4 && phones.iter().all(|phone| phone.learner.is_some())
    });
    assert!(phones.iter().flat_map(|phone| &phone.last_map).eq(&shown[..2]));
    assert!(projector.maps.values().eq(&shown));
    assert_eq!(projector.positions, positions);
}

#[test]
fn a_damaged_journal_resumes_up_to_the_damage() {
    let mut server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada"), projector.join("Bo")];
    let class = projector.class.clone();
    projector.run(&mut phones, 8);
    server.kill();
    let path = server.journal(&class.code, 1);
    let text = fs::read_to_string(&path).unwrap();
    let lines: Vec<&str> = text.lines().collect();
    let place = lines.len() - 3;
    let sound_steps = lines[..place].iter().filter(|line| line.starts_with("{\"step")).count();

    let step = |turns: Value| json!({"step": {"turns": turns, "score": null}}).to_string().into_bytes();
    let turn = |x: u16, speaker: u8| json!([[[x, 0], 0], [speaker, 255, 255, 255]]);
    let damages = [
        lines[place][..20].into(),
        vec![0, 0xff, 0],
        step(json!([turn(0, 7), null])),
        step(json!([turn(60_000, 255), null])),
        step(json!([null, null, turn(0, 255)])),
        json!({"restart": {"agent": 9}}).to_string().into(),
        json!({"restart": {"everyone": {"method": "pool", "signal_variance": -1, "team_size": null}}})
            .to_string()
            .into(),
    ];
    for (count, damage) in (1..).zip(damages) {
        let mut damaged: Vec<&[u8]> = text.split('\n').map(str::as_bytes).collect();
        damaged[place] = &damage;
        let damaged = damaged.join(&b'\n');
        fs::write(&path, &damaged).unwrap();
        server.start_again();
        assert!(server.notes().contains(&format!("Line {} of a journal is damaged", place + 1)), "{count}");
        let mut projector = Projector::back_to(&class, &server);
        assert_eq!(projector.step(), sound_steps);
        assert!(projector.view().warning.as_ref().unwrap().contains(&format!("up to step {sound_steps}")));
        assert_eq!(fs::read(path.with_extension(format!("damaged-{count}"))).unwrap(), damaged);
        phones[0].rejoin(server.port, &class.code);
        projector.run(&mut phones[..1], 2);
        server.kill();
    }

    server.start_again();
    let mut projector = Projector::back_to(&class, &server);
    assert!(projector.step() >= sound_steps + 2 && !server.notes().contains("damaged"));
    projector.command(Command::End);
    projector.socket.farewell();
    assert_eq!(fs::read_dir(server.folder.join("state")).unwrap().count(), 1, "no nickname is left behind");
}

#[test]
fn an_unreadable_landscape_is_reported_and_never_overwritten() {
    let mut server = Server::start(100);
    let mut projector = Projector::open(&server);
    let class = projector.class.clone();
    projector.command(Command::Simulated(1));
    projector.run(&mut [], 1);
    projector.renew(&mut []);
    server.kill();
    let path = server.journal(&class.code, 2);
    fs::write(&path, "damaged\n").unwrap();
    server.start_again();
    let mut projector = Projector::back_to(&class, &server);
    assert!(projector.view().warning.as_ref().is_some_and(|warning| warning.contains("could not be read")));
    projector.renew(&mut []);
    assert_eq!(fs::read_to_string(path.with_extension("damaged-1")).unwrap(), "damaged\n");
}

#[test]
fn a_class_goes_on_where_it_cannot_be_written_and_nobody_is_promised_more() {
    let mut server = Server::start(100);
    assert!(server.notes().contains("it resumes its classes"));
    assert_eq!(fs::read_dir(&server.folder).unwrap().count(), 2, "the page and the notes");
    server.kill();
    fs::write(server.folder.join("state"), "a file in the folder's way").unwrap();
    server.start_again();
    let notes = server.notes();
    assert!(!notes.contains("resumes") && notes.contains("will be lost") && notes.contains("--state"), "{notes}");

    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    projector.run(&mut phones, 3);
    assert!(projector.view().warning.as_ref().unwrap().contains("would not survive a restart"));
}
