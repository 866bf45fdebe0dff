//! The keys of a profile, and the cells that they stand for.

use std::collections::{BTreeMap, HashSet};
use std::hash::Hash;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::time::Duration;

use cmpopt_problems::study::{Input, Setting};
use serde::Deserialize;
use toml::{Spanned, Value};

use super::sources::Sources;
use super::sweep::{Sweep, set};
use super::{Fault, MAX_CELLS, Place, Series, solvers};
use crate::{Cell, Problem};

const DEFAULT_TIME_LIMIT: f64 = 600.0;

/// A profile is one series, or lists several as `[[series]]`.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Keys {
    pub version: Option<Spanned<u64>>,
    pub title: Option<String>,
    time_limit: Option<Spanned<f64>>,
    problem: Option<Spanned<Problem>>,
    pub methods: Option<Spanned<Vec<Spanned<String>>>>,
    pub solvers: Option<BTreeMap<String, Spanned<String>>>,
    pub generator: Option<Spanned<String>>,
    pub sizes: Option<Spanned<Vec<Value>>>,
    pub sweep: Option<BTreeMap<String, Spanned<Vec<Value>>>>,
    pub files: Option<Spanned<Vec<PathBuf>>>,
    header: Option<Spanned<bool>>,
    reading: Option<Spanned<Vec<String>>>,
    unweighted: Option<Spanned<bool>>,
    undirected: Option<Spanned<bool>>,
    hide_edges: Option<Spanned<bool>>,
    core: Option<Spanned<usize>>,
    k: Option<Spanned<usize>>,
    epsilon: Option<Spanned<f64>>,
    constants: Option<Spanned<String>>,
    batch: Option<Spanned<NonZeroUsize>>,
    seeds: Option<Spanned<Vec<u64>>>,
    #[serde(default)]
    pub series: Vec<Spanned<Keys>>,
}

fn value<T: Clone>(key: &Option<Spanned<T>>) -> Option<T> {
    key.as_ref().map(|key| key.get_ref().clone())
}

/// Whether `problem` has a use for `key`, which not all have.
pub(super) fn applies(key: &str, problem: Problem) -> bool {
    let description = problem.description();
    let takes = |setting| description.settings.contains(&setting);
    match key {
        "header" | "core" => description.input == Input::Graph,
        "k" => takes(Setting::K),
        "epsilon" => takes(Setting::Epsilon),
        "constants" => takes(Setting::Constants),
        "unweighted" => takes(Setting::Unweighted),
        "undirected" => takes(Setting::Undirected),
        "hide_edges" => takes(Setting::HideEdges),
        _ => true,
    }
}

impl Keys {
    /// The series at `place`, with the `top` keys that it lacks and any further `solver`. There is `room` for so many more cells.
    pub fn expand(
        &self,
        top: &Self,
        place: Range<usize>,
        folder: &Path,
        solver: Option<&str>,
        room: usize,
    ) -> Result<Series, Fault> {
        if let Some(nested) = self.series.first() {
            return Err((nested.span(), "series", "cannot be nested".into()));
        }
        let keys = self.inheriting(top);
        let problem =
            value(&keys.problem).ok_or((place.clone(), "problem", "is missing".into()))?;
        let methods = solvers::methods(&keys, problem, folder, solver)?;
        let time_limit = keys.time_limit()?;
        self.refuse_strangers(problem, keys.generator.is_some())?;
        let common = keys.common_cell(problem)?;
        let sweep = Sweep::read(&keys, &common)?;
        let sources = Sources::read(&keys, problem, sweep.as_ref(), place.clone())?;
        let seeds = listed(&keys.seeds, "seeds")?.unwrap_or(&[0]);
        let steps = sweep.as_ref().map_or(1, |sweep| sweep.values.len());
        let count = [sources.names.len(), steps, seeds.len(), methods.len()];
        if count.into_iter().fold(1, usize::saturating_mul) > room {
            let cause =
                format!("times sizes and methods are past the limit of {MAX_CELLS} cells in all");
            return Err((place, "seeds", cause));
        }

        let mut cells = Vec::new();
        let mut places = Vec::new();
        for source in 0..sources.names.len() {
            let sha256 = common
                .is_file
                .then(|| solvers::digest(&folder.join(&sources.names[source])))
                .flatten();
            for step in 0..steps {
                let place = Place { source, step };
                let mut cell = Cell {
                    instance: sources.instance(place)?,
                    sha256: sha256.clone(),
                    ..common.clone()
                };
                sweep.iter().for_each(|sweep| sweep.apply(step, &mut cell));
                for &seed in seeds {
                    let with = |(method, solver)| Cell { method, solver, seed, ..cell.clone() };
                    cells.extend(methods.iter().cloned().map(with));
                }
                places.resize(cells.len(), place);
            }
        }
        let hidden =
            if cells.iter().all(|cell| cell.hide_edges) { " with hidden edges" } else { "" };
        let named = |source: Option<String>| match (&self.title, source) {
            (Some(title), _) => title.clone(),
            (None, Some(source)) => format!("{problem}{hidden} on {source}"),
            (None, None) => format!("{problem}{hidden}"),
        };
        let title = named(value(&keys.generator));
        let heading = named(sources.in_words());
        Ok(Series { title, heading, time_limit, sources: sources.names, sweep, cells, places })
    }

    /// Whether some cells keep the edges from their solver.
    pub fn hide_edges(&self) -> bool {
        let is_swept = self.sweep.as_ref().is_some_and(|sweep| sweep.contains_key("hide_edges"));
        is_swept || value(&self.hide_edges) == Some(true)
    }

    fn inheriting(&self, top: &Self) -> Self {
        let mut keys = self.clone();
        macro_rules! inherit {
            ($($key:ident),*) => { $(keys.$key = keys.$key.or_else(|| top.$key.clone());)* };
        }
        inherit!(
            time_limit, problem, methods, solvers, generator, sizes, sweep, files, header, reading
        );
        inherit!(unweighted, undirected, hide_edges, core, k, epsilon, constants, batch, seeds);
        keys
    }

    fn time_limit(&self) -> Result<Duration, Fault> {
        match &self.time_limit {
            Some(limit) if !(1e-3..1e9).contains(limit.get_ref()) => {
                Err((limit.span(), "time_limit", "must be from 0.001 seconds to below 10^9".into()))
            }
            limit => Ok(Duration::from_secs_f64(value(limit).unwrap_or(DEFAULT_TIME_LIMIT))),
        }
    }

    /// A series' own keys must apply to it. Those from the top may be meant for another.
    fn refuse_strangers(&self, problem: Problem, is_generated: bool) -> Result<(), Fault> {
        macro_rules! spans {
            ($($key:ident),*) => { [$((stringify!($key), self.$key.as_ref().map(Spanned::span))),*] };
        }
        for (key, span) in
            spans!(header, reading, core, k, epsilon, constants, unweighted, undirected, hide_edges)
        {
            let is_stranger = !applies(key, problem) || key == "reading" && is_generated;
            if let Some(span) = span.filter(|_| is_stranger) {
                return Err((span, key, format!("does not apply to {problem}")));
            }
        }
        Ok(())
    }

    /// What all cells of the series share.
    fn common_cell(&self, problem: Problem) -> Result<Cell, Fault> {
        let is_file = self.generator.is_none();
        let mut cell = Cell {
            problem,
            method: String::new(),
            solver: None,
            instance: String::new(),
            is_file,
            sha256: None,
            header: value(&self.header),
            reading: value(&self.reading).filter(|_| is_file).unwrap_or_default(),
            core: value(&self.core),
            k: value(&self.k),
            epsilon: None,
            proven: false,
            batch: value(&self.batch).map(NonZeroUsize::get),
            unweighted: applies("unweighted", problem) && value(&self.unweighted) == Some(true),
            undirected: applies("undirected", problem) && value(&self.undirected) == Some(true),
            hide_edges: applies("hide_edges", problem) && value(&self.hide_edges) == Some(true),
            seed: 0,
        };
        let epsilon =
            self.epsilon.as_ref().map(|it| ("epsilon", it.span(), it.get_ref().to_string()));
        let constants =
            self.constants.as_ref().map(|it| ("constants", it.span(), it.get_ref().clone()));
        for (key, span, text) in
            epsilon.into_iter().chain(constants).filter(|it| applies(it.0, problem))
        {
            set(&mut cell, key, &text).map_err(|cause| (span, key, cause.into()))?;
        }
        Ok(cell)
    }
}

/// The members of a list, which must have some and repeat none.
pub(super) fn listed<'a, T: Eq + Hash>(
    list: &'a Option<Spanned<Vec<T>>>,
    key: &'static str,
) -> Result<Option<&'a [T]>, Fault> {
    let Some(list) = list else { return Ok(None) };
    distinct(list.get_ref()).map_err(|cause| (list.span(), key, cause))?;
    Ok(Some(list.get_ref()))
}

pub(super) fn distinct<T: Eq + Hash>(list: &[T]) -> Result<(), String> {
    match HashSet::<&T>::from_iter(list).len() {
        0 => Err("is empty".into()),
        count if count < list.len() => Err("has the same entry twice".into()),
        _ => Ok(()),
    }
}
