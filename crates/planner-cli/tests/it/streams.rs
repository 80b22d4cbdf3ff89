//! Standard input, closed pipes and signals.

use crate::run::{FIELD, Folder, Run};

#[test]
fn any_one_input_may_be_standard_input() {
    let flags = "outline.kml --obstacles obstacles.geojson --fronts fronts.kml \
                 --sensor table:two-step-sensor.csv --probability 0.8";
    let folder = Folder::new();
    let from_files = folder.run(&format!("plan {flags}")).succeeds().stdout;
    for input in ["outline.kml", "obstacles.geojson", "fronts.kml", "two-step-sensor.csv"] {
        let piped = folder.run_on(input, &format!("plan {}", flags.replace(input, "-")));
        assert_eq!(piped.succeeds().stdout, from_files, "{input}");
    }
    folder.run("plan - --obstacles - --sensor disc:5 --robots 9").is_refused(2, &["only one"]);
    folder.run("plan - --sensor disc:5 --robots 9").is_refused(2, &["standard input"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_on_standard_input_is_not_replaced() {
    let line = format!("plan {} -o park.geojson", crate::run::PARK.replace("park.geojson", "-"));
    Folder::new().run_on("park.geojson", &line).is_refused(2, &["is an input"]);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new();
    for line in [
        &format!("plan {FIELD} -o a.sweep"),
        "verify a.sweep --json",
        "export a.sweep -o a.csv",
        "tradeoff dead-ends.wkt --sensor exp:0.25",
        "plan --help",
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let run = Run::new(line, folder.command(line).stdout(closed).output().unwrap());
        assert_eq!(run.succeeds().stderr, "");
    }
}

#[test]
fn a_closed_standard_error_keeps_the_exit_status() {
    let (_, closed) = std::io::pipe().unwrap();
    let status = Folder::new().command("verify missing.sweep").stderr(closed).status().unwrap();
    assert_eq!(status.code(), Some(2));
}
