//! The hit value, which HIT and HITBY use to steer a move.
//!
//! The engine presets some bits and shows the value in Arg3, and each answer is added to it. So class code
//! can set any bit, also one that is preset, and can clear none.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Hit: u32 {
        /// This target gets no HITBY.
        const NO_HITBY = 1;
        /// This target and the mover do not cut each other.
        const NO_SHARPNESS = 1 << 1;
        /// This target is not shoved.
        const NO_SHOVE = 1 << 2;
        /// The step fails at once.
        const ABORT = 1 << 3;
        /// Neither this target nor those under it get HITBY.
        const NO_MORE_HITBY = 1 << 4;
        /// Nothing more is cut or crushed in this try.
        const NO_MORE_SHARPNESS = 1 << 5;
        /// Nothing more is shoved in this try.
        const NO_MORE_SHOVES = 1 << 6;
        /// A blocked mover does not slide.
        const NO_SLIDING = 1 << 7;
        /// The step fails once the target has had HITBY.
        const ABORT_AFTER_HITBY = 1 << 8;
        /// The step fails once sharpness has been tried.
        const ABORT_AFTER_SHARPNESS = 1 << 9;
        /// The step fails once shoving has been tried.
        const ABORT_AFTER_SHOVE = 1 << 10;
        /// Preset in every try but the first.
        const RESTARTED = 1 << 11;
        /// A step that fails counts as made, though the mover stays.
        const PRETEND_SUCCESS = 1 << 12;
        /// The step fails after the whole cell has been met.
        const ABORT_BEFORE_MOVING = 1 << 13;
        /// Success does not set Moved.
        const NO_MOVED = 1 << 14;
        /// Another try follows this one. A shove or a kill sets it, since the way may now be clear.
        const RESTART = 1 << 15;
        /// Preset while the mover tries a flank.
        const SLIDING = 1 << 16;
        /// The step succeeds without entering the cell.
        const STAY = 1 << 17;
        /// Overrules `RESTART`.
        const NO_RESTART = 1 << 18;
        /// Preset in a diagonal step.
        const DIAGONAL = 1 << 19;
        /// The next try takes its direction from the mover's Dir.
        const REREAD_DIR = 1 << 20;
        /// The mover may enter the cell ahead. Preset if its Climb is enough.
        const CLIMBABLE = 1 << 21;
        /// It may enter no cell, whatever else is set.
        const UNCLIMBABLE = 1 << 22;
        /// A shove ends the try at once, and the objects under the target are not met.
        const RESTART_AFTER_SHOVE = 1 << 23;
        /// The mover may enter the left flank if it slides there.
        const LEFT_CLIMBABLE = 1 << 24;
        /// The same for the right flank.
        const RIGHT_CLIMBABLE = 1 << 25;
        /// A blocked mover tries the left flank. Preset if the shapes and the room allow.
        const SLIDES_LEFT = 1 << 26;
        /// The same for the right flank, which is tried first.
        const SLIDES_RIGHT = 1 << 27;
        /// The step goes on from a warp's exit.
        const WARPED = 1 << 28;
        /// The three bits that are left to class code.
        const SPARE = 0b111 << 29;

        /// What applies only to the object being hit.
        const FOR_ONE_OBJECT = 0b111;
        /// What a Compatible object's answer can set: bits 0-6, 8-11, 15, 16, 19, 30 and 31.
        const COMPATIBLE = 0xc009_8f7f;
        /// What carries over to the next object of a diagonal move: bits 6, 12-14, 19, 21 and 26-31.
        const KEPT_DIAGONALLY = 0xfc28_7040;
        /// What carries over into a slide: bits 16 and 24-27.
        const KEPT_SLIDING = 0x0f01_0000;
    }
}

impl Hit {
    #[inline(always)]
    pub(super) fn allows_hitby(self) -> bool {
        !self.intersects(Self::NO_HITBY | Self::NO_MORE_HITBY)
    }

    #[inline(always)]
    pub(super) fn allows_sharpness(self) -> bool {
        !self.intersects(Self::NO_SHARPNESS | Self::NO_MORE_SHARPNESS)
    }

    #[inline(always)]
    pub(super) fn allows_shoving(self) -> bool {
        !self.intersects(Self::NO_SHOVE | Self::NO_MORE_SHOVES)
    }

    #[inline(always)]
    pub(super) fn wants_restart(self) -> bool {
        self.contains(Self::RESTART) && !self.contains(Self::NO_RESTART)
    }
}
