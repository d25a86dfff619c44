//! The records that an agent holds, and which of them go into its next message.

use super::{record::Record, summary::Summary};

/// A changed record is sent this many times, in case some are lost.
const SENDS: u8 = 3;
/// The most records that wait their turn, in messages' worth. This bounds the time for a step.
const QUEUE_MESSAGES: usize = 32;
/// One place in this many goes to old records before any goes to a repeat.
const OLD_SHARE: usize = 8;
/// An agent that has heard nobody for this many exchanges supposes that nobody has heard it either.
const SILENCE: u32 = 3;

#[derive(Clone, Copy, Debug)]
struct Entry {
    record: Record,
    /// How much its changes since it was last sent told this agent. That is a guess at their worth to others.
    worth: f32,
    /// The times sent since it changed.
    sends: u8,
    queued: bool,
    /// The exchanges at which it last changed and was last sent.
    changed_at: u32,
    sent_at: u32,
}

#[derive(Clone, Debug)]
pub struct Gossip {
    entries: Vec<Entry>,
    /// By author: its cells in rising order, each with its place in `entries`.
    index: Vec<Vec<[u32; 2]>>,
    /// Entries that have been sent fewer than [`SENDS`] times since they changed.
    queue: Vec<u32>,
    /// The next entry to send again. All come round in turn, which repairs any loss and informs newcomers.
    cursor: usize,
    /// The exchange in progress, from 1, and the last in which it heard a message.
    exchange: u32,
    heard_at: u32,
}

impl Gossip {
    pub fn new(authors: usize) -> Self {
        Self {
            entries: Vec::new(),
            index: vec![Vec::new(); authors],
            queue: Vec::new(),
            cursor: 0,
            exchange: 1,
            heard_at: 0,
        }
    }

    pub fn records(&self) -> impl Iterator<Item = &Record> {
        self.entries.iter().map(|entry| &entry.record)
    }

    #[inline]
    fn find(&self, record: &Record) -> Result<usize, usize> {
        let cells = &self.index[record.author as usize];
        cells.binary_search_by_key(&record.cell, |pair| pair[0]).map(|place| cells[place][1] as usize)
    }

    /// What it holds of the same author and cell.
    #[inline]
    pub fn held(&self, record: &Record) -> Option<&Summary> {
        self.find(record).ok().map(|entry| &self.entries[entry].record.summary)
    }

    /// Holds `record` in place of any earlier one, and queues it to be sent.
    pub fn put(&mut self, record: Record, worth: f64) {
        let place = self.find(&record).unwrap_or_else(|slot| {
            self.index[record.author as usize].insert(slot, [record.cell, self.entries.len() as u32]);
            self.entries.push(Entry { record, worth: 0.0, sends: 0, queued: false, changed_at: 0, sent_at: 0 });
            self.entries.len() - 1
        });
        let entry = &mut self.entries[place];
        entry.worth = worth as f32 + if entry.sends == 0 { entry.worth } else { 0.0 };
        (entry.record, entry.changed_at) = (record, self.exchange);
        self.enqueue(place);
    }

    fn enqueue(&mut self, place: usize) {
        self.entries[place].sends = 0;
        if !std::mem::replace(&mut self.entries[place].queued, true) {
            self.queue.push(place as u32);
        }
    }

    /// Notes that a message has arrived. After a silence, all that changed during it counts as unsent.
    pub fn hear(&mut self) {
        let since = std::mem::replace(&mut self.heard_at, self.exchange);
        if self.exchange > since + SILENCE {
            for place in 0..self.entries.len() {
                if self.entries[place].changed_at >= since {
                    self.enqueue(place);
                }
            }
        }
    }

    /// Chooses at most `room` records: those not yet sent, then a few old ones, then repeats, then more old ones.
    /// Within the queue, those worth most go first.
    pub fn choose(&mut self, room: usize, mut send: impl FnMut(&Record)) {
        let entries = &mut self.entries;
        let order = |place: &u32| {
            let entry = &entries[*place as usize];
            (entry.sends, std::cmp::Reverse(entry.worth.to_bits()), *place)
        };
        let most = QUEUE_MESSAGES * room;
        for (within, keep) in [(self.queue.len(), most), (self.queue.len().min(most), room)] {
            if within > keep {
                self.queue[..within].select_nth_unstable_by_key(keep, order);
            }
        }
        let front = self.queue.len().min(room);
        self.queue[..front].sort_unstable_by_key(order);
        let unsent = self.queue[..front].partition_point(|&place| entries[place as usize].sends == 0);
        let old = entries.len() - self.queue.len().min(most);
        // While news overflows the message, one place is still kept, so that no record waits for ever.
        let kept = (room / OLD_SHARE).min(old).min((room - unsent).max(usize::from(self.queue.len() > 2 * room)));
        let mut count = 0;
        for (rank, &place) in self.queue.iter().enumerate() {
            let entry = &mut entries[place as usize];
            if rank < room - kept {
                send(&entry.record);
                (entry.sends, entry.sent_at, count) = (entry.sends + 1, self.exchange, count + 1);
            }
            entry.queued = rank < most && entry.sends < SENDS;
        }
        self.queue.retain(|&place| entries[place as usize].queued);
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
        self.exchange += 1;
    }
}
