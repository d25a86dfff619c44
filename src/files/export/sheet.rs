//! CSV that a spreadsheet opens as it was meant.

use std::fmt::Write;

/// Text that starts with one of these gets an apostrophe before it, which the importer takes off again.
pub const GUARDED: [char; 7] = ['=', '+', '-', '@', '\t', '\r', '\''];

/// Writing to memory cannot fail, and rows may differ in length, so no method here has an error to give.
pub struct Sheet(csv::Writer<Vec<u8>>);

impl Sheet {
    pub fn new(header: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut sheet = Self(csv::WriterBuilder::new().flexible(true).comment(Some(b'#')).from_writer(Vec::new()));
        for name in header {
            sheet.text(name.as_ref());
        }
        sheet.end_row();
        sheet
    }

    /// A cell as it is.
    pub fn plain(&mut self, cell: impl ToString) -> &mut Self {
        let _ = self.0.write_field(cell.to_string());
        self
    }

    /// A cell that a spreadsheet shows as text, never as a formula.
    pub fn text(&mut self, name: &str) -> &mut Self {
        self.plain(format_args!("{}{name}", if name.starts_with(GUARDED) { "'" } else { "" }))
    }

    /// Cells with every digit needed to read them back. A missing number is an empty cell.
    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) -> &mut Self {
        let mut cell = String::with_capacity(32);
        for number in numbers {
            cell.clear();
            if number.is_finite() {
                let _ = write!(cell, "{number:?}");
            }
            let _ = self.0.write_field(&cell);
        }
        self
    }

    pub fn end_row(&mut self) {
        let _ = self.0.write_record(None::<&[u8]>);
    }

    /// Excel takes a file for UTF-8 only if it has a byte-order mark, which plain ASCII does not need.
    pub fn finish(self) -> String {
        let csv = String::from_utf8(self.0.into_inner().unwrap_or_default()).unwrap_or_default();
        if csv.is_ascii() { csv } else { format!("\u{feff}{csv}") }
    }
}
