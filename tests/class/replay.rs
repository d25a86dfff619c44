//! A saved class replays to the maps that the phones had.

use crate::harness::{Projector, Server, assert_replays, delay_reports};
use lidgpr::unstable::protocol::{arena, lecturer::Command, phone::FromPhone};

#[test]
fn under_every_method_with_lost_messages_reloads_and_late_joiners() {
    let server = Server::start(20);
    let mut projector = Projector::open(&server);
    let mut phones = vec![projector.join("Ada"), projector.join("\"Bo\" \\ 李"), projector.join("Late")];
    phones[0].socket.send(&FromPhone::Steer([1.0, 0.4]));
    phones[1].socket.send(&FromPhone::GoTo([1.0, 9.0]));
    delay_reports(&mut phones[2]);
    projector.command(Command::Simulated(2));
    projector.run(&mut phones, 3);
    projector.command(Command::Talk(true));
    projector.run(&mut phones, 4);

    let methods = ["lidgpr", "committee:rule=rbcm", "basis:side=6", "relay", "pool:records=9"];
    for (turn, choice) in methods.map(|text| text.parse().unwrap()).into_iter().enumerate() {
        projector.command(Command::Method(choice));
        projector.command(Command::SignalVariance(0.7 + turn as f64));
        projector.command(Command::Wall(turn == 3));
        projector.run_until(&mut phones, |projector, _| projector.view().model.method == choice);
        let before = phones[0].heard;
        projector.run_until(&mut phones, |_, phones| phones[0].heard > before + 4);
        phones[turn % 2].rejoin(server.port, &projector.class.code);
        phones.push(projector.join("Joiner"));
        projector.run(&mut phones, 4);
    }
    projector.command(Command::Pause(true));
    projector.run_until(&mut phones, |_, phones| phones.iter().all(|phone| phone.view.paused));

    let late = phones[2].view.id;
    assert!(projector.steps.iter().any(|step| step.lost.iter().any(|link| link[0] == late)));
    assert!(phones.iter().all(|phone| phone.socket.refusals.is_empty()) && projector.socket.refusals.is_empty());
    assert!(assert_replays(&projector.save(1), &phones) > 100);
}

#[test]
fn each_landscape_of_the_activity_is_a_scenario_with_the_field_that_was_sampled() {
    let server = Server::start(40);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    projector.command(Command::SignalVariance(4.0));
    projector.command(Command::Simulated(5));
    for stage in 0..5 {
        projector.command(Command::Stage(Some(stage)));
        projector.run_until(&mut phones, |projector, _| projector.view().settings.stage == Some(stage));
        projector.steps.clear();
        projector.run(&mut phones, 12);
        let side = |id: &u32| projector.positions[id].point()[0] < arena::WALL_X;
        let mut links = projector.steps.iter().flat_map(|step| &step.delivered).peekable();
        assert_eq!(links.peek().is_some(), stage > 0);
        if stage == 2 || stage == 3 {
            assert_eq!(links.any(|[speaker, listener]| side(speaker) != side(listener)), stage == 3);
        }
        assert_eq!(phones[0].view.field, None);
    }
    projector.command(Command::Stage(Some(5)));
    projector.run_until(&mut phones, |_, phones| phones[0].view.field.is_some());

    let [.., alone, cut, peak] = &projector.view().landscapes.clone()[..] else { panic!("three landscapes") };
    assert!(
        projector.save(alone.number).contains("Alone, then talking")
            && projector.save(cut.number).contains("Cut in two")
    );
    let file = projector.save(peak.number);
    assert!(assert_replays(&file, &phones) >= 5);
    let simulation = lidgpr::Simulation::new(&lidgpr::Scenario::from_json(&file).unwrap());
    let truth = simulation.truth().unwrap();
    assert!(phones[0].view.field.as_ref().unwrap().squared_error(truth) < 1e-3);
    for (_, sample) in &phones[0].learner.as_ref().unwrap().samples {
        assert!((arena::grid().interpolate(truth, sample.at()) - sample.value()).abs() < 1.0);
    }
}

#[test]
fn talking_cuts_the_error_of_the_class() {
    let server = Server::start(50);
    let mut projector = Projector::open(&server);
    projector.command(Command::Simulated(16));
    projector.command(Command::Talk(true));
    projector.run(&mut [], 60);
    let score = projector.steps.last().unwrap().score.unwrap();
    assert!(score.together < 0.5 * score.alone, "{score:?}");
}

#[test]
fn simulated_robots_do_not_get_stuck_at_the_wall() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    projector.command(Command::Simulated(8));
    projector.command(Command::Wall(true));
    projector.run(&mut [], 80);
    let at_the_wall = projector.positions.values().filter(|at| (at.point()[0] - arena::WALL_X).abs() < 0.151);
    assert!(at_the_wall.count() <= 2);
}
