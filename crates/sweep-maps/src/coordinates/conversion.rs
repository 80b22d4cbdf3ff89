//! A map projection with its parameters, axes and unit, in PROJ's words and without a datum.

use std::collections::BTreeMap;
use std::fmt;

/// Near enough to scale a grid for the height of its city.
const EARTH_RADIUS: f64 = 6_378_137.0;

/// It displays as a PROJ string. Angles are degrees, and lengths metres.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Conversion {
    pub(super) method: &'static str,
    /// A switch, such as `south`, has an empty value.
    parameters: BTreeMap<&'static str, String>,
}

impl Conversion {
    pub(super) fn new(method: &'static str) -> Self {
        Self { method, parameters: BTreeMap::new() }
    }

    /// From words such as `utm zone=56 south`.
    pub(super) fn parse(text: &'static str) -> Self {
        let mut words = text.split(' ');
        let mut conversion = Self::new(words.next().unwrap_or_default());
        for word in words {
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            conversion.set(if key == "k_0" { "k" } else { key }, value);
        }
        conversion
    }

    pub(super) fn set(&mut self, key: &'static str, value: impl ToString) {
        self.parameters.insert(key, value.to_string());
    }

    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.parameters.get(key).map(String::as_str)
    }

    pub(super) fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.parse().ok()
    }

    pub(super) fn take(&mut self, key: &str) -> Option<f64> {
        self.parameters.remove(key)?.parse().ok()
    }

    pub(super) fn rename(&mut self, from: &str, to: &'static str) {
        if let Some(value) = self.parameters.remove(from) {
            self.parameters.insert(to, value);
        }
    }

    /// The same, by a method that `proj4rs` has. Each stand-in is within a few metres wherever
    /// its grid is used.
    pub(super) fn supported(mut self) -> Self {
        match self.method {
            "col_urban" => {
                let height = self.take("h_0").unwrap_or(0.0);
                self.set("k", 1.0 + height / EARTH_RADIUS);
                self.method = "tmerc";
            }
            "labrd" => {
                self.rename("azi", "alpha");
                self.rename("lon_0", "lonc");
                self.method = "omerc";
            }
            "mod_krovak" => self.method = "krovak",
            _ => {}
        }
        self
    }
}

impl fmt::Display for Conversion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "+proj={}", self.method)?;
        self.parameters.iter().try_for_each(|(key, value)| match value.as_str() {
            "" => write!(f, " +{key}"),
            _ => write!(f, " +{key}={value}"),
        })
    }
}
