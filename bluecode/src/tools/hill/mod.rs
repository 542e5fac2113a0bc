//! A standing hill: warriors that hold their places until challengers push them off.
//!
//! A [`Hill`] keeps the result of every pair, so a challenge plays only the challenger's duels. With
//! the feature `hills`, a `Folder` keeps one on disk.
//!
//! ```
//! use bluecode::hill::Hill;
//! use bluecode::{Settings, Source};
//!
//! let mut hill = Hill::new(&Settings::default(), 2, 10)?;
//! hill.challenge(&Source::new("idler.blue", "JUMP 0"))?;
//! hill.challenge(&Source::new("short.blue", "BEAM -17 \n JUMP -1"))?;
//! let outcome = hill.challenge(&Source::new("long.blue", "BEAM -21 \n JUMP -1"))?;
//!
//! assert_eq!(outcome.pushed_off(), Some("idler"));
//! assert_eq!(hill.member("short").unwrap().age(), 1);
//! assert!(hill.to_html().contains("<td>long"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "hills")]
mod folder;
mod page;
#[cfg(feature = "hills")]
mod record;
mod state;

#[cfg(feature = "hills")]
pub use folder::Folder;
pub use state::{Hill, Member, Outcome, Retired};
