use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_maps::ErrorKind::TooLarge;
use sweep_maps::{MapRequest, Source};

use crate::occupancy::room;
use crate::support::*;

#[test]
fn a_huge_file_is_refused_by_its_size() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(3 << 30).unwrap();
    assert_refused(MapRequest::new().map(Source::path(file.path())), TooLarge, "2048 MiB");
}

#[test]
fn an_archive_is_refused_by_the_size_that_it_claims() {
    let mut zip = fixture_bytes("field.kmz");
    let directory = zip.windows(4).position(|four| four == b"PK\x01\x02").unwrap();
    zip[directory + 24..][..4].copy_from_slice(&(3u32 << 30).to_le_bytes());
    assert_refused(request(zip.clone()), TooLarge, "unpacked");
    zip[directory + 24..][..4].copy_from_slice(&400u32.to_le_bytes());
    assert_refused(request(zip), sweep_maps::ErrorKind::Malformed, "archive");
}

#[test]
fn deep_nesting_is_refused() {
    for opening in ["GEOMETRYCOLLECTION (", "[", r#"{"geometry": "#, "<Folder>"] {
        assert_refused(request(opening.repeat(100_000)), TooLarge, "nesting");
    }
    let prj = "A[".repeat(100_000);
    let zip = zipped(&[("a.shp", &fixture_bytes("field.shp")), ("a.prj", prj.as_bytes())]);
    assert_refused(request(zip), sweep_maps::ErrorKind::Coordinates, ".prj");
}

#[test]
fn an_image_is_refused_by_its_header() {
    assert_refused(room("", "", b"P5 30000 30000 255\n"), TooLarge, "30000 by 30000 pixels");
    let mut png = Vec::new();
    let writer = png::Encoder::new(&mut png, 30_000, 30_000).write_header();
    drop(writer);
    assert_refused(room("", "", &png), TooLarge, "30000 by 30000 pixels");
}

#[test]
fn coordinates_beyond_exact_arithmetic_are_refused() {
    assert_refused(request("POLYGON ((0 0, 1e16 0, 0 1))"), TooLarge, "1e15");
    let stray = source("POLYGON ((10 10, 1e14 20, 10 30))");
    assert_refused(request(RECTANGLE).obstacles(stray), TooLarge, "stray vertices");
}

#[test]
fn vertices_in_random_order_are_refused_before_their_crossings_are_made() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let ring: Ring =
        (0..30_000).map(|_| (rng.random_range(0.0..1e3), rng.random_range(0.0..1e3))).collect();
    assert_refused(request(wkt(&[vec![ring]])), TooLarge, "vertices are in order");
}

#[test]
fn json_that_is_held_whole_and_deep_gpx_are_refused() {
    assert_refused(request(format!("<gpx>{}", "<trk>".repeat(200))), TooLarge, "nesting");
    assert_refused(request(format!(r#"{{"rings": {}"#, "[".repeat(200))), TooLarge, "nesting");
    let padded = format!(r#"{{"rings": []}}{}"#, " ".repeat(128 << 20));
    assert_refused(request(padded), TooLarge, "128 MiB");
}
