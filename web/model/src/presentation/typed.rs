//! A question as the lecturer types it.

use lidgpr::unstable::protocol::{
    limits::CHOICES,
    poll::{Question, letter},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TypedQuestion {
    pub text: String,
    /// Empty ones are left out.
    pub choices: [String; CHOICES],
    /// The right choice's letter, or nothing.
    pub answer: String,
}

impl TypedQuestion {
    /// A refusal is in words for the lecturer. The room sees it, so it never repeats the answer.
    pub fn question(&self) -> Result<Question, String> {
        let filled: Vec<usize> = (0..CHOICES).filter(|&place| !self.choices[place].trim().is_empty()).collect();
        let typed = self.answer.trim().to_uppercase();
        let answer = filled.iter().position(|&place| typed == letter(place).to_string());
        let choices = filled.iter().map(|&place| self.choices[place].trim().into()).collect();
        let question = Question { text: self.text.trim().into(), choices, answer };
        question.check()?;
        if answer.is_none() && !typed.is_empty() {
            return Err("Right answer: type the letter of one of your choices, or leave it empty.".into());
        }
        Ok(question)
    }
}
