//! `fixtures/formats/README.md` says what each file holds.

use std::f64::consts::PI;

use sweep_maps::{ErrorKind, MapRequest, Source};

use crate::support::*;

/// UTM's lengths are 0.9996 of the ground's on its central meridian.
const UTM: f64 = 0.9996 * 0.9996;

fn farm() -> MapRequest {
    MapRequest::new().map(Source::path(fixture("farm.gpkg.gz")))
}

#[test]
fn layers_are_chosen_by_table_identifier_or_name() {
    let wood = 200.0 * 1e4 * (PI / 200.0).sin() / UTM;
    let all = farm().load().unwrap();
    assert_area(&all, 30_000.0 / UTM + wood, 0.1);
    assert!(notes(&all).contains("all its layers are searched (\"plots\", \"Wälder\")"));
    for (pattern, area) in [
        ("plots", 30_000.0 / UTM),
        ("plot 30?", 100.0 / UTM),
        ("WÄLDER", wood),
        ("old woods", wood),
    ] {
        assert_area(&farm().select(pattern).load().unwrap(), area, 0.1);
    }
    // The mast's layer has another coordinate system.
    let around_mast = farm().select("großer wald").avoid("masts").clearance(10.0).load().unwrap();
    assert_area(&around_mast, PI * (90.04f64.powi(2) - 100.0), 10.0);
    let inventory = farm().inspect().unwrap();
    assert_eq!(inventory.features().len(), 302);
    assert_eq!(inventory.system_names()[0], "EPSG:32632, WGS 84 / UTM zone 32N");
}

#[test]
fn curves_and_unusual_tables_are_read() {
    let map = load(fixture_bytes("curves.gpkg"));
    assert_area(&map, 150.0 * PI + 100.0, 0.01);
    assert!(warnings(&map).contains("\"seen\", which is a view"));
    let stage = request(fixture_bytes("curves.gpkg")).select("bühne").load().unwrap();
    assert_area(&stage, 50.0 * PI + 100.0, 0.01);
}

#[test]
fn the_write_ahead_log_counts_up_to_its_last_whole_commit() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::write(path("a.gpkg"), fixture_bytes("edited.gpkg")).unwrap();
    let request = || MapRequest::new().map(Source::path(path("a.gpkg")));
    let log = fixture_bytes("edited.gpkg-wal");
    let mut flipped = log.clone();
    flipped[log.len() - 600] ^= 1;
    for (log, area) in
        [(&log[..], 400.0), (&log[..log.len() - 1], 200.0), (&flipped, 200.0), (&[], 100.0)]
    {
        std::fs::write(path("a.gpkg-wal"), log).unwrap();
        let map = request().load().unwrap();
        assert_area(&map, area, 0.0);
        assert_eq!(map.files().len(), 2);
    }
    std::fs::write(path("a.gpkg-journal"), b"\xD9\xD5\x05\xF9\x20\xA1\x63\xD7").unwrap();
    assert_refused(request(), ErrorKind::Malformed, "half written");
}

#[test]
fn a_cycle_of_pages_or_a_missing_end_is_refused() {
    let file = fixture_bytes("field.gpkg");
    assert_refused(request(&file[..file.len() - 512]), ErrorKind::Malformed, "cut short");
    let mut cyclic = file.clone();
    // The schema's root is an interior page. Its last child becomes itself.
    assert_eq!(cyclic[100], 5);
    cyclic[108..112].copy_from_slice(&1u32.to_be_bytes());
    assert_refused(request(cyclic), ErrorKind::Malformed, "damaged");
    let mut other = file;
    while let Some(at) = other.windows(13).position(|word| word == b"gpkg_contents") {
        other[at] = b'x';
    }
    assert_refused(request(other), ErrorKind::Unsupported, "not a GeoPackage");
}
