//! What the lecturer's controls do to names, landscapes and the activity.

use crate::harness::{Projector, Server};
use lidgpr::{
    Scenario,
    unstable::{
        protocol::{
            arena,
            lecturer::{ClassView, Command},
            limits,
            phone::FromPhone,
            thumbnail::Levels,
        },
        world::distance,
    },
};

fn names(view: &ClassView) -> Vec<&str> {
    view.robots.iter().map(|robot| robot.name.as_str()).collect()
}

#[test]
fn a_replaced_or_removed_name_is_in_no_saved_landscape() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Lovelace"), projector.join("Insult")];
    projector.run(&mut phones, 1);
    projector.renew(&mut phones);
    projector.command(Command::Remove(phones[1].view.id));
    projector.renew(&mut phones);
    for generated in [false, true] {
        projector.command(Command::GeneratedNames(generated));
        for landscape in 1..=3 {
            let file = projector.save(landscape);
            assert_eq!((file.contains("Lovelace"), file.contains("Insult")), (!generated, false), "{landscape}");
        }
    }
}

#[test]
fn no_two_robots_share_a_name() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    // The last two are the generated names of the robots before and after them.
    let _phones = ["Ada", " ada", "", "Eager Lynx", "Merry Finch"].map(|name| projector.join(name));
    projector.order(Command::Simulated(1), &mut [], |view| view.robots.len() == 6);
    let expected = ["Ada", "ada 2", "Eager Lynx", "Eager Lynx 2", "Merry Finch", "Merry Finch 2"];
    assert_eq!(names(projector.view()), expected);
}

#[test]
fn a_removal_can_be_taken_back() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    let id = phones[0].view.id;
    projector.run(&mut phones, 3);
    let samples = phones[0].learner.as_ref().unwrap().samples.clone();
    projector.command(Command::Lock(true));
    projector.order(Command::Remove(id), &mut [], |view| view.robots.is_empty());
    assert_eq!(projector.view().removed, [id]);
    projector.order(Command::Readmit(id), &mut [], |view| view.removed.is_empty());
    phones[0].rejoin(server.port, &projector.class.code);
    projector.run(&mut phones, 2);
    assert_eq!(names(projector.view()), ["Ada"]);
    assert!(phones[0].learner.as_ref().unwrap().samples.starts_with(&samples));
}

#[test]
fn only_the_lecturer_deletes_a_landscape() {
    let server = Server::start(200);
    let mut projector = Projector::open(&server);
    projector.command(Command::Simulated(1));
    projector.run(&mut [], 1);
    (1..limits::LANDSCAPES).for_each(|_| projector.renew(&mut []));
    assert_eq!(projector.view().landscapes.len(), limits::LANDSCAPES);
    projector.order(Command::Pause(true), &mut [], |view| view.settings.paused);
    assert_eq!(projector.view().landscape_in_the_way().unwrap().number, 1);
    assert!(projector.view().needs_consent(&Command::Stage(Some(0))));

    let present = projector.view().landscapes.last().unwrap().number;
    for command in [Command::NewLandscape, Command::Stage(Some(0)), Command::Discard(present)] {
        projector.command(command);
    }
    projector.run_until(&mut [], |projector, _| projector.socket.refusals.len() == 3);
    assert!(Scenario::from_json(&projector.save(1)).is_ok());
    projector.command(Command::Discard(1));
    projector.renew(&mut []);
    assert_eq!(projector.view().landscapes[0].number, 2);
    assert!(!server.journal(&projector.class.code, 1).exists());
}

#[test]
fn going_back_needs_consent_exactly_where_it_draws_a_landscape() {
    let server = Server::start(200);
    let mut projector = Projector::open(&server);
    projector.command(Command::Simulated(1));
    projector.order(Command::Stage(Some(5)), &mut [], |view| view.settings.stage == Some(5));
    for stage in (0..5).rev() {
        let back = Command::Stage(Some(stage));
        let before = projector.view().clone();
        // A command that comes twice does no more than once.
        projector.command(back.clone());
        projector.order(back.clone(), &mut [], |view| view.settings.stage == Some(stage));
        let drawn = projector.view().landscapes.last().unwrap().number - before.landscapes.last().unwrap().number;
        assert_eq!(drawn, u32::from([3, 1, 0].contains(&stage)), "{stage}");
        assert_eq!(before.needs_consent(&back), drawn > 0, "{stage}");
        projector.steps.clear();
        projector.run(&mut [], 1);
        projector.order(Command::Pause(true), &mut [], |view| view.settings.paused);
        assert!(!projector.view().needs_consent(&Command::Stage(Some(stage + 1))));
    }
    assert!(projector.view().needs_consent(&Command::NewLandscape) && projector.view().needs_consent(&Command::End));
}

#[test]
fn the_stage_timer_stands_in_a_pause_and_outlasts_a_reload_and_a_restart() {
    let mut server = Server::start(100);
    let mut projector = Projector::open(&server);
    let class = projector.class.clone();
    projector.command(Command::Simulated(1));
    projector.order(Command::Stage(Some(0)), &mut [], |view| view.settings.stage.is_some());
    projector.steps.clear();
    projector.run(&mut [], 10);
    projector.order(Command::Pause(true), &mut [], |view| view.settings.paused);
    let ClassView { stage_seconds, step, .. } = *projector.view();
    assert!(stage_seconds > 0.0);
    assert_eq!(Projector::back_to(&class, &server).view().stage_seconds, stage_seconds);

    server.kill();
    server.start_again();
    let projector = Projector::back_to(&class, &server);
    assert!((projector.view().stage_seconds - step as f64 / 100.0).abs() < 1e-6);
}

#[test]
fn simulated_robots_do_not_give_the_peak_away() {
    let server = Server::start(200);
    let mut projector = Projector::open(&server);
    projector.add_quick_robots(10);
    projector.order(Command::Stage(Some(4)), &mut [], |view| view.settings.stage.is_some());
    projector.steps.clear();
    projector.run(&mut [], 125);
    projector.order(Command::Stage(Some(5)), &mut [], |view| view.field.is_some());
    let peak = arena::grid().point(projector.view().field.as_ref().map(Levels::peak).unwrap());
    let near = projector.positions.values().filter(|at| distance(at.point(), peak) < 1.0).count();
    assert!(near < 5, "{near}");
}

#[test]
fn the_podium_has_only_students_who_are_there() {
    let server = Server::start(5);
    let mut projector = Projector::open(&server);
    let podium = |view: &ClassView| -> Vec<u32> {
        view.podium(|id| Some(id.into())).into_iter().map(|(robot, _)| robot.id).collect()
    };
    projector.command(Command::Pause(true));
    projector.order(Command::Simulated(4), &mut [], |view| podium(view) == [0, 1, 2]);
    let mut phones = vec![projector.join("Gone"), projector.join("Ada")];
    phones.remove(0);
    projector.run_until(&mut phones, |projector, _| {
        projector.view().robots.len() == 6 && !projector.view().robots[4].connected
    });
    assert_eq!(podium(projector.view()), [5]);
}

#[test]
fn a_pad_held_across_the_reveal_lets_go() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    projector.order(Command::Stage(Some(4)), &mut phones, |view| view.settings.stage.is_some());
    projector.steps.clear();
    projector.run_until(&mut phones, |projector, _| !projector.steps.is_empty());
    let start = projector.positions[&0];
    phones[0].socket.send(&FromPhone::Steer([0.1, 0.1]));
    projector.run_until(&mut phones, |projector, _| projector.positions[&0] != start);
    projector.order(Command::Stage(Some(5)), &mut phones, |view| view.settings.revealed);
    projector.order(Command::Stage(Some(4)), &mut phones, |view| !view.settings.revealed);
    projector.run(&mut phones, 1);
    let parked = projector.positions[&0];
    projector.run(&mut phones, 3);
    assert_eq!(projector.positions[&0], parked);
}
