//! What the page, the class server and this repository's other programs need beyond the documented API. It may change
//! in any release.
//!
//! Each name is listed on its own, so that the compiler can still tell what in the library is unused.

#[cfg(any(feature = "cli", feature = "page"))]
pub mod challenge {
    pub use crate::challenge::{
        Achieved, Answer, Challenge, FILE_BYTES, Judge, Mark, Measure, Part, Rules, SHIPPED, Shipped, Submission,
        Terms, Verdict, is_challenge,
    };
    #[cfg(feature = "page")]
    pub use crate::challenge::{Entry, Marksheet, Standing};
}

pub mod chart {
    pub use crate::chart::{Chart, Series, Table, Tone};
}

#[cfg(feature = "cli")]
pub mod cli {
    pub use crate::cli::{main, run};
}

pub mod error {
    pub use crate::error::Result;
}

#[cfg(feature = "formats")]
pub mod files {
    pub use crate::files::{READ_BYTES, is_geojson, is_lesson, is_scenario, open_scenario, open_text};
    pub mod export {
        pub use crate::files::export::{
            Links, chart, comparison_curves, comparisons, curves, geotiff, maps, projection_of, rows, samples, table,
        };
    }
    pub mod import {
        pub use crate::files::import::{
            Angles, Change, Choices, Dot, Menu, MenuKind, Preview, Question, Role, Selection, Source, Standing,
        };
    }
    pub mod recording {
        pub use crate::files::recording::{Recording, is_recording};
    }
}

pub mod gp {
    pub use crate::gp::{Model, Prior, Sample};
}

pub mod methods {
    pub use crate::methods::REGISTRY;
    pub mod explain {
        pub use crate::methods::explain::{Line, Row};
    }
    pub mod lidgpr {
        pub use crate::methods::lidgpr::{Gain, lidgpr};
        pub mod algorithms {
            pub use crate::methods::lidgpr::algorithms::{consensus, local_estimate};
        }
        pub mod constants {
            pub use crate::methods::lidgpr::constants::{condition_threshold, printed_gain};
        }
    }
    pub mod options {
        pub use crate::methods::options::OptionKind;
    }
    pub mod relay {
        pub use crate::methods::relay::relay;
    }
    pub mod shared {
        pub use crate::methods::shared::{Shared, covering_radius};
    }
}

pub mod network {
    pub use crate::network::Network;
    pub mod assumptions {
        pub use crate::network::assumptions::Report;
    }
    pub mod graph {
        pub use crate::network::graph::Graph;
    }
    pub mod radio {
        pub use crate::network::radio::{Event, Radio};
    }
    pub mod weights {
        pub use crate::network::weights::{Rule, Weights};
    }
}

#[cfg(any(feature = "cli", feature = "page"))]
pub mod plot {
    pub mod axes {
        pub use crate::plot::axes::*;
    }
    pub mod colours {
        pub use crate::plot::colours::{BLACK, Colour, SHAPES, Theme, WHITE, agent_colour, agent_shape, css, hex};
    }
    pub mod comparison {
        pub use crate::plot::comparison::{draw, svg};
    }
    pub mod labels {
        pub use crate::plot::labels::{Rectangle, around, overlap};
    }
    #[cfg(feature = "page")]
    pub mod raster {
        pub use crate::plot::raster::{Fog, Raster, absolute_errors, to_bytes};
    }
    #[cfg(feature = "page")]
    pub mod scale {
        pub use crate::plot::scale::{Ramp, Scale, pixel};
    }
    pub mod text {
        pub use crate::plot::text::{FONT, TEXT_SIZE, text_width};
    }
}

#[cfg(any(feature = "cli", feature = "page"))]
pub mod protocol {
    pub mod activity {
        pub use crate::protocol::activity::STAGES;
    }
    pub mod arena {
        pub use crate::protocol::arena::{
            COLOUR_REACH, DOMAIN, GRID_SIDE, LENGTH_SCALE, NOISE_VARIANCE, Position, SIDE, STRIDE, WALL_X, grid,
            on_one_side,
        };
    }
    pub mod hello {
        pub use crate::protocol::hello::{CODE_LENGTH, CODE_LETTERS, Hello, Request, tidy_code};
    }
    pub mod learner {
        pub use crate::protocol::learner::Learner;
    }
    pub mod lecturer {
        pub use crate::protocol::lecturer::{
            ClassView, Command, LandscapeSummary, Opened, Progress, Robot, Score, ToProjector,
        };
    }
    pub mod limits {
        pub use crate::protocol::limits::{
            ALL_GUESSES, CHOICE_LENGTH, CHOICES, CLIENT_QUEUE, CONNECTIONS, FRAME_BURST, FRAME_BYTES, FRAME_RATE,
            GUESSES, HEARTBEAT, HELLO_TIME, IDLE_ROOM, LANDSCAPES, MESSAGE_BYTES, NAME_LENGTH, NEIGHBOURS, POLLS,
            PROJECTORS, QUESTION_LENGTH, RANGE, RESTARTS, ROBOTS, ROOM_QUEUE, ROOMS, SIGNAL_VARIANCE, SILENCE,
            SIMULATED, TITLE_LENGTH, UNANSWERED_STEPS,
        };
    }
    pub mod poll {
        pub use crate::protocol::poll::{
            Ballot, Phase, PhoneSlide, Place, Question, Slide, Source, Tally, Vote, letter,
        };
    }
    pub mod phone {
        pub use crate::protocol::phone::{FromPhone, OTHER_TAB, PhoneView, Report, ToPhone};
    }
    pub mod saved {
        pub use crate::protocol::saved::{connection, method_at};
    }
    pub mod settings {
        pub use crate::protocol::settings::{message_bytes, offered_methods};
    }
    pub mod thumbnail {
        pub use crate::protocol::thumbnail::{Levels, Thumbnail};
    }
    pub mod wire {
        pub use crate::protocol::wire::{Bytes, Frame, decode, encode};
    }
}

pub mod scenario {
    pub use crate::scenario::{Labels, ScenarioSpec, Tuning};
    pub mod json {
        pub use crate::scenario::json::{laid_out, make_whole, parse, read_part, read_plain};
    }
    pub mod limits {
        pub use crate::scenario::limits::{EVENTS, FILE_BYTES, GRID_SIDE, PHASES, SHAPE_POINTS, STEPS, run_bytes};
    }
    pub mod link {
        pub use crate::scenario::link::{from_text, pack, to_text, unpack};
    }
    pub mod presets {
        pub use crate::scenario::presets::{PRESETS, scenes};
    }
}

pub mod simulation {
    pub mod baselines {
        pub use crate::simulation::baselines::{central_full, central_npae};
    }
    pub mod context {
        pub use crate::simulation::context::{RunContext, own_samples};
    }
    pub mod drift {
        pub use crate::simulation::drift::Gap;
    }
    pub mod metrics {
        pub use crate::simulation::metrics::{AgentScore, AgentScorer, Calibration, Score, Z_95, is_spot_checked};
    }
    pub mod playback {
        pub use crate::simulation::playback::Playback;
    }
    pub mod record {
        pub use crate::simulation::record::{Curves, HasTime};
    }
    pub mod timeline {
        pub use crate::simulation::timeline::Timeline;
    }
    pub mod validation {
        pub use crate::simulation::validation::Outcome;
    }
}

pub mod study {
    pub use crate::study::{
        Axis, Change, Clock, Cost, FieldSource, Job, NEIGHBOURS, Offer, Panel, Report, Runner, Sampling, Steering,
        Variable, explores, local_name,
    };
    #[cfg(feature = "page")]
    pub mod compared_methods {
        pub use crate::study::compared_methods::{ComparedMethods, MOST_SHOWN};
    }
    pub mod comparison {
        pub use crate::study::comparison::{ComparisonPlan, legend};
    }
    pub mod comparison_result {
        pub use crate::study::comparison_result::{Comparison, LEAST_COVERAGE, MethodResult};
    }
    #[cfg(feature = "page")]
    pub mod findings {
        pub use crate::study::findings::{Finding, Findings, Request, SETTINGS_CHANGED};
    }
    #[cfg(feature = "page")]
    pub mod live_comparison {
        pub use crate::study::live_comparison::{ComparedStep, LiveComparison};
    }
    #[cfg(feature = "page")]
    pub mod method_run {
        pub use crate::study::method_run::timeline_beside;
    }
    pub mod validation {
        pub use crate::study::validation::is_logged;
    }
}

pub mod words {
    pub use crate::words::{grouped, listed, megabytes, rounded, rounded_up, shortened, significant};
}

pub mod world {
    pub use crate::world::{Point, between, distance};
    pub mod fault {
        pub use crate::world::fault::{Fault, FaultKind};
    }
    pub mod field {
        pub use crate::world::field::{Field, Ingredients, OwnPrior};
    }
    pub mod grid {
        pub use crate::world::grid::{Domain, Grid};
    }
    pub mod path {
        pub use crate::world::path::{End, Path};
    }
    pub mod random {
        pub use crate::world::random::{Purpose, Stream};
    }
    pub mod truth {
        pub use crate::world::truth::Truth;
    }
}
