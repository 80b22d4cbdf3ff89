use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

fn worst_between(sensor: &SensorModel, distance: f64) -> f64 {
    let seen = |near: f64| 1.0 - (1.0 - sensor.rho(near)) * (1.0 - sensor.rho(distance - near));
    let evenly = (0..=400).map(|step| distance * f64::from(step) / 400.0);
    let past_rows = sensor.rows().unwrap_or_default().iter().map(|row| row.0 + 1e-9);
    let past_rows =
        past_rows.map(|range| range - sensor.position_error()).filter(|&near| near > 0.0);
    evenly.chain(past_rows.filter(|&near| near < distance)).map(seen).fold(1.0, f64::min)
}

fn worst_open(sensor: &SensorModel, spacing: Spacing, length: f64, robots: u64) -> f64 {
    let places: Vec<f64> = (0..robots).map(|i| length * spacing.place_open(i, robots)).collect();
    let ends = sensor.rho(places[0]).min(sensor.rho(length - places[places.len() - 1]));
    places.windows(2).map(|pair| worst_between(sensor, pair[1] - pair[0])).fold(ends, f64::min)
}

fn worst_closed(sensor: &SensorModel, spacing: Spacing, length: f64, robots: u64) -> f64 {
    match robots {
        1 => sensor.rho(length / 2.0),
        _ => worst_between(sensor, length * spacing.place_closed(1, robots)),
    }
}

fn random_table(random: &mut ChaCha8Rng) -> SensorModel {
    let (mut range, mut twentieths) = (f64::from(random.random_range(0..2)), 20);
    let mut rows = vec![(range, 1.0)];
    for _ in 0..random.random_range(1..8) {
        range += f64::from(random.random_range(u8::from(range == 0.0)..4));
        twentieths = (twentieths - random.random_range(0..7)).max(0);
        rows.push((range, f64::from(twentieths) / 20.0));
    }
    SensorModel::table(rows).unwrap()
}

#[test]
fn the_team_reaches_the_probability_and_one_robot_fewer_does_not() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut sensors = BUILT_INS.map(model).to_vec();
    sensors.extend((0..60).map(|_| random_table(&mut random)));
    // With so small an error, they all still reach 0.99.
    let straying = sensors.iter().map(|sensor| sensor.clone().with_position_error(0.01).unwrap());
    sensors.extend(straying.collect::<Vec<_>>());
    for sensor in &sensors {
        for _ in 0..20 {
            let probability = random.random_range(0.05..0.99);
            let spacing = Spacing::new(sensor, probability).unwrap();
            let length = spacing.gap() * random.random_range(0.1..8.0);
            let check = |robots: u64, worst: fn(&SensorModel, Spacing, f64, u64) -> f64| {
                let case = format!("{sensor} at {probability}, {robots} on {length}");
                assert!(worst(sensor, spacing, length, robots) >= probability, "{case}");
                let fewer = (robots > 1).then(|| worst(sensor, spacing, length, robots - 1));
                assert!(fewer.is_none_or(|worst| worst < probability), "{case}");
            };
            check(spacing.robots_open(length).unwrap(), worst_open);
            check(spacing.robots_closed(length).unwrap(), worst_closed);
        }
    }
}

#[test]
fn tables_agree_with_the_numerical_search() {
    let mut random = ChaCha8Rng::seed_from_u64(2);
    for round in 0..400 {
        let error = if round % 3 == 0 { random.random_range(0.0..2.0) } else { 0.0 };
        let table = random_table(&mut random).with_position_error(error).unwrap();
        // Every other probability ties with a row.
        let tie = table.rows().unwrap()[1].1.max(0.5);
        let probability = if round % 2 == 0 { tie } else { random.random_range(0.01..1.0) };
        let Some(bound) = Curve(|r| table.rho(r)).gap(probability) else {
            assert!(error > 0.0 && table.gap(probability).is_none(), "{table} at {probability}");
            continue;
        };
        let short = (table.gap(probability).unwrap() - bound) / bound.max(1.0);
        assert!((-1e-12..1e-6).contains(&short), "{table} at {probability}: {short:e}");
    }
}
