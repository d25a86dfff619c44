//! What the page keeps of one study. An unfinished result never takes the place of a finished one.

use super::{comparison::ComparisonPlan, comparison_result::Comparison, job::Job, report::Report};
use crate::scenario::Scenario;
use std::rc::Rc;

pub const SETTINGS_CHANGED: &str = "The study's settings have";

/// All that a result depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub scenario: Scenario,
    pub job: Job,
    /// Whether draws from the prior have taken the place of the scenario's fixed field.
    pub draws_from_prior: bool,
}

impl Request {
    /// What is different in `present`, as the start of a sentence.
    pub fn change_to(&self, present: &Self) -> Option<&'static str> {
        let with_present_budget = || self.scenario.with(|spec| spec.radio.budget = present.scenario.radio.budget);
        let methods = |request: &Self| match &request.job {
            Job::Comparison(ComparisonPlan { methods, .. }) => methods.clone(),
            _ => Vec::new(),
        };
        if self.draws_from_prior != present.draws_from_prior {
            Some("The choice of fields has")
        } else if self.scenario != present.scenario {
            let only_budget = with_present_budget().is_ok_and(|scenario| scenario == present.scenario);
            Some(if only_budget { "The link budget has" } else { "The scenario has" })
        } else if methods(self) != methods(present) {
            Some("The methods have")
        } else {
            (self.job != present.job).then_some(SETTINGS_CHANGED)
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Finding {
    pub request: Request,
    pub report: Report,
}

impl Finding {
    /// `change` is what [`Request::change_to`] gives.
    pub fn status(&self, running: bool, change: Option<&str>) -> String {
        let count = format!("{} of {}", self.report.done, self.report.total);
        match (running, self.report.is_finished(), change) {
            (true, _, None) => "Running".into(),
            (true, _, Some(change)) => format!("Running. {change} changed since it began."),
            (false, true, None) => format!("Finished: {count}"),
            (false, true, Some(change)) => format!("Out of date. {change} changed since."),
            (false, false, None) => format!("Cancelled after {count}"),
            (false, false, Some(change)) => format!("Cancelled after {count}. {change} changed since."),
        }
    }

    fn on_fields(&self) -> Option<String> {
        self.request.draws_from_prior.then(|| "on fields drawn from the prior".into())
    }

    /// How its runs were made, where that is not as one would assume.
    pub fn conditions(&self) -> Vec<String> {
        self.on_fields().into_iter().chain(self.report.remarks.iter().cloned()).collect()
    }

    fn caveats(&self, change: Option<&str>) -> Vec<String> {
        let Report { done, total, .. } = self.report;
        let unfinished = (done < total).then(|| format!("unfinished: {done} of {total} runs"));
        unfinished.into_iter().chain(change.map(|_| "out of date".into())).collect()
    }

    /// All that a saved file must say.
    pub fn remark(&self, change: Option<&str>) -> String {
        [self.caveats(change), self.conditions()].concat().join("; ")
    }

    /// Its comparisons, each with all that a saved file must say.
    pub fn comparisons(&self, change: Option<&str>) -> Vec<Comparison> {
        let remarked = |each: &Comparison| {
            let remarks = [self.caveats(change), Vec::from_iter(self.on_fields()), each.remarks.clone()].concat();
            Comparison { remarks, ..each.clone() }
        };
        self.report.comparisons.iter().map(remarked).collect()
    }
}

#[derive(Clone, Default)]
pub struct Findings {
    pub finished: Option<Rc<Finding>>,
    /// From a later attempt, which is running or was stopped.
    pub unfinished: Option<Rc<Finding>>,
}

impl Findings {
    pub fn record(&mut self, finding: Finding) {
        self.unfinished = Some(Rc::new(finding));
        if let Some(finished) = self.unfinished.take_if(|finding| finding.report.is_finished()) {
            self.finished = Some(finished);
        }
    }

    /// The finished one, unless the other is asked for or is all there is.
    pub fn shown(&self, wants_unfinished: bool) -> Option<&Rc<Finding>> {
        self.unfinished.as_ref().filter(|_| wants_unfinished || self.finished.is_none()).or(self.finished.as_ref())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        files::export,
        plot,
        study::{Runner, Sampling, Steering},
    };

    fn request(methods: &str, fields: usize) -> Request {
        let job = Job::Comparison(ComparisonPlan {
            methods: methods.split(',').map(|text| text.parse().unwrap()).collect(),
            variables: Vec::new(),
            sampling: Sampling::Fields { fields, repeats: 1 },
            steering: Steering::Scenario,
            curve_points: None,
        });
        Request { scenario: Scenario::preset("paper").unwrap(), job, draws_from_prior: false }
    }

    fn finding(done: usize) -> Finding {
        Finding { request: request("pool", 9), report: Report { done, total: 9, ..Report::default() } }
    }

    #[test]
    fn a_cancelled_study_leaves_the_finished_one_and_says_what_it_is() {
        let mut findings = Findings::default();
        findings.record(finding(2));
        assert_eq!(findings.shown(false).unwrap().status(false, None), "Cancelled after 2 of 9");
        findings.record(finding(9));
        assert!(findings.unfinished.is_none());
        findings.record(finding(3));
        assert_eq!(findings.shown(false).unwrap().status(false, None), "Finished: 9 of 9");
        assert!(findings.shown(false).unwrap().caveats(None).is_empty());
        assert_eq!(findings.shown(true).unwrap().caveats(None), ["unfinished: 3 of 9 runs"]);
    }

    #[test]
    fn any_change_to_what_was_asked_puts_a_result_out_of_date() {
        let finished = finding(9);
        let edited = |key, value: u64| Request {
            scenario: finished.request.scenario.replace(key, value).unwrap(),
            ..request("pool", 9)
        };
        assert_eq!(finished.request.change_to(&request("pool", 9)), None);
        for (present, words) in [
            (request("pool,relay", 9), "methods"),
            (request("pool", 10), "settings"),
            (edited("radio.budget", 50), "link budget"),
            (edited("steps", 5), "scenario"),
        ] {
            let change = finished.request.change_to(&present);
            let status = finished.status(false, change);
            assert!(status.starts_with("Out of date") && status.contains(words), "{status}");
            assert_eq!(finished.caveats(change), ["out of date"]);
        }
    }

    #[test]
    fn every_saved_file_says_that_it_is_unfinished_and_of_one_fixed_field() {
        let opening = Scenario::preset("opening").unwrap().replace("steps", 3).unwrap();
        for job in [request("pool", 3).job, Job::Methods { fields: 3, repeats: 1 }] {
            let mut runner = Runner::new(&opening, &job).unwrap();
            runner.absorb(0, runner.measure(0, &|| 0.0));
            let request = Request { scenario: opening.clone(), job, draws_from_prior: false };
            let finding = Finding { request, report: runner.report() };
            let remark = finding.remark(None);
            let mut files = vec![export::table(&finding.report.tables[0].with_remark(&remark))];
            for chart in finding.report.charts.iter().map(|panel| panel.chart.with_remark(&remark)) {
                files.extend([export::chart(&chart), chart.title]);
            }
            for comparison in finding.comparisons(None) {
                files.extend([plot::comparison::svg(&comparison, ""), export::comparisons(&[comparison], true)]);
            }
            assert!(files.len() >= 3);
            for file in files {
                assert!(file.contains("unfinished: 1 of 3 runs") && file.contains("on one fixed field"), "{file}");
            }
        }
    }
}
