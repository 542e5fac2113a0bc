//! `render`.

use std::io;
use std::path::{Path, PathBuf};

use common::cli::{Failure, progress};
use common::files::replace_file;
use heromesh::render::{GifWriter, Scene, Tiles};
use heromesh::{Diagnostic, Input, Level, Machine, Settings, Status};

use crate::arguments::{Chosen, LevelChoice, Moves, SetPath};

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
pub(crate) struct Render {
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
    #[command(flatten)]
    moves: Moves,
    /// The size of a cell in pixels [default: about 32, to suit the pictures]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=128))]
    tile: Option<u8>,
    /// Moves a second in the animation
    #[arg(long, value_name = "N", default_value_t = 6, value_parser = clap::value_parser!(u16).range(1..=50))]
    speed: u16,
}

impl Render {
    pub(crate) fn run(self) -> Result<(), Failure> {
        let Chosen { level, solution, pictures } = self.level.load(&self.set)?;
        self.set.check_outputs(self.png.iter().chain(&self.gif))?;
        let mut tiles = Tiles::new(level.program(), pictures?);
        if let Some(path) = &self.gif {
            self.animate(path, &level, &self.moves_to_animate(solution)?, &mut tiles)?;
        }
        if let Some(path) = &self.png {
            let mut game = Machine::new(&level, &Settings::default());
            game.run(self.moves.given().unwrap_or_default());
            write_image(path, &mut tiles, &mut game, |out, tiles, game| {
                let scene = Scene::of(game);
                tiles.draw(&scene, self.side(tiles, &scene)).write_png(out)
            })?;
        }
        Ok(())
    }

    fn side(&self, tiles: &Tiles, scene: &Scene) -> u8 {
        self.tile.unwrap_or_else(|| tiles.fitting_side(scene))
    }

    fn moves_to_animate(
        &self,
        solution: Result<Option<Vec<Input>>, Diagnostic>,
    ) -> Result<Vec<Input>, Failure> {
        if let Some(moves) = self.moves.given() {
            return Ok(moves.to_vec());
        }
        solution?.ok_or_else(|| {
            if self.level.is_file() {
                let message = "a GIF of `--level-file` needs `--keys`, or a solution in the file";
                return Failure::Usage(message.to_owned());
            }
            Diagnostic::error("the level has no recorded solution")
                .with_hint(
                    "give the moves with `--keys`, or find some with `heromesh solve --save`",
                )
                .into()
        })
    }

    fn animate(
        &self,
        path: &Path,
        level: &Level,
        moves: &[Input],
        tiles: &mut Tiles,
    ) -> Result<(), Diagnostic> {
        let mut game = Machine::new(level, &Settings::default());
        let bar = progress(moves.len() as u64, "moves");
        let outcome = write_image(path, tiles, &mut game, |out, tiles, game| {
            let mut scene = Scene::of(game);
            let mut gif = GifWriter::new(out, &scene, self.side(tiles, &scene))?;
            let mut delay = OPENING;
            for &input in bar.wrap_iter(moves.iter()) {
                if game.status() != Status::Running {
                    break;
                }
                gif.add(tiles, scene, delay)?;
                game.step(input);
                (scene, delay) = (Scene::of(game), 100 / self.speed);
            }
            gif.add(tiles, scene, ENDING)?;
            gif.finish()
        });
        bar.finish_and_clear();
        outcome
    }
}

/// Writes a file, unless drawing it meets a damaged picture or a mistake in the rules.
fn write_image(
    path: &Path,
    tiles: &mut Tiles,
    game: &mut Machine,
    draw: impl FnOnce(&mut dyn io::Write, &mut Tiles, &mut Machine) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let mut error = None;
    let written = replace_file(path, |out| {
        draw(out, tiles, game)?;
        error = tiles.damage().or(game.error()).cloned();
        if error.is_some() { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
    });
    error.map_or(written, Err)
}
