//! The tours and the bases of a figure.

use geo_types::Coord;
use sweep_plan::{LegKind, Plan, RobotId, Waypoint};

use super::drawing::{Drawing, PathData, Style};
use super::legend::{Key, Legend, draw_base};
use super::palette::{self, INK, PAPER};
use super::team::line_width;
use super::view::View;
use crate::ExportError;
use crate::reading::{Kind, RouteReader, bases};
use crate::shapes::{between, norm, runs};

const TRANSFER_OPACITY: f32 = 0.45;

/// Tracks that average at least this many pixels apart have room for arrowheads.
const ARROW_SPACING: f64 = 7.0;

/// The shortest straight leg, in pixels, that gets an arrowhead.
const ARROW_LEG: f64 = 45.0;

/// The most robots whose starts and ends are marked.
const MAX_ENDS: usize = 80;

/// All that is drawn in one colour.
#[derive(Clone, Default)]
struct Layer {
    tracks: PathData,
    transfers: PathData,
    arrows: PathData,
    starts: PathData,
    ends: PathData,
}

pub(super) fn draw(
    plan: &Plan,
    routes: Option<RouteReader>,
    view: &View,
    drawing: &mut Drawing,
    legend: &mut Legend,
) -> Result<(), ExportError> {
    if let Some(routes) = routes {
        draw_routes(plan, routes, view, drawing, legend)?;
    }
    bases(plan).iter().for_each(|&base| draw_base(drawing, view.place(base)));
    if !bases(plan).is_empty() {
        legend.add(Key::Base, "Base");
    }
    Ok(())
}

fn draw_routes(
    plan: &Plan,
    reader: RouteReader,
    view: &View,
    drawing: &mut Drawing,
    legend: &mut Legend,
) -> Result<(), ExportError> {
    let (colours, robots) = (palette::robots(Kind::Tours), reader.routes.robot_count());
    let spacing = plan.space().area() * view.scale / reader.routes.distance();
    let marks_ends = bases(plan).is_empty() && robots <= MAX_ENDS;
    let (mut layers, mut flying) = (vec![Layer::default(); colours.len()], Vec::<RobotId>::new());
    reader.each(1, |robot, route| {
        let layer = &mut layers[robot.index() % colours.len()];
        layer.add(view, route, spacing >= ARROW_SPACING);
        if marks_ends {
            layer.starts.marker(view.place(route[0].point()), 12, 3.6);
            layer.ends.marker(view.place(route[route.len() - 1].point()), 4, 3.6);
        }
        flying.push(robot);
        Ok(())
    })?;

    let width = line_width(spacing);
    let track = |colour, width| Style { round_caps: true, ..Style::stroke(colour, width) };
    let transfer = |colour, width| Style {
        stroke_opacity: Some(TRANSFER_OPACITY),
        ..Style::stroke(colour, width)
    };
    let coloured = || layers.iter().zip(colours.iter().copied());
    coloured()
        .for_each(|(layer, colour)| drawing.path(&layer.transfers, transfer(colour, 0.7 * width)));
    for (layer, colour) in coloured() {
        drawing.path(&layer.tracks, track(colour, width));
        drawing.path(&layer.arrows, Style { nonzero: true, ..Style::fill(colour) });
    }
    for (layer, colour) in coloured() {
        drawing
            .path(&layer.ends, Style { nonzero: true, ..Style::stroke(PAPER, 0.6).filled(colour) });
        drawing.path(
            &layer.starts,
            Style { nonzero: true, ..Style::stroke(colour, 1.4).filled(PAPER) },
        );
    }

    if robots <= colours.len() {
        for robot in flying {
            legend.add(
                Key::Line(track(palette::robot(Kind::Tours, robot), 2.4)),
                format!("Robot {robot}"),
            );
        }
    }
    legend.add(Key::Line(track(INK, 1.6)), "Track");
    if layers.iter().any(|layer| !layer.transfers.is_empty()) {
        legend.add(Key::Line(transfer(INK, 1.1)), "Transfer");
    }
    if marks_ends {
        legend.add(Key::Join, "Starts");
        legend.add(Key::Retire, "Ends");
    }
    Ok(())
}

impl Layer {
    fn add(&mut self, view: &View, route: &[Waypoint], has_arrows: bool) {
        for (kind, run) in runs(route, |from, to| Kind::Tours.leg(from, to)) {
            let line = view.line(run.iter().map(Waypoint::point));
            match kind {
                LegKind::Search => {
                    self.tracks.line(&line);
                    line.windows(2)
                        .filter(|_| has_arrows)
                        .for_each(|leg| self.add_arrow(leg[0], leg[1]));
                }
                // A wait, or a switch from one track to the next, goes nowhere.
                _ if line.iter().all(|&point| point == line[0]) => {}
                LegKind::Reposition | LegKind::Transfer => _ = self.transfers.line(&line),
            }
        }
    }

    fn add_arrow(&mut self, from: Coord, to: Coord) {
        let length = norm(to - from);
        if length >= ARROW_LEG {
            self.arrows.arrowhead(between(from, to, 0.5), (to - from) / length, 3.6);
        }
    }
}
