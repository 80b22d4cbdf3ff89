//! The files `NAME-robot-N.EXT` or `NAME-robot-N-sortie-M.EXT` that the path `NAME.EXT` stands for.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::destination::{Destination, Pending, folder_of};
use super::sink::{Content, Sink};
use crate::{ExportError, Format, Warning};

/// The bytes at the start of a file that tell who wrote it.
const HEAD: u64 = 512;

/// A robot's number, and that of its sortie if it flies from a base.
type Numbers = (usize, Option<usize>);

/// A set of missions that replaces an earlier one.
pub(crate) struct MissionFiles<'a> {
    sink: &'a Sink,
    names: Names<'a>,
    /// Whether a file that starts with these bytes was written by this crate.
    is_ours: fn(&[u8]) -> bool,
    written: Vec<(Numbers, Pending)>,
    spent: u64,
}

struct Names<'a> {
    path: &'a Path,
    prefix: OsString,
    suffix: OsString,
}

impl<'a> MissionFiles<'a> {
    pub(crate) fn new(sink: &'a Sink, path: &'a Path, is_ours: fn(&[u8]) -> bool) -> Self {
        Self { sink, names: Names::new(path), is_ours, written: Vec::new(), spent: 0 }
    }

    /// Refuses a path for which the first file could not be written, or an old one not replaced.
    pub(crate) fn check(sink: &Sink, format: Format, path: &Path) -> Result<(), ExportError> {
        if Destination::of(path).is_ok_and(|destination| !destination.is_file()) {
            return Err(ExportError::NeedsFiles(format));
        }
        let names = Names::new(path);
        let mut all = names.existing().into_iter().chain([(0, None)]);
        all.try_for_each(|numbers| sink.destination(&names.of(numbers)).map(drop))
    }

    /// Writes a file beside its place. Files are added in the order of their numbers.
    pub(crate) fn add(&mut self, numbers: Numbers, content: Content) -> Result<(), ExportError> {
        let pending = self.sink.prepare(&self.names.of(numbers), &mut self.spent, content)?;
        self.written.push((numbers, pending));
        Ok(())
    }

    /// Puts the files in their places, and returns their paths.
    pub(crate) fn commit(self, warnings: &mut Vec<Warning>) -> Result<Vec<PathBuf>, ExportError> {
        let Self { names, written, is_ours, .. } = self;
        let mut stale = names.existing();
        stale.retain(|numbers| written.binary_search_by_key(numbers, |entry| entry.0).is_err());
        let mut paths = Vec::new();
        for (numbers, pending) in written {
            let path = names.of(numbers);
            pending.commit().map_err(|cause| ExportError::from(cause).at(&path))?;
            paths.push(path);
        }
        // An old mission beside the new ones could be flown by mistake.
        let (removed, stray): (Vec<_>, Vec<_>) =
            (stale.into_iter().map(|numbers| names.of(numbers))).partition(|path| {
                head(path).is_some_and(|head| is_ours(&head)) && fs::remove_file(path).is_ok()
            });
        warnings.extend((!removed.is_empty()).then_some(Warning::RemovedOldMissions(removed)));
        warnings.extend((!stray.is_empty()).then_some(Warning::StrayMissions(stray)));
        Ok(paths)
    }
}

/// The first bytes of an ordinary file.
fn head(path: &Path) -> Option<Vec<u8>> {
    fs::symlink_metadata(path).ok().filter(fs::Metadata::is_file)?;
    let mut head = Vec::new();
    File::open(path).and_then(|file| file.take(HEAD).read_to_end(&mut head)).ok()?;
    Some(head)
}

impl<'a> Names<'a> {
    fn new(path: &'a Path) -> Self {
        let mut prefix = path.file_stem().unwrap_or_default().to_owned();
        prefix.push("-robot-");
        let mut suffix = OsString::new();
        if let Some(extension) = path.extension() {
            suffix.push(".");
            suffix.push(extension);
        }
        Self { path, prefix, suffix }
    }

    /// Numbers are not padded, so that a robot's file has one name whatever the team's size.
    fn of(&self, (robot, sortie): Numbers) -> PathBuf {
        let mut name = self.prefix.clone();
        name.push(robot.to_string());
        if let Some(sortie) = sortie {
            name.push(format!("-sortie-{sortie}"));
        }
        name.push(&self.suffix);
        self.path.with_file_name(name)
    }

    /// The numbers of the files that are there, in order.
    fn existing(&self) -> Vec<Numbers> {
        let entries = fs::read_dir(folder_of(self.path)).into_iter().flatten().flatten();
        let number = |digits: &str| {
            digits.parse().ok().filter(|number: &usize| number.to_string() == digits)
        };
        let numbers = |entry: fs::DirEntry| {
            let name = entry.file_name();
            let rest = name.as_encoded_bytes().strip_prefix(self.prefix.as_encoded_bytes())?;
            let middle = str::from_utf8(rest.strip_suffix(self.suffix.as_encoded_bytes())?).ok()?;
            match middle.split_once("-sortie-") {
                Some((robot, sortie)) => Some((number(robot)?, Some(number(sortie)?))),
                None => Some((number(middle)?, None)),
            }
        };
        let mut all: Vec<Numbers> = entries.filter_map(numbers).collect();
        all.sort_unstable();
        all
    }
}
