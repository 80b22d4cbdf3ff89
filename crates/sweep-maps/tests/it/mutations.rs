//! Damaged files give an error or a map, never a panic or a failed repair.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sweep_maps::{ErrorKind, MapError, SensorTable};

use crate::support::*;

const SPLICES: [&[u8]; 16] = [
    b"-",
    b"0",
    b"9e99",
    b"e-320",
    b"e14",
    b"NaN",
    b",",
    b"\n",
    b"\"",
    b"[]",
    b"(",
    b"<a>",
    b"\xC3\xA9",
    b"\xFF\xFF\xFF\x7F",
    b"\0\0\0\0",
    b"\xC2\xA0",
];

/// `SWEEP_MAPS_MUTATIONS=100000` makes a longer run.
pub fn rounds() -> u64 {
    std::env::var("SWEEP_MAPS_MUTATIONS").map_or(600, |rounds| rounds.parse().unwrap())
}

pub fn mutated(original: &[u8], rng: &mut ChaCha8Rng) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..=bytes.len());
        let end = (at + rng.random_range(1..12)).min(bytes.len());
        let splice = SPLICES[rng.random_range(0..SPLICES.len())];
        let (removed, added) = match rng.random_range(0..13) {
            0 => (at..bytes.len(), Vec::new()),
            1..=2 => (at..end, Vec::new()),
            3..=4 => (at..at, bytes[at..end].repeat(rng.random_range(1..4))),
            5..=6 => (at..at, splice.to_vec()),
            7..=8 => (at..(at + splice.len()).min(bytes.len()), splice.to_vec()),
            9..=10 => (at..end.min(at + 1), vec![rng.random_range(b'0'..=b'9')]),
            _ => (at..end.min(at + 1), vec![rng.random()]),
        };
        bytes.splice(removed, added);
    }
    bytes
}

fn survives(original: &[u8], read: impl Fn(Vec<u8>) -> Result<(), MapError>) {
    read(original.to_vec()).unwrap();
    let mut refused = 0;
    for seed in 0..rounds() {
        if let Err(error) = read(mutated(original, &mut ChaCha8Rng::seed_from_u64(seed))) {
            assert_ne!(error.kind(), ErrorKind::Repair, "seed {seed}: {error}");
            assert!(error.file().is_some(), "seed {seed}: {error}");
            let has_type =
                ["f64", "u32", "struct "].iter().any(|own| error.to_string().contains(own));
            assert!(!has_type, "seed {seed}: {error}");
            refused += 1;
        }
    }
    assert!(0 < refused && refused < rounds(), "{refused} were refused");
}

fn as_map(bytes: Vec<u8>) -> Result<(), MapError> {
    request(bytes.clone()).inspect()?;
    let area = request(bytes.clone()).load()?.space().area();
    assert!(area > 0.0 && area.is_finite(), "{area} from {}", bytes.escape_ascii());
    Ok(())
}

#[test]
fn single_files() {
    for name in [
        "field.geojson",
        "field.wkt",
        "field.kml",
        "field.kmz",
        "field.plan",
        "field.shp",
        "field.zip",
        "field.gpkg",
        "curves.gpkg",
        "../cases/survey-inside-fence.plan",
        "../cases/area-and-no-fly.kml",
        "../cases/segment-and-range-ring.geojson",
    ]
    .into_iter()
    .chain(MEADOWS)
    {
        survives(&fixture_bytes(name), as_map);
    }
}

#[test]
fn files_that_go_together() {
    let sets: [&[&str]; 3] = [
        &["field.shp", "field.prj", "field.shx"],
        &["room.yaml", "room.pgm"],
        &["room.yaml", "room.png"],
    ];
    for names in sets {
        for &damaged in names {
            let others: Vec<_> = names
                .iter()
                .filter(|&&name| name != damaged)
                .map(|&name| (name, fixture_bytes(name)))
                .collect();
            let folder = tempfile::tempdir().unwrap();
            let path = |name: &str| folder.path().join(name.replace(".png", ".pgm"));
            others.iter().for_each(|(name, bytes)| std::fs::write(path(name), bytes).unwrap());
            survives(&fixture_bytes(damaged), |bytes| {
                std::fs::write(path(damaged), bytes).unwrap();
                sweep_maps::MapRequest::new()
                    .map(sweep_maps::Source::path(path(names[0])))
                    .load()
                    .map(drop)
            });
        }
    }
}

/// The length stays, since a file whose pages have moved is refused at the first of them.
#[test]
fn databases_with_bytes_overwritten() {
    let (edited, log) = (fixture_bytes("edited.gpkg"), fixture_bytes("edited.gpkg-wal"));
    for (file, log) in [
        (fixture_bytes("field.gpkg"), vec![]),
        (fixture_bytes("curves.gpkg"), vec![]),
        (edited, log),
    ] {
        let both = [&file[..], &log].concat();
        let used: Vec<usize> = (0..both.len()).filter(|&at| both[at] != 0).collect();
        let mut refused = 0;
        for seed in 0..rounds() {
            let (mut bytes, rng) = (both.clone(), &mut ChaCha8Rng::seed_from_u64(seed));
            for _ in 0..rng.random_range(1..6) {
                let at =
                    used[rng.random_range(0..used.len())].saturating_sub(rng.random_range(0..4));
                bytes[at] = [0, 1, 0x7F, 0xFF, bytes[at] ^ 1, rng.random()][rng.random_range(0..6)];
            }
            let (file, log) = bytes.split_at(file.len());
            let outcome =
                as_map(if log.is_empty() { bytes } else { zipped(&[("a", file), ("a-wal", log)]) });
            refused += u64::from(outcome.is_err());
            assert!(
                outcome.err().is_none_or(|error| error.kind() != ErrorKind::Repair),
                "seed {seed}"
            );
        }
        assert!(0 < refused && refused < rounds(), "{refused} were refused");
    }
}

#[test]
fn obstacles_fronts_and_tables() {
    let obstacles = b"MULTIPOLYGON (((20 20, 50 20, 50 40, 20 40), (25 25, 30 25, 30 30)), ((40 30, 170 30, 70 50)))";
    survives(obstacles, |bytes| request(RECTANGLE).obstacles(source(bytes)).load().map(drop));
    let thin = b"LINESTRING (20 -5, 30 40, 60 41, 30 40) MULTIPOINT (70 20, 71 20)";
    survives(thin, |bytes| {
        let map = request(RECTANGLE).obstacles(source(bytes)).clearance(2.0).load()?;
        assert!(map.space().area() <= 96.0 * 56.0);
        Ok(())
    });
    let table = "Name;Breite;Länge\nA;50°0'1,5\"N;\"10,0\"\nA;N 50 0,5;10,1\nA;50,1;10° E\n";
    survives(table.as_bytes(), as_map);
    let field = load(fixture_bytes("field.zip"));
    let fronts = b"SRID=4326;MULTILINESTRING ((5.37 52.1, 5.37 52.2), (5.39 52.1, 5.39 52.2))";
    survives(fronts, |bytes| field.read_fronts(source(bytes)).map(drop));
    survives(&fixture_bytes("sensor.csv"), |bytes| {
        let table = SensorTable::read(source(bytes))?;
        assert!(table.rows().iter().all(|row| row.0 >= 0.0 && (0.0..=1.0).contains(&row.1)));
        Ok(())
    });
}
