//! Generator specifications with formulas to fill in, such as `planted:n={n},cut={sqrt(n)}`.

use exmex::{Express, FlatEx};

/// The generators' keys that keep a formula's fraction. For all others it is rounded down.
const FRACTIONAL_KEYS: [&str; 5] = ["p", "radius", "mixing", "exponent", "sigma"];
const LONGEST_FORMULA: usize = 200;

/// Each variable's name, and its value as it is written.
type Variables<'a> = [(&'a str, String)];

pub(super) struct Template<'a> {
    /// Each formula, with the text before it.
    parts: Vec<(&'a str, Formula<'a>)>,
    end: &'a str,
}

impl<'a> Template<'a> {
    pub fn parse(mut text: &'a str) -> Result<Self, String> {
        let mut parts = Vec::new();
        while let Some((before, rest)) = text.split_once('{') {
            let (formula, rest) = rest.split_once('}').ok_or("has a `{` with no `}`")?;
            parts.push((before, Formula::parse(formula)?));
            text = rest;
        }
        Ok(Self { parts, end: text })
    }

    pub fn uses(&self, variable: &str) -> bool {
        self.parts
            .iter()
            .any(|(_, formula)| formula.expression.var_names().iter().any(|name| name == variable))
    }

    /// A variable that stands alone is filled in as it is written, so it may be a word.
    pub fn fill(&self, variables: &Variables<'_>) -> Result<String, String> {
        let mut text = String::new();
        for (before, formula) in &self.parts {
            text += before;
            let key = text.rsplit([':', ',']).next().and_then(|setting| setting.split('=').next());
            let is_fractional = key.is_some_and(|key| FRACTIONAL_KEYS.contains(&key.trim()));
            text += &match variables.iter().find(|(name, _)| *name == formula.text) {
                Some((_, value)) => value.clone(),
                None if is_fractional => formula.value(variables)?.to_string(),
                None => rounded_down(formula.value(variables)?).to_string(),
            };
        }
        Ok(text + self.end)
    }
}

struct Formula<'a> {
    text: &'a str,
    expression: FlatEx<f64>,
}

impl<'a> Formula<'a> {
    fn parse(text: &'a str) -> Result<Self, String> {
        let text = text.trim();
        if text.len() > LONGEST_FORMULA {
            return Err(format!("has a formula past the limit of {LONGEST_FORMULA} bytes"));
        }
        let expression = exmex::parse(text)
            .map_err(|_| format!("has {text:?}, which is no formula; write 2*n and 2^n"))?;
        Ok(Self { text, expression })
    }

    fn value(&self, variables: &Variables<'_>) -> Result<f64, String> {
        let fault = |cause: String| format!("has the formula {:?}, {cause}", self.text);
        let number = |name: &String| match variables.iter().find(|variable| variable.0 == name) {
            Some((_, value)) => {
                value.parse().map_err(|_| fault(format!("and {value:?} is no number")))
            }
            None => Err(fault(format!("and neither `sizes` nor `sweep` gives `{name}`"))),
        };
        let numbers =
            self.expression.var_names().iter().map(number).collect::<Result<Vec<f64>, _>>()?;
        match self.expression.eval(&numbers).map_err(|error| fault(error.to_string()))? {
            value if value.is_finite() && value >= 0.0 => Ok(value),
            value => Err(fault(format!("which comes to {value}"))),
        }
    }
}

/// The cube root of 1000 is computed a hair below 10, and must still be 10.
fn rounded_down(value: f64) -> u64 {
    (value * (1.0 + 8.0 * f64::EPSILON)) as u64
}

/// The value of a formula with no variable.
pub(super) fn whole_formula(text: &str) -> Result<u64, String> {
    Formula::parse(text)?.value(&[]).map(rounded_down)
}

/// Two specifications of one template as a family and its ranges: `grid (rows = 2 to 8, columns = 5)`.
pub(super) fn in_words(first: &str, last: &str) -> String {
    let [(family, first), (_, last)] =
        [first, last].map(|spec| spec.split_once(':').unwrap_or((spec, "")));
    let setting = |(first, last): (&str, &str)| {
        let (key, low) = first.split_once('=')?;
        let [key, low, high] = [key, low, last.split_once('=')?.1].map(str::trim);
        Some(if low == high {
            format!("{key} = {low}")
        } else {
            format!("{key} = {low} to {high}")
        })
    };
    format!(
        "{family} ({})",
        Vec::from_iter(first.split(',').zip(last.split(',')).filter_map(setting)).join(", ")
    )
}

#[cfg(test)]
mod tests {
    use super::Template;

    #[test]
    fn formulas_are_rounded_down_unless_their_key_takes_fractions() {
        let variables = [
            ("n", "1000".to_owned()),
            ("exponent", "2.5".to_owned()),
            ("minimum", "no".to_owned()),
        ];
        let fill = |text| Template::parse(text)?.fill(&variables);
        for (template, filled) in [
            ("a:n={n},b={n*n},c={ n / 16 },degree={n/3}", "a:n=1000,b=1000000,c=62,degree=333"),
            ("a:b={sqrt(n)},c={2*log(n)},d={log2(n)},e={n^(1/3)}", "a:b=31,c=13,d=9,e=10"),
            ("a:p={8/n},exponent={exponent+1},b={min(n, 7)}", "a:p=0.008,exponent=3.5,b=7"),
            ("a:b={n/2/5},c={n-2-5},d={n/2*5},e={n-2+5}", "a:b=100,c=993,d=2500,e=1003"),
            ("a:degree={exponent}", "a:degree=2.5"),
        ] {
            assert_eq!(fill(template).as_deref(), Ok(filled));
        }
        for wrong in ["{n", "{}", "{m}", "{n/0}", "{1-n}", "{sqrt(}", "{minimum*2}"] {
            assert!(fill(wrong).is_err(), "{wrong}");
        }
    }
}
