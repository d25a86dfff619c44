//! Phones, projectors and the server itself go away and come back.

use crate::harness::{Phone, Projector, Server, Socket, assert_replays};
use lidgpr::unstable::protocol::{hello::Request, lecturer::Command, limits};

#[test]
fn a_stalled_phone_delays_nobody_and_catches_up() {
    let server = Server::start(100);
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
    let server = Server::start(100);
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
fn joining_again_takes_the_robot_from_a_connection_that_still_looks_alive() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut first = projector.join("Ada");
    projector.order(Command::Pause(true), &mut [], |view| view.settings.paused);
    let code = projector.class.code.clone();
    let request = Request::Join { code, name: "Ada".into(), key: None, earlier: Some(first.token.clone()) };
    let mut phones = [Phone::on(Socket::call(server.port, request))];
    projector.run_until(&mut phones, |_, phones| !phones[0].view.name.is_empty());
    assert_eq!((phones[0].view.id, phones[0].view.name.as_str()), (first.view.id, "Ada"));
    assert!(first.socket.farewell().contains("another tab"));
}
