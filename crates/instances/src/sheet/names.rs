//! What the usual names of columns and marks in cells mean.

use crate::text::{quote, quote_all};

/// How many columns are searched for pairs of names.
const SEARCHED: usize = 200;
const TAILS: &[&str] = &["source", "src", "from", "tail", "start", "origin", "left", "head"];
const HEADS: &[&str] =
    &["target", "dst", "dest", "destination", "to", "head", "end", "right", "tail"];
/// Words that mark a first and a second end within longer names, such as `origin_city`.
const OPPOSITES: &[[&[&str]; 2]] = &[
    [
        &["source", "src", "from", "origin", "orig", "start", "begin"],
        &["target", "tgt", "dst", "destination", "dest", "to", "end"],
    ],
    [&["tail"], &["head"]],
    [&["init"], &["term"]],
    [&["pickup", "pu"], &["dropoff", "do"]],
    [&["departure", "dep"], &["arrival", "arr", "return"]],
    [&["sender"], &["receiver", "recipient"]],
    [&["anode", "fnode", "inode", "ozone"], &["bnode", "tnode", "jnode", "dzone"]],
];
/// What the rest of such a name starts or ends with, if it tells when or where and names no vertex.
const MEASURES: &[&str] = &[
    "time",
    "date",
    "year",
    "month",
    "day",
    "hour",
    "delay",
    "lat",
    "latitude",
    "lon",
    "lng",
    "long",
    "longitude",
    "coord",
];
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

/// Whether a column is called as the names of a table's rows are.
pub(crate) fn is_name(name: &str) -> bool {
    let key = key(name);
    ["label", "title", "option", "model"].contains(&key.as_str())
        || key.ends_with("name") && key != "username"
}

/// Whether a column's name speaks of an identity number, an address or a secret.
pub(crate) fn is_private(name: &str) -> bool {
    const WORDS: &[&str] = &[
        "id", "no", "nr", "ssn", "number", "passport", "iban", "account", "phone", "mail", "email",
        "address", "token", "key", "password", "username",
    ];
    let last_word =
        name.split(|c: char| !c.is_alphabetic()).rfind(|word| !word.is_empty()).unwrap_or_default();
    WORDS.contains(&key(last_word).as_str())
        || last_word.ends_with("ID")
        || last_word.ends_with("Id")
}

/// The column that prices the way back for `column`: `reverse_cost` for `cost`, or `time_ba` for `time_ab`.
pub(crate) fn way_back(header: &[String], column: usize) -> Option<usize> {
    let own = key(header.get(column)?);
    let mut wanted = vec![format!("reverse{own}"), format!("{own}reverse")];
    wanted.extend((own == "cost").then(|| "rcost".into()));
    wanted.extend(own.strip_prefix("ab").map(|rest| format!("ba{rest}")));
    wanted.extend(own.strip_suffix("ab").map(|rest| format!("{rest}ba")));
    let is_wanted = |name: &String| name.len() >= own.len() && wanted.contains(&key(name));
    header.iter().take(SEARCHED).position(is_wanted).filter(|_| !own.is_empty() && own != "ab")
}

/// Each column that has a [`way_back`], with that.
pub(crate) fn priced_pairs(header: &[String]) -> impl Iterator<Item = [usize; 2]> {
    (0..header.len().min(SEARCHED)).filter_map(|there| Some([there, way_back(header, there)?]))
}

/// pgRouting's two columns of costs, or else the first two that are named as those are.
pub(crate) fn signed_costs(header: &[String]) -> Option<[usize; 2]> {
    let signed = priced_pairs(header)
        .filter(|&[there, back]| key(&header[there]).len() < key(&header[back]).len());
    signed.min_by_key(|&[there, _]| key(&header[there]) != "cost")
}

/// Whether a name is one that a table gives to its own count of rows. pandas and R leave it empty.
pub(crate) fn is_row_id(name: &str) -> bool {
    ROW_IDS.contains(&key(name).as_str())
}

/// Whether a column is called after a unit or a sum of money.
pub(crate) fn is_amount(name: &str) -> bool {
    const WORDS: &[&str] =
        &["m", "km", "metres", "meters", "miles", "feet", "kg", "bps", "bytes", "price", "amount"];
    name.split(|c: char| !c.is_alphabetic()).any(|word| WORDS.contains(&key(word).as_str()))
}

/// Whether a column holds ids, codes, times or coordinates, which nobody would add up along a route.
pub(crate) fn is_no_amount(name: &str) -> bool {
    let key = key(name);
    let is_axis = ["lat", "lon", "lng"].contains(&key.trim_end_matches(['1', '2']));
    let is_date = ["year", "month", "date", "timestamp", "epoch"]
        .iter()
        .any(|word| key.starts_with(word) || key.ends_with(word));
    let is_other = ["ts", "since", "dir", "direction", "dirflag"].contains(&key.as_str())
        || ["type", "kind", "class", "category", "code"].iter().any(|word| key.ends_with(word));
    let is_id = key.ends_with("id") && !key.ends_with("paid") && key != "bid";
    is_row_id(name)
        || is_axis
        || is_id
        || is_date && !key.ends_with("peryear") && !key.ends_with("permonth")
        || is_other
}

/// Whether the first two columns are both about a first end, as `origin_city` and `origin_state` are.
pub(crate) fn start_with_one_end(header: &[String]) -> bool {
    let [first, second, ..] = header else { return false };
    let [tails, _] = OPPOSITES[0];
    tails.iter().any(|word| key(first).starts_with(word) && key(second).starts_with(word))
}

/// Whether a name is one that heads the names of a matrix's rows.
pub(crate) fn is_row_label(name: &str) -> bool {
    let key = key(name);
    is_row_id(name) || ROW_LABELS.contains(&key.strip_suffix("id").unwrap_or(&key))
}

/// Whether a column is called as an edge's end is, but as often its time or its side.
pub(crate) fn is_vague_end(name: &str) -> bool {
    ["start", "end", "left", "right"].contains(&key(name).as_str())
}

/// The columns with names such as `source` and `target`, `node1` and `node2`, or `u` and `v`.
pub(crate) fn named_ends(header: &[impl AsRef<str>]) -> Option<[usize; 2]> {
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
        // `source_id` goes with `target_id`, even if `target_name` comes first.
        let differ = |ending: &&str| keys[tail].ends_with(ending) != keys[head].ends_with(ending);
        let partner = end_pairs(header).into_iter().find(|pair| pair[0] == tail);
        let partner = partner.filter(|_| VERTICES.iter().any(differ));
        return Some(partner.unwrap_or([tail, head]));
    }
    let is_known = |first: &usize| keys[*first] == "u" || VERTICES.contains(&stem(&keys[*first]));
    let first = twins(header).find(is_known)?;
    Some([first, first + 1])
}

/// Each two columns whose names differ only in words such as `from` and `to`, at their start or their end.
pub(crate) fn end_pairs(header: &[impl AsRef<str>]) -> Vec<[usize; 2]> {
    let keys: Vec<String> = header.iter().take(SEARCHED).map(|name| key(name.as_ref())).collect();
    let is_measure = |rest: &str| {
        ["x", "y", "z", "at", "edat"].contains(&rest)
            || rest.starts_with(|c: char| c.is_ascii_digit())
            || MEASURES.iter().any(|word| rest.starts_with(word) || rest.ends_with(word))
    };
    let mut pairs = Vec::new();
    for (tail, key) in keys.iter().enumerate() {
        for [tails, heads] in OPPOSITES {
            for rest in remainders(key, tails).filter(|rest| !is_measure(rest)) {
                let is_partner = |other: &String| remainders(other, heads).any(|own| own == rest);
                let head = keys.iter().position(is_partner).filter(|&head| head != tail);
                pairs.extend(head.map(|head| [tail, head]));
            }
        }
    }
    pairs.dedup();
    pairs
}

/// What is left of `key` without one of `words` at its start or its end.
fn remainders<'k>(key: &'k str, words: &'k [&str]) -> impl Iterator<Item = &'k str> {
    words.iter().filter_map(|word| key.strip_prefix(word).or_else(|| key.strip_suffix(word)))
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
