//! Types each column from its name, unit and values, gives columns their roles, and reads them whole.

pub mod angles;
mod by_name;
pub mod coordinates;
pub mod dates;
mod dependence;
pub mod explain;
pub mod guess;
mod guesser;
pub mod numbers;
pub mod profile;
pub mod split;
pub mod time;
pub mod time_parts;
mod value;
mod zones;
