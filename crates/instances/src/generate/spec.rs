//! Specifications of the form `family:key=value,key=value`.

use std::ops::RangeInclusive;

use crate::InputError;
use crate::text::quote;

pub(super) struct Spec<'a> {
    pub family: &'a str,
    settings: Vec<(&'a str, &'a str)>,
}

impl<'a> Spec<'a> {
    /// `families` lists each name with its keys. `seed` and `weights` are keys of all.
    pub fn parse(text: &'a str, families: &[(&str, Vec<&str>)]) -> Result<Self, InputError> {
        let (family, rest) = text.split_once(':').unwrap_or((text, ""));
        let family = family.trim();
        let Some((_, keys)) = families.iter().find(|(name, _)| *name == family) else {
            let names: Vec<&str> = families.iter().map(|family| family.0).collect();
            return Err(InputError::new(format!(
                "no family {}; there are {}",
                quote(family),
                names.join(", ")
            )));
        };
        let mut settings = Vec::new();
        for setting in rest.split(',').filter(|setting| !setting.trim().is_empty()) {
            let Some((key, value)) = setting.split_once('=').map(|(k, v)| (k.trim(), v.trim()))
            else {
                return Err(InputError::new(format!(
                    "expected key=value, found {}",
                    quote(setting)
                )));
            };
            if key != "seed" && key != "weights" && !keys.contains(&key) {
                return Err(InputError::new(format!(
                    "{family} has no key {}; it takes {}",
                    quote(key),
                    keys.join(", ")
                )));
            }
            if settings.iter().any(|&(earlier, _)| earlier == key) {
                return Err(InputError::new(format!("{key} is given twice")));
            }
            settings.push((key, value));
        }
        Ok(Self { family, settings })
    }

    pub fn has(&self, key: &str) -> bool {
        self.value(key).is_ok()
    }

    /// A whole number, which may be written like `1e6`.
    pub fn whole(&self, key: &str, range: RangeInclusive<u64>) -> Result<u64, InputError> {
        whole(key, self.value(key)?, range)
    }

    pub fn whole_or(
        &self,
        key: &str,
        range: RangeInclusive<u64>,
        default: u64,
    ) -> Result<u64, InputError> {
        if self.has(key) { self.whole(key, range) } else { Ok(default) }
    }

    pub fn real(&self, key: &str, range: RangeInclusive<f64>) -> Result<f64, InputError> {
        let value = self.value(key)?;
        value.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
            let (low, high) = range.into_inner();
            InputError::new(format!("{key} must be from {low} to {high}, not {}", quote(value)))
        })
    }

    pub fn real_or(
        &self,
        key: &str,
        range: RangeInclusive<f64>,
        default: f64,
    ) -> Result<f64, InputError> {
        if self.has(key) { self.real(key, range) } else { Ok(default) }
    }

    /// Which of `words` the key has, in any letter case, if it is given.
    pub fn word(
        &self,
        key: &str,
        words: &[&'static str],
    ) -> Result<Option<&'static str>, InputError> {
        let Ok(value) = self.value(key) else { return Ok(None) };
        match words.iter().find(|word| word.eq_ignore_ascii_case(value)) {
            Some(word) => Ok(Some(word)),
            None => Err(InputError::new(format!(
                "{key} must be {}, not {}",
                words.join(" or "),
                quote(value)
            ))),
        }
    }

    pub fn is_on(&self, key: &str, default: bool) -> Result<bool, InputError> {
        Ok(self.word(key, &["yes", "no"])?.map_or(default, |word| word == "yes"))
    }

    /// The generator for the specification's own seed, or else for `seed`.
    pub fn rng(&self, seed: u64) -> Result<fastrand::Rng, InputError> {
        self.whole_or("seed", 0..=u64::MAX, seed).map(super::stream)
    }

    pub fn value(&self, key: &str) -> Result<&'a str, InputError> {
        let setting = self.settings.iter().find(|setting| setting.0 == key);
        setting
            .map(|setting| setting.1)
            .ok_or_else(|| InputError::new(format!("{} needs {key}=...", self.family)))
    }
}

/// The `value` of `key` as a whole number.
pub(super) fn whole(key: &str, value: &str, range: RangeInclusive<u64>) -> Result<u64, InputError> {
    let plain =
        value.parse::<crate::Decimal>().ok().and_then(|number| number.to_string().parse().ok());
    plain.filter(|number| range.contains(number)).ok_or_else(|| {
        let (low, high) = range.into_inner();
        InputError::new(format!(
            "{key} must be a whole number from {low} to the limit of {high}, not {}",
            quote(value)
        ))
    })
}
