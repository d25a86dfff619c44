//! What a player chose. The server keeps no such thing, so only the phone can say who was right.

use lidgpr::unstable::protocol::poll::{Ballot, Vote, letter};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct OwnVote {
    choice: usize,
    /// Whether the server has said that it counted.
    counted: bool,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct OwnVotes {
    /// The player's. Each class numbers its polls from 1.
    token: String,
    /// By the poll's number.
    votes: BTreeMap<u32, OwnVote>,
}

impl OwnVotes {
    /// On joining. The stored votes come first, as another tab may have added to them.
    pub fn resume(&mut self, token: &str, stored: Option<String>) {
        if self.token != token {
            *self = Self { token: token.into(), votes: BTreeMap::new() };
        }
        let stored = stored.and_then(|text| serde_json::from_str::<Self>(&text).ok());
        self.votes.extend(stored.filter(|stored| stored.token == token).into_iter().flat_map(|stored| stored.votes));
    }

    pub fn to_stored(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    pub fn may_choose(&self, ballot: &Ballot) -> bool {
        ballot.open && !ballot.voted && self.choice(ballot).is_none()
    }

    /// Only the first choice stands, and only on the poll that the player was looking at.
    pub fn choose(&mut self, ballot: &Ballot, vote: Vote) {
        if vote.poll == ballot.poll && self.may_choose(ballot) {
            self.votes.insert(vote.poll, OwnVote { choice: vote.choice, counted: false });
        }
    }

    /// Takes in what the server says of a poll.
    pub fn follow(&mut self, ballot: &Ballot) {
        match self.votes.get_mut(&ballot.poll) {
            Some(vote) if ballot.voted => vote.counted = true,
            // The server has lost its votes.
            Some(vote) if vote.counted && ballot.open => _ = self.votes.remove(&ballot.poll),
            _ => {}
        }
    }

    /// The vote that the server has yet to count. Sending it twice does no harm.
    pub fn waiting(&self, ballot: &Ballot) -> Option<Vote> {
        let vote = self.votes.get(&ballot.poll).filter(|vote| ballot.open && !vote.counted)?;
        Some(Vote { poll: ballot.poll, choice: vote.choice })
    }

    pub fn choice(&self, ballot: &Ballot) -> Option<usize> {
        self.votes.get(&ballot.poll).map(|vote| vote.choice)
    }

    /// Where the player stands, in a sentence or two.
    pub fn standing(&self, ballot: &Ballot) -> String {
        let vote = self.votes.get(&ballot.poll);
        let progress = match vote {
            Some(vote) if vote.counted => format!("Your vote for {} is counted.", letter(vote.choice)),
            Some(_) if ballot.open => "Sending your vote…".into(),
            Some(_) => "Voting closed before your vote was confirmed.".into(),
            None if ballot.voted => "Your vote is counted.".into(),
            None if ballot.open => {
                // A small screen may not show them all.
                let last = letter(ballot.question.choices.len().saturating_sub(1));
                format!("Tap your choice, from A to {last}. You have one vote, and it is anonymous.")
            }
            None => "Voting is closed.".into(),
        };
        let Some(answer) = ballot.question.answer else { return progress };
        let reveal = format!("The answer is {}.", letter(answer));
        match vote {
            Some(vote) if !vote.counted => format!("{reveal} {progress}"),
            Some(vote) if vote.choice == answer => format!("{reveal} You were right."),
            Some(vote) => format!("{reveal} You chose {}.", letter(vote.choice)),
            None => reveal,
        }
    }
}
