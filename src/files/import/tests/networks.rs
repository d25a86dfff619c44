//! Logs of a field that changes, and of stations that stand still.

use super::*;
use crate::{
    simulation::validation::{Outcome, Validation},
    world::{
        Point, distance,
        random::{Purpose, Stream},
    },
};

/// A sum of waves with a length scale near 25 and a variance of 25, whose amplitudes forget over `tau` days.
struct Weather {
    waves: Vec<[f64; 4]>,
    decay: f64,
    random: Stream,
}

impl Weather {
    fn new(tau: f64) -> Self {
        let mut random = Stream::new(7, Purpose::Field, [0, 0]);
        let wave = |_| [random.normal(), random.normal() / 25.0, random.normal() / 25.0, 6.3 * random.uniform()];
        Self { waves: (0..200).map(wave).collect(), decay: (-1.0 / tau).exp(), random }
    }

    fn pass_a_day(&mut self) {
        let fresh = (1.0 - self.decay * self.decay).sqrt();
        self.waves.iter_mut().for_each(|wave| wave[0] = self.decay * wave[0] + fresh * self.random.normal());
    }

    /// With a noise variance of 1.
    fn read(&mut self, [x, y]: Point) -> f64 {
        40.0 + self.waves.iter().map(|[a, u, v, phase]| 0.5 * a * (u * x + v * y + phase).sin()).sum::<f64>()
            + self.random.normal()
    }
}

/// 24 stations through March, of which none reports from the 11th to the 14th.
fn network(tau: f64) -> Imported {
    let mut weather = Weather::new(tau);
    let mut file = String::from("station,date,x,y,ozone\n");
    let stations: Vec<Point> = (0..24).map(|_| [0; 2].map(|_| 80.0 * weather.random.uniform())).collect();
    for day in 1..=31 {
        weather.pass_a_day();
        for (station, &[x, y]) in stations.iter().enumerate().filter(|_| !(11..=14).contains(&day)) {
            file += &format!("{station},2024-03-{day:02},{x},{y},{}\n", weather.read([x, y]));
        }
    }
    import(file)
}

#[test]
fn a_changing_network_gets_its_time_scale_its_dates_and_its_gaps() {
    let Imported { scenario, notes } = network(3.0);
    assert!((2.0..9.0).contains(&scenario.kernel.time_scale.unwrap()), "{notes:?}");
    assert!((0.5..1.5).contains(&scenario.agents[0].noise_variance), "{notes:?}");
    assert_eq!((scenario.steps, scenario.clock.as_ref().unwrap().label(15)), (31, "2024-03-15".into()));
    assert_eq!(logs(&scenario)[5].iter().position(Option::is_none), Some(10));
    assert_eq!(fit(&scenario).unwrap().scenario, scenario);

    let validation = Validation::new(&scenario, 5).unwrap();
    let outcome = Outcome::of(&(0..5).map(|fold| validation.fold(fold).unwrap()).collect::<Vec<_>>());
    assert!(outcome.rmse < 0.6 * outcome.rmse_of_step_mean && (0.9..0.99).contains(&outcome.coverage), "{outcome:?}");
}

#[test]
fn stations_hear_their_neighbours_and_a_static_field_stays_static() {
    let scenario = network(f64::INFINITY).scenario;
    assert_eq!((scenario.kernel.time_scale, scenario.steps, &scenario.clock), (None, 27, &None));
    let places: Vec<Point> = logs(&scenario).iter().map(|log| log[0].map(|[x, y, _]| [x, y]).unwrap()).collect();
    let graph = scenario.network.graphs(24).remove(0);
    assert!(graph.is_strongly_connected() && graph.edges().count() < 6 * 24);
    for (station, &at) in places.iter().enumerate() {
        let others = (0..24).filter(|&other| other != station);
        let nearest = others.min_by(|&a, &b| distance(at, places[a]).total_cmp(&distance(at, places[b]))).unwrap();
        assert!(graph.hears(station, nearest));
    }
}

/// Six stations with lasting differences, a row for each of the `dates`, and a swing that they all share.
fn seasons(header: &str, dates: &[String], slope: f64) -> Imported {
    let mut random = Stream::new(5, Purpose::Field, [0, 0]);
    let mut file = format!("{header}\n");
    let places: Vec<Point> = (0..6).map(|_| [0; 2].map(|_| 100.0 * random.uniform())).collect();
    for (turn, date) in dates.iter().enumerate() {
        for (name, [x, y]) in ["Aach", "Berg", "Celle", "Dorf", "Eck", "Furt"].iter().zip(&places) {
            let value = slope * (x + y) + 20.0 * (turn as f64 * std::f64::consts::TAU / 12.0).sin() + random.normal();
            file += &format!("{name},{date},{x},{y},{:.0},{value}\n", 300.0 + x * y);
        }
    }
    import(file)
}

#[test]
fn monthly_and_yearly_readings_keep_their_months_and_years() {
    let ends = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let cases: [(&dyn Fn(usize) -> String, usize); 5] = [
        (&|k| format!("2023-{:02}-01", k + 1), 7),
        (&|k| format!("2023-{:02}-{}", k + 1, ends[k]), 7),
        (&|k| format!("{}-{:02}-15", 2020 + k / 4, k % 4 * 3 + 2), 7),
        (&|k| format!("{}-01-01", 1999 + k), 4),
        (&|k| (chrono::NaiveDate::default() + chrono::Days::new(30 * k as u64)).to_string(), 10),
    ];
    for (date, shown) in cases {
        let dates: Vec<String> = (0..12).map(date).collect();
        let scenario = seasons("station,date,x,y,elevation,rain", &dates, 0.3).scenario;
        assert_eq!(scenario.steps, 12);
        for (step, date) in (1..).zip(&dates) {
            assert_eq!(scenario.clock.as_ref().unwrap().label(step), date[..shown]);
        }
    }
}

#[test]
fn stations_and_their_readings_are_found_whatever_their_columns_are_called() {
    let dates: Vec<String> = (1..=12).map(|day| format!("2024-03-{day:02}")).collect();
    let headers = ["location,date,x,y,elevation,TMAX", "Ort,Datum,x,y,Höhe,Regen", "site,date,x,y,z,pm25"];
    for (header, slope) in headers.into_iter().zip([0.1, 0.3, 1.5]) {
        let Imported { scenario, notes } = seasons(header, &dates, slope);
        assert_eq!((scenario.agents.len(), scenario.steps), (6, 12), "{notes:?}");
        assert_eq!(Some(&*scenario.labels.value), header.rsplit(',').next(), "{notes:?}");
        // The swing is a change of the field, and not noise.
        assert!(scenario.kernel.time_scale.is_some() && scenario.agents[0].noise_variance < 10.0, "{notes:?}");
    }
}

#[test]
fn a_rough_static_field_under_one_track_is_not_taken_to_change() {
    let mut random = Stream::new(3, Purpose::Field, [0, 0]);
    let mut height = 0.0;
    let rows = (0..400).map(|step| {
        height = 0.97 * height + random.normal();
        format!("{step},{step},{},{height}\n", step / 40)
    });
    assert_eq!(import(format!("time,x,y,value\n{}", rows.collect::<String>())).scenario.kernel.time_scale, None);
}

#[test]
fn floats_that_surface_out_of_step_get_a_step_a_day() {
    let mut weather = Weather::new(15.0);
    let mut file = String::from("float,time,x,y,temp\n");
    for day in 0..300 {
        weather.pass_a_day();
        let at = [f64::from(day % 10 * 8) + f64::from(day) / 30.0, f64::from(day * 3 % 10 * 8)];
        let seconds = 1_704_067_200 + 86_400 * day + 7_000 * (day % 10) + 900;
        file += &format!("{},{seconds},{},{},{}\n", day % 10, at[0], at[1], weather.read(at));
    }
    let scenario = import(file).scenario;
    assert_eq!((scenario.steps, scenario.clock.as_ref().unwrap().label(32)), (300, "2024-02-01".into()));
    assert!(logs(&scenario)[3][13].is_some() && scenario.kernel.time_scale.is_some());
}
