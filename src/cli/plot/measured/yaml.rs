//! YAML as a tree that keeps its lines and the spelling of its numbers, within limits.

use crate::error::{Error, Result};
use crate::quoting::quoted;
use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;
use yaml_rust2::parser::{Event, Parser};

const DEPTH_LIMIT: usize = 32;
/// With every alias written out. A text counts for one more value with each 32 bytes.
const VALUE_LIMIT: usize = 2_000_000;

enum Content {
    Text(String),
    List(Vec<Rc<Node>>),
    /// Keys and values by turns.
    Map(Vec<Rc<Node>>),
}

pub struct Node {
    pub line: usize,
    content: Content,
    /// What it counts towards [`VALUE_LIMIT`].
    size: usize,
}

impl Node {
    pub fn text(&self) -> Option<&str> {
        if let Content::Text(text) = &self.content {
            Some(text)
        } else {
            None
        }
    }

    /// An empty value is an empty list.
    pub fn list(&self) -> Option<&[Rc<Node>]> {
        match &self.content {
            Content::List(items) => Some(items),
            Content::Text(text) if matches!(text.as_str(), "" | "~" | "null") => Some(&[]),
            _ => None,
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = (&str, &Node)> {
        let items = if let Content::Map(items) = &self.content {
            &items[..]
        } else {
            &[]
        };
        items
            .chunks_exact(2)
            .map(|pair| (pair[0].text().unwrap_or(""), &*pair[1]))
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries()
            .find(|entry| entry.0 == key)
            .map(|entry| entry.1)
    }
}

pub fn documents(path: &Path, content: &str) -> Result<Vec<Rc<Node>>> {
    let (mut parser, mut anchors) = (
        Parser::new_from_str(content),
        HashMap::<usize, Rc<Node>>::new(),
    );
    // The lists and maps that are open, each with its anchor and line.
    let (mut open, mut documents, mut total) =
        (Vec::<(usize, usize, Vec<Rc<Node>>)>::new(), Vec::new(), 0);
    loop {
        let invalid = |e: yaml_rust2::ScanError| {
            Error::at_line(
                path,
                e.marker().line(),
                format!("invalid YAML: {}", e.info()),
            )
        };
        let (event, marker) = parser.next_token().map_err(invalid)?;
        let fault = |message: String| Error::at_line(path, marker.line(), message);
        let (anchor, node) = match event {
            Event::StreamEnd => return Ok(documents),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _)
                if open.len() < DEPTH_LIMIT =>
            {
                open.push((anchor, marker.line(), Vec::new()));
                continue;
            }
            Event::SequenceStart(..) | Event::MappingStart(..) => {
                return Err(fault(format!(
                    "it is nested deeper than the limit of {DEPTH_LIMIT}"
                )));
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let (anchor, line, items) = open.pop().unwrap_or_default();
                let size = 1 + items.iter().map(|item| item.size).sum::<usize>();
                let content = if event == Event::MappingEnd {
                    Content::Map(items)
                } else {
                    Content::List(items)
                };
                let (node, mut keys) = (
                    Node {
                        line,
                        content,
                        size,
                    },
                    HashSet::new(),
                );
                if let Some((key, value)) = node
                    .entries()
                    .find(|&(key, _)| key == "<<" || !keys.insert(key))
                {
                    let message = format!(
                        "the key {} is repeated or merged, so a value would be lost",
                        quoted(key)
                    );
                    return Err(Error::at_line(path, value.line, message));
                }
                total += 1;
                (anchor, Rc::new(node))
            }
            Event::Scalar(text, _, anchor, _) => {
                let size = 1 + text.len() / 32;
                total += size;
                (
                    anchor,
                    Rc::new(Node {
                        line: marker.line(),
                        content: Content::Text(text),
                        size,
                    }),
                )
            }
            Event::Alias(anchor) => {
                let node = anchors
                    .get(&anchor)
                    .ok_or_else(|| fault("this alias stands within its own anchor".into()))?;
                total += node.size;
                (0, node.clone())
            }
            _ => continue,
        };
        if total > VALUE_LIMIT {
            return Err(fault(format!(
                "with its aliases written out, it has more than the limit of {VALUE_LIMIT} values"
            )));
        }
        if anchor > 0 {
            anchors.insert(anchor, node.clone());
        }
        open.last_mut()
            .map_or(&mut documents, |(.., items)| items)
            .push(node);
    }
}
