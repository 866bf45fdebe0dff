//! Output files that cannot cost a run its result.

use std::io::{self, Write};
use std::path::Path;

use crate::exit::Exit;

/// A file that is known to be writable before the first question, and is replaced only whole.
pub struct Destination<'a> {
    path: &'a Path,
    draft: tempfile::NamedTempFile,
}

impl<'a> Destination<'a> {
    pub fn new(path: &'a Path, input: Option<&Path>) -> Result<Self, Exit> {
        let is_input = path
            .canonicalize()
            .is_ok_and(|path| input.and_then(|input| input.canonicalize().ok()) == Some(path));
        if is_input || path.exists() && !path.is_file() {
            return Err(Self::fault(path, "it is the input itself, or no ordinary file"));
        }
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let draft =
            tempfile::Builder::new().make_in(folder, |draft| std::fs::File::create_new(draft));
        Ok(Self { path, draft: draft.map_err(|error| Self::fault(path, error.kind()))? })
    }

    pub fn write(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Exit> {
        let mut out = io::BufWriter::new(self.draft);
        let written = fill(&mut out).and_then(|()| Ok(out.into_inner()?.persist(self.path)?));
        written.map(drop).map_err(|error| Self::fault(self.path, error))
    }

    fn fault(path: &Path, cause: impl std::fmt::Display) -> Exit {
        Exit::usage(format!("cannot write {}: {cause}", path.display()))
    }
}
