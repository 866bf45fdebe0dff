//! TSPLIB, which holds graphs and matrices of costs alike.

mod metric;

use ahash::AHashMap;

use crate::sheet::number;
use crate::text::words::{count, first_words, index};
use crate::text::{Fault, quote};
use crate::{Decimal, MAX_VERTICES, Text};
use metric::Point;

/// A complete directed graph on more has over [`MAX_EDGES`](crate::MAX_EDGES) arcs.
const MAX_CITIES: usize = 22_000;
/// The sections that are read, or that say nothing of edges.
const KNOWN_SECTIONS: [&str; 7] =
    ["NODE_COORD", "EDGE_WEIGHT", "EDGE_DATA", "DISPLAY_DATA", "DEMAND", "DEPOT", "TOUR"];

type Distance = Box<dyn Fn(usize, usize) -> Decimal>;

/// A file that has been read.
pub(crate) struct Tsplib {
    pub cities: usize,
    pub is_directed: bool,
    /// The edges, unless the graph is complete.
    listed: Option<Vec<[u32; 2]>>,
    distance: Option<Distance>,
    pub notes: Vec<String>,
}

/// The lines of `KEY: VALUE` at the top.
struct Specification<'t> {
    text: &'t Text,
    keys: AHashMap<&'t str, &'t str>,
}

impl<'t> Specification<'t> {
    fn read(text: &'t Text) -> Self {
        let pairs = text.lines().take(64).map_while(|line| line.split_once(':'));
        Self { text, keys: pairs.map(|(key, value)| (key.trim(), value.trim())).collect() }
    }

    fn get(&self, key: &str) -> Result<&'t str, Fault> {
        self.keys.get(key).copied().ok_or_else(|| Fault::new(format!("there is no {key}")))
    }

    /// The lines of numbers in the section called `name`.
    fn section(&self, name: &str) -> Result<impl Iterator<Item = &'t str> + use<'t>, Fault> {
        let mut lines = self.text.lines();
        lines
            .find(|line| line.starts_with(name))
            .ok_or_else(|| Fault::new(format!("there is no {name}")))?;
        Ok(lines.take_while(|line| !line.starts_with(char::is_alphabetic)))
    }

    fn note_unread_sections(&self) -> Vec<String> {
        let words = self.text.lines().filter(|line| line.starts_with(char::is_alphabetic));
        let names = words.filter_map(|line| line.split([' ', ':']).next());
        let is_unread = |name: &&str| match name.strip_suffix("_SECTION") {
            Some(stem) => !KNOWN_SECTIONS.contains(&stem),
            None => *name == "FIXED_EDGES",
        };
        let note = |name| format!("TSPLIB's {} is passed over, and binds no solution", quote(name));
        names.filter(is_unread).take(8).map(note).collect()
    }
}

impl Tsplib {
    pub fn has_header(text: &Text) -> bool {
        let keys = Specification::read(text).keys;
        let has_edges =
            ["EDGE_WEIGHT_TYPE", "EDGE_DATA_FORMAT"].iter().any(|key| keys.contains_key(key));
        keys.contains_key("DIMENSION") && has_edges
    }

    pub fn read(text: &Text) -> Result<Self, Fault> {
        let specification = Specification::read(text);
        let problem = specification.get("TYPE").unwrap_or_default();
        if problem == "SOP" {
            let cause =
                "TSPLIB's SOP is not read: an entry of -1 is an order of visits, and no distance";
            return Err(Fault::at(problem, cause));
        }
        let is_directed = problem == "ATSP";
        let is_listed = specification.section("EDGE_DATA_SECTION").is_ok();
        let limit = if is_listed { MAX_VERTICES } else { MAX_CITIES };
        let cities = count(specification.get("DIMENSION")?, "cities", limit)?;
        let distance = match specification.get("EDGE_WEIGHT_TYPE") {
            Err(_) if is_listed => None,
            Ok("EXPLICIT") => Some(explicit(&specification, cities, is_directed)?),
            kind => Some(computed(&specification, cities, kind?)?),
        };
        let listed = is_listed.then(|| edge_data(&specification, cities)).transpose()?;
        Ok(Self {
            cities,
            is_directed,
            listed,
            distance,
            notes: specification.note_unread_sections(),
        })
    }

    pub fn has_distances(&self) -> bool {
        self.distance.is_some()
    }

    pub fn count_edges(&self) -> usize {
        let arcs = self.cities * self.cities.saturating_sub(1);
        self.listed.as_ref().map_or(if self.is_directed { arcs } else { arcs / 2 }, Vec::len)
    }

    /// The listed edges, or else every pair of cities by its first and then its second.
    pub fn edges(&self) -> impl Iterator<Item = ([u32; 2], Option<Decimal>)> {
        let cities = if self.listed.is_some() { 0 } else { self.cities as u32 };
        let pairs = (0..cities).flat_map(move |u| (0..cities).map(move |v| [u, v]));
        let complete = pairs.filter(|[u, v]| u < v || self.is_directed && u > v);
        self.listed.iter().flatten().copied().chain(complete).map(|[u, v]| {
            ([u, v], self.distance.as_ref().map(|distance| distance(u as usize, v as usize)))
        })
    }
}

/// Pairs up to a `-1`, or else lists of a city and its neighbours, each up to a `-1`.
fn edge_data(specification: &Specification<'_>, cities: usize) -> Result<Vec<[u32; 2]>, Fault> {
    let words = specification.section("EDGE_DATA_SECTION")?.flat_map(str::split_whitespace);
    let words = Vec::from_iter(words);
    let format = specification.get("EDGE_DATA_FORMAT")?;
    let city = |word| index(word, "city", cities);
    let mut edges = Vec::new();
    for list in words.split(|&word| word == "-1") {
        match (format, list) {
            (_, []) => {}
            ("ADJ_LIST", [first, neighbours @ ..]) => {
                for neighbour in neighbours {
                    edges.push([city(first)?, city(neighbour)?]);
                }
            }
            ("EDGE_LIST", _) => {
                let (pairs, rest) = list.as_chunks();
                if let [last] = rest {
                    return Err(Fault::at(last, "the last edge of EDGE_DATA_SECTION has one end"));
                }
                for [u, v] in pairs {
                    edges.push([city(u)?, city(v)?]);
                }
            }
            _ => {
                return Err(Fault::at(
                    format,
                    format!("EDGE_DATA_FORMAT {} is not read", quote(format)),
                ));
            }
        }
    }
    Ok(edges)
}

fn computed(
    specification: &Specification<'_>,
    cities: usize,
    kind: &str,
) -> Result<Distance, Fault> {
    let unknown = || Fault::at(kind, format!("distances of type {} are not read", quote(kind)));
    let distance = metric::named(kind).ok_or_else(unknown)?;
    let points = coordinates(specification, cities, if kind.ends_with("3D") { 3 } else { 2 })?;
    Ok(Box::new(move |u, v| Decimal::new(distance(points[u], points[v]) as i128, 0)))
}

fn coordinates(
    specification: &Specification<'_>,
    cities: usize,
    dimension: usize,
) -> Result<Vec<Point>, Fault> {
    let mut points = vec![None; cities];
    for line in specification.section("NODE_COORD_SECTION")? {
        let words = first_words(line);
        let coordinate =
            |word: &&str| word.parse::<f64>().ok().filter(|number| number.abs() < 1e15);
        let given: Option<Vec<f64>> = words[1..].iter().map(coordinate).collect();
        let Some(given) = given.filter(|given| given.len() == dimension) else {
            return Err(Fault::at(
                line,
                format!("expected a city and {dimension} coordinates, found {}", quote(line)),
            ));
        };
        let point = std::array::from_fn(|axis| given.get(axis).copied().unwrap_or(0.0));
        if points[index(words[0], "city", cities)? as usize].replace(point).is_some() {
            return Err(Fault::at(line, "this city has coordinates already"));
        }
    }
    let found = points.iter().flatten().count();
    points
        .into_iter()
        .collect::<Option<_>>()
        .ok_or_else(|| Fault::new(format!("{cities} cities promised, {found} found")))
}

fn explicit(
    specification: &Specification<'_>,
    cities: usize,
    is_directed: bool,
) -> Result<Distance, Fault> {
    let format = specification.get("EDGE_WEIGHT_FORMAT")?;
    // One triangle by columns is the other by rows.
    let listed: fn(usize, usize) -> std::ops::Range<usize> = match format {
        "FULL_MATRIX" => |_, cities| 0..cities,
        "UPPER_ROW" | "LOWER_COL" => |row, cities| row + 1..cities,
        "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => |row, cities| row..cities,
        "LOWER_ROW" | "UPPER_COL" => |row, _| 0..row,
        "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => |row, _| 0..row + 1,
        _ => {
            return Err(Fault::at(
                format,
                format!("weights in the layout {} are not read", quote(format)),
            ));
        }
    };
    let words = specification.section("EDGE_WEIGHT_SECTION")?.flat_map(str::split_whitespace);
    let weights: Vec<Decimal> = words.map(number).collect::<Result<_, _>>()?;
    let mut starts = vec![0];
    for row in 0..cities {
        starts.push(starts[row] + listed(row, cities).len());
    }
    if weights.len() != starts[cities] {
        return Err(Fault::new(format!(
            "{} weights promised, {} found",
            starts[cities],
            weights.len()
        )));
    }
    let weight = move |u, v| {
        let entry = |row: usize, column: usize| {
            let columns = listed(row, cities);
            columns.contains(&column).then(|| weights[starts[row] + column - columns.start])
        };
        // One triangle has each pair, but the diagonal may be left out.
        entry(u, v).or(entry(v, u)).unwrap_or_default()
    };
    if !is_directed && (0..cities).any(|u| (0..u).any(|v| weight(u, v) != weight(v, u))) {
        return Err(Fault::new("the matrix is not symmetric, so its TYPE must be ATSP"));
    }
    Ok(Box::new(weight))
}
