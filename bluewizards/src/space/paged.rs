//! An array that takes memory only where it has been written.

const PAGE_LEN: usize = 256;

/// An endless array of default values, allocated a page at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Paged<T> {
    pages: Vec<Option<Box<[T; PAGE_LEN]>>>,
    unwritten: T,
}

impl<T: Copy + Default + PartialEq> Paged<T> {
    #[inline(always)]
    pub(crate) fn get(&self, index: u32) -> T {
        *self.get_ref(index)
    }

    #[inline(always)]
    pub(crate) fn get_ref(&self, index: u32) -> &T {
        let index = index as usize;
        match self.pages.get(index / PAGE_LEN) {
            Some(Some(page)) => &page[index % PAGE_LEN],
            _ => &self.unwritten,
        }
    }

    #[inline]
    pub(crate) fn set(&mut self, index: u32, value: T) {
        let index = index as usize;
        match self.pages.get_mut(index / PAGE_LEN) {
            Some(Some(page)) => page[index % PAGE_LEN] = value,
            _ => self.allocate(index / PAGE_LEN)[index % PAGE_LEN] = value,
        }
    }

    #[cold]
    fn allocate(&mut self, page: usize) -> &mut [T; PAGE_LEN] {
        if self.pages.len() <= page {
            self.pages.resize(page + 1, None);
        }
        self.pages[page].insert(Box::new([T::default(); PAGE_LEN]))
    }

    /// The entries that are not the default, by index.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (u32, T)> {
        (0..)
            .step_by(PAGE_LEN)
            .zip(&self.pages)
            .filter_map(|(first, page)| Some((first..).zip(page.as_ref()?.iter().copied())))
            .flatten()
            .filter(|(_, value)| *value != T::default())
    }
}
