//! The records that an agent holds, and which of them go into its next message.

use super::{record::Record, summary::Summary};
use std::cmp::Reverse;

/// A changed record is sent this many times, in case some are lost. Each repeat is worth this share of the one before.
const SENDS: u8 = 3;
const REPEAT: f32 = 0.15;
/// Even news that told this agent nothing is worth a little. So is news that all its neighbours hold, as some agent may
/// be listening that it cannot hear.
const LEAST_WORTH: f32 = 0.01;
const UNHEARD_LISTENERS: f32 = 0.1;
/// The most records that wait their turn, in messages' worth. This bounds the time for a step.
const QUEUE_MESSAGES: usize = 16;
/// An agent counts as a neighbour for up to twice this many exchanges after it was heard. An agent that has heard nobody
/// for this long supposes that nobody has heard it either.
const MEMORY: u32 = 4;

/// A set of agents, as a bit for each modulo 64. A mix-up only sends a record sooner or later than it deserves.
type Agents = u64;

#[derive(Clone, Copy, Debug)]
struct Entry {
    record: Record,
    /// How much its changes since it was last sent told this agent. That is a guess at their worth to others.
    worth: f32,
    /// The neighbours that have been heard to hold it, and the times that it has been sent, since it changed.
    holders: Agents,
    sends: u8,
    queued: bool,
    /// The exchanges at which it last changed and was last sent.
    changed_at: u32,
    sent_at: u32,
}

impl Entry {
    /// Its worth, times a guess at the share of the neighbours that lack it.
    fn priority(&self, neighbours: Agents) -> f32 {
        let [lacking, all] =
            [neighbours & !self.holders, neighbours].map(|set| set.count_ones() as f32 + UNHEARD_LISTENERS);
        (0..self.sends).fold((self.worth + LEAST_WORTH) * lacking / all, |priority, _| priority * REPEAT)
    }
}

#[derive(Clone, Debug)]
pub struct Gossip {
    entries: Vec<Entry>,
    /// By author: its cells in rising order, each with its place in `entries`.
    index: Vec<Vec<[u32; 2]>>,
    /// Entries that have been sent fewer than [`SENDS`] times since they changed, each with the bits of its priority.
    queue: Vec<(Reverse<u32>, u32)>,
    /// The next entry to send again. All come round in turn, which repairs any loss and informs newcomers.
    cursor: usize,
    /// The exchange in progress, from 1, and the last in which it heard a message.
    exchange: u32,
    heard_at: u32,
    /// Those heard in this stretch of [`MEMORY`] exchanges, and in the one before.
    neighbours: [Agents; 2],
}

impl Gossip {
    pub fn new(authors: usize) -> Self {
        let (entries, queue, cursor, heard_at, neighbours) = Default::default();
        Self { entries, index: vec![Vec::new(); authors], queue, cursor, exchange: 1, heard_at, neighbours }
    }

    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.entries.iter().map(|entry| &entry.record)
    }

    #[inline]
    fn find(&self, record: &Record) -> Result<usize, usize> {
        let cells = &self.index[record.author as usize];
        cells.binary_search_by_key(&record.cell, |pair| pair[0]).map(|place| cells[place][1] as usize)
    }

    pub fn is_news(&self, record: &Record) -> bool {
        !self.find(record).is_ok_and(|place| self.entries[place].record.summary.step >= record.summary.step)
    }

    /// Notes that a message has come from `sender`. After a silence, all that changed during it counts as unsent.
    pub fn hear(&mut self, sender: u32) {
        self.neighbours[0] |= 1 << (sender % 64);
        let since = std::mem::replace(&mut self.heard_at, self.exchange);
        if self.exchange > since + MEMORY {
            for place in 0..self.entries.len() {
                if self.entries[place].changed_at >= since {
                    self.enqueue(place);
                }
            }
        }
    }

    /// Takes a record from `sender` if it is newer than the one held. `learn` is then given that one, if there is one,
    /// and returns what the news is worth.
    #[inline]
    pub fn offer(&mut self, record: Record, sender: u32, learn: impl FnOnce(Option<&Summary>) -> f64) {
        let found = self.find(&record);
        let held = found.ok().map(|place| &mut self.entries[place]);
        let holder = 1 << (sender % 64);
        let worth = match held {
            Some(held) if held.record.summary.step >= record.summary.step => {
                return held.holders |= if held.record.summary.step == record.summary.step { holder } else { 0 };
            }
            held => learn(held.map(|held| &held.record.summary)) as f32,
        };
        let place = found.unwrap_or_else(|slot| {
            self.index[record.author as usize].insert(slot, [record.cell, self.entries.len() as u32]);
            self.entries.push(Entry {
                record,
                worth: 0.0,
                holders: 0,
                sends: 0,
                queued: false,
                changed_at: 0,
                sent_at: 0,
            });
            self.entries.len() - 1
        });
        let entry = &mut self.entries[place];
        entry.worth = worth + if entry.sends == 0 { entry.worth } else { 0.0 };
        entry.record = record;
        entry.holders = holder;
        entry.changed_at = self.exchange;
        self.enqueue(place);
    }

    fn enqueue(&mut self, place: usize) {
        self.entries[place].sends = 0;
        if !std::mem::replace(&mut self.entries[place].queued, true) {
            self.queue.push((Reverse(0), place as u32));
        }
    }

    /// Chooses at most `room` records: the queued ones of highest priority, and then old ones in turn.
    pub fn choose(&mut self, room: usize, mut send: impl FnMut(&Record)) {
        let entries = &mut self.entries;
        let neighbours = self.neighbours[0] | self.neighbours[1];
        for (priority, place) in &mut self.queue {
            // Priorities are never negative, so their bits have the same order.
            *priority = Reverse(entries[*place as usize].priority(neighbours).to_bits());
        }
        self.queue.sort_unstable();
        // However much news there is, an old record goes now and then, so that none waits for ever.
        let kept = usize::from(
            entries.len() > self.queue.len().min(QUEUE_MESSAGES * room) && self.exchange.is_multiple_of(MEMORY),
        );
        let mut count = 0;
        for (rank, &(_, place)) in self.queue.iter().enumerate() {
            let entry = &mut entries[place as usize];
            if rank < room - kept {
                send(&entry.record);
                entry.sends += 1;
                entry.sent_at = self.exchange;
                count += 1;
            }
            entry.queued = rank < QUEUE_MESSAGES * room && entry.sends < SENDS;
        }
        self.queue.retain(|&(_, place)| entries[place as usize].queued);
        for _ in 0..entries.len() {
            if count == room {
                break;
            }
            let entry = &entries[self.cursor];
            if !entry.queued && entry.sent_at != self.exchange {
                send(&entry.record);
                count += 1;
            }
            self.cursor = (self.cursor + 1) % entries.len();
        }
        if self.exchange.is_multiple_of(MEMORY) {
            self.neighbours = [0, self.neighbours[0]];
        }
        self.exchange += 1;
    }
}
