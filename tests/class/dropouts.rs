//! Phones, projectors and the server itself go away and come back.

use crate::harness::{Phone, Projector, Server, Socket, assert_replays};
use lidgpr::unstable::protocol::{hello::Request, lecturer::Command, limits, phone::FromPhone};
use std::{fs, io::Write};

#[test]
fn a_stalled_phone_delays_nobody_and_catches_up() {
    let server = Server::start(40);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada"), projector.join("Bo"), projector.join("Sleeper")];
    projector.command(Command::Talk(true));
    projector.run_until(&mut phones, |_, phones| phones[2].heard > 3);
    let asleep = phones[2].step();
    projector.run(&mut phones[..2], 40);
    assert!(!projector.view().robots[2].active && projector.view().robots[2].connected);
    projector.run(&mut phones, 5);

    let missed = (asleep..asleep + 40).filter(|step| !phones[2].maps.as_ref().unwrap().contains_key(step)).count();
    assert!(missed >= 39 - limits::UNANSWERED_STEPS - 5, "{missed}");
    assert!(assert_replays(&projector.save(1), &phones) > 40);
}

#[test]
fn a_player_returns_to_its_own_robot_and_one_tab_steers_it() {
    let server = Server::start(20);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    projector.run(&mut phones, 5);
    let samples = phones[0].learner.as_ref().unwrap().samples.clone();
    let code = projector.class.code.clone();
    let token = phones[0].token.clone();

    let mut first_tab = std::mem::replace(&mut phones[0].socket, Socket::connect(server.port));
    phones[0].rejoin(server.port, &code);
    projector.run(&mut phones, 2);
    assert!(first_tab.farewell().contains("another tab"));
    assert!(phones[0].learner.as_ref().unwrap().samples.starts_with(&samples));

    drop(phones);
    projector.command(Command::Lock(true));
    projector
        .run_until(&mut [], |projector, _| !projector.view().robots[0].connected && projector.view().settings.locked);
    let request = Request::Join { code: code.to_lowercase(), name: String::new(), key: None, earlier: Some(token) };
    let mut phones = [Phone::on(Socket::call(server.port, request))];
    projector.run(&mut phones, 2);
    assert_eq!((phones[0].view.name.as_str(), projector.view().robots.len()), ("Ada", 1));
}

#[test]
fn a_killed_server_resumes_its_class_without_the_projector() {
    let mut server = Server::start(20);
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
    let journal = server.folder.join(format!("state/{}-1.journal", class.code));
    fs::OpenOptions::new().append(true).open(journal).unwrap().write_all(b"{\"step\":{\"tur").unwrap();
    fs::write(server.folder.join("state/OTHER-1.journal"), "not a journal").unwrap();
    server.start_again();
    assert_eq!(server.token, token);
    phones.iter_mut().for_each(|phone| phone.rejoin(server.port, &class.code));
    crate::harness::until(|| {
        phones.iter_mut().for_each(Phone::pump);
        phones.iter().all(|phone| phone.step() > step + 8)
    });

    // A second time, to read what was written after the torn line.
    server.kill();
    server.start_again();
    let mut projector = Projector::call(server.port, Request::Lecture { code: class.code, token: class.token });
    assert!(projector.view().settings.talking && projector.view().robots.len() == 3 && projector.step() > step + 8);
    assert!(assert_replays(&projector.save(1), &phones) > 16);

    projector.command(Command::End);
    assert!(projector.socket.farewell().contains("ended"));
    assert_eq!(fs::read_dir(server.folder.join("state")).unwrap().count(), 2, "the token and the stranger's file");
}

#[test]
fn a_class_goes_on_where_it_cannot_be_written() {
    let server = Server::start(20);
    fs::write(server.folder.join("state"), "a file in the folder's way").unwrap();
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    projector.run(&mut phones, 3);
    assert!(projector.view().warning.as_ref().unwrap().contains("would not survive a restart"));
}
