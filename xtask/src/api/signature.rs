//! Writes rustdoc's types as Rust, naming each by a public path and not by where it is defined.

use std::cell::Cell;

use serde_json::Value;

use super::{crates::Crates, list, text, variant};

pub struct Writer<'a> {
    crates: &'a Crates<'a>,
    krate: usize,
    /// What `Self` stands for.
    pub this: String,
    /// Whether anything written so far names a type that callers cannot.
    pub met_private: Cell<bool>,
}

impl<'a> Writer<'a> {
    pub fn new(crates: &'a Crates<'a>, krate: usize) -> Self {
        Self { crates, krate, this: "Self".to_owned(), met_private: Cell::new(false) }
    }

    pub fn ty(&self, ty: &Value) -> String {
        let mutable = |inner: &Value| if inner["is_mutable"] == true { "mut " } else { "" };
        match variant(ty) {
            ("resolved_path", path) => self.path(path),
            ("generic", name) if name == "Self" => self.this.clone(),
            ("generic" | "primitive", name) => text(name).to_owned(),
            ("tuple", types) => format!("({})", join(types, ", ", |ty| self.ty(ty))),
            ("slice", ty) => format!("[{}]", self.ty(ty)),
            ("array", array) => format!("[{}; {}]", self.ty(&array["type"]), text(&array["len"])),
            ("impl_trait", bounds) => format!("impl {}", self.bounds(bounds)),
            ("dyn_trait", object) => {
                let traits = join(&object["traits"], " + ", |bound| self.path(&bound["trait"]));
                format!("dyn {traits}{}", around(" + ", lifetime(&object["lifetime"]), ""))
            }
            ("borrowed_ref", to) => {
                let lifetime = around("", lifetime(&to["lifetime"]), " ");
                format!("&{lifetime}{}{}", mutable(to), self.ty(&to["type"]))
            }
            ("raw_pointer", to) => format!("*{}{}", mutable(to), self.ty(&to["type"])),
            ("function_pointer", function) => format!("fn{}", self.call(&function["sig"])),
            ("qualified_path", path) => {
                format!("<{}>::{}", self.ty(&path["self_type"]), text(&path["name"]))
            }
            (other, _) => other.to_owned(),
        }
    }

    pub fn path(&self, path: &Value) -> String {
        let name = match self.crates.resolve(self.krate, &path["id"]) {
            Some(id) => self.crates.paths.get(&id).map(|paths| paths[0].clone()),
            None => self.crates.foreign_name(self.krate, &path["id"]),
        };
        let name = name.unwrap_or_else(|| {
            self.met_private.set(true);
            text(&path["path"]).rsplit("::").next().unwrap_or_default().to_owned()
        });
        name + &self.arguments(&path["args"])
    }

    /// A function's generics, parameters and result. Parameters' names are no part of the API.
    pub fn function(&self, function: &Value) -> String {
        let (generics, call) = (&function["generics"], self.call(&function["sig"]));
        let safety = if function["header"]["is_unsafe"] == true { " unsafe" } else { "" };
        let asynchrony = if function["header"]["is_async"] == true { " async" } else { "" };
        format!("{}{call}{}{safety}{asynchrony}", self.parameters(generics), self.clauses(generics))
    }

    pub fn parameters(&self, generics: &Value) -> String {
        let written = join(&generics["params"], ", ", |parameter| {
            let name = text(&parameter["name"]);
            match variant(&parameter["kind"]) {
                // An `impl Trait` parameter is written where it is used.
                ("type", ty) if ty["is_synthetic"] == true => String::new(),
                ("type", ty) => format!("{name}{}", around(" = ", &self.ty(&ty["default"]), "")),
                ("const", constant) => format!("const {name}: {}", self.ty(&constant["type"])),
                _ => name.to_owned(),
            }
        });
        around("<", &written, ">")
    }

    /// All bounds, whether they stand by the parameter or after `where`.
    pub fn clauses(&self, generics: &Value) -> String {
        let beside = list(&generics["params"])
            .iter()
            .map(|parameter| (text(&parameter["name"]).to_owned(), &parameter["kind"]["type"]));
        let after = list(&generics["where_predicates"])
            .iter()
            .map(|clause| &clause["bound_predicate"])
            .map(|clause| (self.ty(&clause["type"]), clause));
        let mut clauses = Vec::new();
        for (name, clause) in beside.chain(after).filter(|(_, it)| it["is_synthetic"] != true) {
            let bounds = list(&clause["bounds"]).iter();
            clauses.extend(bounds.map(|bound| format!("{name}: {}", self.bound(bound))));
        }
        clauses.sort();
        around(" where ", &clauses.join(", "), "")
    }

    pub fn bounds(&self, bounds: &Value) -> String {
        join(bounds, " + ", |bound| self.bound(bound))
    }

    fn bound(&self, bound: &Value) -> String {
        match variant(bound) {
            ("trait_bound", bound) => {
                let maybe = if bound["modifier"] == "maybe" { "?" } else { "" };
                format!("{maybe}{}", self.path(&bound["trait"]))
            }
            ("outlives", name) => lifetime(name).to_owned(),
            (_, captured) => {
                format!("use<{}>", join(captured, ", ", |it| text(variant(it).1).into()))
            }
        }
    }

    fn call(&self, signature: &Value) -> String {
        let inputs = join(&signature["inputs"], ", ", |input| {
            format!("{}{}", if input[0] == "self" { "self: " } else { "" }, self.ty(&input[1]))
        });
        format!("({inputs}){}", around(" -> ", &self.ty(&signature["output"]), ""))
    }

    fn arguments(&self, arguments: &Value) -> String {
        let (kind, arguments) = variant(arguments);
        if kind == "parenthesized" {
            let inputs = join(&arguments["inputs"], ", ", |ty| self.ty(ty));
            return format!("({inputs}){}", around(" -> ", &self.ty(&arguments["output"]), ""));
        }
        let plain = join(&arguments["args"], ", ", |argument| match variant(argument) {
            ("lifetime", name) => lifetime(name).to_owned(),
            ("type", ty) => self.ty(ty),
            (_, constant) => text(&constant["expr"]).to_owned(),
        });
        let named = join(&arguments["constraints"], ", ", |constraint| {
            let name = text(&constraint["name"]);
            match variant(&constraint["binding"]) {
                ("equality", term) => format!("{name} = {}", self.ty(&term["type"])),
                (_, bounds) => format!("{name}: {}", self.bounds(bounds)),
            }
        });
        let comma = if plain.is_empty() || named.is_empty() { "" } else { ", " };
        around("<", &format!("{plain}{comma}{named}"), ">")
    }
}

/// Nothing for an elided lifetime, however it is written.
fn lifetime(name: &Value) -> &str {
    if name == "'_" { "" } else { text(name) }
}

fn join(values: &Value, separator: &str, write: impl Fn(&Value) -> String) -> String {
    let parts: Vec<_> = list(values).iter().map(write).filter(|part| !part.is_empty()).collect();
    parts.join(separator)
}

/// Nothing, if there is nothing to go between the two.
pub fn around(before: &str, inner: &str, after: &str) -> String {
    if inner.is_empty() { String::new() } else { format!("{before}{inner}{after}") }
}
