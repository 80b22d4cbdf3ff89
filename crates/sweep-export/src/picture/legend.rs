//! A row of keys with their names, wrapped to a width.

use geo_types::Coord;

use super::drawing::{Anchor, Drawing, PathData, Style};
use super::font::Font;
use super::palette::{INK, PAPER, ROBOTS};

const KEY_WIDTH: f64 = 24.0;
const ROW_HEIGHT: f64 = 21.0;

#[derive(Default)]
pub(crate) struct Legend(Vec<(Key, String)>);

/// A sample of something drawn.
pub(crate) enum Key {
    Area(Style),
    Line(Style),
    /// Lines in the robots' colours.
    Routes(&'static [f32]),
    Badge(&'static str),
    Robot,
    Join,
    Retire,
    Base,
    Series {
        style: Style,
        colour: &'static str,
        corners: Option<u8>,
    },
}

impl Legend {
    pub(crate) fn add(&mut self, key: Key, name: impl Into<String>) {
        self.0.push((key, name.into()));
    }

    /// Draws the rows from a first baseline down, and returns the last one.
    pub(crate) fn draw(
        &self,
        drawing: &mut Drawing,
        [left, right]: [f64; 2],
        baseline: f64,
    ) -> f64 {
        let mut at = Coord { x: left, y: baseline };
        for (key, name) in &self.0 {
            let name = Font::SMALL.fit(name, right - left - KEY_WIDTH - 7.0);
            let key_width = key.width();
            let width = key_width + 7.0 + Font::SMALL.width(&name);
            if at.x + width > right && at.x > left {
                at = Coord { x: left, y: at.y + ROW_HEIGHT };
            }
            key.draw(drawing, at + Coord { x: key_width / 2.0, y: -4.2 });
            drawing.text(
                at + Coord { x: key_width + 7.0, y: 0.0 },
                Font::SMALL,
                Anchor::Start,
                &name,
            );
            at.x += width + 13.0;
        }
        at.y
    }
}

impl Key {
    fn width(&self) -> f64 {
        match self {
            Self::Badge(_) | Self::Base => 16.0,
            Self::Robot | Self::Join | Self::Retire => 8.0,
            _ => KEY_WIDTH,
        }
    }

    fn draw(&self, drawing: &mut Drawing, middle: Coord) {
        let half = KEY_WIDTH / 2.0;
        let level = |y| [-half, half].map(|x| middle + Coord { x, y });
        let path = PathData::default;
        match *self {
            Self::Area(style) => {
                drawing.path(path().rectangle(level(-6.0)[0], KEY_WIDTH, 12.0), style)
            }
            Self::Line(style) => drawing.path(path().line(&level(0.0)), style),
            Self::Routes(dashes) => {
                for (y, colour) in [-4.0, 0.0, 4.0].into_iter().zip(ROBOTS) {
                    let style = Style::stroke(colour, 1.4).dashed(dashes);
                    drawing.path(path().line(&level(y)), style);
                }
            }
            Self::Badge(text) => drawing.badge(middle, text),
            Self::Robot => {
                let east = Coord { x: 1.0, y: 0.0 };
                drawing.path(path().arrowhead(middle, east, 5.0), Style::fill(INK));
            }
            Self::Join => {
                drawing.path(path().marker(middle, 12, 3.0), Style::stroke(INK, 1.0).filled(PAPER));
            }
            Self::Retire => drawing.path(path().marker(middle, 4, 2.8), Style::fill(INK)),
            Self::Base => draw_base(drawing, middle),
            Self::Series { style, colour, corners } => {
                drawing.path(path().line(&level(0.0)), style);
                if let Some(corners) = corners {
                    drawing.path(path().marker(middle, corners, 3.2), Style::fill(colour));
                }
            }
        }
    }
}

/// A landing pad: a white H on a dark disc.
pub(super) fn draw_base(drawing: &mut Drawing, center: Coord) {
    drawing
        .path(PathData::default().marker(center, 24, 8.0), Style::stroke(PAPER, 1.2).filled(INK));
    let mut letter = PathData::default();
    for stroke in
        [[(-2.8, -4.0), (-2.8, 4.0)], [(2.8, -4.0), (2.8, 4.0)], [(-2.8, 0.0), (2.8, 0.0)]]
    {
        letter.line(&stroke.map(|offset| center + offset.into()));
    }
    drawing.path(&letter, Style::stroke(PAPER, 1.6));
}
