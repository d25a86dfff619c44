//! Text to rows of cells. CSV libraries know neither runs of spaces nor comments that hold the header.

use crate::files::{
    export::GUARDED,
    import::cell::number::{EXCEL_ERRORS, is_number},
};

/// Stands for any run of spaces and tabs.
pub const SPACES: u8 = b' ';
pub const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', SPACES];
/// A quote that stays open for longer is a stray character.
const LONGEST_QUOTE: usize = 10_000;
/// Later comments cannot be the header, and are not kept.
const KEPT_COMMENTS: usize = 2_000;

/// A row that is not blank. A comment has no cells.
#[derive(Clone, Copy)]
pub struct Row {
    /// Its line in the file, from 1.
    pub line: u32,
    /// Where it starts and ends in the text.
    pub span: [u32; 2],
    first: u32,
    count: u32,
}

impl Row {
    pub fn len(&self) -> usize {
        self.count as usize
    }
}

/// All cells lie end to end in one string, which takes four bytes a cell beyond the text.
pub struct Cells {
    text: String,
    bounds: Vec<u32>,
    pub rows: Vec<Row>,
    /// How many comments are not among the rows, and the line of the first.
    pub later_comments: (usize, u32),
}

impl Default for Cells {
    fn default() -> Self {
        Self { text: String::new(), bounds: vec![0], rows: Vec::new(), later_comments: (0, 0) }
    }
}

impl Cells {
    /// Stops once it has more rows or more cells than `most`.
    pub fn split(text: &str, separator: u8, most: [usize; 2]) -> Self {
        Self::split_with(text, separator, most, false)
    }

    /// With `hash_names`, a line such as `#1,0,0` is a row and not a comment.
    pub fn split_with(text: &str, separator: u8, most: [usize; 2], hash_names: bool) -> Self {
        let mut cells = Self::default();
        let mut cursor = Cursor { rest: text, line: 1, separator };
        while !cursor.rest.is_empty() && cells.rows.len() <= most[0] && cells.count() <= most[1] {
            let line = cursor.line;
            let start = text.len() - cursor.rest.len();
            let first = cells.count();
            let written = cells.text.len();
            cursor.skip_spaces();
            let comment = is_comment(cursor.rest) && !(hash_names && could_be_name(cursor.rest));
            while !comment && cells.count() <= most[1] {
                let more = cursor.cell(&mut cells.text);
                cells.bounds.push(cells.text.len() as u32);
                if !more {
                    break;
                }
            }
            cursor.take_until(is_line_end);
            let span = [start as u32, (text.len() - cursor.rest.len()) as u32];
            if cells.text.len() > written || (comment && cells.rows.len() < KEPT_COMMENTS) {
                cells.rows.push(Row { line, span, first: first as u32, count: (cells.count() - first) as u32 });
            } else if cells.count() <= most[1] {
                cells.bounds.truncate(first + 1);
                let (count, earliest) = cells.later_comments;
                cells.later_comments = (count + usize::from(comment), if count == 0 { line } else { earliest });
            }
            cursor.next_line();
        }
        cells
    }

    pub fn push_row<'a>(&mut self, line: u32, cells: impl Iterator<Item = &'a str>) {
        let first = self.count();
        for cell in cells {
            self.text.push_str(cell);
            self.bounds.push(self.text.len() as u32);
        }
        self.rows.push(Row { line, span: [0; 2], first: first as u32, count: (self.count() - first) as u32 });
    }

    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn count(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Empty past the end of the row.
    pub fn cell(&self, row: &Row, column: usize) -> &str {
        if column >= row.len() {
            return "";
        }
        let index = row.first as usize + column;
        &self.text[self.bounds[index] as usize..self.bounds[index + 1] as usize]
    }

    pub fn of(&self, row: &Row) -> impl Iterator<Item = &str> {
        (0..row.len()).map(move |column| self.cell(row, column))
    }
}

/// Excel's missing values start with `#` too.
fn is_comment(text: &str) -> bool {
    (text.starts_with('#') && !EXCEL_ERRORS.iter().any(|error| text.starts_with(error))) || text.starts_with("//")
}

pub fn could_be_name(text: &str) -> bool {
    is_comment(text) && text.strip_prefix('#').is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

struct Cursor<'a> {
    rest: &'a str,
    line: u32,
    separator: u8,
}

impl<'a> Cursor<'a> {
    /// `stop` must be false for all of a character's bytes after its first.
    fn take_until(&mut self, stop: impl Fn(u8) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.bytes().position(stop).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skip_spaces(&mut self) {
        let tab_separates = self.separator == b'\t';
        self.take_until(|byte| byte != b' ' && (byte != b'\t' || tab_separates));
    }

    fn next_line(&mut self) {
        let end = ["\r\r\n", "\r\n", "\n", "\r"].into_iter().find_map(|end| self.rest.strip_prefix(end));
        self.rest = end.unwrap_or(self.rest);
        self.line += 1;
    }

    fn ends_cell(&self) -> impl Fn(u8) -> bool + use<> {
        let separator = self.separator;
        move |byte| byte == separator || is_line_end(byte) || (separator == SPACES && byte == b'\t')
    }

    /// Appends the next cell, and says whether another follows in the row.
    fn cell(&mut self, text: &mut String) -> bool {
        self.skip_spaces();
        if let Some(inner) = self.quoted() {
            text.push_str(&inner.replace("\"\"", "\""));
        } else {
            let cell = self.take_until(self.ends_cell()).trim();
            // A comment can follow a number, but `Robot #1` is a name.
            if let Some((number, _)) = cell.split_once('#').filter(|(before, _)| is_number(before)) {
                text.push_str(number.trim_end());
                return false;
            }
            // The apostrophe that an export puts before a formula opens no quote.
            let inner = cell.strip_prefix('\'').and_then(|rest| rest.strip_suffix('\''));
            text.push_str(inner.filter(|inner| !inner.starts_with(GUARDED) || is_number(inner)).unwrap_or(cell));
        }
        self.skip_spaces();
        if self.separator == SPACES {
            return self.rest.bytes().next().is_some_and(|byte| !is_line_end(byte)) && !is_comment(self.rest);
        }
        self.rest.strip_prefix(char::from(self.separator)).map(|rest| self.rest = rest).is_some()
    }

    /// What stands between quotes, if they enclose the whole cell.
    fn quoted(&mut self) -> Option<&'a str> {
        let inner = self.rest.strip_prefix('"')?;
        let bytes = &inner.as_bytes()[..inner.len().min(LONGEST_QUOTE)];
        let mut end = 0;
        loop {
            end += bytes.get(end..)?.iter().position(|&byte| byte == b'"')?;
            if bytes.get(end + 1) != Some(&b'"') {
                break;
            }
            end += 2;
        }
        let (inner, rest) = (&inner[..end], &inner[end + 1..]);
        let next = rest.bytes().find(|&byte| byte != b' ' || self.separator == SPACES);
        next.is_none_or(self.ends_cell()).then(|| {
            self.rest = rest;
            self.line += inner.bytes().filter(|&byte| byte == b'\n').count() as u32;
            inner
        })
    }
}
