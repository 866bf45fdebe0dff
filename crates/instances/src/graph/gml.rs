//! GML: keys with numbers, strings or lists in square brackets.

use std::borrow::Cow;

use super::attributed::Attributed;
use super::{EdgeList, ReadOptions};
use crate::text::{Fault, quote};
use crate::{Direction, Text};

/// Whether some keys, such as `Creator`, lead to `graph [`.
pub(super) fn has_header(text: &Text) -> bool {
    let mut tokens = Tokens(text.opening());
    while let Ok(Some(Entry { key, value })) = tokens.entry() {
        if value.is_none() || !key.starts_with(char::is_alphabetic) {
            return key == "graph";
        }
    }
    false
}

pub(super) fn read(text: &Text, options: &ReadOptions) -> Result<EdgeList, Fault> {
    let mut tokens = Tokens(&text.body);
    let mut found = None;
    while let Some(Entry { key, value }) = tokens.entry()? {
        match (key, value) {
            ("graph", None) if found.is_some() => {
                return Err(Fault::at(
                    key,
                    "there is a second graph; save each in a file of its own",
                ));
            }
            ("graph", None) => found = Some(read_graph(text, &mut tokens, options)?),
            (_, None) => drop(tokens.scalars()?),
            (_, Some(_)) => {}
        }
    }
    found.ok_or_else(|| Fault::new("there is no `graph [`"))
}

fn read_graph<'t>(
    text: &'t Text,
    tokens: &mut Tokens<'t>,
    options: &ReadOptions,
) -> Result<EdgeList, Fault> {
    let mut graph = Attributed::new(text);
    let mut is_directed = false;
    // Direction and nodes may come after edges, so those are read in a second pass.
    let mut edges = Vec::new();
    while let Some(Entry { key, value }) = tokens.member()? {
        match (key, value) {
            ("directed", Some(value)) => is_directed = value != "0",
            ("node", None) => {
                let members = tokens.scalars()?;
                let known = graph.vertices.len();
                let vertex = graph.vertices.vertex(member(key, &members, "id")?);
                if vertex as usize != known {
                    return Err(Fault::at(key, "an earlier node has this id"));
                }
                if let Ok(label) =
                    member(key, &members, "label").or_else(|_| member(key, &members, "name"))
                {
                    graph.label(vertex, &label);
                }
            }
            (_, None) => {
                edges.extend((key == "edge").then_some((key, Tokens(tokens.0))));
                tokens.scalars()?;
            }
            (_, Some(_)) => {}
        }
    }
    let nodes = graph.vertices.len();
    for (place, mut tokens) in edges {
        let members = tokens.scalars()?;
        let ends = [member(place, &members, "source")?, member(place, &members, "target")?];
        graph.add_edge(place, ends, is_directed);
        if graph.vertices.len() > nodes {
            return Err(Fault::at(place, "an end of this edge is the id of no node"));
        }
        for (key, value) in
            members.into_iter().filter(|(key, _)| !["source", "target"].contains(key))
        {
            let attribute = graph.attribute(key.into())?;
            graph.set(attribute, value.into());
        }
    }
    graph.finish(
        "GML",
        if is_directed { Direction::Directed } else { Direction::Undirected },
        options,
    )
}

/// The value of `key` among the `members` of the list at `place`, with entities such as `&#235;` undone.
fn member<'t>(place: &str, members: &[(&str, &'t str)], key: &str) -> Result<Cow<'t, str>, Fault> {
    let found = members.iter().find(|(own, _)| *own == key);
    let (_, value) = found.ok_or_else(|| Fault::at(place, format!("this {place} has no {key}")))?;
    Ok(quick_xml::escape::unescape(value).unwrap_or(Cow::Borrowed(value)))
}

/// A key and its value, or `None` if a list has just been opened.
struct Entry<'t> {
    key: &'t str,
    value: Option<&'t str>,
}

/// The text that is not read yet.
struct Tokens<'t>(&'t str);

impl<'t> Tokens<'t> {
    /// A bracket, a word, or a string with its quotes.
    fn next(&mut self) -> Result<Option<&'t str>, Fault> {
        self.0 = self.0.trim_start();
        while self.0.starts_with('#') {
            self.0 = crate::text::words::split_line(self.0).1.trim_start();
        }
        let unclosed = || Fault::at(self.0, "a quote is opened and never closed");
        let length = match self.0.chars().next() {
            None => return Ok(None),
            Some('[' | ']') => 1,
            Some('"') => self.0[1..].find('"').ok_or_else(unclosed)? + 2,
            Some(_) => self
                .0
                .find(|c: char| c.is_whitespace() || "[]\"".contains(c))
                .unwrap_or(self.0.len()),
        };
        let token;
        (token, self.0) = self.0.split_at(length);
        Ok(Some(token))
    }

    /// The next entry outside any list, or `None` at the end of the text.
    fn entry(&mut self) -> Result<Option<Entry<'t>>, Fault> {
        self.next()?.map(|key| self.value_of(key)).transpose()
    }

    /// The next entry of an open list, or `None` once that is closed.
    fn member(&mut self) -> Result<Option<Entry<'t>>, Fault> {
        match self.next()? {
            None => Err(Fault::new("a list is never closed, so the file may be cut short")),
            Some("]") => Ok(None),
            Some(key) => self.value_of(key).map(Some),
        }
    }

    fn value_of(&mut self, key: &'t str) -> Result<Entry<'t>, Fault> {
        match self.next()? {
            _ if key.starts_with(['[', ']', '"']) => {
                Err(Fault::at(key, format!("expected a key, found {}", quote(key))))
            }
            None | Some("]") => Err(Fault::at(key, format!("{} has no value", quote(key)))),
            Some("[") => Ok(Entry { key, value: None }),
            Some(value) => Ok(Entry { key, value: Some(value.trim_matches('"')) }),
        }
    }

    /// The rest of an open list, without the lists within it.
    fn scalars(&mut self) -> Result<Vec<(&'t str, &'t str)>, Fault> {
        let mut scalars = Vec::new();
        let mut depth = 1usize;
        while depth > 0 {
            match self.member()? {
                None => depth -= 1,
                Some(Entry { value: None, .. }) => depth += 1,
                Some(Entry { key, value: Some(value) }) if depth == 1 => scalars.push((key, value)),
                Some(_) => {}
            }
        }
        Ok(scalars)
    }
}
