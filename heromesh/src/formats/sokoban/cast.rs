//! Which of a set's classes play the parts of Sokoban.

use common::Diagnostic;
use common::text::quote;

use crate::compile::{Flags, Program};
use crate::value::ClassId;

/// What a class can stand for in a Sokoban level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// What lies under everything inside the walls.
    Floor,
    /// A wall.
    Wall,
    /// A place for a box.
    Goal,
    /// A box.
    Box,
    /// The one who pushes.
    Player,
}

impl Role {
    const ALL: [Self; 5] = [Self::Floor, Self::Wall, Self::Goal, Self::Box, Self::Player];

    /// The role with a name such as `box`, in any case.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|role| role.names()[0].eq_ignore_ascii_case(name))
    }

    /// What a class for it is usually called. The first is the role's own name.
    fn names(self) -> &'static [&'static str] {
        match self {
            Self::Floor => &["floor", "ground"],
            Self::Wall => &["wall"],
            Self::Goal => &["goal", "target"],
            Self::Box => &["box", "crate"],
            Self::Player => &["player"],
        }
    }
}

#[derive(Debug)]
pub(crate) struct Cast(Vec<(Role, ClassId)>);

impl Cast {
    /// Takes the classes that are `chosen`, and guesses the others from their names. A set needs no
    /// walls, because a cell without a floor cannot be entered either.
    pub(crate) fn new(program: &Program, chosen: &[(Role, String)]) -> Result<Self, Diagnostic> {
        let classes = || program.rules().concrete_classes();
        let mut cast = Vec::new();
        for role in Role::ALL {
            let found = match chosen.iter().rfind(|choice| choice.0 == role) {
                Some((_, name)) => {
                    let unknown = || {
                        Diagnostic::error(format!("there is no class {}", quote(name)))
                            .with_suggestion(name, program.classes())
                    };
                    Some(
                        classes()
                            .find(|(_, class)| class.name == name.trim_start_matches('$'))
                            .ok_or_else(unknown)?,
                    )
                }
                None => classes()
                    .find(|(_, class)| {
                        role.names().contains(&class.name.to_ascii_lowercase().as_str())
                    })
                    .or_else(|| {
                        classes().find(|(_, class)| {
                            role == Role::Player && class.flags.contains(Flags::PLAYER)
                        })
                    }),
            };
            if found.is_none() && role != Role::Wall {
                let name = role.names()[0];
                return Err(Diagnostic::error(format!(
                    "no class of the set is known to be Sokoban's {name}"
                ))
                .with_hint(format!("name it with `--role {name}=CLASS`")));
            }
            cast.extend(found.map(|(class, _)| (role, class)));
        }
        Ok(Self(cast))
    }

    pub(super) fn role(&self, class: ClassId) -> Option<Role> {
        self.0.iter().find(|part| part.1 == class).map(|part| part.0)
    }

    pub(super) fn class(&self, role: Role) -> Option<ClassId> {
        self.0.iter().find(|part| part.0 == role).map(|part| part.1)
    }
}
