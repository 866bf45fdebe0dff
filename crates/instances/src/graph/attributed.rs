//! Graphs whose edges have named attributes, as in GraphML and GML.

use std::borrow::Cow;

use super::listing::Listing;
use super::names::{NameTable, Names};
use super::weight::{self, Candidate, Choice};
use super::{EdgeList, ReadOptions};
use crate::sheet::{looks_numeric, names};
use crate::text::{Fault, quote};
use crate::{Decimal, Direction, InputError, Reading, Text};

/// More different attributes than this are a mistake, and would make each edge slow to read.
const MAX_ATTRIBUTES: usize = 1000;

/// One attribute of the edges.
pub(super) struct Attribute<'t> {
    pub name: Cow<'t, str>,
    /// The value of an edge that has none.
    pub default: Option<Cow<'t, str>>,
    /// Each value with its edge, ascending.
    values: Vec<(u32, Cow<'t, str>)>,
}

/// A graph that is being read.
pub(super) struct Attributed<'t> {
    pub text: &'t Text,
    pub vertices: NameTable<'t>,
    /// The labels of the first vertices, for as long as each has had one.
    labels: Vec<String>,
    listing: Listing,
    /// Where each edge is in the text.
    places: Vec<&'t str>,
    two_way: Vec<usize>,
    pub attributes: Vec<Attribute<'t>>,
}

impl<'t> Attributed<'t> {
    pub fn new(text: &'t Text) -> Self {
        Self {
            text,
            vertices: NameTable::new(&text.body),
            labels: Vec::new(),
            listing: Listing::default(),
            places: Vec::new(),
            two_way: Vec::new(),
            attributes: Vec::new(),
        }
    }

    pub fn label(&mut self, vertex: u32, label: &str) {
        if vertex as usize == self.labels.len() {
            self.labels.push(label.into());
        }
    }

    pub fn add_edge(&mut self, place: &'t str, ends: [Cow<'t, str>; 2], is_directed: bool) {
        if !is_directed {
            self.two_way.push(self.places.len());
        }
        self.places.push(place);
        self.listing.edges.push(ends.map(|end| self.vertices.vertex(end)));
    }

    /// The position of the attribute called `name`, which is added if it is new.
    pub fn attribute(&mut self, name: Cow<'t, str>) -> Result<usize, Fault> {
        if let Some(known) = self.attributes.iter().position(|attribute| attribute.name == name) {
            return Ok(known);
        }
        if self.attributes.len() == MAX_ATTRIBUTES {
            return Err(Fault::new(format!(
                "the attributes are past the limit of {MAX_ATTRIBUTES}"
            )));
        }
        self.attributes.push(Attribute { name, default: None, values: Vec::new() });
        Ok(self.attributes.len() - 1)
    }

    /// Gives the latest edge a value.
    pub fn set(&mut self, attribute: usize, value: Cow<'t, str>) {
        let edge = self.places.len() as u32 - 1;
        let values = &mut self.attributes[attribute].values;
        values.pop_if(|(earlier, _)| *earlier == edge);
        values.push((edge, value));
    }

    /// `direction` is the graph's own, for when it has no edge.
    pub fn finish(
        mut self,
        format: &'static str,
        direction: Direction,
        options: &ReadOptions,
    ) -> Result<EdgeList, Fault> {
        self.vertices.check_limit()?;
        let mut notes = Vec::new();
        let mut reading = Reading::of(format);
        let mut doubt = None;
        match self.choose_weight(options, &mut notes)? {
            Choice::None => {}
            Choice::Doubt(why) => doubt = Some(Fault::new(why)),
            Choice::Named(at) | Choice::Sole(at) => match self.numbers(&self.attributes[at]) {
                Ok(weights) => {
                    self.listing.weights = weights;
                    reading.columns.push(self.attributes[at].name.to_string());
                }
                Err(gap) => doubt = Some(gap),
            },
        }
        reading.direction = Some(self.listing.settle_direction(self.two_way, direction));
        let vertices = self.vertices.len();
        let labels = (self.labels.len() == vertices).then_some(self.labels);
        let names = Names::preferring(labels, self.vertices.finish());
        let mut graph = EdgeList { notes, ..EdgeList::new(vertices, names, self.listing, reading) };
        graph.weight_doubt.0 = doubt.map(|fault| self.text.locate(fault));
        Ok(graph)
    }

    fn choose_weight(
        &self,
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Choice, Fault> {
        let mut candidates = Vec::new();
        for Attribute { name, default, values } in &self.attributes {
            let mut all = values.iter().map(|(_, value)| value).chain(default).peekable();
            let is_numeric = all.peek().is_some() && all.all(|value| looks_numeric(value));
            candidates.push(Candidate { name, is_numeric });
        }
        let Some(wanted) = &options.weight else { return Ok(weight::choose(&candidates, notes)) };
        let names: Vec<&str> = candidates.iter().map(|candidate| candidate.name).collect();
        names::find(&names, wanted).map(Choice::Named).map_err(Fault::new)
    }

    fn numbers(&self, attribute: &Attribute<'_>) -> Result<Vec<Decimal>, Fault> {
        let mut values = attribute.values.iter().peekable();
        let number = |(edge, place): (u32, &&str)| {
            let own = values.next_if(|(owner, _)| *owner == edge).map(|(_, value)| value);
            let lacking =
                || Fault::at(place, format!("this edge has no {}", quote(&attribute.name)));
            let value = own.or(attribute.default.as_ref()).ok_or_else(lacking)?;
            value.parse().map_err(|error: InputError| Fault::at(place, error.cause))
        };
        (0..).zip(&self.places).map(number).collect()
    }
}
