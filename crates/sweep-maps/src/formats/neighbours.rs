//! The files that a file needs beside it.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::source;

/// The name for messages and the content.
pub(super) type Found = Option<(String, Vec<u8>)>;

pub(super) trait Neighbours {
    /// The file with the same name and this extension, in any letter case.
    fn with_extension(&mut self, extension: &str, limit: u64) -> Result<Found>;

    /// The file whose name is the whole of this one's, and then `suffix`.
    fn with_suffix(&mut self, suffix: &str, limit: u64) -> Result<Found>;

    /// The file at a path that starts from the file's folder.
    fn at(&mut self, path: &str, limit: u64) -> Result<Found>;
}

/// The last part of a path that any system wrote.
pub(super) fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The neighbours of a file on disk. Bytes in memory lie in the working directory, with no name.
pub(super) struct Folder {
    file: Option<PathBuf>,
    found: Vec<PathBuf>,
}

impl Folder {
    pub(super) fn around(file: Option<&Path>) -> Self {
        Self { file: file.map(PathBuf::from), found: Vec::new() }
    }

    pub(super) fn into_found(self) -> Vec<PathBuf> {
        self.found
    }

    fn open(&mut self, path: PathBuf, limit: u64) -> Result<Found> {
        // Devices and pipes are left alone: they may never end.
        let Some(path) = (if path.is_file() { Some(path) } else { in_any_case(&path) }) else {
            return Ok(None);
        };
        let found = (path.display().to_string(), source::read_file(&path, limit)?);
        self.found.push(path);
        Ok(Some(found))
    }
}

impl Neighbours for Folder {
    fn with_extension(&mut self, extension: &str, limit: u64) -> Result<Found> {
        match &self.file {
            Some(file) => self.open(file.with_extension(extension), limit),
            None => Ok(None),
        }
    }

    fn with_suffix(&mut self, suffix: &str, limit: u64) -> Result<Found> {
        // SQLite follows links, and keeps its logs beside the file itself.
        let Some(Ok(file)) = self.file.as_ref().map(std::fs::canonicalize) else { return Ok(None) };
        let mut path = file.into_os_string();
        path.push(suffix);
        self.open(path.into(), limit)
    }

    fn at(&mut self, path: &str, limit: u64) -> Result<Found> {
        let folder = self.file.as_deref().and_then(Path::parent).unwrap_or(Path::new(""));
        self.open(folder.join(path.replace('\\', "/")), limit)
    }
}

fn in_any_case(path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?;
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let entries = folder.unwrap_or(Path::new(".")).read_dir().ok()?.flatten();
    let same =
        entries.map(|entry| entry.file_name()).filter(|other| other.eq_ignore_ascii_case(name));
    same.map(|other| path.with_file_name(other)).filter(|path| path.is_file()).min()
}
