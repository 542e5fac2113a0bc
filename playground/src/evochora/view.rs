//! What the page draws of a world.

use evochora::{Machine, Organism, render};
use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;
use tsify::Tsify;

use super::listing::{Lister, WorldListing};
use super::picture::{self, WorldPicture, WorldWindow};
use super::series::{Series, WorldSample};
use super::watch;

/// The most cells of a body that are outlined.
const MAX_BODY: usize = 8192;

#[derive(Debug, Deserialize, Tsify)]
pub(crate) struct WorldFocus {
    window: Option<WorldWindow>,
    /// The coordinates after the first two. Without them, the view follows the watched organism's.
    slice: Option<Vec<i64>>,
    /// The cell to inspect, in the plane that is shown.
    pub cell: Option<[u32; 2]>,
    shows_code: bool,
}

impl WorldFocus {
    fn slice(&self, machine: &Machine, watched: Option<Organism<'_>>) -> Vec<i64> {
        let followed = || Some(watched?.ip_position().into_iter().skip(2).map(i64::from).collect());
        let mut slice = self.slice.clone().or_else(followed).unwrap_or_default();
        slice.resize(machine.shape().dimensions().saturating_sub(2), 0);
        slice
    }

    /// All the coordinates of a cell of the plane that is shown.
    pub(super) fn coordinates(
        &self,
        machine: &Machine,
        watched: Option<Organism<'_>>,
        cell: [u32; 2],
    ) -> Vec<i64> {
        let all = cell.into_iter().map(i64::from).chain(self.slice(machine, watched));
        all.take(machine.shape().dimensions()).collect()
    }
}

#[derive(Debug, Serialize, Tsify)]
pub(crate) struct WorldView {
    dialect: u8,
    seed: String,
    shape: Vec<u32>,
    /// The columns and rows of the plane that is shown, and its other coordinates.
    plane: [u32; 2],
    slice: Vec<i64>,
    picture: Option<WorldPicture>,
    pixels: Option<ByteBuf>,
    samples: Vec<WorldSample>,
    chosen: Option<u64>,
    watched: Option<WorldOrganism>,
    listing: Option<WorldListing>,
}

/// Its places are those that lie in the plane that is shown.
#[derive(Debug, Serialize, Tsify)]
struct WorldOrganism {
    id: u64,
    ip: Option<[i64; 2]>,
    dps: Vec<[i64; 2]>,
    body: Vec<[i64; 2]>,
}

impl WorldOrganism {
    fn new(one: Organism<'_>, slice: &[i64]) -> Self {
        fn in_plane(at: Vec<impl Into<i64>>, slice: &[i64]) -> Option<[i64; 2]> {
            let mut at = at.into_iter().map(Into::into);
            let place = [at.next()?, at.next().unwrap_or(0)];
            at.eq(slice.iter().copied()).then_some(place)
        }
        Self {
            id: one.id(),
            ip: in_plane(one.ip_position(), slice),
            dps: one.dp_positions().filter_map(|at| in_plane(at, slice)).collect(),
            body: one.body().filter_map(|cell| in_plane(cell.at(), slice)).take(MAX_BODY).collect(),
        }
    }
}

impl WorldView {
    pub(super) fn new(
        machine: &Machine,
        chosen: Option<u64>,
        series: &Series,
        lister: &mut Lister,
        focus: &WorldFocus,
    ) -> Self {
        let watched = watch::watched(machine, chosen);
        let slice = focus.slice(machine, watched);
        let take = |window: WorldWindow| {
            let corner = focus.coordinates(machine, watched, [window.x, window.y]);
            picture::take(machine, window, &corner)
        };
        let (picture, pixels) = focus.window.map(take).unzip();
        Self {
            dialect: machine.dialect().number(),
            seed: machine.settings().seed().to_string(),
            shape: machine.shape().extents().to_vec(),
            plane: render::plane_size(machine.shape()),
            picture,
            pixels,
            samples: series.up_to(machine),
            chosen,
            watched: watched.map(|one| WorldOrganism::new(one, &slice)),
            listing: watched.filter(|_| focus.shows_code).map(|one| lister.list(machine, one)),
            slice,
        }
    }
}
