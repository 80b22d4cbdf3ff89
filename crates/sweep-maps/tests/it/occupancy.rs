use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_maps::{ErrorKind, MapRequest, Source};

use crate::support::*;

/// The room's YAML, with one thing changed, and an image.
pub fn room(from: &str, to: &str, image: &[u8]) -> MapRequest {
    let yaml = fixture_text("room.yaml").replace(from, to);
    request(zipped(&[("room.yaml", yaml.as_bytes()), ("room.pgm", image)]))
}

#[test]
fn the_top_row_is_north_and_the_origin_is_the_lower_left_corner() {
    let map = MapRequest::new().map(Source::path(fixture("room.yaml"))).load().unwrap();
    assert_area(&map, 4.0, 0.0);
    assert_eq!(map.files(), [fixture("room.yaml"), fixture("room.pgm")]);
    // The pixel that meets the rest only in corners.
    let nook = map.space().region_at((2.25, 3.75).into()).unwrap();
    assert_eq!(map.space().region_area(nook), 0.25);

    let turned =
        room("2.0, 0.0]", "2.0, 1.5707963267948966]", &fixture_bytes("room.pgm")).load().unwrap();
    let nook = turned.space().region_at((-2.75, 5.25).into()).unwrap();
    assert_eq!(turned.space().region_area(nook), 0.25);
}

#[test]
fn thresholds_modes_and_image_formats_are_followed() {
    let pgm = fixture_bytes("room.pgm");
    let pixels = &pgm[pgm.len() - 48..];
    let plain: String = pixels.iter().map(|pixel| format!(" {pixel}")).collect();
    let deep: Vec<u8> = pixels.iter().flat_map(|&pixel| [pixel, pixel]).collect();
    let area = |from, to, image: &[u8]| room(from, to, image).load().unwrap().space().area();
    for image in [
        fixture_bytes("room.png"),
        format!("P2 8 # wide\n6 255{plain}").into(),
        [b"P5 8 6 65535\n", &deep[..]].concat(),
    ] {
        assert_eq!(area("", "", &image), 4.0);
    }
    assert_eq!(area("[-1.0, 2.0, 0.0]", "\n- -1 # x\n- 2\n- 0", &pgm), 4.0);
    assert_eq!(area("room.pgm", "\"/home/robot/room.pgm\"", &pgm), 4.0);
    assert_eq!(area("room.pgm", r#""C:\Users\me\room.pgm""#, &pgm), 4.0);
    assert_eq!(area("image:", "%YAML:1.0\nimage:", &pgm), 4.0);
    assert_eq!(area("negate", "\tnegate", &pgm), 4.0);
    assert_eq!(area("negate: 0", "negate: True", &pgm), 7.75);
    assert_eq!(area("trinary", "raw", &pgm), 7.75);
    let lax = room("0.196", "0.25", &pgm).load().unwrap();
    assert_area(&lax, 4.25, 0.0);
    assert!(notes(&lax).contains("1 pixel of grey 205"));

    let hall = wkt(&[vec![rectangle(-10.0, -10.0, 10.0, 10.0)]]);
    let map = request(hall).obstacles(Source::path(fixture("room.yaml"))).load().unwrap();
    assert_area(&map, 400.0 - 8.0, 0.0);
}

#[test]
fn a_bad_occupancy_map_names_the_file_and_the_key() {
    let pgm = fixture_bytes("room.pgm");
    assert_refused(room("0.5", "-1", &pgm), ErrorKind::Malformed, "room.yaml, line 3: resolution");
    assert_refused(room("free_thresh", "free", &pgm), ErrorKind::Malformed, "free_thresh");
    assert_refused(room("room.pgm", "hall.pgm", &pgm), ErrorKind::Io, "hall.pgm");
    assert_refused(room("0.196", "0", &pgm), ErrorKind::NothingToSearch, "negate");
    assert_refused(
        room("", "", &pgm[..50]),
        ErrorKind::Malformed,
        "room.pgm: the image is cut short",
    );
}

#[test]
fn random_images_are_traced_exactly_and_need_no_repair() {
    for seed in 0..100 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let pixels: Vec<u8> = (0..17 * 12)
            .map(|_| if rng.random_range(0..10) < 4 + seed % 6 { 255 } else { 0 })
            .collect();
        let map = room("", "", &[b"P5 17 12 255\n", &pixels[..]].concat()).load().unwrap();
        assert_eq!(notes(&map), "");
        for (at, &pixel) in pixels.iter().enumerate() {
            let center = (-0.75 + 0.5 * (at % 17) as f64, 7.75 - 0.5 * (at / 17) as f64);
            assert_eq!(map.space().region_at(center.into()).is_some(), pixel == 255, "seed {seed}");
        }
    }
}
