//! Which ways each edge leads, as a column of marks says, or the signs of two columns of costs.

use super::ReadOptions;
use super::listing::{Listing, is_symmetric};
use crate::choice::Choice;
use crate::sheet::names;
use crate::sheet::quantities::truth;
use crate::text::{Fault, plural, quote};
use crate::{Decimal, Direction};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Way {
    Forward,
    Backward,
    Both,
    Closed,
}

impl Way {
    /// From the costs there and back. As in pgRouting, a negative one is no way.
    pub fn of_costs(costs: [Decimal; 2]) -> Self {
        match costs.map(|cost| cost >= Decimal::default()) {
            [true, true] => Self::Both,
            [true, false] => Self::Forward,
            [false, true] => Self::Backward,
            [false, false] => Self::Closed,
        }
    }
}

/// What a column's name says of its marks.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    /// Yes is an arc, and no an undirected edge, as in GMNS.
    Directed,
    /// Yes is a one-way street. Any other may be listed once, or from each end as OSMnx does.
    OneWay,
    /// Yes leads both ways.
    TwoWay,
    /// Gephi's `Directed` and `Undirected`. Its name, `Type`, is common.
    Type,
    /// 1, 0 and -1 as in TransCAD, or words. Its name, such as `direction`, may mean something else.
    Sign,
}

impl Meaning {
    pub fn of(name: &str) -> Option<Self> {
        let key = names::key(name);
        Some(match key.strip_prefix("is").unwrap_or(&key) {
            "directed" => Self::Directed,
            "oneway" => Self::OneWay,
            "undirected" | "bidirectional" | "bidirected" | "twoway" | "bothways" => Self::TwoWay,
            "type" => Self::Type,
            "direction" | "dir" => Self::Sign,
            _ => return None,
        })
    }

    /// That of a column which the user has named. Unless its name says otherwise, yes is one way.
    pub fn chosen(name: &str) -> Self {
        let own = Self::of(name).filter(|&own| own != Self::Type);
        own.or(Self::hinted(name)).unwrap_or(Self::OneWay)
    }

    /// What a longer name suggests, such as `one_way_street`. It might as well be `one_way_fare`.
    pub fn hinted(name: &str) -> Option<Self> {
        let key = names::key(name);
        let words =
            [("oneway", Self::OneWay), ("twoway", Self::TwoWay), ("bidirectional", Self::TwoWay)];
        words.into_iter().find(|(word, _)| key.contains(word)).map(|(_, meaning)| meaning)
    }

    /// Whether the name alone leaves no doubt.
    pub fn is_plain(self) -> bool {
        !matches!(self, Self::Type | Self::Sign)
    }
}

/// Reads the cells of a column of marks.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    pub meaning: Meaning,
    /// Whether `F`, `T` and `N` are from, to and no way, as in shapefiles, and not false, true and no.
    has_codes: bool,
}

impl Marks {
    pub fn new(meaning: Meaning, has_codes: bool) -> Self {
        Self { meaning, has_codes }
    }

    /// The marks of the column `name`. `first` is its first cell that [tells](Self::are_told_by), or else its first.
    pub fn choose(
        name: &str,
        meaning: Meaning,
        first: Option<&str>,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let is_any = |words: &[&str]| {
            first.is_some_and(|cell| words.iter().any(|word| word.eq_ignore_ascii_case(cell)))
        };
        let is_code = is_any(&["B", "FT", "TF"]);
        let may_be_code =
            is_any(&["F", "T"]) && meaning != Meaning::Directed && !options.undirected;
        let choice = Choice::of(format!("F and T in column {}", quote(name)))
            .or(!is_code, "false and true", "--direction-marks truth", false)
            .or(is_code || may_be_code, "forward and backward", "--direction-marks codes", true);
        Ok(Self::new(meaning, options.direction_codes.map_or_else(|| choice.settle(), Ok)?))
    }

    /// Whether a cell shows what single letters mean in its column.
    pub fn are_told_by(cell: &str) -> bool {
        !names::is_missing(cell)
            && !["F", "T", "N"].iter().any(|own| own.eq_ignore_ascii_case(cell))
    }

    pub fn way(self, cell: &str) -> Option<Way> {
        let is_any = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
        let [yes, no] = match self.meaning {
            Meaning::TwoWay => [Way::Both, Way::Forward],
            _ => [Way::Forward, Way::Both],
        };
        Some(match self.meaning {
            _ if is_any(&["undirected", "mutual"]) => Way::Both,
            _ if is_any(&["directed"]) => Way::Forward,
            Meaning::Type => return cell.is_empty().then_some(Way::Forward),
            Meaning::OneWay if names::is_missing(cell) => Way::Both,
            // Besides OpenStreetMap's own words, osm2pgrouting has 2 for no and 3 for reversible.
            Meaning::OneWay if is_any(&["reversible", "alternating", "unknown", "2", "3"]) => {
                Way::Both
            }
            // OSMnx lists the marks of streets that it has joined.
            Meaning::OneWay if cell.starts_with('[') => Way::Forward,
            _ if names::is_missing(cell) => Way::Forward,
            _ if is_any(&["both", "b", "two-way", "twoway", "bidirectional"]) => Way::Both,
            _ if is_any(&["forward", "ft", "one-way", "oneway"]) => Way::Forward,
            _ if is_any(&["backward", "reverse", "reversed", "tf", "-1", "-1.0"]) => Way::Backward,
            _ if self.has_codes && is_any(&["f"]) => Way::Forward,
            _ if self.has_codes && is_any(&["t"]) => Way::Backward,
            _ if self.has_codes && is_any(&["n"]) => Way::Closed,
            _ if is_any(&["1", "1.0"]) || truth(cell) == Some(true) => yes,
            _ if is_any(&["0", "0.0"]) || truth(cell) == Some(false) => no,
            _ => return None,
        })
    }

    /// Like [`way`](Self::way), with a message for a cell that is no mark.
    pub fn parse(self, cell: &str) -> Result<Way, String> {
        self.way(cell).ok_or_else(|| {
            let advice = "--direction none passes its column over";
            format!("{} does not say which ways an edge leads; {advice}", quote(cell))
        })
    }
}

/// What the rows of a file say of their edges' ways.
#[derive(Default)]
pub(super) struct Ways {
    /// One for each edge.
    pub each: Vec<Way>,
    /// Empty, or each edge's weight when it is travelled backward.
    pub back_weights: Vec<Decimal>,
}

impl Ways {
    pub fn append(&mut self, later: &Self) {
        self.each.extend_from_slice(&later.each);
        self.back_weights.extend_from_slice(&later.back_weights);
    }

    /// Turns the backward edges round, drops the closed ones, and settles the direction of the rest.
    /// Edges whose two ways may differ in price `are_priced`, and then never are undirected.
    pub fn apply(
        self,
        listing: &mut Listing,
        meaning: Option<Meaning>,
        are_priced: bool,
        notes: &mut Vec<String>,
    ) -> Direction {
        let mut open = Listing::default();
        let mut two_way = Vec::new();
        let mut back = Listing::default();
        for (edge, (&[u, v], &way)) in listing.edges.iter().zip(&self.each).enumerate() {
            let weight = listing.weights.get(edge).copied();
            let back_weight = weight.and(self.back_weights.get(edge).copied()).or(weight);
            if way == Way::Both {
                two_way.push(open.edges.len());
                back.push([v, u], back_weight);
            }
            match way {
                Way::Forward | Way::Both => open.push([u, v], weight),
                Way::Backward => open.push([v, u], back_weight),
                Way::Closed => {}
            }
        }
        let closed = listing.edges.len() - open.edges.len();
        if closed > 0 {
            notes.push(format!("{} left out as closed, and not numbered", plural(closed, "edge")));
        }
        *listing = open;
        if are_priced && !two_way.is_empty() {
            listing.edges.extend(back.edges);
            listing.weights.extend(back.weights);
            return Direction::Mixed;
        }
        if meaning == Some(Meaning::OneWay) && !two_way.is_empty() && is_symmetric(&back.edges) {
            notes.push(
                "each two-way street is listed from both ends, so each row is one arc".into(),
            );
            two_way.clear();
        }
        listing.settle_direction(two_way, Direction::Unstated)
    }
}
