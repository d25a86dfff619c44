//! The list of lessons, and the strip that leads through one.

use super::widgets::{button, group, icon, icon_button, main_button, prose, row, toggle};
use crate::{
    editor::{
        Editor,
        lesson::{LESSONS, Progress},
    },
    ui::{
        browser,
        state::{Page, Section, on},
    },
};
use yew::prelude::*;

#[derive(Default)]
pub struct Classroom {
    /// What the user had open before the lesson.
    pub own_work: Option<Editor>,
    pub progress: Option<Progress>,
    finished: Vec<usize>,
}

impl Page {
    fn start_exercise(&mut self, progress: Progress) {
        let outcome = progress.scene().map(|scene| {
            let before = std::mem::replace(&mut self.editor, Editor::new(scene));
            self.classroom.own_work.get_or_insert(before);
            self.classroom.progress = Some(progress);
            self.start_afresh();
        });
        self.check(outcome);
    }

    pub fn leave_lesson(&mut self) {
        self.classroom.progress = None;
        if let Some(own) = self.classroom.own_work.take() {
            self.editor = own;
            self.start_afresh();
        }
    }

    /// Returns whether the task has just been done. The run must be at the editor's step.
    pub fn notice_lesson_goal(&mut self) -> bool {
        let Some(progress) = self.classroom.progress.as_mut().filter(|progress| !progress.done) else { return false };
        progress.done = progress.goal_is_met(&self.editor, &mut self.run.main.shown);
        if progress.done && progress.next().is_none() {
            self.classroom.finished.push(progress.lesson);
        }
        progress.done
    }

    fn show_solution(&mut self, progress: Progress) {
        let outcome = progress.solution().map(|solution| self.show(solution));
        self.check(outcome);
    }

    /// What a presenter's remote does: the answer, then the next exercise. Outside the lessons, a step.
    pub fn forwards(&mut self) {
        match self.classroom.progress {
            None if self.section == Section::Lessons => self.start_exercise(Progress::at(0, 0)),
            None => self.step_on(),
            Some(progress) if !progress.done => self.show_solution(progress),
            Some(progress) => match progress
                .next()
                .or((progress.lesson + 1 < LESSONS.len()).then(|| Progress::at(progress.lesson + 1, 0)))
            {
                Some(next) => self.start_exercise(next),
                None => self.leave_lesson(),
            },
        }
    }

    pub fn backwards(&mut self) {
        match self.classroom.progress {
            None => self.step_back(),
            Some(Progress { lesson, exercise, done: true, .. }) => self.start_exercise(Progress::at(lesson, exercise)),
            Some(Progress { lesson: 0, exercise: 0, .. }) => self.leave_lesson(),
            Some(Progress { lesson, exercise: 0, .. }) => {
                self.start_exercise(Progress::at(lesson - 1, LESSONS[lesson - 1].exercises.len() - 1))
            }
            Some(Progress { lesson, exercise, .. }) => self.start_exercise(Progress::at(lesson, exercise - 1)),
        }
    }
}

pub fn list(page: &mut Page) -> Html {
    let cards = LESSONS.iter().enumerate().map(|(index, lesson)| {
        let finished = page.classroom.finished.contains(&index);
        html! {
            <li>
                <button type="button" onclick={on(move |page| page.start_exercise(Progress::at(index, 0)))}>
                    <span class="number">{index + 1}</span><b>{prose(&lesson.title)}</b><span>{prose(&lesson.about)}</span>
                    <span class="hint">{if finished { "✓ Finished".into() } else { format!("{} exercises", lesson.exercises.len()) }}</span>
                </button>
            </li>
        }
    });
    html! {
        <main class="lessons">
            <h2>{"Lessons"}</h2>
            <p>{"Each sets a scene, asks you to predict, and lets you try. Your own scenario comes back when you leave."}</p>
            <ol>{for cards}</ol>
        </main>
    }
}

pub fn strip(page: &Page) -> Html {
    let Some(progress) = page.classroom.progress else { return Html::default() };
    let (lesson, exercise) = progress.parts();
    let choices = exercise.choices.iter().enumerate().map(|(index, choice)| {
        let predict = move |page: &mut Page| {
            page.classroom.progress = Some(Progress { prediction: Some(index), ..progress });
            browser::reveal(format!("[data-control={}]", exercise.control));
        };
        toggle(choice.into(), progress.prediction == Some(index), on(predict))
    });
    let answer = &exercise.choices[exercise.answer];
    let (lead, text, actions) = match (progress.done, progress.prediction) {
        (true, prediction) => {
            let lead = match prediction {
                Some(said) if said == exercise.answer => "As you predicted.".into(),
                Some(said) => format!("Not “{}”. The answer: {answer}.", exercise.choices[said]),
                None => format!("The answer: {answer}."),
            };
            let next = if progress.next().is_some() {
                "Next"
            } else if progress.lesson + 1 < LESSONS.len() {
                "Next lesson"
            } else {
                "Finish"
            };
            (lead, &exercise.outcome, row([main_button(next, Page::forwards), button("Again", Page::backwards)]))
        }
        (false, None) => ("Predict.".into(), &exercise.question, group("Your prediction", "row", choices.collect())),
        (false, Some(_)) => {
            ("Now try it.".into(), &exercise.task, row([button("Show me", move |page| page.show_solution(progress))]))
        }
    };
    let pointing = progress.prediction.is_some() && !progress.done;
    html! {
        <section class={classes!("lesson", progress.done.then_some("done"), (pointing || progress.done).then_some("begun"))} aria-label="Lesson">
            <div>
                <h2>{prose(&format!("{}. {}", progress.lesson + 1, lesson.title))}<span class="aside">{format!(" {} of {}", progress.exercise + 1, lesson.exercises.len())}</span></h2>
                <p>{prose(&exercise.story)}</p>
            </div>
            <div><p role="status"><b>{lead}</b>{" "}{prose(text)}</p>{actions}</div>
            {icon_button("Leave the lesson", icon::CLOSE, true, on(Page::leave_lesson))}
            <style>{pointing.then(|| format!("[data-control={}]{{outline:var(--pointer);outline-offset:3px}}", exercise.control))}</style>
        </section>
    }
}
