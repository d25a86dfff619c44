//! Finds what separates the cells of a text.

use super::{
    cells::{Cells, Row, SEPARATORS, SPACES},
    limits::SAMPLE,
    shape::{Shape, numeric_rows},
};
use crate::files::import::cell::{figure, number::is_number};

/// Tabs, semicolons and bars are seldom there by chance. Commas and spaces are, and compete by the digits they explain.
pub fn find(text: &str, hash_names: bool) -> Option<u8> {
    let text = &text[..text.floor_char_boundary(2_000_000)];
    let splits = SEPARATORS.map(|separator| Cells::split_with(text, separator, SAMPLE, hash_names));
    let both = splits.each_ref().map(scores);
    // A separator that cuts through quotes only wins if all of them do.
    let whole = usize::from(both.iter().any(|scores| scores[1] > 0));
    let scores = both.map(|scores| scores[whole]);
    let best = scores.into_iter().max().filter(|&best| best > 0)?;
    let enough = |place: usize| if place < 3 { 2 * scores[place] > best } else { scores[place] == best };
    let mut place = (0..SEPARATORS.len()).find(|&place| enough(place))?;
    // A cell can hold a list with more digits than the rest of its row.
    if !has_header(&splits[place]) && SEPARATORS[place] == SPACES {
        place = (0..place).find(|&other| has_header(&splits[other])).unwrap_or(place);
    }
    Some(if SEPARATORS[place] == b'\t' && tabs_align(text) { SPACES } else { SEPARATORS[place] })
}

/// The digits explained in all rows, and in those with no quote left open in a cell.
fn scores(cells: &Cells) -> [usize; 2] {
    let digits = |cell: &str| {
        if is_number(cell) {
            cell.len()
        } else {
            figure::count(cell).min(1) * cell.bytes().filter(u8::is_ascii_digit).count()
        }
    };
    // A quote after a digit stands for inches or seconds of arc.
    let opens = |cell: &str| {
        let mut quotes = cell.match_indices('"').map(|(place, _)| cell[..place].chars().next_back());
        quotes.clone().count() % 2 == 1 && quotes.any(|before| before.is_none_or(|mark| ",;|\t".contains(mark)))
    };
    numeric_rows(cells).fold([0; 2], |[all, whole], row| {
        let score: usize = cells.of(row).map(digits).sum();
        [all + score, whole + if cells.of(row).any(opens) { 0 } else { score }]
    })
}

/// Whether a row of names stands above rows of as many cells.
fn has_header(cells: &Cells) -> bool {
    let shape = Shape::of(cells);
    // Any title with a comma splits in two.
    let is_name = |cell: &str| figure::count(cell) == 0 && (shape.width > 2 || !cell.contains(' '));
    let is_names = |row: &Row| row.len() == shape.width && cells.of(row).all(is_name);
    shape.numeric_columns() > 1 && cells.rows[..shape.first_row(cells)].iter().any(is_names)
}

/// Whether runs of tabs only line the columns up: the rows differ in their tabs, but all have as many entries.
fn tabs_align(text: &str) -> bool {
    let cells = Cells::split(text, b'\t', SAMPLE);
    let width = Shape::of(&Cells::split(text, SPACES, SAMPLE)).width;
    let rows = || cells.rows.iter().filter(|row| row.len() > 1).take(100);
    rows().all(|row| cells.of(row).filter(|cell| !cell.is_empty()).count() == width)
        && rows().zip(rows().skip(1)).any(|(above, below)| above.len() != below.len())
}
