//! The hit value, which HIT and HITBY use to steer a move.

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct Hit: u32 {
        const NO_HITBY = 1;
        const NO_SHARPNESS = 1 << 1;
        const NO_SHOVE = 1 << 2;
        const ABORT = 1 << 3;
        const NO_MORE_HITBY = 1 << 4;
        const NO_MORE_SHARPNESS = 1 << 5;
        const NO_MORE_SHOVES = 1 << 6;
        const NO_SLIDING = 1 << 7;
        const ABORT_AFTER_HITBY = 1 << 8;
        const ABORT_AFTER_SHARPNESS = 1 << 9;
        const ABORT_AFTER_SHOVE = 1 << 10;
        const RESTARTED = 1 << 11;
        const PRETEND_SUCCESS = 1 << 12;
        const ABORT_BEFORE_MOVING = 1 << 13;
        const NO_MOVED = 1 << 14;
        const RESTART = 1 << 15;
        const SLIDING = 1 << 16;
        const STAY = 1 << 17;
        const NO_RESTART = 1 << 18;
        const DIAGONAL = 1 << 19;
        const REREAD_DIR = 1 << 20;
        const CLIMBABLE = 1 << 21;
        const UNCLIMBABLE = 1 << 22;
        const RESTART_AFTER_SHOVE = 1 << 23;
        const LEFT_CLIMBABLE = 1 << 24;
        const RIGHT_CLIMBABLE = 1 << 25;
        const SLIDES_LEFT = 1 << 26;
        const SLIDES_RIGHT = 1 << 27;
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
