//! The slide on screen and every poll so far. A vote adds to a count and to a set of voters, and is then forgotten.

use crate::protocol::{
    limits,
    poll::{Ballot, Phase, PhoneSlide, Place, Question, Slide, Tally, Vote},
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Poll {
    number: u32,
    /// A typed question has none.
    pub place: Option<Place>,
    pub title: String,
    pub question: Question,
    pub counts: Vec<u32>,
    /// Players' ids, in order of id and not of arrival. The reveal ends the poll for good, and then they are dropped.
    voters: Option<BTreeSet<u32>>,
}

impl Poll {
    pub fn votes(&self) -> u32 {
        self.counts.iter().sum()
    }

    pub fn was_revealed(&self) -> bool {
        self.voters.is_none()
    }

    fn is_for(&self, slide: &Slide) -> bool {
        self.place.as_ref() == slide.place() && Some(&self.question) == slide.question.as_ref()
    }

    fn is_sound(&self) -> bool {
        self.question.check().is_ok()
            && self.counts.len() == self.question.choices.len()
            && self.counts.iter().all(|&count| count <= u32::from(u16::MAX))
            && self.voters.as_ref().is_none_or(|voters| voters.len() == self.votes() as usize)
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Polls {
    slide: Option<Slide>,
    /// Whether the first slide paused the robots, so that they should go on after the last.
    pub paused_the_robots: bool,
    /// Oldest first. One without votes is kept only while it is on screen.
    polls: Vec<Poll>,
    last_number: u32,
}

impl Polls {
    pub fn slide(&self) -> Option<&Slide> {
        self.slide.as_ref()
    }

    /// Where the latest poll on a slide's question is.
    fn latest_for(&self, slide: &Slide) -> Option<usize> {
        self.polls.iter().rposition(|poll| poll.is_for(slide))
    }

    fn on_screen(&self) -> Option<(&Poll, Phase)> {
        let slide = self.slide.as_ref()?;
        Some((&self.polls[self.latest_for(slide)?], slide.phase))
    }

    pub(super) fn is_open(&self, poll: &Poll) -> bool {
        let is_asked =
            self.on_screen().is_some_and(|(shown, phase)| shown.number == poll.number && phase == Phase::Voting);
        is_asked && !poll.was_revealed()
    }

    pub(super) fn with_votes(&self) -> impl Iterator<Item = &Poll> {
        self.polls.iter().filter(|poll| poll.votes() > 0)
    }

    /// How many polls have votes.
    pub fn answered(&self) -> usize {
        self.with_votes().count()
    }

    /// A question that has been asked before comes back with its votes, unless it is asked `afresh`.
    pub fn show(&mut self, slide: Slide, afresh: bool) -> Result<(), String> {
        slide.check()?;
        let earlier = self.latest_for(&slide).filter(|&place| !afresh || self.polls[place].votes() == 0);
        if let (None, Some(question)) = (earlier, &slide.question) {
            if self.answered() >= limits::POLLS {
                return Err(format!("A class keeps the votes on {} questions. Start a new class.", limits::POLLS));
            }
            self.last_number += 1;
            self.polls.push(Poll {
                number: self.last_number,
                place: slide.place().cloned(),
                title: slide.title.clone(),
                question: question.clone(),
                counts: vec![0; question.choices.len()],
                voters: Some(BTreeSet::new()),
            });
        }
        self.polls.retain(|poll| poll.votes() > 0 || poll.is_for(&slide));
        // A question that the lecturer only paged through can still be asked.
        if let Some(poll) = self.latest_for(&slide).map(|place| &mut self.polls[place])
            && slide.phase == Phase::Revealed
            && poll.votes() > 0
        {
            poll.voters = None;
        }
        self.slide = Some(slide);
        Ok(())
    }

    pub fn hide(&mut self) {
        self.slide = None;
        self.polls.retain(|poll| poll.votes() > 0);
    }

    pub fn vote(&mut self, player: u32, vote: Vote) -> Result<(), &'static str> {
        const CLOSED: &str = "Voting on that question is closed.";
        let place = self.polls.iter().position(|poll| poll.number == vote.poll && self.is_open(poll));
        let poll = &mut self.polls[place.ok_or(CLOSED)?];
        let count = poll.counts.get_mut(vote.choice).ok_or("The question has no such choice.")?;
        if !poll.voters.as_mut().ok_or(CLOSED)?.insert(player) {
            return Err("You have already voted on this question.");
        }
        *count += 1;
        Ok(())
    }

    pub fn tally(&self) -> Option<Tally> {
        let (poll, phase) = self.on_screen()?;
        let counts = (phase >= Phase::Spread).then(|| poll.counts.clone());
        Some(Tally { votes: poll.votes(), open: self.is_open(poll), counts })
    }

    /// The only way by which an answer reaches a phone.
    pub fn for_phone(&self, player: u32) -> Option<PhoneSlide> {
        let ballot = self.on_screen().map(|(poll, phase)| Ballot {
            poll: poll.number,
            question: Question {
                answer: poll.question.answer.filter(|_| phase == Phase::Revealed),
                ..poll.question.clone()
            },
            open: self.is_open(poll),
            voted: poll.voters.as_ref().is_some_and(|voters| voters.contains(&player)),
        });
        Some(PhoneSlide { title: self.slide.as_ref()?.title.clone(), ballot })
    }

    /// Damage can leave good JSON, so what is read must also be something that a server could have written.
    pub(super) fn is_sound(&self) -> bool {
        let has_its_poll = |slide: &Slide| slide.question.is_some() == self.latest_for(slide).is_some();
        self.last_number < u32::MAX / 2
            && self.polls.is_sorted_by(|a, b| a.number < b.number)
            && self.polls.iter().all(|poll| poll.number <= self.last_number && poll.is_sound())
            && self.slide.as_ref().is_none_or(|slide| slide.check().is_ok() && has_its_poll(slide))
    }
}
