//! GPX 1.0 and 1.1. Each track is an agent, and each element within a point is a column.

use super::opening::{Content, Opening, unreadable};
use crate::{
    error::Result,
    files::import::{
        choices::MenuKind,
        report::refusal,
        table::{Declared, builder::Builder},
    },
};
use quick_xml::{
    Reader, XmlVersion,
    escape::resolve_xml_entity,
    events::{BytesStart, Event},
};

/// The name of each layer, of its points and of the element that groups them.
const LAYERS: [[&str; 3]; 3] = [["tracks", "trkpt", "trk"], ["routes", "rtept", "rte"], ["waypoints", "wpt", ""]];
const DEPTH: usize = 100;

pub fn read(text: &str, opening: &mut Opening) -> Result<Content> {
    let has = |point: &str| ["<", ":"].iter().any(|mark| text.contains(&format!("{mark}{point}")));
    let layers: Vec<[&str; 3]> = LAYERS.into_iter().filter(|layer| has(layer[1])).collect();
    if layers.is_empty() {
        return refusal("The GPX file has no tracks, routes or waypoints.");
    }
    let names: Vec<String> = layers.iter().map(|layer| layer[0].into()).collect();
    let [_, point, group] = layers[opening.choose(MenuKind::Layer, &names, 0)?];
    let mut points = Points { point, group, stem: &opening.stem, ..Points::default() };
    for name in ["longitude", "latitude"].into_iter().chain((!group.is_empty()).then_some("track")) {
        points.table.column(name);
    }
    let mut reader = Reader::from_str(text.trim_start());
    reader.config_mut().expand_empty_elements = true;
    let mut content = String::new();
    loop {
        match reader.read_event().map_err(unreadable("GPX file"))? {
            Event::Start(tag) => {
                points.start(&tag)?;
                content.clear();
            }
            Event::End(_) => points.end(std::mem::take(&mut content).trim())?,
            Event::Text(text) => content.push_str(&text),
            Event::CData(text) => content.push_str(&text),
            Event::GeneralRef(entity) => match entity.resolve_char_ref() {
                Ok(Some(letter)) => content.push(letter),
                _ => content.push_str(resolve_xml_entity(&entity).unwrap_or_default()),
            },
            Event::Eof => break,
            _ => {}
        }
    }
    if !points.open.is_empty() {
        opening.warnings.push("The GPX file is cut short. The points before the cut are read.".into());
    }
    if points.table.len() == 0 {
        return refusal("The GPX file has no complete points.");
    }
    let mut table = points.table.finish();
    let agent = (!group.is_empty()).then_some(2);
    table.declared = Declared { position: Some([0, 1]), agent, ..Declared::default() };
    Ok(table.into())
}

#[derive(Default)]
struct Points<'a> {
    point: &'a str,
    group: &'a str,
    stem: &'a str,
    table: Builder,
    /// The elements that have started and not ended, outermost first.
    open: Vec<String>,
    /// The name of each track so far.
    tracks: Vec<String>,
}

impl Points<'_> {
    fn start(&mut self, tag: &BytesStart) -> Result<()> {
        let name = tag.local_name().into_inner();
        if name == self.group {
            let number = self.tracks.len() + 1;
            self.tracks.push(if number == 1 && !self.stem.is_empty() {
                self.stem.into()
            } else {
                format!("{} {number}", self.stem).trim().into()
            });
        } else if name == self.point {
            for (column, key) in ["lon", "lat"].into_iter().enumerate() {
                let given = tag.try_get_attribute(key).map_err(unreadable("GPX file"))?;
                let value = given.as_ref().and_then(|given| given.normalized_value(XmlVersion::Implicit1_0).ok());
                self.table.set(column, &value.unwrap_or_default());
            }
        }
        self.open.push(name.into());
        if self.open.len() > DEPTH { refusal("The GPX file's elements nest too deeply.") } else { Ok(()) }
    }

    fn end(&mut self, content: &str) -> Result<()> {
        let name = self.open.pop().unwrap_or_default();
        if name == self.point {
            if let Some(track) = self.tracks.last() {
                self.table.set(2, track);
            }
            return self.table.end_row(self.table.len() + 1);
        }
        if content.is_empty() {
            return Ok(());
        }
        if self.open.iter().any(|outer| outer == self.point) {
            let column = self.table.column(&name);
            // An extension must not overwrite the position.
            if column > 1 {
                self.table.set(column, content);
            }
        } else if name == "name"
            && self.open.last().is_some_and(|outer| outer == self.group)
            && let Some((own, earlier)) = self.tracks.split_last_mut()
        {
            // Devices give every track the same name.
            let repeats = earlier.iter().rev().take(300).any(|other| other == content);
            *own = if repeats { format!("{content} ({})", earlier.len() + 1) } else { content.into() };
        }
        Ok(())
    }
}
