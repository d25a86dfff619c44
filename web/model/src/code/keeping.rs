//! Keeps a program: as a draft in the browser's storage, in a link, or in a file.

use lidgpr::{
    Error,
    unstable::{error::Result, scenario::link, words::grouped},
};

/// In bytes. Storage has room for a few dozen of this length.
pub const LONGEST_PROGRAM: usize = 100_000;
/// The first line of a link's text.
const LINK_FORMAT: &str = "lidgpr program 1\n";

/// Where storage has a draft, as plain text. The 1 is the version of that.
pub fn draft_key(draft: &str) -> String {
    format!("lidgpr.program-1.{draft}")
}

/// The draft of a link's program, so that editing it leaves the user's own alone. It is named by its FNV-1a hash.
pub fn draft_of_link(program: &str) -> String {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    format!("link.{:x}", program.bytes().fold(0xcbf2_9ce4_8422_2325, mix))
}

/// The value of `program` in a link's fragment.
pub fn to_link(program: &str) -> Result<String> {
    check_length(program.len())?;
    link::pack(&format!("{LINK_FORMAT}{program}")).map_err(|error| match error {
        Error::TooLarge { needs, limit, .. } => Error::TooLarge { what: "A link to this program".into(), needs, limit },
        other => other,
    })
}

pub fn from_link(packed: &str) -> Result<String> {
    let text = link::unpack(packed)?;
    let unknown = || Error::Unreadable("Its program is not in a form that this version reads".into());
    let program = text.strip_prefix(LINK_FORMAT).ok_or_else(unknown)?;
    check_length(program.len()).map(|()| program.into())
}

pub fn check_length(bytes: usize) -> Result<()> {
    if bytes <= LONGEST_PROGRAM {
        return Ok(());
    }
    let needs = format!("{} bytes", grouped(bytes as u64));
    Err(Error::TooLarge { what: "The program".into(), needs, limit: grouped(LONGEST_PROGRAM as u64) })
}
