//! The methods of a series: built-in ones, and programs.

use std::fs::File;
use std::path::Path;

use sha2::{Digest, Sha256};
use toml::Spanned;

use super::Fault;
use super::keys::{Keys, applies, listed};
use crate::{Problem, Solver};

/// The name of the solver that comes from no profile.
const ADDED: &str = "outside";

/// A name, and its program unless it is built in.
type Method = (String, Option<Solver>);

/// Those that `keys` list, or else the problem's default and every solver. The `added` command comes last.
pub(super) fn methods(
    keys: &Keys,
    problem: Problem,
    folder: &Path,
    added: Option<&str>,
) -> Result<Vec<Method>, Fault> {
    let takes_solvers = problem.description().stand_in.is_some();
    let mut known = Vec::from_iter(problem.methods().iter().map(|name| (name.to_string(), None)));
    for (name, command) in keys.solvers.iter().flatten().filter(|_| takes_solvers) {
        if problem.methods().contains(&name.as_str()) || name == ADDED && added.is_some() {
            return Err((
                command.span(),
                "solvers",
                format!("has {name:?}, which is the name of another method"),
            ));
        }
        known.push((name.clone(), Some(solver(command.get_ref(), Some(folder)))));
    }
    let find = |name: &Spanned<String>| {
        known.iter().find(|method| method.0 == *name.get_ref()).cloned().ok_or_else(|| {
            let names = Vec::from_iter(known.iter().map(|method| method.0.as_str())).join(", ");
            let limit =
                if takes_solvers || keys.solvers.is_none() { "" } else { " and no outside solver" };
            (
                name.span(),
                "methods",
                format!("has {:?}, and {problem} takes {names}{limit}", name.get_ref()),
            )
        })
    };
    // The edges matter to the method whose knowledge outside solvers get.
    let stand_in = problem
        .description()
        .stand_in
        .filter(|_| keys.hide_edges() && applies("hide_edges", problem));
    let usual = known.iter().position(|method| Some(method.0.as_str()) == stand_in).unwrap_or(0);
    let mut methods = match listed(&keys.methods, "methods")? {
        Some(names) => names.iter().map(find).collect::<Result<_, _>>()?,
        None => [&known[usual..=usual], &known[problem.methods().len()..]].concat(),
    };
    methods.extend(
        added.filter(|_| takes_solvers).map(|command| (ADDED.into(), Some(solver(command, None)))),
    );
    Ok(methods)
}

/// It runs in the profile's `folder` if one is given.
fn solver(command: &str, folder: Option<&Path>) -> Solver {
    let words = shlex::split(command).unwrap_or_default();
    // A file that output is sent to changes with every run.
    let inputs = words.iter().take_while(|word| !word.contains('>'));
    let sha256 =
        inputs.filter_map(|word| digest(&folder.unwrap_or(Path::new("")).join(word))).collect();
    Solver { command: command.into(), is_beside_profile: folder.is_some(), sha256 }
}

/// `None` for a file that cannot be read.
pub(super) fn digest(path: &Path) -> Option<String> {
    let mut file = path.is_file().then(|| File::open(path))?.ok()?;
    let mut hash = Sha256::new();
    std::io::copy(&mut file, &mut hash).ok()?;
    Some(format!("{:x}", hash.finalize()))
}
