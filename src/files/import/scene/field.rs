//! A scenario in which four agents sweep an imported field.

use super::{
    blank::{Naming, blank, padded},
    fitting::{self, fit},
    links, pacing, survey,
    thinning::thinned,
};
use crate::{
    error::Result,
    files::import::{
        grid::raster::Raster,
        report::{Preview, counted},
    },
    methods::Method,
    scenario::{Member, Scenario, limits},
    world::{
        Point,
        field::{Field, Ingredients},
        grid::{Domain, Grid},
        path::Path,
        squared_distance,
        truth::Truth,
    },
};

/// A changing field plays for at least as many steps as a sweep takes, and for a step a frame up to this many.
const MOST_STEPS: f64 = 2_000.0;

pub fn of_field(naming: Naming, mut field: Field, preview: &mut Preview) -> Result<Scenario> {
    let extent = match &field {
        Field::Raster { x, y, .. } => Domain { x: *x, y: *y },
        _ => Domain::around(fitting::nodes(&field).map(|[x, y, _]| [x, y])),
    };
    let mut spec = blank(naming, padded(extent, 0.0));
    spec.agents = vec![Member {
        id: None,
        name: String::new(),
        noise_variance: 0.0,
        path: Path::Parked { at: [0.0; 2] },
        fault: None,
    }];
    spec.field = Some(field.clone());
    let scenario = fit(&spec.check()?, preview)?;
    if let Field::Points { points } = &mut field
        && let Some(means) = thinned(points, &scenario.domain)
    {
        let left = counted(means.len(), "point");
        preview.notes.push(format!("The points crowd together, so the field is resampled to {left}, by averaging."));
        *points = means.into();
    }
    let grid = Grid::new(scenario.domain, scenario.grid);
    let truth = Truth::new(&field, &grid, Ingredients::default());
    let mut open: Vec<Point> =
        grid.points().zip(&truth.values).filter(|(_, v)| !v.is_nan()).map(|(at, _)| at).collect();
    if 50 * open.len() < grid.len() {
        preview
            .warnings
            .push("The data covers almost no area, so every place takes the value of the nearest point.".into());
        field = spread_out(&field, &grid);
        open = grid.points().collect();
    }

    let (paths, steps) = survey::plan(&grid, open, scenario.kernel.length_scale);
    scenario.with(|spec| {
        spec.agents = paths.into_iter().map(|path| Member { path, ..spec.agents[0].clone() }).collect();
        spec.field = Some(field);
        spec.steps = steps;
        spec.network = links::ring(spec.agents.len());
    })
}

/// The nearest point's value at every test point.
fn spread_out(field: &Field, grid: &Grid) -> Field {
    let nodes: Vec<[f64; 3]> = fitting::nodes(field).step_by(fitting::nodes(field).count() / 2_000 + 1).collect();
    let nearest = |at: Point| {
        let distances = nodes.iter().map(|&[x, y, value]| (squared_distance(at, [x, y]), value));
        distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, value)| value)
    };
    let rows = grid.ys.iter().map(|&y| grid.xs.iter().map(|&x| nearest([x, y])).collect()).collect();
    Field::Raster { x: grid.domain.x, y: grid.domain.y, rows }
}

/// The sweep is planned on the fullest frame, and the frames are then spread over the run.
pub fn of_frames(naming: Naming, raster: Raster, preview: &mut Preview) -> Result<Scenario> {
    let Raster { extent: [x, y], frames, times, dated, .. } = raster;
    let fullest = frames.iter().max_by_key(|frame| frame.iter().flatten().flatten().count());
    let rows = fullest.cloned().unwrap_or_default().into();
    let still = of_field(naming, Field::Raster { x, y, rows }, &mut Preview::default())?;
    let span = times[times.len() - 1] - times[0];
    let closest = times.windows(2).map(|pair| pair[1] - pair[0]).fold(span, f64::min);
    let wanted = (span / (still.steps - 1) as f64).min(closest.max(span / MOST_STEPS));
    let interval = if dated { pacing::round_below(wanted).max(wanted / 3.0) } else { wanted };
    let steps: Vec<f64> = times.iter().map(|time| 1.0 + (time - times[0]) / interval).collect();
    let method: Method = "pool".parse()?;
    let scenario = still.with(|spec| {
        spec.steps = (steps[steps.len() - 1].round() as usize).min(limits::STEPS);
        spec.clock = pacing::clock(times[0], interval).filter(|_| dated);
        spec.method = method;
        spec.kernel.time_scale = Some(spec.steps as f64);
        spec.field = Some(Field::Frames { x, y, steps, frames: frames.into() });
    })?;
    let length = scenario.clock.as_ref().map(|clock| format!(" of {}", pacing::duration(clock.seconds_per_step)));
    let steps = counted(scenario.steps, "step");
    preview.notes.push(format!("The field changes over {steps}{}.", length.unwrap_or_default()));
    preview.reasons.push("The method is pool, which forgets at the field's pace.".into());
    fit(&scenario, preview)
}
