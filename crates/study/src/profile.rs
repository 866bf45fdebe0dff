//! Profiles: which cells a study has.

use std::collections::HashSet;
use std::fs::File;
use std::hash::Hash;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cmpopt::instances::{Text, generate};
use cmpopt_problems::study::{Input, Setting};
use serde::Deserialize;
use sha2::{Digest, Sha256};
use toml::Spanned;

use crate::template::{in_words, substitute};
use crate::{Cell, Problem, StudyError};

const DEFAULT_TIME_LIMIT: f64 = 600.0;
const MAX_CELLS: usize = 1_000_000;

/// The keys of a profile. It is one series, or lists several as `[[series]]`.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    version: Option<Spanned<u64>>,
    title: Option<String>,
    time_limit: Option<Spanned<f64>>,
    problem: Option<Spanned<Problem>>,
    methods: Option<Spanned<Vec<Spanned<String>>>>,
    generator: Option<Spanned<String>>,
    sizes: Option<Spanned<Vec<u64>>>,
    files: Option<Spanned<Vec<PathBuf>>>,
    header: Option<Spanned<bool>>,
    reading: Option<Spanned<Vec<String>>>,
    unweighted: Option<Spanned<bool>>,
    undirected: Option<Spanned<bool>>,
    core: Option<Spanned<usize>>,
    k: Option<Spanned<usize>>,
    epsilon: Option<Spanned<f64>>,
    batch: Option<Spanned<NonZeroUsize>>,
    seeds: Option<Spanned<Vec<u64>>>,
    #[serde(default)]
    series: Vec<Spanned<Keys>>,
}

/// Cells that share a plot.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    /// As the table of results has it.
    pub title: String,
    /// As the report shows it.
    pub heading: String,
    pub time_limit: Duration,
    pub cells: Vec<Cell>,
}

/// A named set of workloads, read from TOML.
#[derive(Clone, Debug)]
pub struct Profile {
    pub(crate) title: String,
    pub(crate) series: Vec<Series>,
    folder: PathBuf,
}

/// Where a mistake is, its key, and what is wrong.
type Fault = (Range<usize>, &'static str, String);

impl Profile {
    /// Reads a profile. The files that it names are relative to its folder.
    pub fn open(path: &Path) -> Result<Self, StudyError> {
        Self::parse(Text::open(path).map_err(|error| StudyError(error.to_string()))?.as_str(), path)
    }

    /// Reads `text` as if it were the file at `path`.
    pub fn parse(text: &str, path: &Path) -> Result<Self, StudyError> {
        let line_of = |span: &Range<usize>| {
            text.as_bytes()[..span.start.min(text.len())]
                .iter()
                .filter(|&&byte| byte == b'\n')
                .count()
        };
        let keys: Keys = toml::from_str(text).map_err(|error| {
            let line = line_of(&error.span().unwrap_or(0..0));
            let start =
                text.lines().nth(line).and_then(|line| line.split('=').next()).unwrap_or_default();
            StudyError::at(
                path,
                format_args!("line {}: `{}`: {}", line + 1, start.trim(), error.message()),
            )
        })?;
        let fault = |(span, key, cause): Fault| {
            StudyError::at(path, format_args!("line {}: `{key}` {cause}", line_of(&span) + 1))
        };
        if let Some(version) = keys.version.as_ref().filter(|version| *version.get_ref() != 1) {
            return Err(fault((version.span(), "version", "must be 1 for this release".into())));
        }
        let folder = path.parent().unwrap_or(path);
        let mut room = MAX_CELLS;
        let mut series = Vec::new();
        if keys.series.is_empty() {
            series.push(keys.expand(&keys, 0..0, folder, room).map_err(fault)?);
        }
        for listed in &keys.series {
            let expanded =
                listed.get_ref().expand(&keys, listed.span(), folder, room).map_err(fault)?;
            room -= expanded.cells.len();
            series.push(expanded);
        }
        let title = keys
            .title
            .unwrap_or_else(|| path.file_stem().unwrap_or_default().to_string_lossy().into());
        Ok(Self { title, series, folder: folder.into() })
    }

    /// Every cell, in order.
    pub fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.series.iter().flat_map(|series| &series.cells)
    }

    /// The folder that the cells' files are relative to.
    pub fn folder(&self) -> &Path {
        &self.folder
    }
}

impl Keys {
    /// Keys that a series lacks are taken from the top of the profile. There is `room` for so
    /// many more cells.
    fn expand(
        &self,
        top: &Self,
        place: Range<usize>,
        folder: &Path,
        room: usize,
    ) -> Result<Series, Fault> {
        macro_rules! key {
            ($key:ident) => {
                self.$key.as_ref().or(top.$key.as_ref())
            };
        }
        if let Some(nested) = self.series.first() {
            return Err((nested.span(), "series", "cannot be nested".into()));
        }
        let problem =
            *key!(problem).ok_or((place.clone(), "problem", "is missing".into()))?.get_ref();
        let description = problem.description();
        let known = |method: &Spanned<String>| {
            let fault = (
                method.span(),
                "methods",
                format!(
                    "has {:?}, and {problem} takes {}",
                    method.get_ref(),
                    problem.methods().join(", ")
                ),
            );
            problem.methods().iter().copied().find(|known| known == method.get_ref()).ok_or(fault)
        };
        let methods = listed(key!(methods), "methods")?
            .map_or(Ok(problem.methods()[..1].to_vec()), |methods| {
                methods.iter().map(known).collect()
            })?;
        let time_limit = key!(time_limit).map_or(Ok(DEFAULT_TIME_LIMIT), |limit| {
            Some(*limit.get_ref()).filter(|seconds| (1e-3..1e9).contains(seconds)).ok_or((
                limit.span(),
                "time_limit",
                "must be from 0.001 seconds to below 10^9".into(),
            ))
        })?;
        let takes = |setting| description.settings.contains(&setting);
        for (given, key, applies) in [
            (self.header.as_ref().map(Spanned::span), "header", description.input == Input::Graph),
            (self.reading.as_ref().map(Spanned::span), "reading", key!(generator).is_none()),
            (self.core.as_ref().map(Spanned::span), "core", description.input == Input::Graph),
            (self.k.as_ref().map(Spanned::span), "k", takes(Setting::K)),
            (self.epsilon.as_ref().map(Spanned::span), "epsilon", takes(Setting::Epsilon)),
            (self.unweighted.as_ref().map(Spanned::span), "unweighted", takes(Setting::Unweighted)),
            (self.undirected.as_ref().map(Spanned::span), "undirected", takes(Setting::Undirected)),
        ] {
            if let Some(span) = given.filter(|_| !applies) {
                return Err((span, key, format!("does not apply to {problem}")));
            }
        }
        let epsilon = key!(epsilon).filter(|_| takes(Setting::Epsilon));
        if let Some(epsilon) =
            epsilon.filter(|given| !(f64::MIN_POSITIVE..1.0).contains(given.get_ref()))
        {
            return Err((epsilon.span(), "epsilon", "must be above 0 and below 1".into()));
        }

        let instances: Vec<String> = match (key!(generator), listed(key!(files), "files")?) {
            (Some(generator), None) => {
                let fault = |cause: String| (generator.span(), "generator", cause);
                let sizes = listed(key!(sizes), "sizes")?;
                if generator.get_ref().contains('{') != sizes.is_some() {
                    return Err(fault("needs `{n}` in it exactly when there are `sizes`".into()));
                }
                let instance = |&size: &u64| {
                    substitute(generator.get_ref(), size)
                        .ok_or_else(|| fault("takes {n}, {n*n}, {n*2} and {n/2} in braces".into()))
                };
                let instances =
                    sizes.unwrap_or(&[0]).iter().map(instance).collect::<Result<Vec<_>, _>>()?;
                instances
                    .iter()
                    .try_for_each(|spec| check_generator(problem, spec))
                    .map_err(|cause| fault(format!("is wrong: {cause}")))?;
                instances
            }
            (None, Some(files)) if description.input.has_files() => {
                files.iter().map(|file| file.display().to_string()).collect()
            }
            (None, None) => {
                return Err((place, "generator", "is missing, and so is `files`".into()));
            }
            (generator, Some(_)) => {
                let cause = match generator {
                    Some(_) => "cannot go with a generator".into(),
                    None => format!("is not read for {problem}, which needs a generator"),
                };
                return Err((key!(files).map_or(place, Spanned::span), "files", cause));
            }
        };
        let seeds = listed(key!(seeds), "seeds")?.unwrap_or(&[0]);
        if instances.len().saturating_mul(seeds.len()).saturating_mul(methods.len()) > room {
            return Err((
                place,
                "seeds",
                format!("times sizes and methods are past the limit of {MAX_CELLS} cells in all"),
            ));
        }
        let [core, k] = [key!(core), key!(k)].map(|number| number.map(|number| *number.get_ref()));
        let is_set = |key: Option<&Spanned<bool>>, setting| {
            takes(setting) && key.is_some_and(|key| *key.get_ref())
        };
        let mut cells = Vec::new();
        for instance in &instances {
            let is_file = key!(generator).is_none();
            let sha256 = is_file.then(|| digest(&folder.join(instance))).flatten();
            for &seed in seeds {
                cells.extend(methods.iter().map(|method| {
                    Cell {
                        problem,
                        method: method.to_string(),
                        instance: instance.clone(),
                        is_file,
                        sha256: sha256.clone(),
                        header: key!(header).map(|header| *header.get_ref()),
                        reading: key!(reading)
                            .filter(|_| is_file)
                            .map_or(Vec::new(), |flags| flags.get_ref().clone()),
                        core,
                        k,
                        epsilon: epsilon.map(|epsilon| epsilon.get_ref().to_string()),
                        batch: key!(batch).map(|width| width.get_ref().get()),
                        unweighted: is_set(key!(unweighted), Setting::Unweighted),
                        undirected: is_set(key!(undirected), Setting::Undirected),
                        seed,
                    }
                }));
            }
        }
        let named = |source: Option<String>| match (&self.title, source) {
            (Some(title), _) => title.clone(),
            (None, Some(source)) => format!("{problem} on {source}"),
            (None, None) => problem.to_string(),
        };
        let generator = key!(generator).map(Spanned::get_ref);
        let sizes = key!(sizes).map_or(&[][..], |sizes| sizes.get_ref());
        Ok(Series {
            title: named(generator.cloned()),
            heading: named(generator.map(|template| in_words(template, sizes))),
            time_limit: Duration::from_secs_f64(time_limit),
            cells,
        })
    }
}

fn check_generator(problem: Problem, spec: &str) -> Result<(), String> {
    let wanted = problem.description().input.name();
    match generate::kind(spec).map_err(|error| error.to_string())? {
        kind if kind == wanted => Ok(()),
        kind => Err(format!("{problem} needs a {wanted} family, not a {kind} one")),
    }
}

/// The members of a list, which must have some and repeat none.
fn listed<'a, T: Eq + Hash>(
    list: Option<&'a Spanned<Vec<T>>>,
    key: &'static str,
) -> Result<Option<&'a [T]>, Fault> {
    let Some(list) = list else { return Ok(None) };
    match HashSet::<&T>::from_iter(list.get_ref()).len() {
        0 => Err((list.span(), key, "is empty".into())),
        distinct if distinct < list.get_ref().len() => {
            Err((list.span(), key, "has the same entry twice".into()))
        }
        _ => Ok(Some(list.get_ref())),
    }
}

/// `None` for a file that cannot be read, whose cells then fail if they are run.
fn digest(path: &Path) -> Option<String> {
    let mut file = path.is_file().then(|| File::open(path))?.ok()?;
    let mut hash = Sha256::new();
    std::io::copy(&mut file, &mut hash).ok()?;
    Some(format!("{:x}", hash.finalize()))
}
