//! The JSON parser's errors, in the words of a user and not of Rust's types.

use serde_json::error::Category;

use crate::error::{ErrorKind, MapError};

/// What `serde` calls a value that it expected, by how that begins.
const EXPECTED: [(&str, &str); 7] = [
    ("f64", "a number"),
    ("u32", "a whole number"),
    ("a boolean", "true or false"),
    ("a string", "text in quotes"),
    ("a sequence", "a list in square brackets"),
    ("a map", "an object in curly brackets"),
    ("struct ", "an object in curly brackets"),
];

/// What it calls a value that it found.
const FOUND: [(&str, &str); 6] = [
    ("string ", "the text "),
    ("integer ", "the number "),
    ("floating point ", "the number "),
    ("boolean ", ""),
    ("sequence", "a list"),
    ("map", "an object"),
];

/// The error of a parser that read `text` from its start, with the place.
pub(super) fn refusal(error: &serde_json::Error, text: &str) -> MapError {
    malformed(error).at_offset(text, offset_of(error, text))
}

pub(super) fn malformed(error: &serde_json::Error) -> MapError {
    let text = error.to_string();
    let cause = text.rsplit_once(" at line ").map_or(text.as_str(), |parts| parts.0);
    ErrorKind::Malformed.because(match error.classify() {
        Category::Eof => "the file ends in the middle of its JSON; it may be cut short".to_owned(),
        Category::Data => reworded(cause),
        _ => format!("this is not valid JSON: {cause}"),
    })
}

pub(super) fn offset_of(error: &serde_json::Error, text: &str) -> usize {
    let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
    lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1)
}

fn reworded(cause: &str) -> String {
    let short = |text: &str| text[..text.floor_char_boundary(200)].to_owned();
    let mismatch = ["invalid type: ", "invalid value: ", "invalid length "]
        .iter()
        .find_map(|start| cause.strip_prefix(start)?.rsplit_once(", expected "));
    let Some((found, expected)) = mismatch else {
        return match (cause.strip_prefix("missing field "), cause.strip_prefix("duplicate field "))
        {
            (Some(key), _) => format!("the object that ends here needs {}", key.replace('`', "\"")),
            (_, Some(key)) => format!("{} is given twice", key.replace('`', "\"")),
            _ => short(cause),
        };
    };
    let expected =
        EXPECTED.iter().find(|(own, _)| expected.starts_with(own)).map_or(expected, |e| e.1);
    let found = match FOUND.iter().find_map(|(own, plain)| Some((plain, found.strip_prefix(own)?)))
    {
        Some((plain, value)) => format!("{plain}{}", short(value.trim_matches('`'))),
        None if cause.starts_with("invalid length") => "a list".to_owned(),
        None => short(found),
    };
    format!("expected {expected}, found {found}")
}
