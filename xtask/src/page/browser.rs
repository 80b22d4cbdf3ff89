//! Headless Chromium, spoken to in the DevTools protocol over a pipe.
//!
//! The checks need raw input, emulation and network events, so a driver crate would only replace the
//! framing below. `headless_chrome` (1.0) and `chromiumoxide` (0.9) would each add some 70 crates
//! to every first build, and talk over a debugging port that any local process can reach.

use std::env;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::{Context, Result, bail};
use serde_json::{Value, json};

/// The best first. Ubuntu lets Chrome use its sandbox, but not a Chromium from outside its packages.
const NAMES: [&str; 4] = ["google-chrome", "google-chrome-stable", "chromium", "chromium-browser"];

/// macOS keeps these off the `PATH`.
const APPLICATIONS: [&str; 2] = [
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
];

/// Only ends a hang: no check depends on speed.
const PATIENCE: Duration = Duration::from_secs(120);

/// The protocol's pipe is descriptors 3 and 4, which a shell can set up. Chromium will not start as
/// root with its sandbox.
const LAUNCH: &str =
    r#"[ "$(id -u)" = 0 ] && set -- "$@" --no-sandbox; exec "$@" 3<&0 4>&1 </dev/null >&2"#;

const FLAGS: [&str; 9] = [
    "--headless",
    "--remote-debugging-pipe",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
];

pub fn find(chosen: Option<&Path>) -> Result<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let in_folders = |name| env::split_paths(&path).map(move |folder| folder.join(name));
    let mut known = NAMES.into_iter().flat_map(in_folders).chain(APPLICATIONS.map(PathBuf::from));
    (chosen.map(Path::to_owned).or_else(|| env::var_os("CHROMIUM").map(PathBuf::from)))
        .or_else(|| known.find(|program| program.is_file()))
        .context("no Chrome or Chromium on the PATH; install one, or name a browser with --browser")
}

pub struct Browser {
    child: Child,
    input: ChildStdin,
    messages: Receiver<Value>,
    log: PathBuf,
    calls: u64,
    /// The tab that calls go to.
    pub session: Option<Value>,
    /// What the browser has said without being asked.
    pub events: Vec<Value>,
}

impl Browser {
    pub fn start(program: &Path, profile: &Path) -> Result<Self> {
        let log = profile.with_extension("log");
        let mut child = Command::new("sh")
            .args(["-c", LAUNCH, "sh"])
            .arg(program)
            .args(FLAGS)
            .arg(format!("--user-data-dir={}", profile.display()))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(File::create(&log)?)
            .spawn()
            .context("cannot start the browser")?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).context("no pipe")?;
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let texts = BufReader::new(output).split(0).map_while(Result::ok);
            let mut messages = texts.map_while(|text| serde_json::from_slice(&text).ok());
            messages.try_for_each(|message| sender.send(message))
        });
        Ok(Self { child, input, messages, log, calls: 0, session: None, events: Vec::new() })
    }

    /// Calls a method, and waits for its result.
    pub fn call(&mut self, method: &str, params: Value) -> Result<Value> {
        self.calls += 1;
        let mut call = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        // If the browser is gone, the wait below says so, with its last words.
        let _ = self.input.write_all(format!("{call}\0").as_bytes());
        loop {
            let mut message = self.receive(method)?;
            match message.get("error") {
                _ if message["id"] != self.calls => self.events.push(message),
                Some(error) => bail!("{method}: {error}"),
                None => return Ok(message["result"].take()),
            }
        }
    }

    /// Waits until `events` has one of a kind.
    pub fn wait_for(&mut self, method: &str) -> Result<()> {
        while !self.events.iter().any(|event| event["method"] == method) {
            let event = self.receive(method)?;
            self.events.push(event);
        }
        Ok(())
    }

    fn receive(&self, awaited: &str) -> Result<Value> {
        self.messages.recv_timeout(PATIENCE).with_context(|| {
            let log = fs::read_to_string(&self.log).unwrap_or_default();
            format!("no {awaited} from the browser: {}", log.lines().last().unwrap_or_default())
        })
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        if self.call("Browser.close", json!({})).is_err() {
            let _ = self.child.kill();
        }
        let _ = self.child.wait();
    }
}
