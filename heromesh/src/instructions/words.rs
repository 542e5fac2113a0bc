//! The table of words, which feeds the lexer, the listing and the reference page.

/// What a word does to the game.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It only computes, though a message that it sends may do more.
    Reads,
    /// It has an effect, but one that is allowed beside `IgnoreKey`.
    Acts,
    /// It changes the state.
    Changes,
    /// The compiler deals with it.
    Syntax,
}

macro_rules! words {
    ($($group:ident $title:literal {
        $($word:ident $name:literal $prefixes:literal $role:ident $stack:literal $summary:literal;)*
    })*) => {
        /// Words that do the same kind of thing.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Group { $($group,)* }

        /// A word that is neither a variable nor a constant.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Word { $($($word,)*)* }

        impl Word {
            pub(super) const ALL: &[Self] = &[$($(Self::$word,)*)*];

            pub(crate) fn name(self) -> &'static str {
                match self { $($(Self::$word => $name,)*)* }
            }

            /// Which of `=` and `,` it takes.
            pub(super) fn prefixes(self) -> &'static str {
                match self { $($(Self::$word => $prefixes,)*)* }
            }

            #[inline]
            pub(crate) fn role(self) -> Role {
                match self { $($(Self::$word => Role::$role,)*)* }
            }

            #[inline(always)]
            pub(crate) fn group(self) -> Group {
                match self { $($(Self::$word)|* => Group::$group,)* }
            }

            /// Its group's title, the stack effect of its plain form, and what it does.
            pub(super) fn description(self) -> [&'static str; 3] {
                match self { $($(Self::$word => [$title, $stack, $summary],)*)* }
            }
        }
    };
}

words! {
    Stack "Stack" {
        Drop "." "" Reads "a --" "Discards the top value.";
        Dup "dup" "" Reads "a -- a a" "Copies the top value.";
        Swap "swap" "" Reads "a b -- b a" "Exchanges the top two.";
        Nip "nip" "" Reads "a b -- b" "Discards the second.";
        Tuck "tuck" "" Reads "a b -- b a b" "Copies the top under the second.";
        Over "over" "" Reads "a b -- a b a" "Copies the second.";
        Rot "rot" "" Reads "a b c -- b c a" "Brings up the third.";
        RotBack "-rot" "" Reads "a b c -- c a b" "Buries the top.";
        Pick "pick" "" Reads "n -- a" "Copies the value n deep; 0 is the top.";
    }
    Arithmetic "Arithmetic" {
        Add "+" "" Reads "a b -- n" "Adds.";
        Subtract "-" "" Reads "a b -- n" "Subtracts b from a.";
        Multiply "*" "," Reads "a b -- n" "Multiplies.";
        Divide "/" "," Reads "a b -- n" "Divides; signed with a comma.";
        Modulo "mod" "," Reads "a b -- n" "The remainder; signed with a comma.";
        DivideModulo "/mod" "," Reads "a b -- quotient remainder" "Both; signed with a comma.";
        Negate "neg" "" Reads "a -- n" "Changes the sign.";
        Min "min" "," Reads "a b -- n" "The lesser; signed with a comma.";
        Max "max" "," Reads "a b -- n" "The greater; signed with a comma.";
        Delta "Delta" "" Reads "a b -- n" "The greater minus the lesser.";
        ShiftLeft "lsh" "" Reads "a bits -- n" "Shifts left.";
        ShiftRight "rsh" "," Reads "a bits -- n" "Shifts right; keeps the sign with a comma.";
        BitAnd "band" "" Reads "a b -- n" "Bitwise and.";
        BitOr "bor" "" Reads "a b -- n" "Bitwise or.";
        BitXor "bxor" "" Reads "a b -- n" "Bitwise exclusive or.";
        BitNot "bnot" "" Reads "a -- n" "Flips every bit.";
        Morton "Morton" "," Reads "a -- n" "Spreads 16 bits over the even places. With a comma, weaves two numbers.";
    }
    Tests "Tests" {
        Equal "eq" "" Reads "a b -- bool" "Equal? Strings compare by text; sounds cannot be compared.";
        NotEqual "ne" "" Reads "a b -- bool" "Different?";
        EqualPairs "eq2" "" Reads "a b c d -- bool" "Does a equal c, and b equal d?";
        Less "lt" "," Reads "a b -- bool" "a < b; signed with a comma.";
        LessOrEqual "le" "," Reads "a b -- bool" "a <= b; signed with a comma.";
        Greater "gt" "," Reads "a b -- bool" "a > b; signed with a comma.";
        GreaterOrEqual "ge" "," Reads "a b -- bool" "a >= b; signed with a comma.";
        LogicalAnd "land" "" Reads "a b -- bool" "Both true?";
        LogicalOr "lor" "" Reads "a b -- bool" "Either true?";
        LogicalXor "lxor" "" Reads "a b -- bool" "Just one true?";
        LogicalNot "lnot" "" Reads "a -- bool" "False?";
        Is "is" "" Reads "a class -- bool" "Is the object or class a of this class, or descended from it? Class 0 means any.";
        IsNumber "n?" "" Reads "a -- bool" "A number?";
        IsClass "c?" "" Reads "a -- bool" "A class?";
        IsClassOrZero "cz?" "" Reads "a -- bool" "A class or 0?";
        IsMessage "m?" "" Reads "a -- bool" "A message?";
        IsString "s?" "" Reads "a -- bool" "A string?";
        IsObject "o?" "" Reads "a -- bool" "An object?";
        IsObjectOrZero "oz?" "" Reads "a -- bool" "An object or 0?";
        IsArray "a?" "" Reads "a -- bool" "An array?";
    }
    Lists "Lists" {
        Mark "_" "" Reads "-- mark" "Starts a list on the stack.";
        TestMark "tmark" "" Reads "a -- a 1, or 0" "Removes a mark and gives 0; keeps anything else and gives 1.";
        In "in" "" Reads "a mark ... -- bool" "Is a in the list?";
        NotIn "nin" "" Reads "a mark ... -- bool" "Is a missing from the list?";
        Flip "flip" "" Reads "mark ... -- mark ..." "Reverses all of the list but its first item.";
        Count "count" "" Reads "mark ... -- mark ... n" "The length of the list.";
        Clear "clear" "" Reads "mark ... --" "Discards the list.";
        Unique "uniq" "" Reads "mark ... a -- mark ... a 1, or mark ... 0" "Keeps a if the list does not have it yet.";
    }
    Flow "Control flow" {
        If "if" "," Syntax "a --" "`if A else B then`. With a comma, a true value stays on the stack.";
        ElseIf "el" "" Syntax "" "`if A el TEST if B else C then`: a further test under the same `then`.";
        Else "else" "" Syntax "" "Starts the other branch.";
        Then "then" "" Syntax "" "Ends `if`, `and`, `or`, `fork` or `link`.";
        And "and" "" Syntax "a -- a, or nothing" "If a is false, keeps it and skips to `then`.";
        Or "or" "" Syntax "a -- a, or nothing" "If a is true, keeps it and skips to `then`.";
        Begin "begin" "" Syntax "" "Starts a loop.";
        Again "again" "" Syntax "" "Goes back to `begin`.";
        Until "until" "," Syntax "a --" "Goes back to `begin` if a is false. With a comma, a true value stays.";
        While "while" "," Syntax "a --" "Leaves the loop if a is false. With a comma, a true value stays.";
        Repeat "repeat" "" Syntax "" "Ends `begin ... while ...`.";
        MarkBegin "mbegin" "" Syntax "" "Short for `begin tmark while`: a loop over a list.";
        For "for" "" Syntax "upward x y --" "Runs up to `next` with each tangible object of a cell on the stack.";
        Next "next" "" Syntax "" "Ends `for`.";
        Fork "fork" "" Syntax "" "Calls what follows as a subroutine, then goes on from `else` or `then`.";
        Link "link" "" Syntax "-- link" "Skips to `else`, `then` or `rtn`, and gives a link to the skipped code.";
        ReturnThen "rtn" "" Syntax "" "Short for `ret then`.";
        Return "ret" "" Reads "" "Returns.";
        ReturnIfTrue "retnz" "" Reads "a -- a, or nothing" "Returns a if it is true.";
        ReturnIfFalse "retz" "" Reads "a -- a, or nothing" "Returns a if it is false.";
        Exec "exec" "," Reads "link --" "Jumps to a link, or to Self's code for a message; calls it with a comma.";
        Chain "chain" "" Reads "a -- failed" "Makes a the new Self, if it is an object of the same class.";
        Super "Super" "," Syntax "" "Jumps to the parent class's code for this message; calls it with a comma.";
    }
    Messages "Messages" {
        This "Self" "" Reads "-- object" "The object whose code is running.";
        Msg "Msg" "" Reads "-- message" "The message being handled.";
        From "From" "" Reads "-- object" "Its sender, or 0.";
        Arg1 "Arg1" "=" Reads "-- a" "Its first argument.";
        Arg2 "Arg2" "=" Reads "-- a" "Its second argument.";
        Arg3 "Arg3" "=" Reads "-- a" "Its third argument.";
        Send "Send" "," Reads "message a b -- result" "Sends a message to Self.";
        SendEx "SendEx" "," Reads "message a b c -- result" "The same with three arguments.";
        Broadcast "Broadcast" "" Reads "class message a b -- count" "Sends to each listed object of a class, or to all for 0.";
        BroadcastEx "BroadcastEx" "" Reads "class message a b c -- count" "The same with three arguments.";
        BroadcastSum "BroadcastSum" "" Reads "class message a b -- sum" "Adds up the results; a class or an object counts as 1.";
        BroadcastSumEx "BroadcastSumEx" "" Reads "class message a b c -- sum" "The same with three arguments.";
        BroadcastAnd "BroadcastAnd" "" Reads "class message a b -- bool" "Stops at the first false result.";
        BroadcastAndEx "BroadcastAndEx" "" Reads "class message a b c -- bool" "The same with three arguments.";
        BroadcastList "BroadcastList" "" Reads "class message a b -- ..." "Pushes each result that is not a mark.";
        BroadcastListEx "BroadcastListEx" "" Reads "class message a b c -- ..." "The same with three arguments.";
        Sweep "Sweep" "" Reads "x0 y0 x1 y1 columns message a b --" "Sends to everything in a rectangle, by rows or by columns.";
        SweepEx "SweepEx" "" Reads "x0 y0 x1 y1 columns message a b c --" "The same with three arguments.";
    }
    Queries "Looking around" {
        Loc "Loc" "," Reads "-- x y" "Where Self is.";
        ObjAbove "ObjAbove" "," Reads "-- object" "The next tangible object up in the cell, or 0.";
        ObjBelow "ObjBelow" "," Reads "-- object" "The next one down, or 0.";
        ObjDir "ObjDir" "," Reads "dir -- object" "The top tangible object one step away, or 0.";
        ObjTopAt "ObjTopAt" "" Reads "x y -- object" "The top tangible object of a cell, or 0.";
        ObjBottomAt "ObjBottomAt" "" Reads "x y -- object" "The bottom one, or 0.";
        ObjClassAt "ObjClassAt" "" Reads "class x y -- object" "The lowest object of a class in a cell, or 0.";
        ObjLayerAt "ObjLayerAt" "" Reads "layers x y -- object" "The lowest object in any of these layers, or 0.";
        ObjMovingTo "ObjMovingTo" "" Reads "x y -- ..." "Each object with a deferred move into a cell.";
        HeightAt "HeightAt" "" Reads "x y -- n" "The greatest Height in a cell.";
        VolumeAt "VolumeAt" "" Reads "x y -- n" "The greatest Volume in a cell.";
        Walkable "Walkable" "," Reads "x y -- bool" "Could Self stand there? The comma form also takes a class.";
        Target "Target" "," Reads "-- bool" "Is Self at Arg1, Arg2?";
        Coloc "Coloc" "," Reads "object -- bool" "Is the object in Self's cell?";
        Manhattan "Manhattan" "," Reads "object -- n" "The distance in straight steps.";
        Chebyshev "Chebyshev" "," Reads "object -- n" "The distance in king's steps.";
        Seek "Seek" "," Reads "object -- dir" "The direction towards it, or F in the same cell.";
        Rel "Rel" "," Reads "dir -- dir" "Makes a direction absolute.";
        XDir "XDir" "," Reads "dir -- x" "The column one step away.";
        YDir "YDir" "," Reads "dir -- y" "The row one step away.";
        XyDir "XYDir" "" Reads "dir -- x y" "The cell one step away.";
        XStep "XStep" "," Reads "dir -- n" "How a step changes x.";
        YStep "YStep" "," Reads "dir -- n" "How a step changes y.";
        NewX "NewX" "" Reads "x dir -- x" "Steps a column, at most to just outside the field.";
        NewY "NewY" "" Reads "y dir -- y" "Steps a row likewise.";
        NewXy "NewXY" "" Reads "x y dir -- x y" "Steps both.";
        LastR "LastR" "," Reads "-- object" "The end of the chain of NextR.";
        Control "Control" "" Reads "-- object" "The control object, or 0. `(Control ...)` defines its class.";
    }
    Movement "Moving" {
        Move "Move" "," Changes "dir -- bool" "Takes a step, with Self's Strength as Inertia.";
        MoveAdding "Move+" "," Changes "dir -- bool" "Likewise, but adds the Strength to the Inertia.";
        IntMove "IntMove" "," Changes "dir -- bool" "Takes a step with the Inertia that is left.";
        FakeMove "FakeMove" "," Changes "dir -- n" "Hits and shoves without stepping: 0 blocked, 1 free, 2 stuck to something.";
        MoveTo "MoveTo" "," Changes "x y -- bool" "Enters any cell.";
        JumpTo "JumpTo" "," Changes "x y -- bool" "Likewise, and then gets JUMPED.";
        DeferMove "+Move" "," Acts "dir -- bool" "Plans a step for the trigger phase.";
        CancelMove "-Move" "," Acts "dir -- bool" "Calls off such a step.";
        HitMe "HitMe" "" Changes "dir --" "In HITBY, tries sharpness and shoving now, and updates Arg3.";
        Connect "Connect" "," Changes "--" "Joins the group that is being gathered.";
        FindConnection "FindConnection" "," Changes "link -- result" "Gathers Self's group and calls the link with each member.";
        BizarroSwap "BizarroSwap" "" Changes "x y -- n" "Exchanges a cell, or two objects, between the worlds. Gives 0, clashing layers, or 256.";
        SwapWorld "SwapWorld" "" Changes "--" "Exchanges the two worlds.";
    }
    Life "Creating and destroying" {
        Create "Create" "" Changes "class x y image dir -- object" "Makes an object, or gives 0.";
        Replace "Replace" "" Changes "class x y image dir -- object" "Destroys what shares its layers first. Given an object, moves that.";
        Destroy "Destroy" "," Changes "-- refusal" "Destroys Self, unless DESTROY answers true.";
        Assassinate "Assassinate" "," Changes "--" "Destroys Self with no messages.";
    }
    Turn "The turn" {
        Key "Key" "," Reads "-- key" "The key, in the input phase. The comma form gives the index of a quiz button and 1, or 0.";
        IgnoreKey "IgnoreKey" "" Acts "--" "Ends the turn after the input phase, without counting the key.";
        QueueTurn "QueueTurn" "" Changes "key --" "Plays another turn after this one, which is not a move.";
        MoveNumber "MoveNumber" "=" Reads "-- n" "The number of moves made.";
        Level "Level" "" Reads "-- n" "The level's code.";
        Finished "Finished" "=" Reads "-- n" "Not 0 once BEGIN_TURN and END_TURN are to be skipped.";
        WinLevel "WinLevel" "," Acts "--" "Wins. The comma form takes a score; lower is better.";
        LoseLevel "LoseLevel" "" Acts "--" "Loses.";
        FlushObj "FlushObj" "," Changes "--" "Clears Arrived, Departed, Moved, Moving, Busy, UserSignal and Inertia.";
        FlushClass "FlushClass" "" Changes "class --" "The same for a class, or all for -1, which in the input phase also sets Finished.";
        Trigger "Trigger" "" Changes "object message --" "Delivers a latched MOVED, DEPARTED or ARRIVED now.";
        TriggerAt "TriggerAt" "" Changes "x y message --" "The same for a whole cell.";
        CancelTriggers "CancelTriggers" "," Changes "-- bits" "Drops Self's triggers: 1 moved, 2 departed, 4 arrived.";
        DeferTriggers "DeferTriggers" "," Changes "--" "Puts Self's latched triggers off to the next round.";
        Animate "Animate" "=" Changes "mode first last delay --" "Sets Image and starts or stops an animation. The `=` form has its own modes.";
        Synchronize "Synchronize" "" Acts "slot image --" "Sets Image and starts an animation that is only for show.";
    }
    Storage "Inventory and arrays" {
        SetInventory "SetInventory" "" Acts "class image n --" "Adds an item or sets its number.";
        GetInventory "GetInventory" "" Reads "class image -- n 1, or 0" "Looks an item up.";
        DelInventory "DelInventory" "" Acts "class image --" "Removes an item.";
        MaxInventory "MaxInventory" "" Reads "n --" "An error if there are more than n items.";
        GetArray "GetArray" "," Reads "array x y -- a" "Reads a cell, counting from 0, or from 1 with a comma.";
        SetArray "SetArray" "," Changes "array x y a --" "Writes one.";
        ArrayCell "ArrayCell" "," Reads "array x y -- array" "One cell, as an array.";
        ArraySlice "ArraySlice" "" Reads "array first count -- array" "Some rows, as an array.";
        InitArray "InitArray" "" Changes "array a --" "Fills an array.";
        CopyArray "CopyArray" "" Changes "from to --" "Copies between arrays of one shape.";
        DotProduct "DotProduct" "" Reads "array array -- a" "Sums the products. A message paired with an object is sent to it.";
        Data "Data" "" Reads "string n -- ..." "The values of a string's `\\d` block n, or its quiz keys for KEY.";
    }
    Display "Showing things" {
        PopUp "PopUp" "" Acts "a --" "Shows a popup, unless one is showing. `(PopUp N)` fills N values into a string.";
        Quiz "Quiz" "," Changes "--" "Sends the popup's answer to Self. The comma form takes an object, class or message.";
        Trace "Trace" "" Reads "a b c --" "Records three values for `heromesh run`.";
        TraceStack "TraceStack" "," Reads "--" "Does nothing. The comma form takes a number.";
        Sound "Sound" "" Reads "sound interrupt --" "Does nothing.";
        LocateMe "LocateMe" "," Reads "--" "Does nothing.";
        AnimateDead "AnimateDead" "=" Reads "x y class first last delay --" "Does nothing. The `=` form takes one value.";
    }
    Forms "In parentheses" {
        Bit "bit" "" Syntax "-- n" "`(bit 0 3)`: the number with these bits.";
        Case "case" "" Syntax "a -- result" "`(case (KEY RESULT) ... (else RESULT))`. A result may be a `:label` to jump to.";
        Pattern "P" "=," Syntax "-- object" "`(P ...)`: the first match of a pattern from Self, or with `=` from anywhere.";
        PatternAll "P*" "=," Syntax "-- ..." "Every match.";
        PatternCount "Pc" "=," Syntax "-- n" "The number of matches.";
        Cut "cut" "" Syntax "" "In a pattern, forgets the last choice.";
        Rook "Rook" "" Syntax "" "A block for the arrow keys, which starts with the direction. In a pattern, tries those four.";
        Bishop "Bishop" "" Syntax "" "The same for the diagonals: Home, Page Up, End and Page Down.";
        Queen "Queen" "" Syntax "" "The same for all eight.";
    }
    Definitions "Definitions" {
        Input "Input" "" Syntax "" "Class flag: gets KEY.";
        Abstract "Abstract" "" Syntax "" "Class flag: can be a parent, and has no objects.";
        InPlace "InPlace" "" Syntax "" "`(Arrivals InPlace)`: watches just its own cell.";
        DefaultImage "DefaultImage" "" Syntax "" "Class block: the images that levels are meant to use.";
        Help "Help" "" Syntax "" "Class block: text for the player.";
        EditorHelp "EditorHelp" "" Syntax "" "Class block: text for the level's author.";
        Others "Others" "" Syntax "" "Class block: code for keys that only other classes have blocks for.";
        Subs "SUBS" "" Syntax "" "Class block: code that is reached only by labels.";
        Array "Array" "" Syntax "" "`(@name Array COLUMNS ROWS)` defines an array.";
        Background "Background" "" Syntax "" "Global block: the colour behind the pictures.";
        CodePage "CodePage" "" Syntax "" "Global block: the character set of strings.";
        Order "Order" "" Syntax "" "Global block: the order of the execution list.";
        InputXy "InputXY" "" Syntax "" "Global block: allows clicks.";
        LevelTable "LevelTable" "" Syntax "" "Global block: accepted and not used.";
    }
}
