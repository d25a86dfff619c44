use super::{
    form::{Form, Kind, MarkRow},
    seeds,
};
use lidgpr::{Scenario, unstable::challenge::Challenge};

fn filled(change: impl FnOnce(&mut Form)) -> Result<Challenge, String> {
    let mut form = Form { title: "Week 3".into(), task: "Beat LiDGPR.".into(), ..Form::default() };
    change(&mut form);
    form.challenge(&Scenario::preset("survey").unwrap())
}

#[test]
fn seeds_are_numbers_and_ranges() {
    assert_eq!(seeds::read(" 3,8; 20-22 ").unwrap(), [3, 8, 20, 21, 22]);
    for wrong in ["", "1.5", "-3", "9-2", "0-99999999999", "seven"] {
        assert!(seeds::read(wrong).is_err(), "{wrong}");
    }
}

#[test]
fn each_kind_gives_a_challenge_that_its_link_brings_back() {
    for (kind, _) in Kind::ALL {
        let challenge = filled(|form| form.set_kind(kind)).unwrap();
        assert_eq!(challenge.terms().write, kind.parts());
        assert_eq!(challenge.terms().starter.contains("Planner"), kind == Kind::Planner);
        assert_eq!(challenge.terms().rules.top_speed.is_some(), kind == Kind::Paths);
        assert_eq!(Challenge::from_link(&challenge.link("").unwrap()).unwrap(), challenge);
    }
}

#[test]
fn an_edited_starter_survives_a_change_of_kind() {
    let mut form = Form { starter: "mine".into(), ..Form::default() };
    form.set_kind(Kind::Planner);
    assert_eq!(form.starter, "mine");
}

#[test]
fn a_refusal_names_its_control() {
    let late = MarkRow { steps: "20-61".into(), ..MarkRow::default() };
    let refusals = [
        (filled(|form| form.title.clear()), "Title is empty."),
        (filled(|form| form.marks.push(late)), "Mark 2: 61 is outside the range 1 to 60."),
        (filled(|form| form.marks.clear()), "Marks: has 0 entries, and must have 1 to 12."),
        (filled(|form| form.seeds = "1 1".into()), "Seeds: 1 is given twice."),
        (filled(|form| form.longest_message = "1.5".into()), "Longest message: `1.5` is not a number that fits here."),
        (
            filled(|form| (form.kind, form.keys) = (Kind::Settings, "radio.los".into())),
            "Settings to change: the scenario has no key `radio.los`.",
        ),
    ];
    for (result, refusal) in refusals {
        assert_eq!(result.unwrap_err(), refusal);
    }
}
