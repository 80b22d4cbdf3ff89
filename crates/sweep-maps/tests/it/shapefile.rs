use sweep_maps::{Crs, ErrorKind, MapRequest, Source};

use crate::support::*;

/// A `.shp` of polygons with one record for each list of rings, and its `.shx`.
pub fn shapefile(records: &[Vec<Ring>]) -> (Vec<u8>, Vec<u8>) {
    let header = fixture_bytes("field.shp")[..100].to_vec();
    let (mut shp, mut shx) = (header.clone(), header);
    let words = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
    for (number, rings) in (1u32..).zip(records) {
        let mut integers = vec![5, 0, 0, 0, 0, 0, 0, 0, 0, rings.len(), rings.concat().len()];
        integers.extend((0..rings.len()).map(|ring| rings[..ring].concat().len()));
        let mut record: Vec<u8> = integers.iter().flat_map(|&n| (n as u32).to_le_bytes()).collect();
        record.extend(rings.concat().iter().flat_map(|&(x, y)| [x, y]).flat_map(f64::to_le_bytes));
        shx.extend([words(shp.len()), words(record.len())].concat());
        shp.extend([&number.to_be_bytes()[..], &words(record.len()), &record].concat());
    }
    for file in [&mut shp, &mut shx] {
        let length = words(file.len());
        file[24..28].copy_from_slice(&length);
    }
    (shp, shx)
}

#[test]
fn rings_are_sorted_into_outlines_and_holes_whichever_way_they_run() {
    // A field, its lake, the lake's island, that island's pond, and a second field.
    let rings = [(0.0, 100.0), (10.0, 90.0), (20.0, 80.0), (30.0, 70.0), (200.0, 210.0)];
    for clockwise in
        [[true, false, true, false, true], [false, true, false, true, false], [true; 5], [false; 5]]
    {
        let mut record: Vec<Ring> = rings.map(|(low, high)| rectangle(low, low, high, high)).into();
        record.iter_mut().zip(clockwise).filter(|ring| ring.1).for_each(|ring| ring.0.reverse());
        record.rotate_left(3);
        let map = load(shapefile(&[record]).0);
        assert_area(&map, 10_000.0 - 6400.0 + 3600.0 - 1600.0 + 100.0, 0.0);
        assert_eq!(
            notes(&map),
            "input: has no .prj, so it is planar unless `crs` says otherwise\n"
        );
    }
}

#[test]
fn shapes_that_an_editor_left_behind_are_not_used() {
    let (shp, mut shx) = shapefile(
        &[1.0, 2.0, 4.0].map(|side| vec![rectangle(10.0 * side, 0.0, 11.0 * side, side)]),
    );
    shx.copy_within(116..124, 100);
    shx[27] -= 4;
    assert_area(&load(zipped(&[("a.shp", &shp), ("a.shx", &shx)])), 20.0, 0.0);
    let mut dbf = vec![3, 26, 1, 1, 3, 0, 0, 0, 33, 0, 1, 0];
    dbf.resize(33, 0);
    dbf.extend(b" * ");
    let map = load(zipped(&[("a.shp", &shp), ("a.dbf", &dbf)]));
    assert_area(&map, 17.0, 0.0);
    assert!(notes(&map).contains("1 deleted record"));
}

#[test]
fn sidecars_are_found_in_any_letter_case_and_listed() {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["Field.shp", "FIELD.PRJ"].map(|name| folder.path().join(name));
    std::fs::write(&paths[0], fixture_bytes("field.shp")).unwrap();
    std::fs::write(&paths[1], fixture_bytes("field.prj")).unwrap();
    let request = || MapRequest::new().map(Source::path(&paths[0]));
    let map = request().load().unwrap();
    assert!(map.frame().is_geographic());
    assert!(map.files().len() == 2 && map.files().iter().all(|file| file.is_file()));

    std::fs::write(&paths[1], "Projection STATEPLANE").unwrap();
    assert_refused(request(), ErrorKind::Coordinates, "`crs=EPSG:N`");
    assert_area(&request().crs(Crs::Epsg(28992)).load().unwrap(), FIELD_AREA, 0.01);
}

#[test]
fn a_damaged_shapefile_names_the_record() {
    let mut shp = shapefile(&[vec![rectangle(0.0, 0.0, 9.0, 9.0)]]).0;
    assert_refused(request(&shp[..150]), ErrorKind::Malformed, "cut short");
    shp[148..152].copy_from_slice(&u32::MAX.to_le_bytes());
    assert_refused(request(shp), ErrorKind::Malformed, "input, record 1");
}
