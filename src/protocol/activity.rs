//! The guided activity, which takes ten minutes. docs/classroom.md has the lecturer's notes for each stage.

pub struct Stage {
    pub title: &'static str,
    /// What the projector says.
    pub prompt: &'static str,
    /// What the phones say.
    pub task: &'static str,
    /// The time to allow.
    pub seconds: u32,
    /// The title of the landscape that it uses.
    pub landscape: &'static str,
    pub talking: bool,
    pub wall: bool,
    /// Whether the reveal names those nearest to the peak.
    pub seeks_peak: bool,
    /// Whether the clock stops and the field shows.
    pub reveals: bool,
}

impl Stage {
    /// Whether entering it leaves the landscape with this title. Robots that have talked cannot be said to map alone.
    pub fn leaves_landscape(&self, title: &str) -> bool {
        self.landscape != title || !self.talking
    }
}

const ALONE: Stage = Stage {
    title: "Map alone",
    prompt: "Nobody can see the landscape, and a robot knows only where it has been. Who has the best map?",
    task: "Drive about and clear your fog. Where do you think the hills are?",
    seconds: 60,
    landscape: "Alone, then talking",
    talking: false,
    wall: false,
    seeks_peak: false,
    reveals: false,
};

const CUT: Stage = Stage {
    title: "Cut the room in two",
    prompt: "A new landscape, and a wall that stops robots and radio. What can each half learn, however long it talks?",
    task: "A wall splits the room. Can you learn anything about the other side?",
    seconds: 120,
    landscape: "Cut in two",
    talking: true,
    wall: true,
    ..ALONE
};

const PEAK: Stage = Stage {
    title: "Find the peak together",
    prompt: "A new landscape. Spread out to search it, then park on its highest point. Is it wise to follow the crowd?",
    task: "Find the highest point, and park on it.",
    seconds: 150,
    landscape: "Find the peak",
    talking: true,
    seeks_peak: true,
    ..ALONE
};

pub const STAGES: [Stage; 6] = [
    ALONE,
    Stage {
        title: "Switch talking on",
        prompt: "Each robot talks to four neighbours at most, and there is no central computer. Watch every map fill in.",
        task: "Stop driving and watch. Your map fills in where you have never been.",
        seconds: 120,
        talking: true,
        ..ALONE
    },
    CUT,
    Stage {
        title: "Take the wall down",
        prompt: "A few links across the middle are enough. What one half knows spreads through the other, hop by hop.",
        task: "The wall is down. Watch the other half arrive.",
        seconds: 60,
        wall: false,
        ..CUT
    },
    PEAK,
    Stage {
        title: "See who was right",
        prompt: "This is the landscape that nobody could see. Compare it with the maps that you made together.",
        task: "Compare your map with the true field.",
        seconds: 90,
        reveals: true,
        ..PEAK
    },
];
