//! Puts the built page, if there is one, inside a release build of the command line, for `lidgpr serve`.

use std::{
    env,
    error::Error,
    fmt::Write,
    fs,
    path::{Path, PathBuf},
};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_CLI").is_none() {
        return Ok(());
    }
    println!("cargo::rerun-if-env-changed=LIDGPR_PAGE");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let named = env::var_os("LIDGPR_PAGE");
    // Otherwise every change to the page would rebuild the library and all of its tests.
    if named.is_none() && env::var("PROFILE")? != "release" {
        return Ok(fs::write(out.join("page_files.rs"), "&[]")?);
    }
    let folder = PathBuf::from(named.unwrap_or("dist".into()));
    let watched = if folder.exists() { None } else { link_to_missing(&folder, &out) };
    println!("cargo::rerun-if-changed={}", watched.as_ref().unwrap_or(&folder).display());

    let mut table = String::new();
    for entry in fs::read_dir(&folder).into_iter().flatten() {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        // The single-file page is a second copy of everything else.
        if entry.path().is_file() && name != "lidgpr.html" {
            // A copy, because the next build of the page deletes the original.
            let copy = out.join(format!("page-{}", table.lines().count()));
            fs::copy(entry.path(), &copy)?;
            writeln!(table, "({name:?}, include_bytes!({copy:?})),")?;
        }
    }
    Ok(fs::write(out.join("page_files.rs"), format!("&[\n{table}]"))?)
}

/// Cargo rebuilds every time while a watched path is missing. A folder that holds a link to that path counts as
/// changed only once the path appears.
#[cfg(unix)]
fn link_to_missing(missing: &Path, out: &Path) -> Option<PathBuf> {
    let folder = out.join("watched");
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir(&folder).ok()?;
    std::os::unix::fs::symlink(std::path::absolute(missing).ok()?, folder.join("page")).ok()?;
    fs::File::open(&folder).ok()?.set_modified(std::time::UNIX_EPOCH).ok()?;
    Some(folder)
}

#[cfg(not(unix))]
fn link_to_missing(_: &Path, _: &Path) -> Option<PathBuf> {
    None
}
