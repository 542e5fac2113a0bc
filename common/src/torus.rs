//! Indexing in worlds that wrap around.

/// Reduces a coordinate into `0..extent`. The extent must not be 0.
#[inline]
pub fn wrap(coordinate: i64, extent: u32) -> u32 {
    match u32::try_from(coordinate) {
        Ok(inside) if inside < extent => inside,
        _ => coordinate.rem_euclid(i64::from(extent)) as u32,
    }
}

/// How far apart two reduced coordinates are, the shorter way round.
#[inline]
pub fn distance(a: u32, b: u32, extent: u32) -> u32 {
    let direct = a.abs_diff(b);
    direct.min(extent - direct)
}
