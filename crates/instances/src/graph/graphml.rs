//! GraphML. Nested graphs are read as one, and ports are ignored.

use std::borrow::Cow;

use ahash::AHashMap;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::attributed::Attributed;
use super::{EdgeList, ReadOptions};
use crate::text::Fault;
use crate::text::words::is_digits;
use crate::{Direction, Text};

pub(super) fn has_header(text: &Text) -> bool {
    let start = text.opening();
    start.starts_with('<') && start.contains("<graphml")
}

/// What the next `data` or `default` element belongs to.
#[derive(Clone, Copy)]
enum Owner {
    Other,
    Attribute(usize),
    /// A vertex whose id only counts, so that a name would be better.
    Numbered(u32),
    Edge,
}

struct Parser<'t> {
    reader: Reader<&'t [u8]>,
    graph: Attributed<'t>,
    /// The attribute of the edges that each key stands for.
    edge_keys: AHashMap<String, usize>,
    name_key: Option<String>,
    /// Whether edges are directed, for each graph that is open.
    defaults: Vec<bool>,
    /// The same for the outermost one, once it has begun.
    is_directed: Option<bool>,
    owner: Owner,
}

pub(super) fn read(text: &Text, options: &ReadOptions) -> Result<EdgeList, Fault> {
    let mut parser = Parser {
        reader: Reader::from_str(&text.body),
        graph: Attributed::new(text),
        edge_keys: AHashMap::new(),
        name_key: None,
        defaults: Vec::new(),
        is_directed: None,
        owner: Owner::Other,
    };
    parser.reader.config_mut().expand_empty_elements = true;
    loop {
        let place = text.body.get(parser.reader.buffer_position() as usize..).unwrap_or(&text.body);
        let outcome = match parser.reader.read_event() {
            Ok(Event::Eof) => break,
            Ok(Event::Start(element)) => parser.open(&element, place),
            Ok(Event::End(element)) => {
                parser.close(element.local_name().into_inner());
                Ok(())
            }
            Ok(_) => Ok(()),
            Err(error) => Err(error.into()),
        };
        outcome.map_err(|cause| Fault::at(place, cause.to_string()))?;
    }
    match parser.is_directed {
        None => Err(Fault::new("there is no `graph` element")),
        Some(_) if !parser.defaults.is_empty() => {
            Err(Fault::new("the graph is never closed, so the file may be cut short"))
        }
        Some(true) => parser.graph.finish("GraphML", Direction::Directed, options),
        Some(false) => parser.graph.finish("GraphML", Direction::Undirected, options),
    }
}

type Trouble = Box<dyn std::error::Error>;

fn optional(element: &BytesStart<'_>, name: &str) -> Result<Option<String>, Trouble> {
    let Some(attribute) = element.try_get_attribute(name)? else { return Ok(None) };
    Ok(Some(attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned()))
}

fn required(element: &BytesStart<'_>, name: &str) -> Result<String, Trouble> {
    optional(element, name)?.ok_or_else(|| format!("this element has no `{name}`").into())
}

impl<'t> Parser<'t> {
    fn open(&mut self, element: &BytesStart<'t>, place: &'t str) -> Result<(), Trouble> {
        match element.local_name().into_inner() {
            "key" => self.declare(element)?,
            "graph" if self.defaults.is_empty() && self.is_directed.is_some() => {
                return Err("there is a second graph; save each in a file of its own".into());
            }
            "graph" => {
                let is_directed = optional(element, "edgedefault")?.as_deref() == Some("directed");
                self.defaults.push(is_directed);
                self.is_directed.get_or_insert(is_directed);
                self.owner = Owner::Other;
            }
            "node" => {
                let id = required(element, "id")?;
                let is_numbered = id.strip_prefix('n').is_some_and(is_digits);
                let vertex = self.graph.vertices.vertex(id.into());
                self.owner = if is_numbered { Owner::Numbered(vertex) } else { Owner::Other };
            }
            "edge" => {
                let ends =
                    [required(element, "source")?.into(), required(element, "target")?.into()];
                let own = optional(element, "directed")?.map(|said| said == "true" || said == "1");
                let is_directed =
                    own.or(self.defaults.last().copied()).ok_or("this edge is in no graph")?;
                self.graph.add_edge(place, ends, is_directed);
                self.owner = Owner::Edge;
            }
            "hyperedge" => return Err("hyperedges are not read".into()),
            "default" | "data" => self.take_value(element)?,
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) {
        if name == "graph" {
            self.defaults.pop();
        }
        if ["key", "graph", "node", "edge"].contains(&name) {
            self.owner = Owner::Other;
        }
    }

    fn declare(&mut self, key: &BytesStart<'_>) -> Result<(), Trouble> {
        let id = required(key, "id")?;
        let name = optional(key, "attr.name")?.unwrap_or_else(|| id.clone());
        match optional(key, "for")?.as_deref() {
            Some("edge" | "all") | None => {
                let attribute = self.graph.attribute(name.into()).map_err(|fault| fault.cause)?;
                self.edge_keys.insert(id, attribute);
                self.owner = Owner::Attribute(attribute);
            }
            Some("node") if name == "name" || name == "label" => {
                _ = self.name_key.get_or_insert(id)
            }
            Some(_) => {}
        }
        Ok(())
    }

    fn take_value(&mut self, element: &BytesStart<'t>) -> Result<(), Trouble> {
        let key = optional(element, "key")?;
        let raw = self.reader.read_text(element.name())?.into_inner();
        let inner = raw.trim().strip_prefix("<![CDATA[").and_then(|data| data.strip_suffix("]]>"));
        // Markup of a drawing program stays as it is, and is no number.
        let value = inner.map(Cow::from).or_else(|| quick_xml::escape::unescape(&raw).ok());
        let value = value.as_deref().unwrap_or(&raw).trim().to_owned();
        match (self.owner, key) {
            (Owner::Attribute(attribute), _) => {
                self.graph.attributes[attribute].default = Some(value.into())
            }
            (Owner::Edge, Some(key)) => {
                let attribute =
                    self.edge_keys.get(&key).ok_or("this key is not declared for edges")?;
                self.graph.set(*attribute, value.into());
            }
            (Owner::Numbered(vertex), key @ Some(_)) if key == self.name_key => {
                self.graph.label(vertex, &value)
            }
            _ => {}
        }
        Ok(())
    }
}
