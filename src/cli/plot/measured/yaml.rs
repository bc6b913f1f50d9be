//! YAML as a tree that keeps its lines and the spelling of its numbers, within limits.

use crate::error::{Error, Result};
use crate::quoting::quoted;
use std::collections::{HashMap, HashSet};
use std::path::Path;
use std::rc::Rc;
use yaml_rust2::parser::{Event, Parser};

const DEPTH_LIMIT: usize = 32;
/// The most values that a file may have, with every alias written out.
const VALUE_LIMIT: usize = 2_000_000;
/// A text counts for one more value with each so many bytes.
const BYTES_PER_VALUE: usize = 32;
/// The parser's number for the anchor of a node that has none.
const NO_ANCHOR: usize = 0;

enum Content {
    Text(String),
    List(Vec<Rc<YamlNode>>),
    /// Keys and values by turns.
    Map(Vec<Rc<YamlNode>>),
}

pub struct YamlNode {
    pub line: usize,
    content: Content,
    /// What the node counts towards [`VALUE_LIMIT`].
    size: usize,
}

/// A list or a map whose end has not been read yet.
#[derive(Default)]
struct Unfinished {
    anchor: usize,
    line: usize,
    items: Vec<Rc<YamlNode>>,
}

impl YamlNode {
    fn new(line: usize, content: Content) -> Rc<Self> {
        let size = 1 + match &content {
            Content::Text(text) => text.len() / BYTES_PER_VALUE,
            Content::List(items) | Content::Map(items) => items.iter().map(|item| item.size).sum(),
        };
        Rc::new(Self {
            line,
            content,
            size,
        })
    }

    pub fn text(&self) -> Option<&str> {
        if let Content::Text(text) = &self.content {
            Some(text)
        } else {
            None
        }
    }

    /// The items, if the node is a list. An empty value is an empty list.
    pub fn list(&self) -> Option<&[Rc<YamlNode>]> {
        match &self.content {
            Content::List(items) => Some(items),
            Content::Text(text) if matches!(text.as_str(), "" | "~" | "null") => Some(&[]),
            _ => None,
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = (&str, &YamlNode)> {
        let items = if let Content::Map(items) = &self.content {
            &items[..]
        } else {
            &[]
        };
        items
            .chunks_exact(2)
            .map(|pair| (pair[0].text().unwrap_or(""), &*pair[1]))
    }

    pub fn get(&self, key: &str) -> Option<&YamlNode> {
        let (_, value) = self.entries().find(|&(name, _)| name == key)?;
        Some(value)
    }
}

pub fn documents(path: &Path, content: &str) -> Result<Vec<Rc<YamlNode>>> {
    let mut parser = Parser::new_from_str(content);
    let mut anchors = HashMap::<usize, Rc<YamlNode>>::new();
    let mut open = Vec::<Unfinished>::new();
    let mut documents = Vec::new();
    let mut total = 0;
    loop {
        let invalid = |e: yaml_rust2::ScanError| {
            let message = format!("invalid YAML: {}", e.info());
            Error::at_line(path, e.marker().line(), message)
        };
        let (event, marker) = parser.next_token().map_err(invalid)?;
        let line = marker.line();
        let fault = |message: String| Error::at_line(path, line, message);
        let (anchor, node) = match event {
            Event::StreamEnd => return Ok(documents),
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                if open.len() >= DEPTH_LIMIT {
                    let message = format!("it is nested deeper than the limit of {DEPTH_LIMIT}");
                    return Err(fault(message));
                }
                let items = Vec::new();
                open.push(Unfinished {
                    anchor,
                    line,
                    items,
                });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let ended = open.pop().unwrap_or_default();
                let content = if event == Event::MappingEnd {
                    Content::Map(ended.items)
                } else {
                    Content::List(ended.items)
                };
                let node = YamlNode::new(ended.line, content);
                let mut keys = HashSet::new();
                let is_lossy = |&(key, _): &_| key == "<<" || !keys.insert(key);
                if let Some((key, value)) = node.entries().find(is_lossy) {
                    let message = format!(
                        "the key {} is repeated or merged, so a value would be lost",
                        quoted(key)
                    );
                    return Err(Error::at_line(path, value.line, message));
                }
                total += 1;
                (ended.anchor, node)
            }
            Event::Scalar(text, _, anchor, _) => {
                let node = YamlNode::new(line, Content::Text(text));
                total += node.size;
                (anchor, node)
            }
            Event::Alias(anchor) => {
                let node = anchors
                    .get(&anchor)
                    .ok_or_else(|| fault("this alias stands within its own anchor".into()))?;
                total += node.size;
                (NO_ANCHOR, node.clone())
            }
            _ => continue,
        };
        if total > VALUE_LIMIT {
            return Err(fault(format!(
                "with its aliases written out, it has more than the limit of {VALUE_LIMIT} values"
            )));
        }
        if anchor != NO_ANCHOR {
            anchors.insert(anchor, node.clone());
        }
        open.last_mut()
            .map_or(&mut documents, |parent| &mut parent.items)
            .push(node);
    }
}
