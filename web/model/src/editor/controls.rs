//! The groups of controls that a teacher can leave out of a link or an embed.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Control {
    Menus,
    Settings,
    Editing,
    Maps,
    Talking,
    Curve,
    Play,
    Time,
    SignalVariance,
    SharedPoints,
}

/// Each control, its key in a link, and its name.
pub const CONTROLS: [(Control, &str, &str); 10] = [
    (Control::Play, "play", "Play and Step"),
    (Control::Time, "time", "Time slider"),
    (Control::Talking, "talking", "Talking switch"),
    (Control::Maps, "maps", "Choice of maps"),
    (Control::SignalVariance, "signal", "Signal variance slider"),
    (Control::SharedPoints, "shared", "Shared points slider"),
    (Control::Editing, "editing", "Drawing and linking"),
    (Control::Curve, "curve", "Error curve"),
    (Control::Settings, "settings", "Settings and workbench"),
    (Control::Menus, "menus", "Scenes, files and lessons"),
];

/// The controls that are left out.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Hidden(u16);

impl Hidden {
    pub fn shows(self, control: Control) -> bool {
        self.0 & 1 << control as u16 == 0
    }

    pub fn with(self, control: Control, shown: bool) -> Self {
        Self(self.0 & !(1 << control as u16) | u16::from(!shown) << control as u16)
    }

    /// Reads the value of `hide` in a link. A key that names no control hides nothing.
    pub fn from_keys(keys: &str) -> Self {
        let named = CONTROLS.iter().filter(|(_, key, _)| keys.split(',').any(|given| given == *key));
        named.fold(Self::default(), |hidden, (control, ..)| hidden.with(*control, false))
    }

    pub fn keys(self) -> String {
        let hidden = CONTROLS.iter().filter(|(control, ..)| !self.shows(*control));
        hidden.map(|(_, key, _)| *key).collect::<Vec<_>>().join(",")
    }
}
