//! The folder from which a restarted server resumes its classes: the host's token, a journal for each landscape, and
//! each class's votes.

use std::{
    env,
    fs::{self, DirBuilder, File, OpenOptions},
    io::{self, Read, Seek, SeekFrom, Write},
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

const JOURNAL_ENDING: &str = ".journal";
const VOTES_STEM: &str = "votes.";
const TOKEN_FILE: &str = "host-token";

pub struct Store {
    folder: PathBuf,
    pub host_token: String,
    /// The token's file. Its lock keeps a second server out. Nothing is written until a class starts.
    claim: Mutex<Option<File>>,
}

/// One folder for each port, so that servers share nothing.
pub fn default_folder(port: u16) -> PathBuf {
    let named = ["XDG_STATE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os).find(|path| !path.is_empty());
    let base = named.map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".local/state")));
    base.unwrap_or_default().join("lidgpr").join(format!("port-{port}"))
}

/// The files hold tokens, so only their owner may read them. Windows cannot shorten a file that was opened to
/// append, so none is.
fn open_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    options.read(true).write(true).create(true).truncate(false).open(path)
}

impl Store {
    /// Keeps the earlier token if there are classes to resume, and otherwise takes `fresh_token`.
    pub fn open(folder: PathBuf, fresh_token: String) -> io::Result<Self> {
        let mut store = Self { folder, host_token: fresh_token, claim: Mutex::new(None) };
        if !store.journals().is_empty() {
            let mut file = store.lock()?;
            let mut earlier = String::new();
            file.read_to_string(&mut earlier)?;
            if earlier.len() == store.host_token.len() {
                store.host_token = earlier;
            } else {
                file = store.sign(file)?;
            }
            store.claim = Mutex::new(Some(file));
        }
        Ok(store)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Whether a class could be kept here. The trial leaves nothing behind.
    pub fn check_writable(&self) -> io::Result<()> {
        let claim = self.claim.lock().unwrap_or_else(PoisonError::into_inner);
        if claim.is_none() && self.folder.join(TOKEN_FILE).exists() {
            self.lock()?;
        }
        let nearest = self.folder.ancestors().find(|path| path.symlink_metadata().is_ok()).unwrap_or(Path::new("."));
        let trial = nearest.join(format!(".lidgpr-trial-{}", std::process::id()));
        let written = fs::write(&trial, "A full disk takes an empty file.");
        let _ = fs::remove_file(trial);
        written
    }

    fn lock(&self) -> io::Result<File> {
        let mut builder = DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&self.folder)?;
        let file = open_private(&self.folder.join(TOKEN_FILE))?;
        match file.try_lock() {
            Err(fs::TryLockError::WouldBlock) => Err(io::Error::other("another server is using it")),
            // Some network file systems have no locks.
            _ => Ok(file),
        }
    }

    fn sign(&self, mut file: File) -> io::Result<File> {
        file.set_len(0)?;
        file.rewind()?;
        file.write_all(self.host_token.as_bytes())?;
        Ok(file)
    }

    fn files(&self) -> impl Iterator<Item = PathBuf> {
        fs::read_dir(&self.folder).into_iter().flatten().flatten().map(|entry| entry.path())
    }

    pub fn journals(&self) -> Vec<PathBuf> {
        self.files().filter(|path| path.to_string_lossy().ends_with(JOURNAL_ENDING)).collect()
    }

    pub fn journal_path(&self, code: &str, landscape: u32) -> PathBuf {
        self.folder.join(format!("{code}-{landscape}{JOURNAL_ENDING}"))
    }

    pub fn votes_path(&self, code: &str) -> PathBuf {
        self.folder.join(format!("{code}-{VOTES_STEM}json"))
    }

    /// For appending.
    pub fn open_journal(&self, code: &str, landscape: u32) -> io::Result<File> {
        self.open_claimed(&self.journal_path(code, landscape))
    }

    /// A crash leaves the old file or the new one, and never a part.
    pub fn replace_votes(&self, code: &str, text: &str) -> io::Result<()> {
        let path = self.votes_path(code);
        let draft = path.with_extension("new");
        let _ = fs::remove_file(&draft);
        self.open_claimed(&draft)?.write_all(text.as_bytes())?;
        fs::rename(draft, path)
    }

    fn open_claimed(&self, path: &Path) -> io::Result<File> {
        let mut claim = self.claim.lock().unwrap_or_else(PoisonError::into_inner);
        if claim.is_none() {
            *claim = Some(self.sign(self.lock()?)?);
        }
        let mut file = open_private(path)?;
        file.seek(SeekFrom::End(0))?;
        Ok(file)
    }

    pub fn delete_journal(&self, code: &str, landscape: u32) {
        // It is missing if it could never be written.
        let _ = fs::remove_file(self.journal_path(code, landscape));
    }

    /// Its damaged journals go too, since they hold nicknames.
    pub fn delete_class(&self, code: &str) {
        self.files().filter(|path| class_of(path) == Some(code)).for_each(|path| _ = fs::remove_file(path));
    }
}

/// The code in the name of a journal or of a class's votes, damaged or not.
pub fn class_of(path: &Path) -> Option<&str> {
    let name = path.file_name()?.to_str()?;
    let (code, rest) = name.split_once('-')?;
    let ending = rest.trim_start_matches(|letter: char| letter.is_ascii_digit());
    (ending == JOURNAL_ENDING || ending.starts_with(".damaged-") || rest.starts_with(VOTES_STEM)).then_some(code)
}

/// A free name under which to keep a damaged file.
pub fn place_for_damaged(file: &Path) -> PathBuf {
    let mut places = (1..).map(|count| file.with_extension(format!("damaged-{count}")));
    places.find(|place| !place.exists()).unwrap_or_default()
}
