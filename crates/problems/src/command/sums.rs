//! The input of the sum problems.

use std::path::PathBuf;

use cmpopt::Element;
use cmpopt::instances::Decimal;
use cmpopt::subspace::{LearnMethod, LearnOptions, TargetSum};

use super::input::ValuesFlags;
use super::{Context, Outcome, Setup, Shown, method};
use crate::{Numbers, Refusal};

#[derive(clap::Args)]
pub(crate) struct LearnFlags {
    /// The algorithm
    #[arg(long, default_value_t, value_parser = method::parser::<LearnMethod>())]
    method: LearnMethod,

    /// Ask only whether two sums are equal; a judge answers = or !
    #[arg(long)]
    pub equality_only: bool,

    /// Give up past this many stored sums, of about 250 bytes each
    #[arg(long, value_name = "N", default_value_t = LearnOptions::default().max_classes)]
    max_classes: usize,
}

impl LearnFlags {
    pub fn options(&self, context: &Context) -> LearnOptions {
        LearnOptions::default().method(self.method).seed(context.seed).max_classes(self.max_classes)
    }
}

#[derive(clap::Args)]
pub(crate) struct ListFlags {
    /// A list of numbers; - is standard input
    #[arg(required_unless_present = "size")]
    values: Option<PathBuf>,

    /// The number of items, in place of a file, when an outside judge holds them and the target
    #[arg(long, value_name = "N", conflicts_with = "values")]
    size: Option<usize>,

    #[command(flatten)]
    reading: ValuesFlags,
}

impl ListFlags {
    pub fn load(&self, context: &Context) -> Result<Items, Refusal> {
        Items::load(context, &self.reading, self.values.as_slice(), self.size.as_slice())
    }
}

/// One or more lists of hidden values, numbered one list after another.
pub(crate) struct Items {
    pub sizes: Vec<usize>,
    pub weights: Option<Numbers>,
    labels: Vec<String>,
}

impl Items {
    /// From files, or else from the lists' `sizes` alone.
    pub fn load(
        context: &Context,
        reading: &ValuesFlags,
        files: &[PathBuf],
        sizes: &[usize],
    ) -> Result<Self, Refusal> {
        let mut items = Self { sizes: sizes.to_vec(), weights: None, labels: Vec::new() };
        let mut numbers = Vec::new();
        for path in files {
            let values = reading.load(context, path)?;
            items.sizes.push(values.numbers.len());
            match values.names {
                Some(names) => items.labels.extend(names),
                None => items.labels.extend(values.numbers.iter().map(Decimal::to_string)),
            }
            numbers.extend(values.numbers);
        }
        if !files.is_empty() && context.is_simulated() {
            items.weights = Some(Numbers::new(&numbers)?);
        }
        Ok(items)
    }

    pub fn label(&self, item: Element) -> String {
        self.labels.get(item as usize).cloned().unwrap_or_else(|| item.to_string())
    }

    /// Poses questions about sums, and about a `target` if the problem has one.
    pub fn setup(&self, context: &Context, target: Option<Decimal>) -> Setup<'_> {
        let judge = self.weights.as_ref().map(|weights| weights.judge(target.unwrap_or_default()));
        let setup = Setup::new(context, "sum")
            .facts(&self.sizes)
            .facts(&self.labels)
            .weight_facts(self.weights.as_ref())
            .size("items", self.sizes.iter().copied().fold(0, usize::saturating_add))
            .asking("is smaller")
            .named(|item| format!("{} (item {item})", self.label(item)))
            .judged_by(judge);
        match target {
            Some(target) => setup.facts([target]),
            None => setup,
        }
    }

    /// The result of a search for the target.
    pub fn outcome(&self, found: &TargetSum) -> Outcome {
        let Some(witness) = &found.witness else {
            let outcome = Outcome::default().with("distinct_sums", found.classes);
            return outcome.with("reason", "no subset adds up to the target");
        };
        let shown = Shown::sum(witness, self.weights.as_ref(), |item| self.label(item));
        Outcome::from(shown).with("distinct_sums", found.classes)
    }
}
