//! Goals that cannot be met, and settings without sense.

use sweep_plan::TourRules;
use sweep_tours::{Error, Rule, TourGoal};

use crate::case::{Case, based, field};

#[test]
fn the_endurance_that_an_error_names_is_enough() {
    let case = |endurance| field(100.0, 6).under(based(0.0, 5.0).with_endurance(endurance));
    let error = case(150.0).plan(TourGoal::quickest(1.0, 2)).unwrap_err();
    let Error::OutOfRange { place, endurance, .. } = error else { panic!("{error}") };
    assert!(place.x > 90.0 && place.y > 50.0, "{place:?}");
    assert!((223.0..240.0).contains(&endurance), "{endurance}");
    case(endurance).verified(TourGoal::quickest(1.0, 2));
}

#[test]
fn no_fleet_beats_the_way_out_and_back() {
    let case = field(100.0, 2).under(based(0.0, 10.0));
    let error = case.plan(TourGoal::fewest_robots(1.0, 150.0)).unwrap_err();
    assert!(matches!(error, Error::TooLate { duration, .. } if duration >= 200.0), "{error}");
}

#[test]
fn each_setting_without_sense_is_named() {
    for bad in [f64::NAN, f64::INFINITY, -1.0, 1e-300] {
        let cases = [
            (Rule::Speed, Case { speed: bad, ..field(10.0, 1) }),
            (Rule::Acceleration, field(10.0, 1).under(TourRules::new().with_acceleration(bad))),
            (Rule::Separation, field(10.0, 1).under(TourRules::new().with_separation(bad))),
            (Rule::Endurance, field(10.0, 1).under(based(0.0, 0.0).with_endurance(bad))),
            (Rule::Turnaround, field(10.0, 1).under(based(0.0, 0.0).with_turnaround(bad))),
        ];
        for (rule, case) in cases {
            assert_eq!(case.plan(TourGoal::quickest(1.0, 1)).unwrap_err(), Error::BadRule(rule));
        }
        let late = field(10.0, 1).plan(TourGoal::fewest_robots(1.0, bad));
        assert_eq!(late.unwrap_err(), Error::BadRule(Rule::Deadline));
    }
    let nobody = field(10.0, 1).plan(TourGoal::quickest(1.0, 0));
    assert_eq!(nobody.unwrap_err(), Error::BadRule(Rule::Robots));
}

#[test]
fn too_many_tracks_are_refused_before_the_work() {
    let case = Case { sensor: "disc:1e-7".parse().unwrap(), ..field(100.0, 6) };
    let error = case.plan(TourGoal::quickest(1.0, 1)).unwrap_err();
    assert!(matches!(error, Error::Tracks(sweep_tracks::Error::TooManyTracks(_))), "{error}");
}
