//! What one cell or one column name says, without regard to the rest of the table.

pub mod angle;
pub mod clock;
pub mod date;
pub mod figure;
pub mod names;
pub mod number;
pub mod pair;
pub mod unit;
