//! Times the engine for benches/native.py: `native MEASUREMENT < SCENARIO` prints one JSON object.
//!
//! Times are this thread's CPU time in milliseconds, so that other work on the machine matters little.

mod heap;

use cpu_time::ThreadTime;
use lidgpr::{Scenario, Simulation, unstable::simulation::playback::Playback};
use serde_json::{Value, json};
use std::error::Error;

fn time<T>(work: impl FnOnce() -> T) -> f64 {
    let start = ThreadTime::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64() * 1e3
}

fn show(playback: &mut Playback, step: usize) {
    playback.seek(step);
    while playback.approach() {}
    playback.maps();
}

/// Steps spread over the run, with long jumps both ways between them.
fn jumps(steps: usize, count: usize) -> impl Iterator<Item = usize> {
    (1..=count).map(move |k| ((k as f64 * 0.618_033_988_75).fract() * steps as f64) as usize)
}

/// Every step with its scores and maps, as when the page plays.
fn play(scenario: &Scenario) -> Value {
    let mut steps = Vec::with_capacity(scenario.steps());
    let bytes = heap::peak(|| {
        let mut playback = Playback::new(scenario, None);
        steps.extend((0..scenario.steps()).map(|_| time(|| (playback.play(), playback.maps()))));
    });
    json!({"steps": steps, "bytes": bytes})
}

/// A hundred steps with their maps around step 100 and at the end, in turns so that both meet the same machine.
fn ageing(scenario: &Scenario) -> Value {
    let [early, late] = [50, scenario.steps() - 100].map(|start| {
        let mut simulation = Simulation::new(scenario);
        while simulation.step() < start && simulation.advance() {}
        simulation
    });
    let stretch = |from: &Simulation| {
        let mut simulation = from.clone();
        let mut step = || (simulation.advance(), (0..).map_while(|agent| simulation.beliefs(agent).map(drop)).count());
        step();
        time(|| (1..100).for_each(|_| _ = step())) / 99.0
    };
    let (early, late): (Vec<f64>, Vec<f64>) = (0..15).map(|_| (stretch(&early), stretch(&late))).unzip();
    json!({"early": early, "late": late})
}

/// From an edit that keeps the field to the maps at the last step.
fn rebuild(scenario: &Scenario) -> Value {
    let mut playback = Playback::new(scenario, None);
    let mut once = || {
        playback = Playback::new(scenario, Some(&playback));
        show(&mut playback, scenario.steps());
    };
    json!({"times": (0..9).map(|_| time(&mut once)).collect::<Vec<_>>()})
}

/// Jumps about in a run that has been played.
fn seek(scenario: &Scenario) -> Value {
    let mut playback = Playback::new(scenario, None);
    show(&mut playback, scenario.steps());
    json!({"times": jumps(scenario.steps(), 100).map(|step| time(|| show(&mut playback, step))).collect::<Vec<_>>()})
}

/// Each sample of the central full baseline with its score, and the map that they end in.
fn central(scenario: &Scenario) -> Value {
    let mut playback = Playback::new(scenario, None);
    show(&mut playback, scenario.steps());
    let times: Vec<f64> = (0..=scenario.steps()).map(|_| time(|| playback.fill_baseline())).collect();
    json!({"times": times, "map": playback.central_full_map()})
}

/// Jumps to the end, fills in the curves, and jumps about. Gives the longest call of each kind.
fn endure(scenario: &Scenario) -> Value {
    let [mut new, mut approach, mut maps, mut curves, mut play] = [0.0_f64; 5];
    let bytes = heap::peak(|| {
        let mut made = None;
        new = time(|| made = Some(Playback::new(scenario, None)));
        let Some(playback) = &mut made else { return };
        for step in std::iter::once(scenario.steps()).chain(jumps(scenario.steps(), 5)) {
            playback.seek(step);
            approach = approach.max(longest(|| playback.approach()));
            maps = maps.max(time(|| playback.maps()));
            curves = curves.max(longest(|| playback.fill_curves()));
            play = play.max(time(|| playback.play()));
        }
    });
    json!({"calls": {"new": new, "approach": approach, "maps": maps, "curves": curves, "play": play}, "bytes": bytes})
}

fn longest(mut piece: impl FnMut() -> bool) -> f64 {
    let mut more = true;
    let mut longest = 0.0_f64;
    while more {
        longest = longest.max(time(|| more = piece()));
    }
    longest
}

fn main() -> Result<(), Box<dyn Error>> {
    // Times and the heap are counted for this thread, so it must do all the work.
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let measure = match std::env::args().nth(1).as_deref() {
        Some("play") => play,
        Some("ageing") => ageing,
        Some("rebuild") => rebuild,
        Some("seek") => seek,
        Some("central") => central,
        Some("endure") => endure,
        // `cargo bench` and `cargo test --all-targets` start it without a measurement.
        _ => {
            eprintln!("benches/native.py runs this program.");
            return Ok(());
        }
    };
    println!("{}", measure(&Scenario::from_json(&std::io::read_to_string(std::io::stdin())?)?));
    Ok(())
}
