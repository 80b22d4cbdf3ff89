use sweep_maps::{Crs, ErrorKind, MapRequest, RegionChoice, Source};

use crate::support::*;

#[test]
fn a_margin_widens_the_box_of_all_obstacles() {
    let shed = |x| source(wkt(&[vec![rectangle(x, 0.0, x + 10.0, 10.0)]]));
    let map =
        MapRequest::new().obstacles(shed(0.0)).obstacles(shed(30.0)).margin(5.0).load().unwrap();
    assert_area(&map, 50.0 * 20.0 - 200.0, 0.0);

    let field = || MapRequest::new().obstacles(Source::path(fixture("field.kml")));
    let width = |margin| field().margin(margin).load().unwrap().space().bounds().width();
    assert!((width(60.0) - width(10.0) - 100.0).abs() < 1e-6);
    assert_refused(field().margin(6e5), ErrorKind::Options, "km across");
}

#[test]
fn a_region_is_chosen_by_size_or_by_a_point_in_the_maps_coordinates() {
    let fields = geojson(&[
        vec![rectangle(8.0, 47.0, 8.01, 47.01)],
        vec![rectangle(8.02, 47.0, 8.05, 47.01)],
    ]);
    let whole = load(fields.clone()).space().area();
    let choose = |words: &str| request(fields.clone()).region(words.parse().unwrap());
    for (words, share) in [("Largest", 0.75), ("8.005, 47.005", 0.25)] {
        let map = choose(words).load().unwrap();
        assert_area(&map, share * whole, 1.0);
        assert!((map.area_left_out() - (1.0 - share) * whole).abs() < 1.0);
    }
    assert_refused(choose("47.005,8.005"), ErrorKind::Options, "longitude first");
    assert_refused(choose("8.0001,47.005").clearance(20.0), ErrorKind::Options, "`clearance`");
}

#[test]
fn options_that_make_no_sense_name_their_flag() {
    for (request, words) in [
        (MapRequest::new(), "give a map"),
        (MapRequest::new().obstacles(source(RECTANGLE)), "`margin`"),
        (request(RECTANGLE).margin(1.0), "`margin`"),
        (request(RECTANGLE).clearance(-1.0), "`clearance`"),
        (request(RECTANGLE).clearance(f64::NAN), "`clearance`"),
    ] {
        assert_refused(request, ErrorKind::Options, words);
    }
    assert_error("1,nan".parse::<RegionChoice>().unwrap_err(), ErrorKind::Options, "`region`");
    assert_error("utm".parse::<Crs>().unwrap_err(), ErrorKind::Options, "`crs`");
    let blocked = request(RECTANGLE).obstacles(source(RECTANGLE));
    assert_refused(blocked, ErrorKind::NothingToSearch, "obstacles cover the whole area");
}

#[test]
fn remedies_are_typed_and_spelled_by_the_caller() {
    use sweep_maps::Setting;
    let error = request("POLYGON ((8 47, 8.01 47, 8 47.01))").load().unwrap_err();
    let remedies: Vec<_> = error.remedies().map(|one| (one.setting(), one.value())).collect();
    assert_eq!(remedies, [(Setting::Crs, Some("lonlat")), (Setting::Crs, Some("planar"))]);
    let message = error.message(|one| format!("<{}>", one.value().unwrap()));
    assert!(message.ends_with("give <lonlat> if it is, or <planar> if not"), "{message}");
}
