//! The lecturer asks the room, and phones vote.

use crate::harness::{Phone, Projector, Server, Socket, slide, until};
use lidgpr::unstable::protocol::{
    hello::Request,
    lecturer::Command,
    limits,
    phone::FromPhone,
    poll::{Phase, Question, Slide, Source, Tally, Vote},
};
use serde_json::{Value, json};
use std::fs;

fn refusal_of(phone: &mut Phone, vote: Vote) -> String {
    phone.socket.send(&FromPhone::Vote(vote));
    until(|| {
        phone.pump();
        !phone.socket.refusals.is_empty()
    });
    phone.socket.refusals.remove(0)
}

fn tally(votes: u32, open: bool, counts: Option<[u32; 3]>) -> Option<Tally> {
    Some(Tally { votes, open, counts: counts.map(Vec::from) })
}

#[test]
fn a_hundred_phones_vote_once_each_through_a_restart() {
    let mut server = Server::start(20);
    let mut projector = Projector::open(&server);
    let class = projector.class.clone();
    projector.present(slide(0, Phase::Voting), &mut []);
    let join = |_| Phone { maps: None, ..Phone::on(Socket::call(server.port, projector.join_request(""))) };
    let mut phones: Vec<Phone> = (0..100).map(join).collect();
    projector.present(slide(0, Phase::Voting), &mut phones);
    let choice = |place: usize| [0, 1, 1, 2, 1][place % 5];
    for (place, phone) in phones[..60].iter_mut().enumerate() {
        phone.vote(choice(place));
        phone.vote(0);
    }
    projector.run_until(&mut phones, |_, phones| phones[..60].iter().all(|phone| phone.ballot().voted));

    server.kill();
    server.start_again();
    let mut projector = Projector::back_to(&class, &server);
    assert_eq!(projector.view().tally, tally(60, true, None));
    phones.iter_mut().for_each(|phone| phone.rejoin(server.port, &class.code));
    for (place, phone) in phones.iter_mut().enumerate() {
        phone.socket.refusals.clear();
        phone.vote(if place < 60 { 2 } else { choice(place) });
    }
    projector.run_until(&mut phones, |_, phones| {
        phones.iter().all(|phone| phone.ballot().voted)
            && phones[..60].iter().all(|phone| phone.socket.refusals.len() == 1)
    });
    projector.present(slide(0, Phase::Spread), &mut phones);
    assert_eq!(projector.view().tally, tally(100, false, Some([20, 60, 20])));
    assert!(phones.iter().all(|phone| phone.ballot().question.answer.is_none()));
    projector.present(slide(0, Phase::Revealed), &mut phones);
    assert!(phones.iter().all(|phone| phone.ballot().question.answer == Some(1)));
    assert_eq!(
        projector.save_votes(),
        "poll,lesson,passage,question,voting,letter,choice,right,votes\n\
         1,Fog,1,Where does it lift?,closed,A,Nowhere,no,20\n\
         1,Fog,1,Where does it lift?,closed,B,Near samples,yes,60\n\
         1,Fog,1,Where does it lift?,closed,C,Everywhere,no,20\n"
    );
}

/// Ada and Bo vote in turn. Returns all that the projector was told of it, and the votes' file.
fn traces_of(choices: [usize; 2]) -> (Vec<Tally>, String) {
    let server = Server::start(50);
    let mut projector = Projector::open(&server);
    let code = projector.class.code.clone();
    let mut phones = [projector.join("Ada"), projector.join("Bo"), projector.join("Cy")];
    projector.present(slide(0, Phase::Voting), &mut phones);
    let journal = fs::read(server.journal(&code, 1)).unwrap();
    let before = projector.view().clone();
    let mut tallies = Vec::new();
    for (place, choice) in choices.into_iter().enumerate() {
        phones[place].vote(choice);
        projector.run_until(&mut phones, |projector, _| projector.view().tally.as_ref().unwrap().votes > place as u32);
        let mut view = projector.view().clone();
        tallies.extend(std::mem::replace(&mut view.tally, before.tally.clone()));
        view.answered_polls = 0;
        assert_eq!(view, before, "only the tally tells of a vote");
    }
    let file = fs::read_to_string(server.votes(&code)).unwrap();
    projector.present(slide(0, Phase::Revealed), &mut phones);
    tallies.extend(projector.view().tally.clone());
    assert_eq!(fs::read(server.journal(&code, 1)).unwrap(), journal);
    assert!(fs::read_to_string(server.votes(&code)).unwrap().contains("\"voters\":null"));
    (tallies, file)
}

#[test]
fn nothing_shows_who_chose_what() {
    let (tallies, file) = traces_of([0, 2]);
    assert_eq!(tallies.last().unwrap().counts, Some(vec![1, 0, 1]));
    assert_eq!((tallies, file), traces_of([2, 0]));
}

#[test]
fn a_second_tab_or_a_new_landscape_gives_no_second_vote() {
    let server = Server::start(50);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Gone"), projector.join("Ada")];
    projector.present(slide(0, Phase::Voting), &mut phones);
    let vote = Vote { poll: phones[1].ballot().poll, choice: 0 };
    assert!(refusal_of(&mut phones[1], Vote { choice: 3, ..vote }).contains("no such choice"));
    phones[1].vote(1);
    projector.run_until(&mut phones, |_, phones| phones[1].ballot().voted);
    // Ada's index changes, and her id does not.
    projector.command(Command::Remove(phones[0].view.id));
    projector.renew(&mut phones[1..]);

    let earlier = Some(phones[1].token.clone());
    let request = Request::Join { code: projector.class.code.clone(), name: "Eve".into(), key: None, earlier };
    let mut tab = Phone::on(Socket::call(server.port, request));
    assert!(refusal_of(&mut tab, vote).contains("already voted"));
    assert_eq!(projector.view().tally, tally(1, true, None));
}

#[test]
fn going_back_keeps_the_votes_and_only_an_open_poll_takes_more() {
    let server = Server::start(50);
    let mut projector = Projector::open(&server);
    let mut phones = vec![projector.join("Ada")];
    // Paging through a question that nobody has answered leaves it fit to ask.
    projector.present(slide(0, Phase::Revealed), &mut phones);
    projector.present(slide(0, Phase::Voting), &mut phones);
    let first = Vote { poll: phones[0].ballot().poll, choice: 2 };
    phones[0].vote(0);
    projector.run_until(&mut phones, |_, phones| phones[0].ballot().voted);
    projector.present(slide(0, Phase::Spread), &mut phones);
    phones.extend([projector.join("Late"), projector.join("Later")]);
    assert!(!phones[1].ballot().open && refusal_of(&mut phones[1], first).contains("closed"));
    projector.present(slide(1, Phase::Voting), &mut phones);
    assert!(refusal_of(&mut phones[1], first).contains("closed"));

    projector.present(slide(0, Phase::Voting), &mut phones);
    phones[1].vote(2);
    projector.run_until(&mut phones, |_, phones| phones[1].ballot().voted);
    projector.present(slide(0, Phase::Revealed), &mut phones);
    assert_eq!(projector.view().tally, tally(2, false, Some([1, 0, 1])));
    projector.present(slide(0, Phase::Voting), &mut phones);
    assert_eq!(phones[2].ballot().question.answer, None);
    assert!(refusal_of(&mut phones[2], first).contains("closed"), "the room has seen the answer");

    projector.command(Command::Ask(slide(0, Phase::Voting)));
    projector.run_until(&mut phones, |_, phones| phones[0].ballot().open);
    assert!(refusal_of(&mut phones[0], first).contains("closed"));
    phones[0].vote(1);
    projector.run_until(&mut phones, |_, phones| phones[0].ballot().voted);
    let csv = projector.save_votes();
    let counts: String = csv.lines().skip(1).filter_map(|row| row.rsplit(',').next()).collect();
    assert_eq!((counts.as_str(), csv.matches(",open,").count()), ("101010", 3));
}

#[test]
fn the_robots_wait_for_a_lesson_and_go_on_only_if_they_were_moving() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    for paused in [false, true] {
        projector.command(Command::Pause(paused));
        projector.present(Slide { question: None, ..slide(0, Phase::Voting) }, &mut phones);
        projector.present(slide(1, Phase::Voting), &mut phones);
        assert!(phones[0].view.paused);
        projector.command(Command::Present(None));
        projector.run_until(&mut phones, |_, phones| phones[0].view.slide.is_none());
        assert_eq!(phones[0].view.paused, paused);
    }
}

#[test]
fn a_teachers_text_is_checked_and_stays_text() {
    let server = Server::start(100);
    let mut projector = Projector::open(&server);
    let mut phones = [projector.join("Ada")];
    let typed = |text: &str, choices: &[&str], answer| Slide {
        source: Source::Typed { interrupted: None },
        title: String::new(),
        question: Some(Question { text: text.into(), choices: choices.iter().map(|&c| c.into()).collect(), answer }),
        phase: Phase::Voting,
    };
    let refused = [
        (Command::SaveVotes, "Nobody has voted"),
        (Command::Ask(typed(" \n", &["a", "b"], None)), "The question is empty"),
        (Command::Ask(typed(&"é".repeat(limits::QUESTION_LENGTH + 1), &["a", "b"], None)), "has 401 characters"),
        (Command::Ask(typed("?", &["a"; limits::CHOICES + 1], None)), "this has 7"),
        (Command::Ask(typed("?", &["a", ""], None)), "Choice B is empty"),
        (Command::Ask(typed("?", &["a", "b"], Some(2))), "not one of the choices"),
    ];
    for (command, cause) in refused {
        projector.command(command);
        projector.run_until(&mut phones, |projector, _| !projector.socket.refusals.is_empty());
        let reason = projector.socket.refusals.remove(0);
        assert!(reason.contains(cause), "{reason}");
        assert!(projector.view().slide.is_none() && !projector.view().settings.paused);
    }
    projector.present(typed("<b>\"σ\",\nor 李?", &["=1+1", "-2"], None), &mut phones);
    phones[0].vote(0);
    projector.run_until(&mut phones, |_, phones| phones[0].ballot().voted);
    let csv = projector.save_votes();
    assert!(csv.starts_with('\u{feff}'));
    assert!(csv.contains("1,,,\"<b>\"\"σ\"\",\nor 李?\",open,A,'=1+1,,1\n") && csv.ends_with("B,'-2,,0\n"), "{csv}");
}

#[test]
fn a_class_keeps_only_so_many_polls_and_loses_none_of_them() {
    let mut server = Server::start(100);
    let mut projector = Projector::open(&server);
    let class = projector.class.clone();
    let mut phones = [projector.join("Ada")];
    projector.present(slide(0, Phase::Voting), &mut phones);
    phones[0].vote(0);
    projector.run_until(&mut phones, |_, phones| phones[0].ballot().voted);
    server.kill();
    let mut file: Value = serde_json::from_slice(&fs::read(server.votes(&class.code)).unwrap()).unwrap();
    let numbered = |number| {
        let mut poll = file["polls"][0].clone();
        poll["number"] = json!(number);
        poll
    };
    file["polls"] = (1..=limits::POLLS).map(numbered).collect();
    file["last_number"] = json!(limits::POLLS);
    fs::write(server.votes(&class.code), file.to_string()).unwrap();
    server.start_again();
    let mut projector = Projector::back_to(&class, &server);
    projector.command(Command::Present(Some(slide(1, Phase::Voting))));
    projector.run_until(&mut [], |projector, _| !projector.socket.refusals.is_empty());
    assert!(projector.socket.refusals[0].contains("200 questions"));
    projector.present(slide(0, Phase::Spread), &mut []);
    assert_eq!(projector.save_votes().lines().count(), 1 + 3 * limits::POLLS);
}

#[test]
fn damaged_votes_are_reported_kept_aside_and_deleted_with_the_class() {
    let mut server = Server::start(100);
    let mut projector = Projector::open(&server);
    let class = projector.class.clone();
    projector.present(slide(0, Phase::Voting), &mut []);
    let path = server.votes(&class.code);
    let sound = fs::read_to_string(&path).unwrap();
    let damages = [
        sound[..sound.len() / 2].into(),
        sound.replace("\"version\":1", "\"version\":2"),
        sound.replace("[0,0,0]", "[0,0]"),
        sound.replace("[0,0,0]", "[4294967295,1,0]"),
        sound.replace("\"voters\":[]", "\"voters\":[7]"),
        sound.replacen("Nowhere", "Elsewhere", 1),
    ];
    for (count, damaged) in (1..).zip(damages) {
        server.kill();
        fs::write(&path, &damaged).unwrap();
        server.start_again();
        assert!(server.notes().contains("The votes of class"), "{count}");
        projector = Projector::back_to(&class, &server);
        assert!(projector.view().warning.as_ref().unwrap().contains("votes were damaged"));
        assert_eq!(fs::read_to_string(path.with_extension(format!("damaged-{count}"))).unwrap(), damaged);
    }
    projector.present(slide(0, Phase::Voting), &mut []);
    projector.command(Command::End);
    projector.socket.farewell();
    assert_eq!(fs::read_dir(server.folder.join("state")).unwrap().count(), 1, "only the host's token is left");
}
