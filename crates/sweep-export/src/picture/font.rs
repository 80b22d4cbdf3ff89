//! Styles of text, and the room that a text takes.

use super::palette::INK;

/// A size, weight and colour of text.
#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub(super) size: f64,
    pub(super) bold: bool,
    pub(super) colour: &'static str,
}

impl Font {
    pub(crate) const TITLE: Self = Self { size: 17.0, bold: true, colour: INK };
    pub(crate) const BODY: Self = Self { size: 13.0, bold: false, colour: INK };
    pub(crate) const SMALL: Self = Self { size: 12.0, bold: false, colour: INK };
    pub(super) const LABEL: Self = Self { size: 12.0, bold: true, colour: INK };

    pub(crate) fn coloured(self, colour: &'static str) -> Self {
        Self { colour, ..self }
    }

    /// About how wide a text is. A viewer picks the font of an SVG, so this errs on the wide side.
    pub(crate) fn width(self, text: &str) -> f64 {
        let ems = |letter: char| match letter {
            ' ' | 'i' | 'j' | 'l' | '.' | ',' | ':' | ';' | '\'' | '·' | '(' | ')' => 0.28,
            'f' | 'r' | 't' | '-' => 0.39,
            'm' | 'w' | 'M' | 'W' | '@' | '%' | '\u{2e80}'.. => 0.95,
            _ if letter.is_uppercase() => 0.7,
            _ => 0.585,
        };
        text.chars().map(ems).sum::<f64>() * self.size * if self.bold { 1.08 } else { 1.0 }
    }

    /// A text cut short to fit a width.
    pub(crate) fn fit(self, text: &str, width: f64) -> String {
        if self.width(text) <= width {
            return text.to_owned();
        }
        let mut room = width - self.size;
        let fits = |letter: &char| {
            room -= self.width(letter.encode_utf8(&mut [0; 4]));
            room >= 0.0
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// A text broken into lines at its separators, which are dropped where a line ends.
    pub(crate) fn wrap(self, text: &str, separator: &str, width: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for part in text.split(separator) {
            match lines.last_mut() {
                Some(line)
                    if self.width(line) + self.width(separator) + self.width(part) <= width =>
                {
                    line.extend([separator, part]);
                }
                _ => lines.push(self.fit(part, width)),
            }
        }
        lines
    }
}
