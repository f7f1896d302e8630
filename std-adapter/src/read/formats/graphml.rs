//! GraphML, as NetworkX, igraph, Gephi and yEd write it.

use anyhow::{Context, Result, bail, ensure};
use hashbrown::HashMap;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::document::{Document, located};
use crate::read::ReadOptions;
use crate::read::graph::Graph;
use crate::read::text::lines::Lines;
use crate::read::text::number::whole;

/// So many attributes may have a default, which each edge gets.
const DEFAULTS: usize = 64;

/// The element that a `data` or `default` belongs to.
enum Owner {
    Other,
    /// A key for edges, by its name.
    Key(String),
    Node(String),
    /// An edge, and the names of the attributes that it has given.
    Edge(Vec<String>),
}

fn attribute(tag: &BytesStart, name: &str) -> Result<Option<String>> {
    let found = tag.try_get_attribute(name)?;
    Ok(found.map(|found| found.normalized_value(XmlVersion::Implicit1_0)).transpose()?.map(String::from))
}

fn required(tag: &BytesStart, name: &str) -> Result<String> {
    attribute(tag, name)?.with_context(|| format!("the {} has no {name}", tag.local_name().into_inner()))
}

/// What stands between `tag` and its end.
fn content(reader: &mut Reader<&[u8]>, tag: &BytesStart) -> Result<String> {
    let text = reader.read_text(tag.name())?.into_inner();
    Ok(match text.trim().strip_prefix("<![CDATA[").and_then(|inner| inner.strip_suffix("]]>")) {
        Some(inner) => inner.into(),
        None => quick_xml::escape::unescape(&text).unwrap_or(text.clone()).into(),
    })
}

fn parse(reader: &mut Reader<&[u8]>, document: &mut Document) -> Result<()> {
    let (mut names, mut defaults) = (HashMap::new(), Vec::<(String, String)>::new());
    let (mut owner, mut depth, mut graphs) = (Owner::Other, 0_usize, 0);
    loop {
        let tag = match reader.read_event()? {
            Event::Start(tag) => tag,
            Event::End(_) => {
                if let Owner::Edge(given) = std::mem::replace(&mut owner, Owner::Other) {
                    let lacking = defaults.iter().filter(|(name, _)| !given.contains(name));
                    lacking.for_each(|(name, value)| document.attribute(name.as_bytes(), value.as_bytes()));
                }
                depth = depth.saturating_sub(1);
                continue;
            }
            Event::Eof => break,
            _ => continue,
        };
        match (tag.local_name().into_inner(), &mut owner) {
            ("graphml", _) => {}
            (other, _) if depth == 0 => bail!("this is XML, but its root is {other:?}, not GraphML's"),
            ("graph", _) => {
                graphs += usize::from(depth == 1);
                ensure!(graphs < 2, "a second graph starts here; keep one graph a file");
            }
            ("hyperedge", _) => bail!("a hyperedge joins more than a pair; remove it"),
            ("key", _) => {
                let id = required(&tag, "id")?;
                let name = attribute(&tag, "attr.name")?.unwrap_or(id.clone());
                if matches!(attribute(&tag, "for")?.as_deref(), None | Some("edge" | "all")) {
                    owner = Owner::Key(name.clone());
                }
                names.insert(id, name);
            }
            ("node", _) => {
                let id = required(&tag, "id")?;
                document.node(id.as_bytes(), None)?;
                owner = Owner::Node(id);
            }
            ("edge", _) => {
                document.edge(required(&tag, "source")?.as_bytes(), required(&tag, "target")?.as_bytes())?;
                owner = Owner::Edge(Vec::new());
            }
            (element, owner) => {
                let (key, value) = (attribute(&tag, "key")?.unwrap_or_default(), content(reader, &tag)?);
                let name = names.get(&key).unwrap_or(&key);
                match (element, owner) {
                    ("default", Owner::Key(name)) if defaults.len() < DEFAULTS => {
                        defaults.push((name.clone(), value))
                    }
                    ("data", Owner::Edge(given)) => {
                        document.attribute(name.as_bytes(), value.as_bytes());
                        given.push(name.clone());
                    }
                    // igraph numbers its nodes n0, n1 and so on, and keeps their names apart.
                    ("data", Owner::Node(id))
                        if name == "name"
                            && id.strip_prefix('n').is_some_and(|rest| whole(rest.as_bytes()).is_some()) =>
                    {
                        document.node(id.as_bytes(), Some(value.as_bytes()))?;
                    }
                    _ => {}
                }
                continue;
            }
        }
        depth += 1;
    }
    ensure!(depth == 0, "the file ends before `</graphml>`; is it cut short?");
    ensure!(graphs == 1, "there is no `<graph>` in it; see --format");
    Ok(())
}

pub(crate) fn read(lines: &mut Lines, options: &ReadOptions, graph: &mut Graph) -> Result<()> {
    let text = lines.rest()?;
    let (mut reader, mut document) = (Reader::from_reader(&text[..]), Document::new(options));
    reader.config_mut().expand_empty_elements = true;
    let hint = |cause: anyhow::Error| match cause.downcast::<quick_xml::Error>() {
        Ok(quick_xml::Error::Encoding(_)) => {
            anyhow::anyhow!("the text is not UTF-8; give its encoding, as in --encoding windows-1252")
        }
        Ok(cause) => anyhow::anyhow!("the XML is damaged or cut short ({cause})"),
        Err(cause) => cause,
    };
    parse(&mut reader, &mut document)
        .map_err(|cause| located(hint(cause), &text, reader.buffer_position() as usize))?;
    document.finish("GraphML", graph)
}
