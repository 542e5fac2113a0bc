//! The one table of instructions.

use super::Location::{Answer, Named, Pointer, Stack, Top, Zero};
use super::Shuffle::{Drop, Duplicate, Rotate, Swap};
use super::Test::{Equal, Foreign, Greater, Less, Mine, Passable, SameType, Vacant};
use super::{Group, Instruction, Operand, Operation::*};

/// A family, then for each operation its summary and its forms: mnemonic, opcode and operands.
/// A summary calls the arguments a, b and c, in the order of the operands that are read.
macro_rules! groups {
    ($($family:ident {
        $($operation:expr, $summary:literal:
            $($mnemonic:ident $opcode:literal ($($operand:ident)*)),+;)+
    })+) => {
        &[$($(Group {
            #[cfg(any(test, feature = "cli"))]
            family: super::Family::$family,
            #[cfg(test)]
            summary: $summary,
            forms: &[$(Instruction {
                mnemonic: stringify!($mnemonic),
                opcode: $opcode,
                operation: $operation,
                operands: &[$(Operand::$operand),*],
            }),+],
        },)+)+]
    };
}

pub(crate) const GROUPS: &[Group] = groups! {
    Nop {
        Nothing, "Nothing. It is the empty cell":
            NOP 0 ();
    }
    Data {
        Copy, "Gives a":
            SETR 2 (Target Source), SETI 1 (Target Literal), SETV 3 (Target Vector),
            PUSH 22 (Source), PUSI 58 (Literal), PUSV 178 (Vector), POP 23 (Target Pop);
    }
    Stack {
        Shuffle(Duplicate), "Pushes the top value again":
            DUP 60 ();
        Shuffle(Swap), "Swaps the top two values":
            SWAP 61 ();
        Shuffle(Drop), "Discards the top value":
            DROP 62 ();
        Shuffle(Rotate), "Brings the third value to the top":
            ROT 63 ();
    }
    Arithmetic {
        Add, "a + b, of two scalars or two vectors":
            ADDR 4 (Update Source), ADDI 30 (Update Literal), ADDS 70 (Pop Pop);
        Subtract, "a - b, of two scalars or two vectors":
            SUBR 6 (Update Source), SUBI 31 (Update Literal), SUBS 71 (Pop Pop);
        Multiply, "a × b":
            MULR 40 (Update Source), MULI 41 (Update Literal), MULS 72 (Pop Pop);
        Divide, "a / b, rounded toward zero. Fails if b is 0":
            DIVR 42 (Update Source), DIVI 43 (Update Literal), DIVS 73 (Pop Pop);
        Remainder, "The remainder of a / b, with the sign of a. Fails if b is 0":
            MODR 44 (Update Source), MODI 45 (Update Literal), MODS 74 (Pop Pop);
        Dot, "The dot product of two vectors, as DATA":
            DOTR 108 (Target Source Source), DOTS 110 (Pop Pop);
        Cross, "a0 × b1 - a1 × b0, as DATA. In one dimension it gives 0 and fails":
            CRSR 109 (Target Source Source), CRSS 111 (Pop Pop);
    }
    Bitwise {
        And, "a and b":
            ANDR 46 (Update Source), ANDI 47 (Update Literal), ANDS 75 (Pop Pop);
        Or, "a or b":
            ORR 48 (Update Source), ORI 49 (Update Literal), ORS 76 (Pop Pop);
        Xor, "a exclusive-or b":
            XORR 50 (Update Source), XORI 51 (Update Literal), XORS 77 (Pop Pop);
        Nand, "not (a and b)":
            NADR 5 (Update Source), NADI 32 (Update Literal), NADS 78 (Pop Pop);
        Not, "Inverts every bit of a":
            NOT 52 (Update), NOTS 79 (Pop);
        ShiftLeft, "Shifts a, which must be DATA, left by b modulo 32":
            SHLR 103 (Update Source), SHLI 53 (Update Literal), SHLS 80 (Pop Pop);
        ShiftRight, "Shifts a, which must be DATA, right by b modulo 32, with zeros":
            SHRR 104 (Update Source), SHRI 54 (Update Literal), SHRS 81 (Pop Pop);
        RotateBits, "Rotates the 20 bits of a left by b, or right if b is negative":
            ROTR 135 (Update Source), ROTI 136 (Update Literal), ROTS 137 (Pop Pop);
        CountBits, "The number of set bits in a. The stack form gives DATA":
            PCNR 138 (Target Source), PCNS 139 (Pop);
        NthBit, "The b-th set bit of a, from the top if b is negative. If there is none it gives 0 and fails":
            BSNR 140 (Target Source Source), BSNI 141 (Target Source Literal), BSNS 142 (Pop Pop);
    }
    ControlFlow {
        Jump, "Goes to the origin plus a vector":
            JMPI 20 (Label), JMPR 10 (Source), JMPS 89 (Pop);
        Call, "Saves the next cell, the PRs and the parameters, and jumps":
            CALL 34 (Label);
        Return, "Restores what `CALL` saved":
            RET 35 ();
    }
    Conditional {
        If(Equal), "a = b":
            IFR 7 (Source Source), IFI 24 (Source Literal), IFS 85 (Pop Pop);
        Unless(Equal), "Not a = b":
            INR 163 (Source Source), INI 170 (Source Literal), INS 171 (Pop Pop);
        If(Less), "a < b":
            LTR 8 (Source Source), LTI 25 (Source Literal), LTS 87 (Pop Pop);
        Unless(Less), "Not a < b":
            GETR 164 (Source Source), GETI 167 (Source Literal), GETS 172 (Pop Pop);
        If(Greater), "a > b":
            GTR 9 (Source Source), GTI 26 (Source Literal), GTS 86 (Pop Pop);
        Unless(Greater), "Not a > b":
            LETR 165 (Source Source), LETI 168 (Source Literal), LETS 173 (Pop Pop);
        If(SameType), "a and b have one type. All vectors share a type":
            IFTR 33 (Source Source), IFTI 29 (Source Literal), IFTS 88 (Pop Pop);
        Unless(SameType), "a and b differ in type":
            INTR 166 (Source Source), INTI 169 (Source Literal), INTS 174 (Pop Pop);
        If(Mine), "The organism owns the neighbour at a":
            IFMR 93 (Source), IFMI 94 (Vector), IFMS 95 (Pop);
        Unless(Mine), "It does not own the neighbour at a":
            INMR 175 (Source), INMI 176 (Vector), INMS 177 (Pop);
        If(Passable), "The neighbour at a is empty or its own":
            IFPR 182 (Source), IFPI 183 (Vector), IFPS 184 (Pop);
        Unless(Passable), "The neighbour at a is neither empty nor its own":
            INPR 185 (Source), INPI 186 (Vector), INPS 187 (Pop);
        If(Foreign), "Another organism owns the neighbour at a":
            IFFR 200 (Source), IFFI 201 (Vector), IFFS 202 (Pop);
        Unless(Foreign), "No other organism owns the neighbour at a":
            INFR 203 (Source), INFI 204 (Vector), INFS 205 (Pop);
        If(Vacant), "Nobody owns the neighbour at a":
            IFVR 206 (Source), IFVI 207 (Vector), IFVS 208 (Pop);
        Unless(Vacant), "Somebody owns the neighbour at a":
            INVR 209 (Source), INVI 210 (Vector), INVS 211 (Pop);
    }
    EnvironmentInteraction {
        Peek, "Takes the molecule out of the neighbour at a. Fails if that is empty":
            PEEK 14 (Target Source), PEKI 56 (Target Vector), PEKS 90 (Pop);
        Poke, "Writes the scalar a into the neighbour at b. Fails if that is occupied":
            POKE 15 (Source Source), POKI 57 (Source Vector), POKS 91 (Pop Pop);
        Exchange, "Writes the scalar a into the neighbour at b, and gives what was there":
            PPKR 179 (Update Source), PPKI 180 (Update Vector), PPKS 181 (Pop Pop);
    }
    State {
        Scan, "The molecule in the neighbour at a, which stays":
            SCAN 16 (Target Source), SCNI 82 (Target Vector), SCNS 83 (Pop);
        Seek, "Moves the active DP to the neighbour at a. Fails unless that is empty or its own":
            SEEK 12 (Source), SEKI 59 (Vector), SEKS 84 (Pop);
        PassableNeighbours, "The mask of the neighbours that are empty or its own":
            SPNR 152 (Target), SPNS 153 ();
        NeighboursOfType, "The mask of the neighbours that have the type of a. An empty one is CODE":
            SNTR 154 (Target Source), SNTI 155 (Target Literal), SNTS 156 (Pop);
        Sync, "Moves the active DP to this instruction":
            SYNC 13 ();
        Turn, "Sets DV to the unit vector a, from the next instruction on":
            TURN 11 (Source), TRNI 96 (Vector), TRNS 97 (Pop);
        Position, "IP minus the origin":
            POS 21 (Target), POSS 98 ();
        Difference, "The active DP minus IP":
            DIFF 19 (Target), DIFS 99 ();
        Heading, "DV":
            GDVR 188 (Target), GDVS 189 ();
        Energy, "The energy, as DATA":
            NRG 17 (Target), NRGS 92 ();
        Entropy, "The entropy, as DATA":
            NTR 212 (Target), NTRS 213 ();
        Random, "A random number from 0 to a - 1. Fails if a is below 1. The stack form gives DATA":
            RAND 55 (Update), RNDS 105 (Pop);
        RandomBit, "One set bit of a, at random, or 0. The literal form gives DATA":
            RBIR 149 (Target Source), RBII 150 (Target Literal), RBIS 151 (Pop);
        Fork, "Starts a child in the neighbour at a, with energy b and DV c, and hands it the cells whose marker is MR":
            FORK 18 (Source Source Source), FRKI 106 (Vector Literal Vector),
            FRKS 107 (Pop Pop Pop);
        SelectPointer, "Makes DP number a, 0 or 1, the active one":
            ADPR 100 (Source), ADPI 101 (Literal), ADPS 102 (Pop);
        SetMarker, "Sets MR to the low four bits of a, which must be DATA":
            SMR 192 (Source), SMRI 193 (Literal), SMRS 194 (Pop);
    }
    Location {
        ShuffleLocations(Duplicate), "Pushes the top location again":
            DUPL 112 ();
        ShuffleLocations(Swap), "Swaps the top two locations":
            SWPL 113 ();
        ShuffleLocations(Drop), "Discards the top location":
            DRPL 114 ();
        ShuffleLocations(Rotate), "Brings the third location to the top":
            ROTL 115 ();
        MoveLocation(Pointer, Stack), "Pushes the active DP onto the location stack":
            DPLS 116 ();
        MoveLocation(Pointer, Named), "Copies the active DP into the register":
            DPLR 118 (LocationRegister);
        MoveLocation(Stack, Pointer), "Pops a location into the active DP":
            SKLS 117 ();
        MoveLocation(Named, Pointer), "Copies the register into the active DP":
            SKLR 120 (LocationRegister);
        MoveLocation(Named, Stack), "Pushes the register onto the location stack":
            PUSL 121 (LocationRegister);
        MoveLocation(Stack, Named), "Pops a location into the register":
            POPL 125 (LocationRegister);
        MoveLocation(Named, Named), "Copies the second register into the first":
            LRLR 190 (LocationRegister LocationRegister);
        MoveLocation(Zero, Named), "Sets the register to the zero vector":
            CRLR 191 (LocationRegister);
        MoveLocation(Named, Answer), "The location register, as a vector":
            LRDR 124 (Target LocationRegister), LRDS 123 (LocationRegister);
        MoveLocation(Stack, Answer), "Pops a location, and gives it as a vector":
            LSDS 122 ();
        MoveLocation(Top, Answer), "The top location as a vector, which stays":
            LSDR 126 (Target);
    }
    Vector {
        GetComponent, "Component b of the vector a, as DATA":
            VGTR 127 (Target Source Source), VGTI 128 (Target Source Literal), VGTS 129 (Pop Pop);
        SetComponent, "The vector a with component b set to c":
            VSTR 130 (Update Source Source), VSTI 131 (Update Literal Literal),
            VSTS 132 (Pop Pop Pop);
        BuildVector, "Pops a scalar for each axis, axis 0 first, and gives the vector":
            VBLD 133 (Target), VBLS 134 ();
        BitToVector, "The unit vector for the mask a, which must have one bit set":
            B2VR 146 (Target Source), B2VI 147 (Target Literal), B2VS 148 (Pop);
        VectorToBit, "The mask for the unit vector a":
            V2BR 157 (Target Source), V2BI 158 (Target Vector), V2BS 159 (Pop);
        RotateVector, "Turns the vector a so that component b takes the value of c, and c the negative of b":
            RTRR 160 (Update Source Source), RTRI 161 (Update Literal Literal),
            RTRS 162 (Pop Pop Pop);
    }
};
