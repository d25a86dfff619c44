//! The page as a whole: its tabs, header, dialogs, notices and keys, around the user's own work.

mod header;
mod keys;
mod notices;
mod own_work;
mod route;
mod shell;

pub use shell::App;
