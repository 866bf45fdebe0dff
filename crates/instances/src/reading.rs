//! What may be said of a file before it is read, and what is known after.

use std::fmt;

/// What separates cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Separator {
    /// Any run of blank space.
    Blanks,
    /// This ASCII character, with CSV's quoting.
    Byte(u8),
}

/// What stands between a number's whole part and its fraction. The other mark groups thousands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1,250.5`
    Point,
    /// `1.250,5`
    Comma,
}

/// When two names stand for one thing. Unicode's normalisation never sets two apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Spelling {
    /// Only when they are the same.
    Exact,
    /// Also when they differ in how a number or a space is written.
    Cased,
    /// Also when they differ in case.
    Caseless,
}

cmpopt_core::options! {
    /// How a file of rows and cells is written. What is left at `None` is told from the file.
    Dialect {
        /// What separates cells.
        separator: Option<Separator> = None,
        /// What starts a comment line. An empty sign means that there are no comments.
        comment: Option<String> = None,
        /// The decimal mark.
        decimal_mark: Option<DecimalMark> = None,
        /// When two names of vertices or of levels are one. Without it, two that differ only in case are refused.
        names: Option<Spelling> = None,
        /// Whether a graph is held to the counts that it states.
        counts: bool = true,
        /// Whether the last row holds totals, and so does a matrix's last column if it is called so.
        totals: Option<bool> = None,
        /// Whether `none` among a table's numbers is zero, and not a missing value.
        none_is_zero: Option<bool> = None,
    }
}

/// What a graph file says of its edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// Nothing. Where direction matters, an edge leads from its first end to its second.
    Unstated,
    /// Each is an arc.
    Directed,
    /// None is.
    Undirected,
    /// Some are. Each of the others is listed once more at the end, turned round.
    Mixed,
}

/// How a file was read. A field is `None` or empty where it does not apply.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reading {
    /// The format's name.
    pub format: &'static str,
    /// Its name in the command's `--format`, for a graph.
    pub format_flag: Option<&'static str>,
    /// The encoding's name.
    pub encoding: Option<&'static str>,
    /// What separated cells.
    pub separator: Option<Separator>,
    /// Whether there was a header.
    pub header: Option<bool>,
    /// The option `header` that gives this reading, if one does.
    pub first_row_is_header: Option<bool>,
    /// The decimal mark, if any number had one.
    pub decimal_mark: Option<DecimalMark>,
    /// The columns that held an edge's ends, by name or by number from 1.
    pub ends: Option<[String; 2]>,
    /// The columns or attributes whose numbers were used.
    pub columns: Vec<String>,
    /// What the file says of direction.
    pub direction: Option<Direction>,
    /// The columns or attributes that said which ways each edge leads, other than Gephi's `Type`.
    pub direction_columns: Vec<String>,
}

impl Reading {
    pub(crate) fn of(format: &'static str) -> Self {
        Self { format, ..Self::default() }
    }
}

impl fmt::Display for Separator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Blanks => f.write_str("blanks"),
            Self::Byte(b',') => f.write_str("comma"),
            Self::Byte(b';') => f.write_str("semicolon"),
            Self::Byte(b'\t') => f.write_str("tab"),
            Self::Byte(b'|') => f.write_str("bar"),
            Self::Byte(other) => write!(f, "{}", char::from(other)),
        }
    }
}

impl fmt::Display for DecimalMark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Point => "point",
            Self::Comma => "comma",
        })
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Unstated => "unstated",
            Self::Directed => "directed",
            Self::Undirected => "undirected",
            Self::Mixed => "mixed",
        })
    }
}
