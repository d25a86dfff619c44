//! The counts, for a spreadsheet.

use super::state::Polls;
use crate::{files::export::Sheet, protocol::poll::letter};

const COLUMNS: [&str; 9] = ["poll", "lesson", "passage", "question", "voting", "letter", "choice", "right", "votes"];

impl Polls {
    /// A row for each choice of each poll that has votes, in the order of asking.
    pub fn to_csv(&self) -> String {
        let mut sheet = Sheet::new(COLUMNS);
        for (number, poll) in (1..).zip(self.with_votes()) {
            let passage = poll.place.as_ref().map(|place| place.passage.saturating_add(1).to_string());
            let voting = if self.is_open(poll) { "open" } else { "closed" };
            for (place, (choice, count)) in poll.question.choices.iter().zip(&poll.counts).enumerate() {
                let right = poll.question.answer.map_or("", |answer| if answer == place { "yes" } else { "no" });
                sheet.plain(number).text(&poll.title).plain(passage.as_deref().unwrap_or_default());
                sheet.text(&poll.question.text).plain(voting);
                sheet.plain(letter(place)).text(choice).plain(right).plain(count).end_row();
            }
        }
        sheet.finish()
    }
}
