//! Random class code that mostly keeps its stack in order, so that it runs far before it fails.

use common::Rng;

/// Expressions. A `#` stands for a number, a `?` for any value, and a `~` for an object or 0.
const NUMBERS: &str = "# # +|# # -|# # *|# # 1 bor /|# # 1 bor ,/|# 7 mod|# # + 5 mod|# # # * +|# # * dup 1 + -|# # + # 1 bor swap 1 bor mod|# if @cells else @cells 0 1 ArraySlice then 1 0 GetArray\
    |# # 2 bor ,mod|# 3 /mod -\
    |# # min|# # ,min|# # max|# # ,max|# # Delta|# 3 lsh|# # rsh|# # ,rsh|# # band|# # bor|# # bxor\
    |# bnot|# neg|# Morton|# 1 +|# 2 * 5 -|? ? eq|? ? ne|? 1 eq|? 200 ne|# # lt|# # le|# # gt|# # ge\
    |# # ,lt|# 4 ,le|# # ,gt|# 0 ge|? ? land|? ? lor|? ? lxor|? lnot|~ $B is|? n?|? oz?|# dup *\
    |# # swap -|# # over - +|# # tuck - *|# # # rot - +|# # # -rot - +|# # nip|# # 1 pick + +\
    |# # swap 1 + swap -|# dup =%a|# dup =@g|# dup 2 rsh +|? if # else # then|# and # then|# or # then\
    |# ,if 1 + else 5 then|%a # =%a %a -|Arg1 # =Arg1 Arg1 -|@g ~ #m # 0 ,Send @g + +|#m # 3 Send\
    |# &f|# &g|# ,:leaf|# # ,:sub|@cells # 1 band # 1 band GetArray|@cells 1 2 ,GetArray|~ ,Xloc|~ ,Yloc|~ ,Dir\
    |~ ,Image|~ ,Misc1|~ ,Height|$B ,Weight|~ ,Loc -|Loc +|~ ,^red|E Hard|# # # NewXY -|# # NewX\
    |# # NewY|# XDir|~ # ,YDir|# XYDir *|# XStep|~ # ,YStep|~ # ,Rel|~ Manhattan|~ ~ ,Chebyshev\
    |~ Coloc|Self Seek|# 2 Walkable|$A 2 # ,Walkable|# 1 HeightAt|2 # VolumeAt|# 7 band Move\
    |~ # 6 band ,Move|# (case (0 4) (1 9) (else 2))|_ # # count nip nip nip|# _ # # in\
    |$A 0 GetInventory ,if + else 0 then|0 _ # # mbegin . repeat|0 #m 0 0 BroadcastSum";
const NUMBER_LEAVES: &str = "0|1|2|3|-1|64|200|70000|bit31|%a|%a|%b|%c|%far|@g|@h|@fixed|Arg1|Arg2\
    |Xloc|Dir|Image|Misc1|Distance|MoveNumber|Key|^red";
const OBJECTS: &str = "Self|From|%o|0|ObjAbove|ObjBelow|E ObjDir|2 2 ObjTopAt|3 1 ObjBottomAt\
    |$B 3 2 ObjClassAt|1 4 2 ObjLayerAt|W ObjDir ,ObjBelow";
const OTHERS: &str = "$A|Msg|\"text\"|@cells|_|Class|BANG";

/// Statements, in which a `;` stands for more of them.
const STATEMENTS: &str = "# =%a|# =%b|# =%c|# =%far|# =@g|# =@h|~ =%o|# =Arg2|# # =%a =%b\
    |%a 1 + =%a|# %b + =%b|%a %b =%a =%b|# # # NewXY =%a =%b|Loc =%c =%c|# 7 band =Dir|~ # =,Misc1\
    |# =Image|? =^red|# 3 band =Density|# =Distance|@cells # 1 band 0 # SetArray|$A 0 # SetInventory\
    |? ? ? Trace|? if ; then|? if ; else ; then|? if ; el ? if ; else ; then|# # ; + =%c|# ; =@h\
    |0 =%i begin ; %i 1 + dup =%i 3 ge until|0 =%j begin %j 2 lt while ; %j 1 + =%j repeat\
    |3 begin dup while ; 1 - repeat .|# 2 begin dup 0 ne while swap # + swap 1 - repeat . =%b\
    |# # 2 begin -rot swap rot 1 - dup lnot until . - =%a|_ 2 begin dup 1 - dup lnot until clear\
    |# 2 2 for ,Xloc =%b ; next|? if ; # ret then|# 1 band lnot retnz|# 7 bor retz .|fork ; ret then\
    |link ; rtn ,exec|? if =:tail then|# (case (1 :tail))|%o chain .|IgnoreKey|# BANG Sound";
const SLIPS: &str = ".|0|$A 1 +|1 0 /|BANG if then|WinLevel|begin again|@cells 2 0 GetArray|+";

pub(super) struct CodeWriter(pub Rng);

impl CodeWriter {
    fn expand(&mut self, choices: &'static str, depth: u32) -> String {
        let choices: Vec<_> = choices.split('|').collect();
        let words = choices[self.0.index(choices.len())].split(' ').map(|word| match word {
            "#" => self.number(depth),
            "?" if self.0.below(12) == 0 => self.expand(OTHERS, 0),
            "?" if self.0.below(4) > 0 => self.number(depth),
            "?" | "~" => self.expand(OBJECTS, 0),
            ";" => self.statements(depth),
            word => word.to_owned(),
        });
        words.collect::<Vec<_>>().join(" ")
    }

    fn number(&mut self, depth: u32) -> String {
        match depth.checked_sub(1).filter(|_| self.0.below(3) > 0) {
            Some(depth) => self.expand(NUMBERS, depth),
            None => self.expand(NUMBER_LEAVES, 0),
        }
    }

    fn statements(&mut self, depth: u32) -> String {
        let count = if depth == 0 { 0 } else { 1 + self.0.below(3) };
        let each = (0..count).map(|_| {
            let choices = if self.0.below(150) == 0 { SLIPS } else { STATEMENTS };
            self.expand(choices, depth - 1)
        });
        each.collect::<Vec<_>>().join("\n  ")
    }

    /// Rules for the classes of a random level.
    pub(super) fn rules(&mut self) -> String {
        // These use up the registers for locals and constants, and nearly fill the stack.
        let crowd: String = match self.0.below(4) {
            0 => (0..200).map(|n| format!("begin {n}000 =%v{} 1 until ", n % 30)).collect(),
            _ => String::new(),
        };
        let filling = [0, 0, 0, 20, 995, 1005, 1018][self.0.index(7)];
        let [key, turn, message, tail, leaf] = [3, 3, 2, 2, 1].map(|depth| self.statements(depth));
        let filler = "7 ".repeat(filling);
        format!(
            "(Misc4 ^red) (@cells Array 2 2) (@fixed 6) (@calls 0) (&f dup @g + =@g 1 +) (&g dup 3 band retz mod)
            ($Floor (Density 9))
            ($Base Abstract (Height 1) Shovable (Strength 3)
              (SUBS %a %b %c %i %j {crowd} %far :sub - ret :leaf {leaf} ret :tail {tail} 0)
              (#go {key} 0)
              (KEY 6 =@calls _ {filler} #go 0 0 Send clear)
              (BEGIN_TURN {turn})
              (#m @calls if @calls 1 - =@calls {message} then %a))
            ($Hero $Base Player Input) ($A $Base) ($B $Base ^red) ($C (CollisionLayers 1))"
        )
    }
}
