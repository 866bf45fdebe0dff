//! Where the instances of a series come from: a generator at several sizes, or files.

use std::ops::Range;

use cmpopt::instances::generate;
use toml::Value;

use super::keys::{Keys, distinct, listed};
use super::template::{Template, in_words, whole_formula};
use super::{Fault, Place, Sweep};
use crate::Problem;

pub(super) struct Sources<'a> {
    /// Each file's path, or each size as `n = 100`. A generator with no sizes has one empty name.
    pub names: Vec<String>,
    generator: Option<Generator<'a>>,
}

struct Generator<'a> {
    template: Template<'a>,
    span: Range<usize>,
    problem: Problem,
    sizes: Vec<u64>,
    sweep: Option<&'a Sweep>,
}

impl<'a> Sources<'a> {
    /// Those of the series at `place`.
    pub fn read(
        keys: &'a Keys,
        problem: Problem,
        sweep: Option<&'a Sweep>,
        place: Range<usize>,
    ) -> Result<Self, Fault> {
        let files = listed(&keys.files, "files")?;
        let files_fault =
            |cause: String| (keys.files.as_ref().map_or(0..0, |it| it.span()), "files", cause);
        match (&keys.generator, files) {
            (None, None) => Err((place, "generator", "is missing, and so is `files`".into())),
            (Some(_), Some(_)) => Err(files_fault("cannot go with a generator".into())),
            (None, Some(_)) if !problem.description().input.has_files() => {
                Err(files_fault(format!("is not read for {problem}, which needs a generator")))
            }
            (None, Some(files)) => Ok(Self {
                names: files.iter().map(|file| file.display().to_string()).collect(),
                generator: None,
            }),
            (Some(text), None) => {
                let fault = |cause: String| (text.span(), "generator", cause);
                let template = Template::parse(text.get_ref()).map_err(fault)?;
                let sizes = sizes(keys)?;
                let is_swept = sweep.is_some_and(|sweep| sweep.name == "n");
                if template.uses("n") == sizes.is_empty() && !is_swept {
                    return Err(fault("needs `{n}` in it exactly when there are `sizes`".into()));
                }
                let mut names = Vec::from_iter(sizes.iter().map(|size| format!("n = {size}")));
                names.resize(sizes.len().max(1), String::new());
                Ok(Self {
                    names,
                    generator: Some(Generator {
                        template,
                        span: text.span(),
                        problem,
                        sizes,
                        sweep,
                    }),
                })
            }
        }
    }

    /// A file's path, or a generator's specification.
    pub fn instance(&self, place: Place) -> Result<String, Fault> {
        let Some(generator) = &self.generator else { return Ok(self.names[place.source].clone()) };
        let spec = generator.fill(generator.sizes.get(place.source), place.step);
        spec.and_then(|spec| generator.check(spec))
            .map_err(|cause| (generator.span.clone(), "generator", cause))
    }

    /// The generator for people, with each formula as the range that it covers.
    pub fn in_words(&self) -> Option<String> {
        let generator = self.generator.as_ref()?;
        let last_step = generator.sweep.map_or(0, |sweep| sweep.values.len() - 1);
        let first = generator.fill(generator.sizes.iter().min(), 0).ok()?;
        let last = generator.fill(generator.sizes.iter().max(), last_step).ok()?;
        Some(in_words(&first, &last))
    }
}

impl Generator<'_> {
    fn fill(&self, size: Option<&u64>, step: usize) -> Result<String, String> {
        let size = size.map(|size| ("n", size.to_string()));
        let swept = self.sweep.map(|sweep| (sweep.name.as_str(), sweep.values[step].clone()));
        self.template.fill(&Vec::from_iter(size.into_iter().chain(swept)))
    }

    fn check(&self, spec: String) -> Result<String, String> {
        let wanted = self.problem.description().input.name();
        match generate::kind(&spec).map_err(|error| format!("is wrong: {error}"))? {
            kind if kind == wanted => Ok(spec),
            kind => {
                Err(format!("is wrong: {} needs a {wanted} family, not a {kind} one", self.problem))
            }
        }
    }
}

fn sizes(keys: &Keys) -> Result<Vec<u64>, Fault> {
    let Some(list) = &keys.sizes else { return Ok(Vec::new()) };
    let size = |value: &Value| match value {
        Value::Integer(size) if *size >= 0 => Ok(*size as u64),
        Value::Float(size) if *size >= 0.0 && size.fract() == 0.0 => Ok(*size as u64),
        Value::String(formula) => whole_formula(formula),
        _ => Err("takes whole numbers, or formulas such as \"2^10\"".into()),
    };
    let sizes = list.get_ref().iter().map(size).collect::<Result<Vec<_>, _>>();
    sizes
        .and_then(|sizes| distinct(&sizes).map(|()| sizes))
        .map_err(|cause| (list.span(), "sizes", cause))
}
