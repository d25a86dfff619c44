//! A saved class replays to the maps that the phones had.

use crate::harness::{Projector, Server, assert_replays};
use lidgpr::{
    Method, Scenario,
    unstable::{
        protocol::{arena, lecturer::Command, phone::FromPhone, saved},
        simulation::context::RunContext,
    },
};

#[test]
fn under_every_method_with_lost_messages_reloads_and_late_joiners() {
    let server = Server::start(50);
    let mut projector = Projector::open(&server);
    let mut phones = vec![projector.join("Ada"), projector.join("\"Bo\" \\ 李"), projector.join("Late")];
    phones[0].socket.send(&FromPhone::Steer([1.0, 0.4]));
    phones[1].socket.send(&FromPhone::GoTo([1.0, 9.0]));
    phones[2].is_late = true;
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
    let server = Server::start(50);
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
fn a_saved_class_names_the_methods_that_made_its_maps() {
    let server = Server::start(200);
    let mut projector = Projector::open(&server);
    let [lidgpr, relay, pool] = ["lidgpr", "relay", "pool"].map(|text| text.parse::<Method>().unwrap());
    projector.command(Command::Method(lidgpr));
    projector.command(Command::Simulated(2));
    projector.run(&mut [], 2);
    let only = Scenario::from_json(&projector.save(1)).unwrap();
    assert!(only.method == lidgpr && only.restarts.iter().all(|restart| restart.method.is_none()));

    projector.order(Command::Method(relay), &mut [], |view| view.model.method == relay);
    projector.run(&mut [], 2);
    // This one never takes a step.
    projector.command(Command::Pause(true));
    projector.command(Command::Method(pool));
    let both = Scenario::from_json(&projector.save(1)).unwrap();
    assert!(both.method == relay && both.name.ends_with("(LiDGPR, Relay)"), "{}", both.name);
    let changed = both.restarts.last().unwrap().step;
    let methods = [0, changed, changed + 1, both.steps()].map(|step| saved::method_at(&both, step));
    assert_eq!(methods, [lidgpr, lidgpr, relay, relay]);
}

#[test]
fn a_saved_class_is_cut_off_only_where_it_was() {
    let server = Server::start(200);
    let mut projector = Projector::open(&server);
    drop(projector.join("Gone"));
    projector.add_quick_robots(5);
    projector.run(&mut [], 50);
    projector.command(Command::Wall(true));
    projector.order(Command::Talk(true), &mut [], |view| view.settings.talking);
    projector.run(&mut [], 30);
    let walled = projector.step() - 25;
    projector.command(Command::Wall(false));
    projector.run(&mut [], 30);
    let scenario = Scenario::from_json(&projector.save(1)).unwrap();
    let context = RunContext::new(&scenario);
    let judge = |step| saved::connection(&context, step).unwrap();
    assert!(!judge(20).0 && judge(20).1.contains("Nobody talks"));
    assert!(!judge(walled).0 && judge(walled).1.contains("cut off"));
    assert!(judge(scenario.steps()).0);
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
    let server = Server::start(200);
    let mut projector = Projector::open(&server);
    projector.add_quick_robots(8);
    projector.command(Command::Wall(true));
    projector.run(&mut [], 80);
    let at_the_wall = projector.positions.values().filter(|at| (at.point()[0] - arena::WALL_X).abs() < 0.151);
    assert!(at_the_wall.count() <= 2);
}
