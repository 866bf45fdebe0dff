//! Output files, which replace nothing but an earlier output of their own kind.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

/// How much of a file is read to tell its kind.
const HEAD_BYTES: u64 = 1 << 16;
/// How many links in a row are followed, as on Linux.
const MOST_LINKS: usize = 40;

/// A kind of output.
#[derive(Clone, Copy)]
pub struct OutputKind {
    /// What a message calls it.
    pub noun: &'static str,
    /// Whether a file that starts with this text is one.
    pub starts: fn(&str) -> bool,
}

/// A file that is known to be writable before any work is done, and is then replaced only whole.
pub struct Destination {
    path: PathBuf,
    kind: OutputKind,
    force: bool,
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Where `path` leads once its links are followed. That file need not exist, but its folder must.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            let name = path.file_name().ok_or(io::Error::other("it is no ordinary file"))?;
            let folder = folder(&path)
                .canonicalize()
                .map_err(|_| io::Error::other("its folder does not exist"))?;
            return Ok(folder.join(name));
        };
        path = folder(&path).join(target);
    }
    Err(io::Error::other("its links lead in a circle"))
}

/// Whether `target` is the file `other`, or for `-` the one on standard input.
fn is_same(target: &Path, other: &Path) -> bool {
    if other == Path::new("-") {
        return Handle::stdin()
            .is_ok_and(|input| Handle::from_path(target).is_ok_and(|own| own == input));
    }
    // Opening a named pipe would wait for its writer.
    let is_linked = || other.is_file() && same_file::is_same_file(target, other).unwrap_or(false);
    resolve(other).is_ok_and(|other| other == target) || is_linked()
}

fn draft_for(target: &Path) -> io::Result<NamedTempFile> {
    let made = tempfile::Builder::new().make_in(folder(target), |draft| File::create_new(draft));
    // The draft's own name would mean nothing to the user.
    made.map_err(|error| error.kind().into())
}

impl Destination {
    /// Refuses a file that is no earlier output of this `kind`, unless it is `force`d. One of the files `in_use`
    /// is always refused, even if it is yet to be made.
    pub fn new(
        path: &Path,
        kind: OutputKind,
        force: bool,
        in_use: &[&Path],
    ) -> Result<Self, String> {
        let destination = Self { path: path.into(), kind, force };
        destination
            .admit(in_use)
            .and_then(|target| draft_for(&target))
            .map_err(|cause| destination.fault(cause))?;
        Ok(destination)
    }

    /// Writes the file, which keeps its permissions.
    pub fn write(&self, content: &[u8]) -> Result<(), String> {
        self.replace(content).map_err(|cause| self.fault(cause))
    }

    fn replace(&self, content: &[u8]) -> io::Result<()> {
        // Another file may have taken the place during a long run.
        let target = self.admit(&[])?;
        let mut draft = draft_for(&target)?;
        if let Ok(earlier) = fs::metadata(&target) {
            draft.as_file().set_permissions(earlier.permissions())?;
        }
        draft.write_all(content)?;
        draft.as_file().sync_data()?;
        draft.persist(target)?;
        Ok(())
    }

    /// The file that the path leads to, if that may be written.
    fn admit(&self, in_use: &[&Path]) -> io::Result<PathBuf> {
        if self.path.exists() && !self.path.is_file() {
            return Err(io::Error::other("it is no ordinary file"));
        }
        let target = resolve(&self.path)?;
        if in_use.iter().any(|other| is_same(&target, other)) {
            return Err(io::Error::other("it is the input itself, or the transcript"));
        }
        if self.force || !target.exists() {
            return Ok(target);
        }
        let mut head = Vec::new();
        File::open(&target)?.take(HEAD_BYTES).read_to_end(&mut head)?;
        if !head.is_empty() && !(self.kind.starts)(&String::from_utf8_lossy(&head)) {
            let noun = self.kind.noun;
            return Err(io::Error::other(format!(
                "it exists, and is no {noun}; --force replaces it"
            )));
        }
        if fs::metadata(&target)?.permissions().readonly() {
            return Err(io::Error::other("it is read-only; --force replaces it"));
        }
        Ok(target)
    }

    fn fault(&self, cause: impl Display) -> String {
        format!("cannot write {}: {cause}", self.path.display())
    }
}
