//! The rivals that are written for Python, each in a process that answers a line with a line.

use std::{
    cell::RefCell,
    ffi::OsStr,
    io::{BufRead, BufReader, Write},
    path::PathBuf,
    process::{Child, ChildStdout, Command, Stdio},
};

use anyhow::{Context, Result, ensure};

use super::sampling::Run;
use crate::workspace_root;

const VENV: &str = "target/bench-venv";

/// A script that prints its version, and then its seconds and its team for each request.
pub struct Script {
    pub version: String,
    process: RefCell<(Child, BufReader<ChildStdout>)>,
}

impl Script {
    /// Installs `package` if need be, and starts `source`.
    pub fn start(package: &str, source: &str, argument: &OsStr) -> Result<Self> {
        let mut child = Command::new(python_with(package)?)
            .args(["-I", "-u", "-c", source])
            .arg(argument)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let output = BufReader::new(child.stdout.take().expect("it is piped"));
        let mut script = Self { version: String::new(), process: RefCell::new((child, output)) };
        script.version = script.answer()?;
        Ok(script)
    }

    pub fn time(&self, request: &str) -> Result<Run> {
        writeln!(self.process.borrow_mut().0.stdin.as_mut().expect("it is piped"), "{request}")?;
        let answer = self.answer()?;
        let (seconds, robots) = answer.split_once(' ').context("the script's answer is garbled")?;
        Ok(Run::new(seconds.parse()?, robots.parse()?))
    }

    fn answer(&self) -> Result<String> {
        let mut line = String::new();
        ensure!(self.process.borrow_mut().1.read_line(&mut line)? > 0, "the script failed");
        Ok(line.trim().to_owned())
    }
}

impl Drop for Script {
    fn drop(&mut self) {
        // Waiting closes its input, which ends it.
        _ = self.process.get_mut().0.wait();
    }
}

/// The Python of a virtual environment that has `package`.
pub fn python_with(package: &str) -> Result<PathBuf> {
    let venv = workspace_root().join(VENV);
    let python = venv.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    let succeeds = |command: &mut Command| command.status().is_ok_and(|status| status.success());
    let import = format!("import {package}");
    if !succeeds(Command::new(&python).args(["-I", "-c", &import]).stderr(Stdio::null())) {
        eprintln!("installing {package} into {VENV}");
        let system = if cfg!(windows) { "python" } else { "python3" };
        let made = succeeds(Command::new(system).args(["-m", "venv"]).arg(&venv));
        ensure!(made, "cannot make {VENV}; it needs {system} with its venv module");
        let pip = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", package];
        ensure!(succeeds(Command::new(&python).args(pip)), "cannot install {package}");
    }
    Ok(python)
}
