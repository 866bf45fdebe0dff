//! One parameter that takes each of several values, and is then the x axis.

use std::num::NonZeroUsize;

use toml::Value;

use super::Fault;
use super::keys::{Keys, applies, distinct};
use super::template::Template;
use crate::Cell;

/// The keys of a profile that can be swept. Any other name is a variable of the generator.
const KEYS: [&str; 6] = ["batch", "constants", "core", "epsilon", "hide_edges", "k"];

#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    pub name: String,
    /// Numbers or words.
    pub values: Vec<String>,
    /// Whether it sets the profile's key of that name.
    sets_key: bool,
}

impl Sweep {
    /// The sweep of `keys`, whose cells are like `common`.
    pub(super) fn read(keys: &Keys, common: &Cell) -> Result<Option<Self>, Fault> {
        let mut all = keys.sweep.iter().flatten();
        let Some((name, list)) = all.next() else { return Ok(None) };
        let fault = |cause: String| (list.span(), "sweep", cause);
        if all.next().is_some() {
            return Err(fault(
                "takes one parameter; give each further one a series of its own".into(),
            ));
        }
        let values =
            list.get_ref().iter().map(text).collect::<Result<Vec<_>, _>>().map_err(fault)?;
        distinct(&values).map_err(fault)?;
        let template = keys.generator.as_ref().and_then(|it| Template::parse(it.get_ref()).ok());
        let is_variable = template.is_some_and(|template| template.uses(name));
        let sets_key = KEYS.contains(&name.as_str()) && applies(name, common.problem);
        if !sets_key && !is_variable {
            let keys = Vec::from_iter(KEYS.into_iter().filter(|key| applies(key, common.problem)));
            return Err(fault(format!(
                "needs `{{{name}}}` in the generator, or else one of the keys that {} has: {}",
                common.problem,
                keys.join(", ")
            )));
        }
        if name == "n" && keys.sizes.is_some() {
            return Err(fault("cannot be over `n` where there are `sizes`".into()));
        }
        for value in values.iter().filter(|_| sets_key) {
            set(&mut common.clone(), name, value)
                .map_err(|cause| fault(format!("has {value:?}, and `{name}` {cause}")))?;
        }
        Ok(Some(Self { name: name.clone(), values, sets_key }))
    }

    pub(super) fn apply(&self, step: usize, cell: &mut Cell) {
        if self.sets_key {
            set(cell, &self.name, &self.values[step]).expect("each value was tried");
        }
    }

    /// The values, if all are numbers.
    pub fn numbers(&self) -> Option<Vec<f64>> {
        self.values
            .iter()
            .map(|value| value.parse().ok().filter(|number: &f64| number.is_finite()))
            .collect()
    }
}

fn text(value: &Value) -> Result<String, String> {
    match value {
        Value::Integer(number) => Ok(number.to_string()),
        Value::Float(number) => Ok(number.to_string()),
        Value::String(word) => Ok(word.clone()),
        Value::Boolean(is_on) => Ok(if *is_on { "yes" } else { "no" }.into()),
        other => Err(format!("takes numbers or words, and no {}", other.type_str())),
    }
}

/// Gives `cell` this `value` of one of the [`KEYS`], or says what the key takes.
pub(super) fn set(cell: &mut Cell, key: &str, value: &str) -> Result<(), &'static str> {
    let whole = || value.parse().map(Some).map_err(|_| "must be a whole number");
    match key {
        "batch" => {
            let width: NonZeroUsize =
                value.parse().map_err(|_| "must be a whole number above 0")?;
            cell.batch = Some(width.get());
        }
        "constants" if ["practical", "proven"].contains(&value) => cell.proven = value == "proven",
        "constants" => return Err("must be practical or proven"),
        "core" => cell.core = whole()?,
        "hide_edges" if ["no", "yes"].contains(&value) => cell.hide_edges = value == "yes",
        "hide_edges" => return Err("must be true or false"),
        "k" => cell.k = whole()?,
        _ => {
            let epsilon =
                value.parse().ok().filter(|it: &f64| (f64::MIN_POSITIVE..1.0).contains(it));
            cell.epsilon = Some(epsilon.ok_or("must be above 0 and below 1")?.to_string());
        }
    }
    Ok(())
}
