//! XML as a stream of elements. No link is followed, and no entity of the file's own is expanded.

use quick_xml::Reader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};

use crate::error::{ErrorKind, Result};
use crate::limits;

/// What a format does with the elements. Names come without their prefix.
pub(super) trait Handler {
    fn start(&mut self, name: &str, tag: &BytesStart) -> Result<()>;

    fn end(&mut self) -> Result<()>;

    /// Some of an element's text, which begins at `offset` in the file.
    fn text(&mut self, words: &str, offset: usize) -> Result<()>;
}

/// Whether the outermost element has this name.
pub(super) fn root_is(text: &str, name: &str) -> bool {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => {
                return tag.local_name().as_ref().eq_ignore_ascii_case(name);
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

/// The value of the attribute with this name in any letter case.
pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let mut attributes = attributes.with_checks(false).map_while(Result::ok);
    let found = attributes.find(|one| one.key.local_name().as_ref().eq_ignore_ascii_case(name))?;
    Some(found.value.into_owned())
}

pub(super) fn read(text: &str, handler: &mut dyn Handler) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    reader.config_mut().expand_empty_elements = true;
    let mut depth = 0;
    loop {
        let offset = reader.buffer_position() as usize;
        let outcome = match reader.read_event() {
            Ok(Event::Start(_)) if depth >= limits::NESTING => Err(limits::too_deep()),
            Ok(Event::Start(tag)) => {
                depth += 1;
                handler.start(tag.local_name().as_ref(), &tag)
            }
            Ok(Event::End(_)) => {
                depth = depth.saturating_sub(1);
                handler.end()
            }
            Ok(Event::Text(words)) => handler.text(&words, offset),
            Ok(Event::CData(words)) => handler.text(&words, offset + "<![CDATA[".len()),
            Ok(Event::GeneralRef(entity)) => {
                let letter = entity.resolve_char_ref().ok().flatten().map(String::from);
                let known = letter.or_else(|| resolve_predefined_entity(&entity).map(String::from));
                handler.text(&known.unwrap_or_else(|| format!("&{};", &*entity)), offset)
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_))
                if reader.buffer_position() as usize >= text.len() =>
            {
                Err(ErrorKind::Malformed
                    .because("the file ends in the middle of its XML; it may be cut short"))
            }
            Ok(Event::Eof) => Err(ErrorKind::Malformed.because("this is not valid XML")),
            Ok(_) => Ok(()),
            Err(error) => {
                let cause: String =
                    error.to_string().chars().filter(|c| !c.is_control()).take(200).collect();
                Err(ErrorKind::Malformed.because(format!("this is not valid XML: {cause}")))
            }
        };
        outcome.map_err(|error| error.at_offset(text, offset))?;
    }
}
