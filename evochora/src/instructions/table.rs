//! The one table of instructions.

use super::operation::Location::{Answer, Named, Pointer, Stack, Top, Zero};
use super::operation::Shuffle::{Drop, Duplicate, Rotate, Swap};
use super::operation::Test::{
    Equal, Failed, Foreign, Greater, Less, Mine, Passable, SameType, Vacant,
};
use super::operation::{Family, Group, Instruction, Operand, Operation::*};

macro_rules! opcode {
    (-) => {
        None
    };
    ($opcode:literal) => {
        Some($opcode)
    };
}

/// A family, then for each operation its summary and its forms: the mnemonic, its opcode in
/// dialect 1 (`-` if it has none) and in dialect 2, and its operands. A summary calls the arguments
/// a, b and c, in the order of the operands that are read.
///
/// Dialect 1's mutations draw from its rows in this order, so moving them changes what a seed gives.
macro_rules! groups {
    ($($family:ident {
        $($operation:expr, $summary:literal:
            $($mnemonic:ident $first:tt $second:literal ($($operand:ident)*)),+;)+
    })+) => {
        &[$($(Group {
            family: Family::$family,
            summary: $summary,
            forms: &[$(Instruction {
                mnemonic: stringify!($mnemonic),
                opcodes: [opcode!($first), Some($second)],
                operation: $operation,
                operands: &[$(Operand::$operand),*],
            }),+],
        },)+)+]
    };
}

pub(crate) const GROUPS: &[Group] = groups! {
    Nop {
        Nothing, "Nothing. It is the empty cell":
            NOP 0 0 ();
        Nothing, "Nothing, but it takes a tick":
            WAIT - 64 ();
    }
    Data {
        Copy, "Gives a":
            SETR 2 12320 (Target Source), SETI 1 12321 (Target Literal),
            SETV 3 12323 (Target Vector), PUSH 22 12368 (Source), PUSI 58 12369 (Literal),
            PUSV 178 12371 (Vector), POP 23 12432 (Target Pop);
        SwapRegisters, "Swaps the values of a and b":
            XCHG - 12768 (Update Update);
    }
    Stack {
        Shuffle(Duplicate), "Pushes the top value again":
            DUP 60 12480 ();
        Shuffle(Swap), "Swaps the top two values":
            SWAP 61 12544 ();
        Shuffle(Drop), "Discards the top value":
            DROP 62 12608 ();
        Shuffle(Rotate), "Brings the third value to the top":
            ROT 63 12672 ();
    }
    Arithmetic {
        Add, "a + b, of two scalars or two vectors":
            ADDR 4 4128 (Update Source), ADDI 30 4129 (Update Literal), ADDS 70 4133 (Pop Pop);
        Subtract, "a - b, of two scalars or two vectors":
            SUBR 6 4192 (Update Source), SUBI 31 4193 (Update Literal), SUBS 71 4197 (Pop Pop);
        Multiply, "a × b":
            MULR 40 4256 (Update Source), MULI 41 4257 (Update Literal), MULS 72 4261 (Pop Pop);
        Divide, "a / b, rounded toward zero. Fails if b is 0":
            DIVR 42 4320 (Update Source), DIVI 43 4321 (Update Literal), DIVS 73 4325 (Pop Pop);
        Remainder, "The remainder of a / b, with the sign of a. Fails if b is 0":
            MODR 44 4384 (Update Source), MODI 45 4385 (Update Literal), MODS 74 4389 (Pop Pop);
        Negate, "-a":
            NEGR - 4432 (Update), NEGS - 4434 (Pop);
        Absolute, "a without its sign":
            ABSR - 4496 (Update), ABSS - 4498 (Pop);
        Increment, "a + 1":
            INCR - 4560 (Update), INCS - 4562 (Pop);
        Decrement, "a - 1":
            DECR - 4624 (Update), DECS - 4626 (Pop);
        Sign, "-1, 0 or 1, as a is below, at or above 0":
            SGNR - 4816 (Update), SGNS - 4818 (Pop);
        Minimum, "The lesser of a and b":
            MINR - 4704 (Update Source), MINI - 4705 (Update Literal), MINS - 4709 (Pop Pop);
        Maximum, "The greater of a and b":
            MAXR - 4768 (Update Source), MAXI - 4769 (Update Literal), MAXS - 4773 (Pop Pop);
        Dot, "The dot product of two vectors, as DATA":
            DOTR 108 4912 (Target Source Source), DOTS 110 4901 (Pop Pop);
        Cross, "a0 × b1 - a1 × b0, as DATA. In one dimension it gives 0 and fails":
            CRSR 109 4976 (Target Source Source), CRSS 111 4965 (Pop Pop);
    }
    Bitwise {
        And, "a and b":
            ANDR 46 8224 (Update Source), ANDI 47 8225 (Update Literal), ANDS 75 8229 (Pop Pop);
        Or, "a or b":
            ORR 48 8288 (Update Source), ORI 49 8289 (Update Literal), ORS 76 8293 (Pop Pop);
        Xor, "a exclusive-or b":
            XORR 50 8352 (Update Source), XORI 51 8353 (Update Literal), XORS 77 8357 (Pop Pop);
        Nand, "not (a and b)":
            NADR 5 8416 (Update Source), NADI 32 8417 (Update Literal), NADS 78 8421 (Pop Pop);
        Nor, "not (a or b)":
            NORR - 8480 (Update Source), NORI - 8481 (Update Literal), NORS - 8485 (Pop Pop);
        Equivalence, "not (a exclusive-or b)":
            EQUR - 8544 (Update Source), EQUI - 8545 (Update Literal), EQUS - 8549 (Pop Pop);
        AndNot, "a and (not b)":
            ADNR - 8608 (Update Source), ADNI - 8609 (Update Literal), ADNS - 8613 (Pop Pop);
        OrNot, "a or (not b)":
            ORNR - 8672 (Update Source), ORNI - 8673 (Update Literal), ORNS - 8677 (Pop Pop);
        Not, "Inverts every bit of a":
            NOT 52 8720 (Update), NOTS 79 8722 (Pop);
        ShiftLeft, "Shifts a, which must be DATA, left by b modulo 32":
            SHLR 103 8800 (Update Source), SHLI 53 8801 (Update Literal), SHLS 80 8805 (Pop Pop);
        ShiftRight, "Shifts a, which must be DATA, right by b modulo 32, with zeros":
            SHRR 104 8864 (Update Source), SHRI 54 8865 (Update Literal), SHRS 81 8869 (Pop Pop);
        RotateBits, "Rotates the 20 bits of a left by b, or right if b is negative":
            ROTR 135 8928 (Update Source), ROTI 136 8929 (Update Literal), ROTS 137 8933 (Pop Pop);
        CountBits, "The number of set bits in a. The stack form gives DATA":
            PCNR 138 8992 (Target Source), PCNS 139 8978 (Pop);
        NthBit, "The b-th set bit of a, from the top if b is negative. If there is none it gives 0 and fails":
            BSNR 140 9072 (Target Source Source), BSNI 141 9073 (Target Source Literal),
            BSNS 142 9061 (Pop Pop);
    }
    ControlFlow {
        Jump, "Goes to the origin plus a vector, or in dialect 2 past the label that best matches a":
            JMPI 20 20500 (Label), JMPR 10 20496 (Source), JMPS 89 20498 (Pop);
        Call, "Saves the next cell, the local registers and the parameters, and jumps":
            CALL 34 20564 (Label);
        Return, "Restores what `CALL` saved":
            RET 35 20608 ();
    }
    Conditional {
        If(Equal), "a = b":
            IFR 7 16416 (Source Source), IFI 24 16417 (Source Literal), IFS 85 16421 (Pop Pop);
        Unless(Equal), "Not a = b":
            INR 163 16480 (Source Source), INI 170 16481 (Source Literal), INS 171 16485 (Pop Pop);
        If(Less), "a < b":
            LTR 8 16544 (Source Source), LTI 25 16545 (Source Literal), LTS 87 16549 (Pop Pop);
        Unless(Less), "Not a < b":
            GETR 164 16736 (Source Source), GETI 167 16737 (Source Literal),
            GETS 172 16741 (Pop Pop);
        If(Greater), "a > b":
            GTR 9 16608 (Source Source), GTI 26 16609 (Source Literal), GTS 86 16613 (Pop Pop);
        Unless(Greater), "Not a > b":
            LETR 165 16672 (Source Source), LETI 168 16673 (Source Literal),
            LETS 173 16677 (Pop Pop);
        If(SameType), "a and b have one type. All vectors share a type":
            IFTR 33 16800 (Source Source), IFTI 29 16801 (Source Literal), IFTS 88 16805 (Pop Pop);
        Unless(SameType), "a and b differ in type":
            INTR 166 16864 (Source Source), INTI 169 16865 (Source Literal),
            INTS 174 16869 (Pop Pop);
        If(Mine), "The organism owns the neighbour at a":
            IFMR 93 16912 (Source), IFMI 94 16915 (Vector), IFMS 95 16914 (Pop);
        Unless(Mine), "It does not own the neighbour at a":
            INMR 175 16976 (Source), INMI 176 16979 (Vector), INMS 177 16978 (Pop);
        If(Passable), "The neighbour at a is empty or its own":
            IFPR 182 17040 (Source), IFPI 183 17043 (Vector), IFPS 184 17042 (Pop);
        Unless(Passable), "The neighbour at a is neither empty nor its own":
            INPR 185 17104 (Source), INPI 186 17107 (Vector), INPS 187 17106 (Pop);
        If(Foreign), "Another organism owns the neighbour at a":
            IFFR 200 17168 (Source), IFFI 201 17171 (Vector), IFFS 202 17170 (Pop);
        Unless(Foreign), "No other organism owns the neighbour at a":
            INFR 203 17232 (Source), INFI 204 17235 (Vector), INFS 205 17234 (Pop);
        If(Vacant), "Nobody owns the neighbour at a":
            IFVR 206 17296 (Source), IFVI 207 17299 (Vector), IFVS 208 17298 (Pop);
        Unless(Vacant), "Somebody owns the neighbour at a":
            INVR 209 17360 (Source), INVI 210 17363 (Vector), INVS 211 17362 (Pop);
        If(Failed), "The organism's previous tick failed":
            IFER - 17408 ();
        Unless(Failed), "Its previous tick did not fail":
            INER - 17472 ();
    }
    EnvironmentInteraction {
        Peek, "Takes the molecule out of the neighbour at a. Fails if that is empty":
            PEEK 14 24608 (Target Source), PEKI 56 24611 (Target Vector), PEKS 90 24594 (Pop);
        Poke, "Writes the scalar a into the neighbour at b. Fails if that is occupied":
            POKE 15 24672 (Source Source), POKI 57 24675 (Source Vector), POKS 91 24677 (Pop Pop);
        Exchange, "Writes the scalar a into the neighbour at b, and gives what was there":
            PPKR 179 24736 (Update Source), PPKI 180 24739 (Update Vector),
            PPKS 181 24741 (Pop Pop);
    }
    State {
        Scan, "The molecule in the neighbour at a, which stays":
            SCAN 16 28704 (Target Source), SCNI 82 28707 (Target Vector), SCNS 83 28690 (Pop);
        Seek, "Moves the active DP to the neighbour at a. Fails unless that is empty or its own":
            SEEK 12 28752 (Source), SEKI 59 28755 (Vector), SEKS 84 28754 (Pop);
        PassableNeighbours, "The mask of the neighbours that are empty or its own":
            SPNR 152 29392 (Target), SPNS 153 29376 ();
        NeighboursOfType, "The mask of the neighbours that have the type of a. An empty one is CODE":
            SNTR 154 29472 (Target Source), SNTI 155 29473 (Target Literal), SNTS 156 29458 (Pop);
        Sync, "Moves the active DP to this instruction":
            SYNC 13 28864 ();
        Turn, "Sets DV to the unit vector a, from the next instruction on":
            TURN 11 28816 (Source), TRNI 96 28819 (Vector), TRNS 97 28818 (Pop);
        Position, "IP minus the origin":
            POS 21 29136 (Target), POSS 98 29120 ();
        Difference, "The active DP minus IP":
            DIFF 19 29072 (Target), DIFS 99 29056 ();
        Heading, "DV":
            GDVR 188 29584 (Target), GDVS 189 29568 ();
        Energy, "The energy, as DATA":
            NRG 17 28944 (Target), NRGS 92 28928 ();
        Entropy, "The entropy, as DATA":
            NTR 212 29008 (Target), NTRS 213 28992 ();
        Random, "A random number from 0 to a - 1. Fails if a is below 1. The stack form gives DATA":
            RAND 55 29200 (Update), RNDS 105 29202 (Pop);
        RandomBit, "One set bit of a, at random, or 0. The literal form gives DATA":
            RBIR 149 29536 (Target Source), RBII 150 29537 (Target Literal), RBIS 151 29522 (Pop);
        Fork, "Starts a child in the neighbour at a, with energy b and DV c, and hands it the cells whose marker is MR":
            FORK 18 29296 (Source Source Source), FRKI 106 29300 (Vector Literal Vector),
            FRKS 107 29299 (Pop Pop Pop);
        SelectPointer, "Makes DP number a, 0 or 1, the active one":
            ADPR 100 29328 (Source), ADPI 101 29329 (Literal), ADPS 102 29330 (Pop);
        SetMarker, "Sets MR to the low four bits of a, which must be DATA":
            SMR 192 29648 (Source), SMRI 193 29649 (Literal), SMRS 194 29650 (Pop);
        Marker, "MR, as DATA":
            GMR - 29712 (Target), GMRS - 29696 ();
        ClearMarked, "Empties the organism's cells whose marker is the low four bits of a, which must be DATA":
            CMR - 29776 (Source), CMRI - 29777 (Literal), CMRS - 29778 (Pop);
    }
    Location {
        ShuffleLocations(Duplicate), "Pushes the top location again":
            DUPL 112 33152 ();
        ShuffleLocations(Swap), "Swaps the top two locations":
            SWPL 113 33216 ();
        ShuffleLocations(Drop), "Discards the top location":
            DRPL 114 33280 ();
        ShuffleLocations(Rotate), "Brings the third location to the top":
            ROTL 115 33344 ();
        MoveLocation(Pointer, Stack), "Pushes the active DP onto the location stack":
            DPLS 116 32786 ();
        MoveLocation(Pointer, Named), "Copies the active DP into the register":
            DPLR 118 32788 (LocationRegister);
        MoveLocation(Stack, Pointer), "Pops a location into the active DP":
            SKLS 117 32850 ();
        MoveLocation(Named, Pointer), "Copies the register into the active DP":
            SKLR 120 32852 (LocationRegister);
        MoveLocation(Named, Stack), "Pushes the register onto the location stack":
            PUSL 121 33044 (LocationRegister);
        MoveLocation(Stack, Named), "Pops a location into the register":
            POPL 125 33108 (LocationRegister);
        MoveLocation(Named, Named), "Copies the second register into the first":
            LRLR 190 33511 (LocationRegister LocationRegister);
        MoveLocation(Zero, Named), "Sets the register to the zero vector":
            CRLR 191 33428 (LocationRegister);
        MoveLocation(Named, Answer), "The location register, as a vector":
            LRDR 124 32932 (Target LocationRegister), LRDS 123 32916 (LocationRegister);
        MoveLocation(Stack, Answer), "Pops a location, and gives it as a vector":
            LSDS 122 32960 ();
        MoveLocation(Top, Answer), "The top location as a vector, which stays":
            LSDR 126 32976 (Target);
        FindLabel(Pointer), "Moves the active DP to the label that best matches a. Fails if another organism owns it":
            SKJI - 33556 (Label), SKJR - 33552 (Source), SKJS - 33554 (Pop);
        FindLabel(Stack), "Pushes the best matching label's cell onto the location stack. Fails if another organism owns it":
            PSLI - 33620 (Label);
        FindLabel(Named), "Sets the register to the best matching label's cell. Fails if another organism owns it":
            LRLI - 33703 (LocationRegister Label);
    }
    Vector {
        GetComponent, "Component b of the vector a, as DATA":
            VGTR 127 36912 (Target Source Source), VGTI 128 36913 (Target Source Literal),
            VGTS 129 36901 (Pop Pop);
        SetComponent, "The vector a with component b set to c":
            VSTR 130 36976 (Update Source Source), VSTI 131 36978 (Update Literal Literal),
            VSTS 132 36979 (Pop Pop Pop);
        BuildVector, "Pops a scalar for each axis, axis 0 first, and gives the vector":
            VBLD 133 37008 (Target), VBLS 134 36992 ();
        BitToVector, "The unit vector for the mask a, which must have one bit set":
            B2VR 146 37088 (Target Source), B2VI 147 37089 (Target Literal), B2VS 148 37074 (Pop);
        VectorToBit, "The mask for the unit vector a":
            V2BR 157 37152 (Target Source), V2BI 158 37155 (Target Vector), V2BS 159 37138 (Pop);
        RotateVector, "Turns the vector a so that component b takes the value of c, and c the negative of b":
            RTRR 160 37232 (Update Source Source), RTRI 161 37234 (Update Literal Literal),
            RTRS 162 37235 (Pop Pop Pop);
    }
};
