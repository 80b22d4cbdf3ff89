//! Robots that stray, and cameras.

use sensing::{SensorError, SpacingError};

use super::*;

fn straying(spec: &str, error: f64) -> SensorModel {
    model(spec).with_position_error(error).unwrap()
}

fn reach_and_gap(sensor: &SensorModel, probability: f64) -> (f64, f64) {
    let spacing = Spacing::new(sensor, probability).unwrap();
    (spacing.reach(), spacing.gap())
}

#[test]
fn the_curve_is_moved_by_the_error() {
    for spec in BUILT_INS {
        for distance in [0.0, 0.25, 3.0, 4.5, 4.75, 9.5, 9.75, 10.0, 30.0] {
            let (moved, plain) =
                (straying(spec, 0.5).rho(distance), model(spec).rho(distance + 0.5));
            assert_close(moved, plain);
        }
        assert_eq!(straying(spec, 0.0), model(spec));
    }
}

#[test]
fn reach_and_gap_match_their_closed_forms() {
    // At 0.75, each of two robots must give 0.5.
    let (ln_2, ln_4_3) = (2_f64.ln(), (4.0_f64 / 3.0).ln());
    let cube = |miss: f64| 12.0 / (4.0 * std::f64::consts::PI * miss).sqrt();
    for (spec, alone, shared) in [
        ("exp:0.25", 4.0 * ln_4_3, 4.0 * ln_2),
        ("disc:5", 5.0, 5.0),
        ("linear:9", 2.25, 4.5),
        ("gauss:4", 4.0 * (2.0 * ln_4_3).sqrt(), 4.0 * (2.0 * ln_2).sqrt()),
        ("inverse-cube:12", cube(2.0 * ln_2), cube(ln_2)),
        ("table:(0 1, 9 0)", 2.25, 4.5),
        ("camera:90,8,25%", 6.0, 6.0),
    ] {
        let (reach, gap) = reach_and_gap(&straying(spec, 1.0), 0.75);
        assert_close(reach, alone - 1.0);
        assert_close(gap, 2.0 * (shared - 1.0));
    }
}

#[test]
fn a_tables_worst_point_moves_with_its_step() {
    // Just past its step, one robot gives 0.5, and so must the other, from up to 9 away.
    let stepped = "table:(0 0.8, 1 0.8, 1 0.5, 9 0.5)";
    assert_eq!(reach_and_gap(&model(stepped), 0.75), (1.0, 10.0));
    assert_eq!(reach_and_gap(&straying(stepped, 0.25), 0.75), (0.75, 9.5));
    // Here the worst point lies 3 from a robot, which is where the error moves the step to.
    let sensor = straying("table:(0 1, 4 1, 4 0.5, 9 0.5)", 1.0);
    assert_eq!(reach_and_gap(&sensor, 0.75), (3.0, 11.0));
    assert_eq!(straying(stepped, 2.0).gap(0.75), None);
}

#[test]
fn a_disc_sees_to_the_last_bit_of_its_reach() {
    for tenths in 1..70 {
        let sensor = straying("disc:7.1", f64::from(tenths) / 10.0);
        let reach = sensor.reach(1.0).unwrap();
        assert_eq!((sensor.rho(reach), sensor.rho(reach.next_up())), (1.0, 0.0));
    }
}

#[test]
fn too_large_an_error_is_named_as_the_cause() {
    for (spec, error) in [("exp:0.05", 5.0), ("disc:5", 5.0), ("disc:5", 6.0), (TWO_STEPS, 11.0)] {
        let refusal = Spacing::new(&straying(spec, error), 0.8).unwrap_err();
        assert!(matches!(refusal, SpacingError::Unreachable { .. }), "{spec}");
        assert!(refusal.to_string().contains(&format!("position error of {error}")), "{refusal}");
    }
    for error in [-1.0, f64::NAN, f64::INFINITY] {
        let refusal = model("disc:5").with_position_error(error);
        assert!(matches!(refusal, Err(SensorError::PositionError { .. })));
    }
}

#[test]
fn the_error_comes_back_from_text() {
    for spec in BUILT_INS.into_iter().chain(["camera:70,40", "camera:70.5,40,0.3"]) {
        let sensor = straying(spec, 0.1).with_position_error(0.2).unwrap();
        assert_eq!(sensor.to_string(), format!("{spec},error=0.30000000000000004"));
        assert_eq!(model(&sensor.to_string()), sensor);
    }
    for (spec, cause) in [
        ("disc:5,error=-1", "position error"),
        ("disc:5,error=", "position error"),
        ("disc:5,error=1,error=1", "positive number"),
        ("table:a.csv,error=1", "`table:a.csv,error=1`"),
    ] {
        let message = spec.parse::<SensorModel>().unwrap_err().to_string();
        assert!(message.contains(cause), "{spec}: {message}");
    }
}

#[test]
fn a_camera_spaces_tracks_by_its_picture_less_the_overlap() {
    // 60 degrees from 30 up is a picture 20 sqrt(3) wide.
    let width = 20.0 * 3_f64.sqrt();
    assert_close(spacing("camera:60,30", 1.0).gap(), width);
    assert_close(spacing("camera:60,30,0.3", 0.5).gap(), 0.7 * width);
    assert_close(spacing("camera:60,30,0.3", 0.5).reach(), 0.35 * width);
    assert_eq!(model(" Camera: 60, 30, 30 % "), SensorModel::camera(60.0, 30.0, 0.3).unwrap());
    assert_eq!(
        ["camera:60,30", "disc:5"].map(|spec| model(spec).camera_height()),
        [Some(30.0), None]
    );
}

#[test]
fn a_bad_camera_names_the_number() {
    for (numbers, cause) in [
        ("", "as in camera:70,40"),
        ("70", "as in camera:70,40"),
        ("70,40m", "no units"),
        ("70,40,0.3,1", "as in camera:70,40"),
        ("180,40", "field of view above 0"),
        ("nan,40", "field of view above 0"),
        ("70,0", "height above 0"),
        ("70,40,30", "such as 0.3 or 30%"),
        ("70,40,100%", "below 1"),
        ("1e-40,1", "width on the ground"),
    ] {
        let message = format!("camera:{numbers}").parse::<SensorModel>().unwrap_err().to_string();
        assert!(message.contains(cause), "{numbers}: {message}");
    }
}
