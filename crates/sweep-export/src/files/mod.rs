//! Getting bytes into files safely. Nothing here knows what the bytes mean.

mod destination;
mod meter;
mod mission_files;
mod sink;

pub(crate) use self::meter::OverLimit;
pub(crate) use self::mission_files::MissionFiles;
pub(crate) use self::sink::Sink;
