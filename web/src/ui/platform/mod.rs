//! Thin wrappers around the browser. Nothing here knows what the page shows.

pub mod address;
pub mod appearance;
pub mod browser;
pub mod crash;
pub mod database;
pub mod download;
pub mod files;
pub mod observer;
pub mod storage;
pub mod tab_storage;
pub mod worker;
