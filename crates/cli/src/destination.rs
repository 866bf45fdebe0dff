//! Output files that cannot cost a run its result.

use std::io::Write;
use std::path::Path;

use crate::exit::Exit;

/// A file that is known to be writable before the first question, and is replaced only whole.
pub struct Destination<'a> {
    path: &'a Path,
    draft: tempfile::NamedTempFile,
}

fn folder(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl<'a> Destination<'a> {
    /// Refuses a path that is one of the files `in_use`, even one that is yet to be made.
    pub fn new(path: &'a Path, in_use: [Option<&Path>; 2]) -> Result<Self, Exit> {
        let place = |path: &Path| {
            let unmade = || Some(folder(path).canonicalize().ok()?.join(path.file_name()?));
            path.canonicalize().ok().or_else(unmade)
        };
        let own = place(path).ok_or_else(|| Self::fault(path, "its folder does not exist"))?;
        if in_use.into_iter().flatten().any(|other| place(other).as_ref() == Some(&own)) {
            return Err(Self::fault(path, "it is the input itself, or the transcript"));
        }
        if path.exists() && !path.is_file() {
            return Err(Self::fault(path, "it is no ordinary file"));
        }
        let draft = tempfile::Builder::new()
            .make_in(folder(path), |draft| std::fs::File::create_new(draft));
        Ok(Self { path, draft: draft.map_err(|error| Self::fault(path, error.kind()))? })
    }

    pub fn write(mut self, content: &[u8]) -> Result<(), Exit> {
        self.draft.write_all(content).map_err(|error| Self::fault(self.path, error))?;
        self.draft.persist(self.path).map_err(|failed| Self::fault(self.path, failed.error))?;
        Ok(())
    }

    fn fault(path: &Path, cause: impl std::fmt::Display) -> Exit {
        Exit::usage(format!("cannot write {}: {cause}", path.display()))
    }
}
