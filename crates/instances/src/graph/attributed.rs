//! Graphs whose edges have named attributes, as in GraphML and GML.

use std::borrow::Cow;

use super::listing::Listing;
use super::names::{NameTable, Names};
use super::ways::{Marks, Meaning, Way, Ways};
use super::{EdgeList, ReadOptions};
use crate::choice::{Choice, flag};
use crate::sheet::weight::{self, Column, Found};
use crate::sheet::{Numbers, Style, names};
use crate::text::{Fault, quote};
use crate::{Decimal, Direction, Reading, Text};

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
        let found = self.choose_weight(options)?;
        let lacks_weights = matches!(found, Found::Unfit(_));
        match found {
            Found::None => {}
            Found::Doubt(why) | Found::Unfit(why) => doubt = Some(why),
            Found::Named(at) | Found::Sole(at) => match self.numbers(&self.attributes[at]) {
                Ok(weights) => {
                    let attribute = &self.attributes[at];
                    self.listing.weights = weights;
                    notes.extend(Style::of(attribute.all_values()).note(&attribute.name));
                    reading.columns.push(attribute.name.to_string());
                }
                Err(gap) => doubt = Some(gap),
            },
        }
        reading.direction = Some(match self.marked_ways(options)? {
            Some((attribute, meaning, ways)) => {
                reading.direction_columns.push(attribute);
                ways.apply(&mut self.listing, Some(meaning), false, &mut notes)
            }
            None => self.listing.settle_direction(self.two_way, direction),
        });
        let vertices = self.vertices.len();
        let labels = (self.labels.len() == vertices).then_some(self.labels);
        let names = Names::preferring(labels, self.vertices.finish());
        let mut graph = EdgeList {
            notes,
            lacks_weights,
            ..EdgeList::new(vertices, names, self.listing, reading)
        };
        graph.weight_doubt = doubt.map(|fault| self.text.locate(fault));
        Ok(graph)
    }

    fn choose_weight(&self, options: &ReadOptions) -> Result<Found, Fault> {
        let mut columns = Vec::new();
        for attribute in &self.attributes {
            let is_mark = Meaning::of(&attribute.name).is_some_and(Meaning::is_plain);
            columns.push(Column {
                name: &attribute.name,
                cells: attribute.all_values().take(if is_mark { 0 } else { 256 }).collect(),
            });
        }
        let Some(wanted) = &options.weight else {
            return Ok(weight::choose(&columns, options.purpose()));
        };
        let names = Vec::from_iter(columns.iter().map(|column| column.name));
        names::find(&names, wanted).map(Found::Named).map_err(Fault::new)
    }

    fn numbers(&self, attribute: &Attribute<'_>) -> Result<Vec<Decimal>, Fault> {
        let style = Style::of(attribute.all_values());
        let number = |(value, place): (Option<&str>, &&str)| {
            let lacking = || format!("this edge has no {}", quote(&attribute.name));
            let value = value.ok_or_else(lacking);
            let weight = value.and_then(|value| style.weight(value, Numbers::default()));
            weight.map_err(|cause| Fault::at(place, cause))
        };
        attribute.by_edge().zip(&self.places).map(number).collect()
    }

    /// The name and the meaning of an attribute such as `oneway`, with the ways that it gives the arcs.
    /// In an undirected graph the order of an edge's ends may say nothing.
    fn marked_ways(&self, options: &ReadOptions) -> Result<Option<(String, Meaning, Ways)>, Fault> {
        let all = Vec::from_iter(self.attributes.iter().map(|attribute| &attribute.name));
        let found = match options.direction.as_deref() {
            _ if options.undirected => None,
            Some("") => None,
            Some(name) => Some(names::find(&all, name).map_err(Fault::new)?),
            None => all.iter().position(|name| Meaning::of(name).is_some_and(Meaning::is_plain)),
        };
        let Some(attribute) = found.map(|at| &self.attributes[at]) else { return Ok(None) };
        let meaning = Meaning::chosen(&attribute.name);
        let is_undirected = !self.two_way.is_empty() && options.direction.is_none();
        if is_undirected && options.capacities {
            return Ok(None);
        }
        let first = attribute
            .all_values()
            .find(|cell| Marks::are_told_by(cell))
            .or(attribute.all_values().next());
        let marks = Marks::choose(&attribute.name, meaning, first, options)?;
        let mut ways = Ways::default();
        for (value, place) in attribute.by_edge().zip(&self.places) {
            let way = marks.parse(value.unwrap_or_default());
            ways.each.push(way.map_err(|cause| Fault::at(place, cause))?);
        }
        let name = quote(&attribute.name);
        let has_arcs = ways.each.iter().any(|&way| way != Way::Both);
        let is_followed =
            Choice::of("the edges").or(is_undirected, "undirected", "--direction none", false).or(
                !is_undirected || has_arcs,
                format!("as {name} says"),
                flag("--direction", &attribute.name),
                true,
            );
        Ok(is_followed.settle()?.then(|| (attribute.name.to_string(), meaning, ways)))
    }
}

impl Attribute<'_> {
    fn all_values(&self) -> impl Iterator<Item = &str> + Clone {
        self.values.iter().map(|(_, value)| &**value).chain(self.default.as_deref())
    }

    /// The value of each edge in turn, without end.
    fn by_edge(&self) -> impl Iterator<Item = Option<&str>> {
        let mut values = self.values.iter().peekable();
        (0..).map(move |edge| {
            let own = values.next_if(|(owner, _)| *owner == edge).map(|(_, value)| &**value);
            own.or(self.default.as_deref())
        })
    }
}
