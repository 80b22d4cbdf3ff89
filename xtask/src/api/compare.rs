//! Finds what a caller of the release would miss in the working tree.

use std::collections::BTreeSet;

use super::listing::Listing;

pub fn breaks(released: &BTreeSet<&str>, current: &Listing) -> Vec<String> {
    let renamed: Vec<String> = released.iter().map(|fact| rename(fact, current)).collect();
    let mut breaks = Vec::new();
    for (fact, renamed) in released.iter().zip(&renamed) {
        let (kind, path) = subject(renamed);
        let is_same_item = *renamed == format!("use {path} = {path}");
        // Two types that become one still convert.
        let is_identity = *renamed == format!("impl {path}: std::convert::From<{path}>");
        // A method that gains a default breaks nothing.
        if kind == "required" || is_same_item || is_identity || current.facts.contains(renamed) {
            continue;
        }
        let successor = current.facts.iter().find(|new| subject(new) == (kind, path));
        breaks.push(match successor.filter(|_| !["impl", "feature"].contains(&kind)) {
            Some(new) => format!("changed: {fact}\n     to: {new}"),
            None => format!("removed: {fact}"),
        });
    }
    for fact in current.facts.iter().filter(|fact| subject(fact).0 == "required") {
        let owner = subject(fact).1.rsplit_once("::").unwrap_or_default().0;
        if renamed.iter().any(|old| subject(old) == ("trait", owner)) && !renamed.contains(fact) {
            breaks.push(format!("  added: {fact}"));
        }
    }
    breaks
}

/// A fact's kind, and the path that it is about.
fn subject(fact: &str) -> (&str, &str) {
    let (kind, rest) = fact.split_once(' ').unwrap_or((fact, ""));
    (kind, rest.split(|c| !is_in_path(c)).next().unwrap_or_default().trim_end_matches(':'))
}

fn is_in_path(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == ':'
}

/// The fact with each path as the working tree lists it, which may be in another crate.
fn rename(fact: &str, current: &Listing) -> String {
    if fact.starts_with("mod ") {
        return fact.to_owned();
    }
    let rename_piece = |piece: &str| {
        let path = piece.trim_end_matches(|c| !is_in_path(c) || c == ':');
        let owners = path.rmatch_indices("::").map(|(end, _)| &path[..end]);
        let known = [path].into_iter().chain(owners).find_map(|old| {
            Some(format!("{}{}", current.listed_as.get(old)?, &piece[old.len()..]))
        });
        known.unwrap_or_else(|| piece.to_owned())
    };
    fact.split_inclusive(|c| !is_in_path(c)).map(rename_piece).collect()
}
