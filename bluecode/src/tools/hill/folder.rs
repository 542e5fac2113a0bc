//! A hill on disk.
//!
//! All that a hill knows is in one file, which is replaced whole, so a crash leaves it as it was
//! before a challenge or after. The page is made from it, and can always be made again.

use std::fs::{self, File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use common::files::{check_writable, replace_file, unwritable};
use common::{Diagnostic, Diagnostics};

use super::record;
use super::state::Hill;

const STATE: &str = "hill.json";
const PAGE: &str = "index.html";
const LOCK: &str = "hill.lock";

/// The folder of a hill, locked against other writers until this is dropped. The system holds the
/// lock, so a process that is killed leaves none behind.
///
/// ```
/// use bluecode::hill::{Folder, Hill};
/// use bluecode::{Settings, Source};
///
/// # let scratch = tempfile::tempdir()?;
/// # let path = scratch.path().join("arena");
/// Folder::create(&path, &Hill::new(&Settings::default(), 10, 100)?)?;
///
/// let (folder, mut hill) = Folder::open(&path, || eprintln!("waiting for another challenge"))?;
/// hill.challenge(&Source::new("imp.blue", "COPY 1 0"))?;
/// folder.save(&hill)?;
/// assert_eq!(Folder::read(&path)?.members().len(), 1);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
    _lock: File,
}

impl Folder {
    /// Saves a new hill in a folder, which is made if need be. No file in it is replaced.
    pub fn create(path: &Path, hill: &Hill) -> Result<Self, Diagnostic> {
        let check_free = || {
            let taken = [STATE, PAGE]
                .map(|name| path.join(name))
                .into_iter()
                .find(|file| file.symlink_metadata().is_ok());
            taken.map_or(Ok(()), |file| {
                Err(Diagnostic::error(format!("{} exists already", file.display()))
                    .with_hint("a new hill needs a folder of its own"))
            })
        };
        check_free()?;
        fs::create_dir_all(path).map_err(|cause| unwritable(path.display(), cause))?;
        let folder = Self::lock(path, || {})?;
        // Another process may have made a hill here before the lock was taken.
        check_free()?;
        folder.save(hill)?;
        Ok(folder)
    }

    /// Takes the lock and reads the hill, in order to change it. If another process has the lock,
    /// this calls `on_wait` and waits for its turn.
    pub fn open(path: &Path, on_wait: impl FnOnce()) -> Result<(Self, Hill), Diagnostics> {
        // This keeps a lock file out of a folder that holds no hill.
        read_state(path)?;
        [STATE, PAGE].iter().try_for_each(|name| check_writable(&path.join(name)))?;
        let folder = Self::lock(path, on_wait)?;
        let hill = Self::read(path)?;
        folder.refresh_page(&hill)?;
        Ok((folder, hill))
    }

    /// Reads the hill as it stands, without waiting for a challenge or writing anything.
    pub fn read(path: &Path) -> Result<Hill, Diagnostics> {
        record::read(&path.join(STATE).display().to_string(), &read_state(path)?)
    }

    /// Saves the hill and its page.
    pub fn save(&self, hill: &Hill) -> Result<(), Diagnostic> {
        replace_file(&self.path.join(STATE), |file| {
            record::write(hill, &mut *file)?;
            writeln!(file)
        })?;
        self.refresh_page(hill)
    }

    /// The path of the page.
    pub fn page(&self) -> PathBuf {
        self.path.join(PAGE)
    }

    fn refresh_page(&self, hill: &Hill) -> Result<(), Diagnostic> {
        let html = hill.to_html();
        if fs::read(self.page()).is_ok_and(|old| old == html.as_bytes()) {
            return Ok(());
        }
        replace_file(&self.page(), |file| file.write_all(html.as_bytes()))
    }

    fn lock(path: &Path, on_wait: impl FnOnce()) -> Result<Self, Diagnostic> {
        let name = path.join(LOCK);
        let locked = File::options().create(true).append(true).open(&name).and_then(|file| {
            match file.try_lock() {
                Ok(()) => {}
                Err(TryLockError::Error(cause)) => return Err(cause),
                Err(TryLockError::WouldBlock) => {
                    on_wait();
                    file.lock()?;
                }
            }
            Ok(file)
        });
        let lock = locked.map_err(|cause| unwritable(name.display(), cause))?;
        Ok(Self { path: path.to_owned(), _lock: lock })
    }
}

fn read_state(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let file = path.join(STATE);
    fs::read(&file).map_err(|cause| match cause.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            Diagnostic::error(format!("there is no hill in {}", path.display()))
                .with_hint("`bluecode hill new` makes one")
        }
        _ => Diagnostic::unreadable(file.display(), cause),
    })
}
