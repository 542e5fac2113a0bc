//! The organisms of a run.

use std::io::Read;

use common::Diagnostic;

use super::numbers::Kind;
use super::rows::{Rows, repeated};

/// One row of `organisms.csv`.
pub(crate) struct Life {
    pub(crate) id: u64,
    pub(crate) parent: Option<u64>,
    pub(crate) born: u64,
    pub(crate) died: Option<u64>,
    pub(crate) genome: Box<str>,
    pub(crate) cells: u32,
}

impl Life {
    /// Its genome as a number, if the field is a hash.
    pub(crate) fn hash(&self) -> Option<u64> {
        u64::from_str_radix(self.genome.strip_prefix(['g', 'G'])?, 16).ok()
    }
}

/// Sorted by id.
pub(crate) fn read_lives(name: String, input: impl Read) -> Result<Vec<Life>, Diagnostic> {
    let mut rows = Rows::new(name, input, "id")?;
    let (id, parent) = (rows.column("id")?, rows.column("parent")?);
    let (born, died) = (rows.column("born")?, rows.column("died")?);
    let (genome, cells) = (rows.column("genome")?, rows.column("cells")?);
    let cause = rows.column("death").ok();
    let mut lives = Vec::new();
    while rows.advance()? {
        let optional =
            |column| Ok::<_, Diagnostic>(rows.number(column, Kind::Whole)?.map(|n| n as u64));
        // A 0 is a real tick only if the death has a cause. Otherwise it fills an empty field.
        let has_cause = || cause.is_none_or(|cause| rows.text(cause).contains(char::is_alphabetic));
        lives.push(Life {
            id: rows.required(id)? as u64,
            // Ids count from 1, so a 0 was filled in for an empty field.
            parent: optional(parent)?.filter(|&parent| parent > 0),
            born: rows.required(born)? as u64,
            died: optional(died)?.filter(|&died| died > 0 || has_cause()),
            genome: rows.text(genome).into(),
            cells: optional(cells)?.unwrap_or(0) as u32,
        });
    }
    lives.sort_by_key(|life| life.id);
    if let Some(pair) = lives.windows(2).find(|pair| pair[0].id == pair[1].id) {
        return Err(repeated(rows.name(), "organism", pair[0].id));
    }
    Ok(lives)
}

/// For each, the index of its parent, if that is among those before it.
pub(crate) fn parents(lives: &[Life]) -> Vec<Option<usize>> {
    let parent_of = |(index, life): (usize, &Life)| {
        lives[..index].binary_search_by_key(&life.parent?, |life| life.id).ok()
    };
    lives.iter().enumerate().map(parent_of).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn zeros_in_place_of_empty_fields_kill_nobody() {
        let csv = "id,parent,born,died,death,genome,cells\n1,0,0,0,0,gA,5\n2,0,0,0,energy,gA,5\n";
        let lives = read_lives(String::new(), csv.as_bytes()).unwrap();
        assert_eq!([lives[0].died, lives[1].died], [None, Some(0)]);
    }
}
