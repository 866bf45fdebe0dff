//! TSPLIB, as a complete graph. Distances are rounded as the format defines them.

use ahash::AHashMap;

use super::EdgeList;
use super::listing::Listing;
use super::names::Names;
use crate::sheet::number;
use crate::text::words::{count, first_words, index};
use crate::text::{Fault, quote};
use crate::{Decimal, Direction, Reading, Text};

/// A complete directed graph on more has over [`MAX_EDGES`](crate::MAX_EDGES) arcs.
const MAX_CITIES: usize = 22_000;

type Point = [f64; 3];

pub(super) fn has_header(text: &Text) -> bool {
    let keys = Specification::read(text).keys;
    keys.contains_key("DIMENSION") && keys.contains_key("EDGE_WEIGHT_TYPE")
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
    fn section(&self, name: &str) -> Result<impl Iterator<Item = &'t str>, Fault> {
        let mut lines = self.text.lines();
        lines
            .find(|line| line.starts_with(name))
            .ok_or_else(|| Fault::new(format!("there is no {name}")))?;
        Ok(lines.take_while(|line| !line.starts_with(char::is_alphabetic)))
    }
}

pub(super) fn read(text: &Text) -> Result<EdgeList, Fault> {
    let specification = Specification::read(text);
    let cities = count(specification.get("DIMENSION")?, "cities", MAX_CITIES)?;
    let is_directed = specification.get("TYPE").is_ok_and(|kind| kind == "ATSP" || kind == "SOP");
    let kind = specification.get("EDGE_WEIGHT_TYPE")?;
    let listing = if kind == "EXPLICIT" {
        explicit(&specification, cities, is_directed)?
    } else {
        let distance = metric(kind).ok_or_else(|| {
            Fault::at(kind, format!("distances of type {} are not read", quote(kind)))
        })?;
        let points = coordinates(&specification, cities, if kind.ends_with("3D") { 3 } else { 2 })?;
        complete(cities, is_directed, |u, v| {
            Decimal::new(distance(points[u], points[v]) as i128, 0)
        })?
    };
    let direction = Some(if is_directed { Direction::Directed } else { Direction::Undirected });
    Ok(EdgeList::new(
        cities,
        Names::From(1),
        listing,
        Reading { direction, ..Reading::of("TSPLIB") },
    ))
}

/// Every pair of cities, by its first and then its second.
fn complete(
    cities: usize,
    is_directed: bool,
    weight: impl Fn(usize, usize) -> Decimal,
) -> Result<Listing, Fault> {
    let arcs = cities * cities.saturating_sub(1);
    let mut listing = Listing::with_room(if is_directed { arcs } else { arcs / 2 }, true)?;
    for u in 0..cities {
        for v in (0..cities).filter(|&v| u < v || is_directed && u > v) {
            listing.push([u as u32, v as u32], Some(weight(u, v)));
        }
    }
    Ok(listing)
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

fn metric(kind: &str) -> Option<fn(Point, Point) -> f64> {
    fn gaps(a: Point, b: Point) -> Point {
        std::array::from_fn(|axis| (a[axis] - b[axis]).abs())
    }
    fn square(a: Point, b: Point) -> f64 {
        gaps(a, b).iter().map(|gap| gap * gap).sum()
    }
    fn nearest(distance: f64) -> f64 {
        (distance + 0.5).floor()
    }
    Some(match kind {
        "EUC_2D" | "EUC_3D" => |a, b| nearest(square(a, b).sqrt()),
        "CEIL_2D" => |a, b| square(a, b).sqrt().ceil(),
        "MAN_2D" | "MAN_3D" => |a, b| nearest(gaps(a, b).iter().sum()),
        "MAX_2D" | "MAX_3D" => |a, b| nearest(gaps(a, b).into_iter().fold(0.0, f64::max)),
        "ATT" => |a, b| (square(a, b) / 10.0).sqrt().ceil(),
        "GEO" => on_the_globe,
        _ => return None,
    })
}

/// Kilometres between two places, whose latitude and longitude are degrees, a point, and minutes.
fn on_the_globe(a: Point, b: Point) -> f64 {
    const RADIUS: f64 = 6378.388;
    // Published optima depend on the format's own short value of pi.
    #[allow(clippy::approx_constant)]
    const PI: f64 = 3.141592;
    let radians = |angle: f64| PI * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    let [a, b] = [a, b].map(|point| point.map(radians));
    let across = libm::cos(a[1] - b[1]);
    let apart = libm::cos(a[0] - b[0]);
    let together = libm::cos(a[0] + b[0]);
    let cosine = 0.5 * ((1.0 + across) * apart - (1.0 - across) * together);
    (RADIUS * libm::acos(cosine.clamp(-1.0, 1.0)) + 1.0).floor()
}

fn explicit(
    specification: &Specification<'_>,
    cities: usize,
    is_directed: bool,
) -> Result<Listing, Fault> {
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
    let entry = |row: usize, column: usize| {
        let columns = listed(row, cities);
        columns.contains(&column).then(|| weights[starts[row] + column - columns.start])
    };
    let weight = |u, v| entry(u, v).or(entry(v, u)).expect("one triangle has each pair");
    if !is_directed && (0..cities).any(|u| (0..u).any(|v| weight(u, v) != weight(v, u))) {
        return Err(Fault::new("the matrix is not symmetric, so its TYPE must be ATSP"));
    }
    complete(cities, is_directed, weight)
}
