//! `render`.

use std::io;
use std::path::{Path, PathBuf};

use common::Diagnostic;
use common::cli::{Failure, progress, replace_file};

use super::{Keys, LevelChoice, SetPath};
use crate::art::pictures::Gallery;
use crate::art::{Film, MAX_TILE, Scene, Tiles, fitting_side, write_png};
use crate::{Input, Level, Machine, Settings, Status};

/// How long a GIF rests on its first frame and on its last, in hundredths of a second.
const OPENING: u16 = 80;
const ENDING: u16 = 200;

/// Draw a level as a PNG, or its solution as a GIF
#[derive(clap::Args)]
#[command(
    group = clap::ArgGroup::new("output").required(true).multiple(true),
    after_help = "Examples:
  heromesh render examples/frostkeep --level 4 --png level.png
  heromesh render examples/sokoban --level 2 --gif solution.gif --speed 10
  heromesh render examples/sokoban --level 1 --keys \"DOWN RIGHT\" --png later.png"
)]
pub(super) struct Render {
    #[command(flatten)]
    set: SetPath,
    #[command(flatten)]
    level: LevelChoice,
    /// Write a picture of the level, after any `--keys`
    #[arg(long, value_name = "FILE", group = "output")]
    png: Option<PathBuf>,
    /// Write an animation of the recorded solution, or of `--keys`
    #[arg(long, value_name = "FILE", group = "output")]
    gif: Option<PathBuf>,
    /// Key names and cells to click, such as "RIGHT UP 3,4"
    #[arg(long)]
    keys: Option<Keys>,
    /// The size of a cell in pixels [default: about 32, to suit the pictures]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=i64::from(MAX_TILE)))]
    tile: Option<u8>,
    /// Moves a second in the animation
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = clap::value_parser!(u16).range(1..=50))]
    speed: u16,
}

impl Render {
    pub(super) fn run(self) -> Result<(), Failure> {
        self.png.iter().chain(&self.gif).try_for_each(|path| self.set.check_output(path))?;
        let level = self.level.load(&self.set)?;
        let pictures = self.set.files()?.pictures()?;
        let mut tiles = Tiles::new(level.program.rules(), Gallery::new(pictures.as_ref()));
        if let Some(path) = &self.gif {
            self.animate(path, &level, &self.moves_to_animate()?, &mut tiles)?;
        }
        if let Some(path) = &self.png {
            let mut game = Machine::new(&level, &Settings::default());
            game.run(self.keys.as_ref().map_or(&[], |keys| &keys.0));
            let scene = Scene::of(&game);
            let side = self.tile.unwrap_or_else(|| fitting_side(&tiles, &scene));
            write_image(path, &mut tiles, &mut game, |out, tiles, _| {
                write_png(out, tiles, &scene, side)
            })?;
        }
        Ok(())
    }

    fn moves_to_animate(&self) -> Result<Vec<Input>, Failure> {
        match (&self.keys, self.level.level) {
            (Some(keys), _) => Ok(keys.0.clone()),
            (None, None) => {
                Err(Failure::Usage("a GIF of `--level-file` needs `--keys`".to_owned()))
            }
            (None, Some(number)) => self.set.load()?.solution(number)?.ok_or_else(|| {
                let error = Diagnostic::error(format!("level {number} has no recorded solution"));
                error
                    .with_hint(
                        "give the moves with `--keys`, or find some with `heromesh solve --save`",
                    )
                    .into()
            }),
        }
    }

    fn animate(
        &self,
        path: &Path,
        level: &Level,
        moves: &[Input],
        tiles: &mut Tiles<'_>,
    ) -> Result<(), Diagnostic> {
        let mut game = Machine::new(level, &Settings::default());
        let bar = progress(moves.len() as u64, "moves");
        let outcome = write_image(path, tiles, &mut game, |out, tiles, game| {
            let mut scene = Scene::of(game);
            let mut film =
                Film::new(out, &scene, self.tile.unwrap_or_else(|| fitting_side(tiles, &scene)))?;
            let mut delay = OPENING;
            for &input in bar.wrap_iter(moves.iter()) {
                if game.status() != Status::Running {
                    break;
                }
                film.add(tiles, scene, delay)?;
                game.step(input);
                (scene, delay) = (Scene::of(game), 100 / self.speed);
            }
            film.add(tiles, scene, ENDING)?;
            film.finish()
        });
        bar.finish_and_clear();
        outcome
    }
}

/// Writes a file, unless drawing it meets a damaged picture or a mistake in the rules.
fn write_image(
    path: &Path,
    tiles: &mut Tiles<'_>,
    game: &mut Machine,
    draw: impl FnOnce(&mut dyn io::Write, &mut Tiles<'_>, &mut Machine) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let mut fault = None;
    let written = replace_file(path, |out| {
        draw(out, tiles, game)?;
        fault = tiles.damage.take().or_else(|| game.error().cloned());
        if fault.is_some() { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
    });
    fault.map_or(written, Err)
}
