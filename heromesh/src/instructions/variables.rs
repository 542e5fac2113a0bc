//! The table of the variables that every object has.

/// How a variable may be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    ReadOnly,
    /// Writing it changes the state.
    Write,
    /// Likewise, and code in a Compatible class writes only 16 bits of a number.
    Narrow,
    /// It may be written in a turn that uses `IgnoreKey`.
    Scratch,
}

macro_rules! variables {
    ($($variable:ident $access:ident $of_class:literal $summary:literal;)*) => {
        /// A standard variable.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Variable { $($variable),* }

        impl Variable {
            pub(super) const ALL: &[Self] = &[$(Self::$variable),*];

            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variable => stringify!($variable)),* }
            }

            #[inline]
            pub(crate) fn access(self) -> Access {
                match self { $(Self::$variable => Access::$access),* }
            }

            /// Whether the comma form also reads it from a class.
            #[inline]
            pub(crate) fn is_of_class(self) -> bool {
                match self { $(Self::$variable => $of_class),* }
            }

            pub(super) fn summary(self) -> &'static str {
                match self { $(Self::$variable => $summary),* }
            }
        }
    };
}

variables! {
    Arrivals Write true "The cells of the 5 by 5 square around it in which it watches for arrivals.";
    Arrived Write false "The watched cells in which something has arrived. Triggers ARRIVED.";
    Bizarro Write true "Whether it is in the bizarro world. Writing moves it there or back.";
    Busy Write true "Keeps the turn going while it is set.";
    Class ReadOnly false "Its class.";
    Climb Narrow true "The greatest Height that it can step onto.";
    CollisionLayers ReadOnly true "Eight bits. Two objects that share one cannot share a cell.";
    Compatible ReadOnly true "Whether its class follows the rules of the first Hero Mesh.";
    Connection Write true "Whether it moves as part of a connected group.";
    Crush Write true "Whether it is destroyed by a mover that does not shove it away.";
    Density Narrow true "Its place in a cell: denser is lower. Writing makes it float or sink.";
    Departed Write false "The watched cells from which something has left. Triggers DEPARTED.";
    Departures Write true "Like Arrivals, for departures.";
    Destroyed ReadOnly false "Whether it has been destroyed. Also true of an object that is gone.";
    Dir Write false "The way it faces. A relative direction turns it.";
    Distance Scratch false "How many cells it has travelled in this turn.";
    Done Scratch true "Set once a `for` loop has found it; cleared by each turn and move.";
    Hard Write true "How well a side resists Sharp. Takes the side, E, N, W or S, on top.";
    Height Narrow true "Blocks movers whose Climb is less. If positive, they hit it.";
    Image Write false "Which of its class's pictures it shows, from 0.";
    Inertia Scratch false "The strength that it has left to move with.";
    Invisible Write true "Whether it is left undrawn.";
    KeyCleared Scratch true "A flag for your own use, cleared by each turn.";
    Misc1 Narrow false "Any value; a level can set it.";
    Misc2 Narrow false "Any value; a level can set it.";
    Misc3 Narrow false "Any value; a level can set it.";
    Misc4 Narrow true "Any value; a class can set it, and `^flags` can name its bits.";
    Misc5 Narrow true "Like Misc4.";
    Misc6 Narrow true "Like Misc4.";
    Misc7 Narrow true "Like Misc4.";
    Moved Write true "Set by a successful Move. Triggers MOVED.";
    Moving Write true "Whether it has a deferred move waiting.";
    NextR Scratch false "The object that replaced it, or 0.";
    Player ReadOnly true "Whether its class is a Player.";
    Shape Write true "Two bits for each of E, N, W and S: 1 slants left, 2 slants right.";
    ShapeDir Write true "The two bits of Shape for one side. Takes the side on top.";
    Sharp Write true "Destroys what is less Hard on a side. Takes the side on top.";
    Shovable Write true "A bit for each direction it can be shoved in; bits 8 to 15 join Connections.";
    Stealthy Write true "Whether its moves go unseen by Arrivals and Departures.";
    Strength Narrow true "The Inertia that its code gives to what it moves.";
    Temperature Narrow true "A number for your own use.";
    ThisR Scratch false "NextR, or the object itself if that is 0. `,ThisR` gives back its operand.";
    UserSignal Write true "A second Busy.";
    UserState Write true "A flag for your own use.";
    VisualOnly Write true "Whether movement and most searches pass it by.";
    Volume Narrow true "How much of a diagonal gap it fills.";
    Weight Narrow true "The Inertia that moving it uses up.";
    Xloc ReadOnly false "Its column, from 1.";
    Yloc ReadOnly false "Its row, from 1 at the top.";
}

impl Variable {
    pub(crate) fn is_writable(self) -> bool {
        self.access() != Access::ReadOnly
    }

    /// Whether it is four values, of which an operand chooses one.
    #[inline]
    pub(crate) fn is_sided(self) -> bool {
        matches!(self, Self::Hard | Self::Sharp | Self::ShapeDir)
    }

    /// Which of the seven Misc variables it is, from 0.
    #[inline]
    pub(crate) fn misc_index(self) -> Option<usize> {
        let index = (self as usize).wrapping_sub(Self::Misc1 as usize);
        (index < 7).then_some(index)
    }
}
