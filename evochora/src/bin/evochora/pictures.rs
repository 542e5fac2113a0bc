//! The flags that ask a run for pictures.

use std::path::{Path, PathBuf};

use clap::Args;
use common::cli::{Failure, replace_file, unwritable};
use common::text::counted;
use evochora::render::{Camera, Film};
use evochora::{Diagnostic, Machine};

use crate::world::Point;

#[derive(Debug, Args)]
#[command(next_help_heading = "Pictures")]
pub(super) struct PictureFlags {
    /// Draw the world at the end
    #[arg(long, value_name = "FILE")]
    png: Option<PathBuf>,
    /// Film the run
    #[arg(long, value_name = "FILE")]
    gif: Option<PathBuf>,
    /// The frames of the film, spread evenly over the run
    #[arg(long, value_name = "N", default_value_t = 100, requires = "gif", value_parser = clap::value_parser!(u16).range(2..=2000))]
    frames: u16,
    /// The most pixels along a picture's side
    #[arg(long, value_name = "N", default_value_t = 1024, value_parser = clap::value_parser!(u16).range(1..=8192))]
    pixels: u16,
    /// The plane to draw, as coordinates on the axes after the first two [default: all 0]
    #[arg(long, value_name = "Z,...", allow_hyphen_values = true)]
    slice: Option<Point>,
}

impl PictureFlags {
    pub(super) fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.png.iter().chain(&self.gif)
    }

    /// Makes ready for a run that ends at tick `end`.
    pub(super) fn start(&self, machine: &Machine, end: u64) -> Result<Pictures<'_>, Failure> {
        let hidden_axes = machine.shape().dimensions().saturating_sub(2);
        let slice = self.slice.clone().map_or(vec![0; hidden_axes], |Point(at)| at);
        let Some(camera) = Camera::new(machine.shape(), &slice, self.pixels) else {
            let (shape, wanted) = (machine.shape(), counted(hidden_axes as u64, "coordinate"));
            return Err(Failure::Usage(format!("in a world of {shape}, `--slice` takes {wanted}")));
        };
        let mut pictures =
            Pictures { png: self.png.as_deref(), camera, film: None, due: Vec::new() };
        if let Some(path) = &self.gif {
            let film = Film::new(pictures.camera.clone());
            pictures.film = Some((path, film.map_err(|cause| unwritable(path.display(), cause))?));
            let (ticks, gaps) = (u128::from(end - machine.tick()), u128::from(self.frames - 1));
            pictures.due.extend((0..=gaps).map(|left| end - (ticks * left / gaps) as u64));
            pictures.due.dedup();
            pictures.update(machine)?;
        }
        Ok(pictures)
    }
}

pub(super) struct Pictures<'a> {
    png: Option<&'a Path>,
    camera: Camera,
    film: Option<(&'a Path, Film)>,
    /// The ticks of the frames still to take, the next one last.
    due: Vec<u64>,
}

impl Pictures<'_> {
    pub(super) fn next_frame(&self) -> Option<u64> {
        self.due.last().copied()
    }

    /// Takes a frame if one is due.
    pub(super) fn update(&mut self, machine: &Machine) -> Result<(), Diagnostic> {
        if let Some((path, film)) = &mut self.film
            && self.due.pop_if(|tick| *tick == machine.tick()).is_some()
        {
            film.add_frame(machine).map_err(|cause| unwritable(path.display(), cause))?;
        }
        Ok(())
    }

    pub(super) fn finish(self, machine: &Machine) -> Result<(), Diagnostic> {
        if let Some(path) = self.png {
            replace_file(path, |out| self.camera.write_png(machine, out))?;
        }
        if let Some((path, film)) = self.film {
            replace_file(path, |out| out.write_all(&film.finish()?))?;
        }
        Ok(())
    }
}
