//! Every word, on the stack. The match names each one, so a new word does not compile without its arm.

use std::cmp::Ordering;

use crate::instructions::{Form, Word};
use crate::value::{Array, Value};
use crate::vm::effects::Effects;
use crate::vm::engine::Engine;
use crate::vm::fault::{Flow, Stop};
use crate::vm::geometry::Point;
use crate::vm::object::Id;
use crate::vm::operands::truth;
use crate::vm::words::arithmetic::{self, compare, spread};
use crate::vm::words::messages::Tally;
use crate::vm::words::queries;

impl Engine<'_> {
    #[inline]
    pub(super) fn word(&mut self, word: Word, form: Form, this: Id) -> Flow {
        let Form { comma, equals } = form;
        self.effects |= word.role().into();
        match word {
            Word::Drop => self.stack.shuffle(|[_]| []),
            Word::Dup => self.stack.shuffle(|[a]| [a, a]),
            Word::Swap => self.stack.shuffle(|[a, b]| [b, a]),
            Word::Nip => self.stack.shuffle(|[_, b]| [b]),
            Word::Tuck => self.stack.shuffle(|[a, b]| [b, a, b]),
            Word::Over => self.stack.shuffle(|[a, b]| [a, b, a]),
            Word::Rot => self.stack.shuffle(|[a, b, c]| [b, c, a]),
            Word::RotBack => self.stack.shuffle(|[a, b, c]| [c, a, b]),
            Word::Pick => self.pick(),

            // `+`, `bxor` and `mod` miss an operand before they look at a type. The rest do the reverse.
            Word::Add => self.stack.require(2).and_then(|()| self.binary(u32::wrapping_add)),
            Word::BitXor => self.stack.require(2).and_then(|()| self.binary(|a, b| a ^ b)),
            Word::Modulo => {
                self.stack.require(if comma { 0 } else { 2 })?;
                self.pop_division(comma).and_then(|(_, remainder)| self.stack.push(remainder))
            }
            Word::Subtract => self.binary(u32::wrapping_sub),
            Word::Multiply => self.binary(u32::wrapping_mul),
            Word::Divide => self.pop_division(comma).and_then(|both| self.stack.push(both.0)),
            Word::DivideModulo => {
                let (quotient, remainder) = self.pop_division(comma)?;
                self.stack.push(quotient).and_then(|()| self.stack.push(remainder))
            }
            Word::Negate => self.unary(u32::wrapping_neg),
            Word::Min => self.binary(|a, b| if compare(a, b, comma).is_le() { a } else { b }),
            Word::Max => self.binary(|a, b| if compare(a, b, comma).is_ge() { a } else { b }),
            Word::Delta => self.binary(u32::abs_diff),
            Word::ShiftLeft => self.binary(u32::unbounded_shl),
            Word::ShiftRight if comma => self.binary(arithmetic::shift_right_signed),
            Word::ShiftRight => self.binary(u32::unbounded_shr),
            Word::BitAnd => self.binary(|a, b| a & b),
            Word::BitOr => self.binary(|a, b| a | b),
            Word::BitNot => self.unary(|a| !a),
            Word::Morton if comma => self.binary(|a, b| spread(a) << 1 | spread(b)),
            Word::Morton => self.unary(spread),

            Word::Equal => self.apply(|engine, [a, b]| engine.are_equal(a, b)),
            Word::NotEqual => self.apply(|engine, [a, b]| Ok(!engine.are_equal(a, b)?)),
            Word::EqualPairs => self.apply(|engine, [a, b, c, d]| {
                Ok(engine.are_equal(a, c)? && engine.are_equal(b, d)?)
            }),
            Word::Less => self.comparison(comma, Ordering::is_lt),
            Word::LessOrEqual => self.comparison(comma, Ordering::is_le),
            Word::Greater => self.comparison(comma, Ordering::is_gt),
            Word::GreaterOrEqual => self.comparison(comma, Ordering::is_ge),
            Word::LogicalAnd => self.apply(|_, [a, b]| arithmetic::logical_and(a, b)),
            Word::LogicalOr => self.apply(|_, [a, b]| arithmetic::logical_or(a, b)),
            Word::LogicalXor => self.apply(|_, [a, b]| arithmetic::logical_xor(a, b)),
            Word::LogicalNot => self.apply(|_, [a]| Ok(!truth(a)?)),
            Word::Is => self.apply(|engine, [a, class]| engine.is_of_class(a, class)),
            Word::IsNumber
            | Word::IsClass
            | Word::IsClassOrZero
            | Word::IsMessage
            | Word::IsString
            | Word::IsObject
            | Word::IsObjectOrZero
            | Word::IsArray => self.apply(|_, [a]| arithmetic::has_type(word, a)),

            Word::Mark => self.stack.push(Value::MARK),
            Word::TestMark => self.test_mark(),
            Word::In => self.pop_membership().and_then(|is_in| self.stack.push(is_in)),
            Word::NotIn => self.pop_membership().and_then(|is_in| self.stack.push(!is_in)),
            Word::Flip => self.flip(),
            Word::Count => self.count(),
            Word::Clear => self.mark().map(|mark| self.stack.depth = mark),
            Word::Unique => self.unique(),

            Word::This => self.push_object(this),
            Word::Msg => self.stack.push(self.calls.envelope.message),
            Word::From => self.push_object(self.calls.envelope.from),
            Word::Send => self.send_word(this, comma, false),
            Word::SendEx => self.send_word(this, comma, true),
            Word::Broadcast => self.broadcast_word(this, Tally::Count, false),
            Word::BroadcastEx => self.broadcast_word(this, Tally::Count, true),
            Word::BroadcastSum => self.broadcast_word(this, Tally::Sum, false),
            Word::BroadcastSumEx => self.broadcast_word(this, Tally::Sum, true),
            Word::BroadcastAnd => self.broadcast_word(this, Tally::All, false),
            Word::BroadcastAndEx => self.broadcast_word(this, Tally::All, true),
            Word::BroadcastList => self.broadcast_word(this, Tally::List, false),
            Word::BroadcastListEx => self.broadcast_word(this, Tally::List, true),
            Word::Sweep => self.sweep(this, false),
            Word::SweepEx => self.sweep(this, true),

            Word::Loc => {
                let subject = self.pop_subject(this, comma)?;
                self.stack.push_point(self.location(subject))
            }
            Word::ObjAbove => self.of_subject(this, comma, |it, id| Ok(it.object_above(id))),
            Word::ObjBelow => self.of_subject(this, comma, |it, id| Ok(it.object_below(id))),
            Word::Target => self.of_subject(this, comma, |it, id| it.is_target(id)),
            Word::LastR => self.of_subject(this, comma, Self::last_replacement),
            Word::ObjDir => self.towards(this, comma, |it, id, dir| Ok(it.object_ahead(id, dir))),
            Word::Rel => self.towards(this, comma, |it, id, dir| Ok(it.absolute(id, dir))),
            Word::XDir => self.towards(this, comma, |it, id, dir| Ok(it.cell_ahead(id, dir).x)),
            Word::YDir => self.towards(this, comma, |it, id, dir| Ok(it.cell_ahead(id, dir).y)),
            Word::XStep => self.towards(this, comma, |it, id, dir| Ok(it.offset_ahead(id, dir).x)),
            Word::YStep => self.towards(this, comma, |it, id, dir| Ok(it.offset_ahead(id, dir).y)),
            Word::XyDir => {
                let ahead = self.stack.pop_number().map(|dir| self.cell_ahead(Some(this), dir))?;
                self.stack.push_point(ahead)
            }
            Word::ObjTopAt => self.of_cell(|it, at| it.world.value(it.world.top(at))),
            Word::ObjBottomAt => self.of_cell(Self::bottom_object),
            Word::HeightAt => self.of_cell(|it, at| it.world.height_at(at).into()),
            Word::VolumeAt => self.of_cell(|it, at| it.world.volume_at(at).into()),
            Word::ObjClassAt => self.apply(|it, [class, x, y]| it.object_of_class(class, x, y)),
            Word::ObjLayerAt => {
                let (at, layers) = (self.stack.pop_point()?, self.stack.pop_number()?);
                self.stack.push(self.object_in_layers(layers, at))
            }
            Word::ObjMovingTo => self.stack.pop_point().and_then(|at| self.push_movers_to(at)),
            Word::Walkable => {
                let at = self.stack.pop_point()?;
                let walker = if comma { self.stack.pop()? } else { self.world.value(this) };
                self.stack.push(self.is_walkable(walker, at)?)
            }
            Word::Coloc => {
                self.of_pair(this, comma, |it| Ok(it.is_some_and(queries::share_a_cell)))
            }
            Word::Manhattan => self.of_pair(this, comma, |it| Ok(it.map_or(0, queries::manhattan))),
            Word::Chebyshev => self.of_pair(this, comma, |it| Ok(it.map_or(0, queries::chebyshev))),
            Word::Seek => self.of_pair(this, comma, queries::seek),
            Word::NewX | Word::NewY => {
                let (dir, from) =
                    (self.stack.pop_number()?, self.stack.pop_number()?.cast_signed());
                let to = self.stepped(Point { x: from, y: from }, dir);
                self.stack.push(if word == Word::NewX { to.x } else { to.y })
            }
            Word::NewXy => {
                let (dir, from) = (self.stack.pop_number()?, self.stack.pop_point()?);
                self.stack.push_point(self.stepped(from, dir))
            }
            Word::Control => self.push_object(self.world.control),

            Word::Move => {
                self.moving(this, comma, |it, id, dir| it.move_by_strength(this, id, dir))
            }
            Word::MoveAdding => {
                let strength = self.world[this].traits.strength;
                self.moving(this, comma, |it, id, dir| it.move_by_inertia(this, id, dir, strength))
            }
            Word::IntMove => {
                self.moving(this, comma, |it, id, dir| it.move_by_inertia(this, id, dir, 0))
            }
            Word::FakeMove => self.moving(this, comma, Self::fake_move),
            Word::DeferMove => self.moving(this, comma, |it, id, dir| it.defer_move(id, dir, true)),
            Word::CancelMove => {
                self.moving(this, comma, |it, id, dir| it.defer_move(id, dir, false))
            }
            Word::MoveTo => {
                let to = self.stack.pop_point()?;
                self.of_subject(this, comma, |it, id| {
                    id.map_or(Ok(false), |id| it.enter(Some(this), id, to))
                })
            }
            Word::JumpTo => {
                let to = self.stack.pop_point()?;
                self.of_subject(this, comma, |it, id| {
                    id.map_or(Ok(false), |id| it.jump(this, id, to))
                })
            }
            Word::HitMe => self.stack.pop_number().and_then(|dir| self.hit_me(this, dir)),
            Word::Connect => self.pop_subject(this, comma)?.map_or(Ok(()), |id| self.connect(id)),
            Word::FindConnection => {
                let link = self.stack.pop()?;
                self.of_subject(this, comma, |it, id| match id {
                    Some(id) => it.find_connection(this, id, it.follow(link, this, None)?),
                    None => Ok(Value::ZERO),
                })
            }
            Word::BizarroSwap => self.apply(|engine, [a, b]| engine.bizarro_swap(a, b)),
            Word::SwapWorld => self.swap_worlds(),

            Word::Create => {
                self.apply(|engine, operands| engine.create_word(this, operands, false))
            }
            Word::Replace => {
                self.apply(|engine, operands| engine.create_word(this, operands, true))
            }
            Word::Destroy => self.of_subject(this, comma, |it, id| it.destroy_word(this, id)),
            Word::Assassinate => self.with_subject(this, comma, Self::assassinate),

            Word::Key if comma => self.push_button_index(),
            Word::Key => self.stack.push(self.turn.key.unwrap_or(0)),
            Word::IgnoreKey => {
                self.ignore_key();
                Ok(())
            }
            Word::QueueTurn => {
                let key = u8::try_from(self.stack.pop_number()?).map_err(|_| Stop::NotKey);
                key.map(|key| self.turn.queued_keys.push_back(key))
            }
            Word::MoveNumber if equals => {
                self.effects |= Effects::CHANGED;
                self.stack.pop_number().map(|moves| self.world.shared.move_number = Some(moves))
            }
            Word::MoveNumber => self.apply(|engine, []| Ok(engine.move_number())),
            Word::Level => self.stack.push(self.level.code),
            Word::Finished if equals => {
                self.effects |= Effects::ACTED;
                self.stack.pop_number().map(|number| self.turn.finished = number as u8)
            }
            Word::Finished => self.stack.push(self.turn.finished),
            Word::WinLevel => {
                let score = if comma { self.stack.pop_number()?.cast_signed() } else { i32::MIN };
                self.turn.score = (score != i32::MIN).then_some(score);
                self.clues.has_won = true;
                if self.plays_past_wins { Ok(()) } else { Err(Stop::Won) }
            }
            Word::LoseLevel => Err(Stop::Lost),
            Word::FlushObj => self.with_subject(this, comma, Self::flush),
            Word::FlushClass => self.stack.pop().and_then(|class| self.flush_class(class)),
            Word::Trigger => {
                self.effects |= Effects::MEDDLED;
                let message = self.stack.pop()?;
                self.pop_object()?.map_or(Ok(()), |id| self.trigger(this, id, message))
            }
            Word::TriggerAt => {
                self.effects |= Effects::MEDDLED;
                let (message, at) = (self.stack.pop()?, self.stack.pop_point()?);
                self.each_in_cell(at, |engine, id| engine.trigger(this, id, message))
            }
            Word::CancelTriggers => {
                self.effects |= Effects::MEDDLED;
                self.of_subject(this, comma, |it, id| {
                    Ok(id.map_or(u32::MAX, |id| it.cancel_triggers(id)))
                })
            }
            Word::DeferTriggers => {
                self.effects |= Effects::MEDDLED;
                self.with_subject(this, comma, Self::defer_triggers)
            }
            Word::Animate if equals => {
                self.stack.pop_numbers().map(|it| self.animate_freely(this, it))
            }
            Word::Animate => self.stack.pop_numbers().map(|operands| self.animate(this, operands)),
            Word::Synchronize => {
                self.stack.pop_numbers().map(|[_, image]| self.synchronize(this, image))
            }

            Word::SetInventory => self.set_inventory(),
            Word::GetInventory => self.get_inventory(),
            Word::DelInventory => self.delete_inventory(),
            Word::MaxInventory => {
                self.stack.pop_number().and_then(|most| self.limit_inventory(most))
            }
            Word::GetArray => {
                self.pop_cell(comma).and_then(|at| self.stack.push(self.world.arrays[at]))
            }
            Word::SetArray => self.set_array(comma),
            Word::ArrayCell => {
                let start = self.pop_cell(comma)?;
                self.stack.push(Array { start, columns: 1, rows: 1 })
            }
            Word::ArraySlice => self.slice_array(),
            Word::InitArray => self.fill_array(),
            Word::CopyArray => self.copy_array(),
            Word::DotProduct => self.apply(Self::dot_product),
            Word::Data => self.data(),

            Word::Quiz => {
                let owner = if comma { self.stack.pop()? } else { self.world.value(this) };
                self.set_quiz_owner(this, owner)
            }
            Word::Trace => self.stack.pop_many().and_then(|values| self.trace(values)),
            Word::TraceStack if comma => self.stack.pop_number().map(drop),
            Word::TraceStack => Ok(()),
            Word::Sound => self.stack.pop_many::<2>().map(drop),
            Word::LocateMe => self.pop_subject(this, comma).map(drop),
            Word::AnimateDead if equals => self.stack.pop().map(drop),
            Word::AnimateDead => self.stack.pop_many::<6>().map(drop),

            // The compiler turns these into other instructions, or into none.
            Word::If
            | Word::ElseIf
            | Word::Else
            | Word::Then
            | Word::And
            | Word::Or
            | Word::Begin
            | Word::Again
            | Word::Until
            | Word::While
            | Word::Repeat
            | Word::MarkBegin
            | Word::For
            | Word::Next
            | Word::Fork
            | Word::Link
            | Word::ReturnThen
            | Word::Return
            | Word::ReturnIfTrue
            | Word::ReturnIfFalse
            | Word::Exec
            | Word::Chain
            | Word::Super
            | Word::Arg1
            | Word::Arg2
            | Word::Arg3
            | Word::PopUp
            | Word::Bit
            | Word::Case
            | Word::Pattern
            | Word::PatternAll
            | Word::PatternCount
            | Word::Cut
            | Word::Rook
            | Word::Bishop
            | Word::Queen
            | Word::Input
            | Word::Abstract
            | Word::InPlace
            | Word::DefaultImage
            | Word::Help
            | Word::EditorHelp
            | Word::Others
            | Word::Subs
            | Word::Array
            | Word::Background
            | Word::CodePage
            | Word::Order
            | Word::InputXy
            | Word::LevelTable => Ok(()),
        }
    }
}
