//! The check on small crates, through the real rustdoc.

use std::{fs, process::Command};

use serde_json::json;

use super::{Crates, JSON_FLAGS, Listing, compare, listing, read_json, rustdoc};

/// Of a crate `upper`, and a crate `lower` on which it depends.
fn listing_of(lower: &str, upper: &str) -> Listing {
    let folder = tempfile::tempdir().unwrap();
    let run = |mut command: Command, arguments: &str| {
        let common = "--edition 2024 --crate-type lib --cap-lints allow";
        command.args(common.split(' ')).args(arguments.split(' ')).current_dir(&folder);
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    };
    fs::write(folder.path().join("lower.rs"), lower).unwrap();
    fs::write(folder.path().join("upper.rs"), upper).unwrap();
    run(Command::new("rustc"), "lower.rs --emit metadata");
    run(rustdoc(), &format!("lower.rs {JSON_FLAGS}"));
    run(rustdoc(), &format!("upper.rs --extern lower=liblower.rmeta {JSON_FLAGS}"));
    let read = |name| read_json(&folder.path().join("doc").join(name)).unwrap();
    Listing::of(&Crates::new(&["lower.json", "upper.json"].map(read)))
}

fn breaks(released: &Listing, current: &Listing) -> Vec<String> {
    compare::breaks(&released.facts.iter().map(String::as_str).collect(), current)
}

/// Each pair is the source of one module, before and after. Gives the numbers of those that break.
fn broken(lower: &str, changes: &[[&str; 2]]) -> Vec<usize> {
    let [before, after] = [0, 1].map(|side| -> String {
        let module =
            |(i, change): (usize, &[&str; 2])| format!("pub mod m{i} {{{}}}", change[side]);
        changes.iter().enumerate().map(module).collect()
    });
    let found = breaks(&listing_of("", &before), &listing_of(lower, &after)).concat();
    (0..changes.len()).filter(|i| found.contains(&format!("upper::m{i}::"))).collect()
}

#[test]
fn each_kind_of_break_is_found() {
    let changes = [
        ["pub fn f() {}", ""],
        ["pub fn f() {}", "#[doc(hidden)] pub fn f() {}"],
        ["pub fn f() {}", "pub unsafe fn f() {}"],
        ["pub const fn f() {}", "pub fn f() {}"],
        ["pub fn f(_: u32) {}", "pub fn f(_: u64) {}"],
        ["pub fn f(_: std::io::Error) {}", "pub fn f(_: std::fmt::Error) {}"],
        ["pub fn f<T>(_: T) {}", "pub fn f<T: Send>(_: T) {}"],
        ["pub const C: u8 = 0;", "pub const C: i8 = 0;"],
        [
            "pub struct S; impl S { pub fn f(&self) {} }",
            "pub struct S; impl S { pub fn f(self) {} }",
        ],
        ["#[derive(Clone)] pub struct S;", "pub struct S;"],
        ["pub struct S(u8);", "pub struct S(std::rc::Rc<u8>);"],
        ["pub struct S { pub a: u8 }", "pub struct S { pub a: u8, b: u8 }"],
        ["pub struct S { pub a: u8, b: u8 }", "pub struct S { pub a: i8, b: u8 }"],
        ["pub enum E { A }", "pub enum E { A, B }"],
        ["pub enum E { A }", "pub enum E { A, #[doc(hidden)] B }"],
        ["pub enum E { A }", "#[non_exhaustive] pub enum E { A }"],
        ["pub enum E { A { a: u8 } }", "pub enum E { A { a: u8, b: u8 } }"],
        ["#[non_exhaustive] pub enum E { A, B }", "#[non_exhaustive] pub enum E { A }"],
        ["pub trait T {}", "pub trait T { fn f(&self); }"],
        ["pub trait T { fn f(&self) {} }", "pub trait T { fn f(&self); }"],
        ["pub trait T {}", "pub trait T: Send {}"],
        ["pub trait T {}", "pub trait T { fn f<A>(&self) {} }"],
        ["pub trait T {} impl<A: Copy> T for A {}", "pub trait T {}"],
        ["pub struct S; pub use S as R;", "pub struct S; pub struct R;"],
        ["pub use std::rc::Rc;", "pub use std::sync::Arc as Rc;"],
    ];
    assert_eq!(broken("", &changes), Vec::from_iter(0..changes.len()));
}

#[test]
fn additions_and_moves_break_nothing() {
    let moved = "#[derive(Clone)] pub struct S; impl S { pub fn new() -> Self { S } }";
    let lower = format!("mod private {{ {moved} pub enum E {{ A }} }} pub use private::*;");
    let changes = [
        [&format!("{moved} pub fn f(_: S) {{}}"), "pub use lower::S; pub fn f(_: lower::S) {}"],
        ["pub enum A { A } pub enum B { A }", "pub use lower::{E as A, E as B};"],
        [
            "pub struct A; pub struct B; impl From<A> for B { fn from(_: A) -> B { B } }",
            "pub struct A; pub use A as B;",
        ],
        ["pub fn f(a: u8) {}", "mod private { pub fn g(b: u8) {} } pub use private::g as f;"],
        ["pub fn f<T: Send>() {}", "pub const fn f<T>() where T: Send {}"],
        ["#[doc(hidden)] pub fn f() {}", "pub trait T { fn f(); }"],
        ["pub struct S { a: u8 }", "#[derive(Debug)] pub struct S { pub a: u8, b: u8 }"],
        ["#[non_exhaustive] pub enum E { A }", "#[non_exhaustive] pub enum E { A, B }"],
        ["pub trait T { fn f(&self); }", "pub trait T { fn f(&self) {} fn g(&self) {} }"],
    ];
    assert_eq!(broken(&lower, &changes), [0; 0]);
}

#[test]
fn a_feature_may_come_but_not_go() {
    let with = |features| Listing {
        facts: listing::features(&json!({"name": "p", "features": features})).into_iter().collect(),
        ..Listing::default()
    };
    let released = with(json!({"default": ["a"], "a": ["dep:x"], "b": []}));
    assert!(
        breaks(&released, &with(json!({"default": ["a"], "a": [], "b": [], "c": []}))).is_empty()
    );
    assert_eq!(
        breaks(&released, &with(json!({"default": [], "a": []}))),
        ["removed: feature p/b", "removed: feature p/default enables a"]
    );
}
