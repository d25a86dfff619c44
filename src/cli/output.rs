//! Writing results and notes. A file is written whole or not at all, and never over an input.

use super::input::Outcome;
use std::{
    fs::{self, Metadata},
    io::{self, Write},
    path::{Path, PathBuf},
};
use tempfile::NamedTempFile;

/// Endings that promise a format. Any other, such as `.txt` or `.dat`, may hold anything.
const KNOWN_ENDINGS: &[&str] = &[
    "asc", "bmp", "bz2", "csv", "eps", "feather", "geojson", "gif", "gpkg", "gpx", "gz", "h5", "hdf5", "htm", "html",
    "jpeg", "jpg", "json", "jsonl", "kml", "mat", "mp4", "nc", "npy", "npz", "ods", "parquet", "pdf", "png", "shp",
    "svg", "svgz", "tif", "tiff", "tsv", "webp", "xls", "xlsx", "xml", "xz", "zip", "zst",
];
/// A chain of symbolic links that is longer than this is taken for a circle.
const MOST_LINKS: usize = 40;

/// Prints a line on standard error. That may be closed or full, which must not cost the result.
pub fn say(line: &str) {
    let _ = writeln!(io::stderr(), "{line}");
}

/// Notes name agents and columns, and a control character in a name would drive the terminal.
pub fn note(text: &str) {
    say(&format!("note: {}", text.replace(char::is_control, " ")));
}

#[derive(Clone, Copy, PartialEq)]
pub struct FileFormat {
    name: &'static str,
    /// The usual one first.
    endings: &'static [&'static str],
}

impl FileFormat {
    pub const CSV: Self = Self { name: "CSV", endings: &["csv"] };
    pub const GEOTIFF: Self = Self { name: "a GeoTIFF", endings: &["tif", "tiff"] };
    pub const JSON: Self = Self { name: "JSON", endings: &["json"] };
    pub const SVG: Self = Self { name: "SVG", endings: &["svg"] };

    /// Whether the name of `path` promises this format.
    pub fn is_named_by(self, path: &Path) -> bool {
        has_ending(path, self.endings)
    }
}

fn has_ending(path: &Path, endings: &[&str]) -> bool {
    path.extension().is_some_and(|ending| endings.iter().any(|known| ending.eq_ignore_ascii_case(known)))
}

/// Where a result will go.
pub enum Destination {
    StandardOutput,
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
    /// With its symbolic links followed.
    File(PathBuf),
}

impl Destination {
    /// Finds out before the work whether `path` can take the result. No path, or `-`, is standard output.
    pub fn check(path: Option<&Path>, format: FileFormat, inputs: &[&Path]) -> Outcome<Self> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else { return Ok(Self::StandardOutput) };
        if inputs.iter().any(|input| is_same_file(input, path)) {
            return Err(refusal(path, "it is this command's input; choose another name"));
        }
        if has_ending(path, KNOWN_ENDINGS) && !format.is_named_by(path) {
            let FileFormat { name, endings } = format;
            return Err(refusal(path, format!("the result is {name}, so its name should end in .{}", endings[0])));
        }
        Self::at(path).map_err(|error| refusal(path, error))
    }

    fn at(path: &Path) -> io::Result<Self> {
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            found => Some(found?),
        };
        if existing.as_ref().is_some_and(Metadata::is_dir) || path.to_string_lossy().ends_with(std::path::is_separator)
        {
            return Err(io::Error::other("it names a folder"));
        }
        if let Some(existing) = existing {
            // These may stand for a file that the shell has opened, which has to stay the same file.
            let is_descriptor = path == Path::new("/dev/stdout") || path.starts_with("/dev/fd");
            if !existing.is_file() || is_descriptor {
                return Ok(Self::Stream(path.into()));
            }
            // Replacing a file needs no right to write to it, so that right is asked for here.
            fs::OpenOptions::new().append(true).open(path)?;
        }
        let target = follow_links(path);
        draft_beside(&target)?;
        Ok(Self::File(target))
    }

    /// `out` is standard output. If writing fails, an earlier file stays as it was.
    pub fn write(&self, bytes: &[u8], out: &mut impl Write) -> Outcome {
        let (path, written) = match self {
            Self::StandardOutput => return Ok(out.write_all(bytes)?),
            Self::Stream(path) => {
                (path, fs::OpenOptions::new().append(true).open(path).and_then(|mut stream| stream.write_all(bytes)))
            }
            Self::File(path) => (path, replace(path, bytes)),
        };
        written.map_err(|error| refusal(path, error))
    }
}

fn refusal(path: &Path, cause: impl std::fmt::Display) -> Box<dyn std::error::Error> {
    format!("cannot write {}: {cause}", path.display()).into()
}

/// Unlike `canonicalize`, this also finds a target that does not exist yet.
fn follow_links(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_path_buf()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// A hidden file in the same folder, which is removed unless it is put in place.
fn draft_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made as any new file is, so that it gets the usual permissions.
    tempfile::Builder::new().prefix(".lidgpr-").make_in(folder, |draft| fs::File::create_new(draft))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = draft_beside(path)?;
    if let Ok(earlier) = fs::metadata(path) {
        draft.as_file().set_permissions(earlier.permissions())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

/// By identity, so that links count, and so does a file that is given as standard input.
#[cfg(unix)]
fn is_same_file(input: &Path, output: &Path) -> bool {
    use std::os::{fd::AsFd, unix::fs::MetadataExt};
    let input = if input == Path::new("-") {
        io::stdin().as_fd().try_clone_to_owned().and_then(|stdin| fs::File::from(stdin).metadata())
    } else {
        fs::metadata(input)
    };
    let identity =
        |file: io::Result<Metadata>| file.ok().filter(Metadata::is_file).map(|file| (file.dev(), file.ino()));
    identity(input).is_some_and(|input| Some(input) == identity(fs::metadata(output)))
}

#[cfg(not(unix))]
fn is_same_file(input: &Path, output: &Path) -> bool {
    fs::canonicalize(input).is_ok_and(|input| fs::canonicalize(output).is_ok_and(|output| input == output))
}
