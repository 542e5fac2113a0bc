//! The numbers of random memory, drawn only when one is needed.
//!
//! Most rounds overwrite and copy such numbers but never look at one. So a cell starts as undrawn
//! data that holds its own address, and keeps that when it is copied.

use std::sync::OnceLock;

use common::Rng;

const CHUNK: usize = 256;

/// The number that each cell starts a round with.
///
/// The stream is drawn in order from its start. A draw may be rejected and repeated, so the place
/// of a cell's number in the stream is not known without the draws before it.
#[derive(Clone, Debug)]
pub(super) struct RandomNumbers {
    size: i64,
    start: Rng,
    /// Those that are drawn come first. Looking at a machine may draw more, hence the locks.
    chunks: Vec<OnceLock<Chunk>>,
}

#[derive(Clone, Debug)]
struct Chunk {
    numbers: [i32; CHUNK],
    rest: Rng,
}

impl RandomNumbers {
    pub(super) fn new(size: usize) -> Self {
        let chunks = vec![OnceLock::new(); size.div_ceil(CHUNK)];
        Self { size: size as i64, start: Rng::new(0, 0), chunks }
    }

    pub(super) fn restart(&mut self, start: Rng) {
        self.start = start;
        for chunk in self.chunks.iter_mut().take_while(|chunk| chunk.get().is_some()) {
            *chunk = OnceLock::new();
        }
    }

    pub(super) fn any_drawn(&self) -> bool {
        self.chunks.first().is_some_and(|chunk| chunk.get().is_some())
    }

    #[inline]
    pub(super) fn at(&self, address: usize) -> i32 {
        let index = address / CHUNK;
        self.chunks[index].get().unwrap_or_else(|| self.draw_to(index)).numbers[address % CHUNK]
    }

    #[cold]
    fn draw_to(&self, last: usize) -> &Chunk {
        let first = self.chunks[..last].partition_point(|chunk| chunk.get().is_some());
        let mut rng = self.chunks[..first]
            .last()
            .and_then(OnceLock::get)
            .map_or(&self.start, |chunk| &chunk.rest);
        for chunk in &self.chunks[first..last] {
            rng = &chunk.get_or_init(|| self.draw(rng.clone())).rest;
        }
        self.chunks[last].get_or_init(|| self.draw(rng.clone()))
    }

    fn draw(&self, mut rng: Rng) -> Chunk {
        let numbers = std::array::from_fn(|_| rng.between(-self.size, self.size) as i32);
        Chunk { numbers, rest: rng }
    }
}
