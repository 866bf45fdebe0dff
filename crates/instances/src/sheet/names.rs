//! What the usual names of columns and marks in cells mean.

use crate::text::{quote, quote_all};

const TAILS: &[&str] = &["source", "src", "from", "tail", "start", "origin", "left", "head"];
const HEADS: &[&str] =
    &["target", "dst", "dest", "destination", "to", "head", "end", "right", "tail"];
/// These name an edge's ends as often as they name its times or its sides.
const VAGUE: &[&str] = &["start", "end", "left", "right"];
const WEIGHTS: &[&str] = &["weight", "w", "cost", "length", "distance", "capacity", "value"];
const VERTICES: &[&str] = &["node", "vertex", "id", "name", "user", "nodeid"];
const ROW_IDS: &[&str] = &[
    "", "id", "idx", "index", "no", "nr", "row", "rowid", "key", "edge", "edgeid", "eid", "link",
    "linkid", "arc", "arcid", "unnamed0",
];
const ROW_LABELS: &[&str] = &[
    "name", "label", "worker", "agent", "employee", "person", "student", "driver", "machine",
    "task", "job",
];
const MISSING: &[&str] = &[
    "", "-", "--", "–", "—", "?", ".", "na", "n/a", "n.a.", "#n/a", "#na", "<na>", "nan", "null",
    "none", "nil", "\\n", "missing",
];

/// Whether a cell says that it has no value.
pub(crate) fn is_missing(cell: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

/// A column name without case, blanks or punctuation.
pub(crate) fn key(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub(crate) fn is_weight(name: &str) -> bool {
    WEIGHTS.contains(&key(name).as_str())
}

/// Whether a name is one that a table gives to its own count of rows. pandas and R leave it empty.
pub(crate) fn is_row_id(name: &str) -> bool {
    ROW_IDS.contains(&key(name).as_str())
}

/// Whether a name is one that heads the names of a matrix's rows.
pub(crate) fn is_row_label(name: &str) -> bool {
    let key = key(name);
    is_row_id(name) || ROW_LABELS.contains(&key.strip_suffix("id").unwrap_or(&key))
}

/// Two columns that are named as an edge's ends.
pub(crate) struct NamedEnds {
    pub columns: [usize; 2],
    /// Whether the names could well mean something else.
    pub is_vague: bool,
}

/// The columns with names such as `source` and `target`, `node1` and `node2`, or `u` and `v`.
pub(crate) fn named_ends(header: &[impl AsRef<str>]) -> Option<NamedEnds> {
    let keys: Vec<String> = header.iter().map(|name| key(name.as_ref())).collect();
    let find = |words: &[&str], taken: Option<usize>| {
        let is = |key: &str, word: &str| {
            key.strip_prefix(word).is_some_and(|rest| rest.is_empty() || VERTICES.contains(&rest))
        };
        let open = (0..keys.len()).filter(|&at| Some(at) != taken);
        words.iter().find_map(|word| open.clone().find(|&at| is(&keys[at], word)))
    };
    if let Some(tail) = find(TAILS, None)
        && let Some(head) = find(HEADS, Some(tail))
    {
        return Some(NamedEnds {
            columns: [tail, head],
            is_vague: VAGUE.contains(&keys[tail].as_str()),
        });
    }
    let is_known = |first: &usize| keys[*first] == "u" || VERTICES.contains(&stem(&keys[*first]));
    let first = twins(header).find(is_known)?;
    Some(NamedEnds { columns: [first, first + 1], is_vague: false })
}

/// The first of each two neighbouring columns with names such as `city_a` and `city_b`.
pub(crate) fn twins(header: &[impl AsRef<str>]) -> impl Iterator<Item = usize> {
    (1..header.len()).map(|second| second - 1).filter(|&first| {
        let [a, b] = [first, first + 1].map(|at| key(header[at].as_ref()));
        let endings = [a.chars().next_back(), b.chars().next_back()];
        let is_counted = matches!(endings, [Some('1'), Some('2')] | [Some('a'), Some('b')]);
        is_counted && stem(&a) == stem(&b) && !stem(&a).is_empty() || a == "u" && b == "v"
    })
}

/// A key without its last character.
fn stem(key: &str) -> &str {
    key.char_indices().next_back().map_or(key, |(end, _)| &key[..end])
}

/// The column called `name`. Case, blanks against underscores, and a comment sign in front matter
/// only to break a tie.
pub(crate) fn find(header: &[impl AsRef<str>], name: &str) -> Result<usize, String> {
    let loose = |name: &str| {
        let name: String = unicode_normalization::UnicodeNormalization::nfc(name).collect();
        name.trim().to_lowercase().replace(|c: char| c.is_whitespace() || c == '-', "_")
    };
    let wanted = loose(name);
    let tests: [&dyn Fn(&str) -> bool; 3] =
        [&|other| other == name, &|other| loose(other) == wanted, &|other| {
            loose(other.trim_start_matches(['#', '%'])) == wanted
        }];
    for is_same in tests {
        let mut found = (0..header.len()).filter(|&at| is_same(header[at].as_ref()));
        match [found.next(), found.next()] {
            [Some(column), None] => return Ok(column),
            [Some(_), Some(_)] => {
                return Err(format!("more than one column is called {}", quote(name)));
            }
            [None, _] => {}
        }
    }
    Err(format!("no column {}; there are {}", quote(name), quote_all(header)))
}

/// Like [`find`], or else the column with that number from 1, among `width` columns.
pub(crate) fn find_or_count(
    header: Option<&[String]>,
    width: usize,
    name: &str,
) -> Result<usize, String> {
    let counted = name.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
    let named = match header {
        Some(header) => find(header, name),
        None => {
            Err(format!("no column {}; with no header they count from 1 to {width}", quote(name)))
        }
    };
    named.or_else(|cause| counted.map(|number| number - 1).ok_or(cause))
}
