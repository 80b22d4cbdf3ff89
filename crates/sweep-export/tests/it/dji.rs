//! DJI's `.kmz`, against the elements that the WPML specification requires.

use std::io::{Cursor, read_to_string};

use geo_types::Coord;
use sweep_export::{ExportError, Exporter, Format};
use sweep_plan::{Clock, Plan, Routes};

use crate::plans::*;

/// The template and the waylines of the first mission.
fn unpacked(exporter: &Exporter, plan: &Plan) -> [String; 2] {
    let bytes = missions(exporter, plan, Format::DjiKmz).0.remove(0);
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    assert_eq!(archive.len(), 2);
    ["wpmz/template.kml", "wpmz/waylines.wpml"]
        .map(|name| read_to_string(archive.by_name(name).unwrap()).unwrap())
}

#[test]
fn both_files_have_the_required_elements_in_djis_namespace() {
    let config = "flyToWaylineMode finishAction exitOnRCLost takeOffSecurityHeight globalTransitionalSpeed \
                  globalRTHHeight droneEnumValue payloadEnumValue payloadPositionIndex templateId \
                  autoFlightSpeed index waypointHeadingMode waypointHeadingPathMode";
    let own = [
        "templateType coordinateMode heightMode globalWaypointTurnMode gimbalPitchMode globalHeight \
         useGlobalHeight ellipsoidHeight height useGlobalSpeed useGlobalHeadingParam useGlobalTurnParam",
        "waylineId executeHeightMode executeHeight waypointSpeed waypointTurnMode",
    ];
    for (file, own) in unpacked(&Exporter::new(), &on_earth(crowd(1))).iter().zip(own) {
        let document = roxmltree::Document::parse(file).unwrap();
        for name in config.split(' ').chain(own.split(' ')) {
            let found = document
                .descendants()
                .find(|node| node.has_tag_name(("http://www.dji.com/wpmz/1.0.2", name)));
            assert!(found.is_some_and(|node| node.text().is_some()), "{name}");
        }
        assert_eq!(texts_of(file, "finishAction"), ["noAction"]);
    }
}

#[test]
fn a_sortie_has_the_waypoints_of_its_mavlink_mission_and_never_goes_straight_home() {
    let (plan, exporter) = (on_earth(tours()), Exporter::new().with_altitude_step(5.0).unwrap());
    let wanted = stops(&items(&exporter, &plan)[0]);
    for (file, height) in unpacked(&exporter, &plan).iter().zip(["height", "executeHeight"]) {
        let stop = |(place, height): (String, String)| {
            let (x, y) = place.split_once(',').unwrap();
            let point = plan
                .frame()
                .lonlat_to_plane(Coord { x: x.parse().unwrap(), y: y.parse().unwrap() })
                .unwrap();
            [point.x.round(), point.y.round(), height.parse().unwrap()]
        };
        let found = texts_of(file, "coordinates").into_iter().zip(texts_of(file, height)).map(stop);
        assert!(found.eq(wanted.iter().map(|stop| [stop[0], stop[1], stop[2]])), "{file}");
        assert!(
            texts_of(file, "index")
                .into_iter()
                .eq((0..wanted.len()).map(|index| index.to_string()))
        );
        assert_eq!(
            [texts_of(file, "actionGroupStartIndex"), texts_of(file, "hoverTime")],
            [["3"], ["12"]]
        );
        assert_eq!(
            [texts_of(file, "finishAction"), texts_of(file, "autoFlightSpeed")],
            [["autoLand"], ["2"]]
        );
        assert!(!file.contains("goHome") && !file.contains("goBack"));
    }
}

#[test]
fn a_speed_that_dji_cannot_hold_is_refused() {
    let rows = route(&[[0.0; 4], [1.0, 16.0, 16.0, 0.0]]);
    let plan = on_earth(bare_field().with_routes(Routes::from_waypoints(
        vec![rows],
        Clock::Mission { speed: 16.0 },
        0.01,
    )));
    let folder = tempfile::tempdir().unwrap();
    let written = Exporter::new().write_file(&plan, Format::DjiKmz, folder.path().join("m.kmz"));
    assert!(matches!(written, Err(ExportError::TooFast { .. })));
}
