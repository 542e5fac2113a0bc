//! How two threads meet on a channel.

use std::cmp::Reverse;

use crate::compile::Action;
use crate::instructions::Operand;
use crate::vm::run::Run;
use crate::vm::thread::{Phase, Thread};

/// A SEND and a LSTN that go together: each thread, with its operand.
struct Meeting {
    /// Where the one that waits is in the queue.
    place: usize,
    sender: (usize, Operand),
    listener: (usize, Operand),
}

impl Run {
    /// The waiting thread that a thread's next line would meet.
    pub(in crate::vm) fn partner(&self, arriver: usize) -> Option<usize> {
        self.meeting(arriver).map(|meeting| self.waiting[meeting.place])
    }

    fn meeting(&self, arriver: usize) -> Option<Meeting> {
        let arriving = &self.threads[arriver].next_line()?.action;
        self.waiting.iter().enumerate().find_map(|(place, &waiter)| {
            let (sender, listener) = match (arriving, &self.threads[waiter].next_line()?.action) {
                (&Action::Send(ours, value), &Action::Listen(theirs, target)) if ours == theirs => {
                    ((arriver, value), (waiter, target))
                }
                (&Action::Listen(ours, target), &Action::Send(theirs, value)) if ours == theirs => {
                    ((waiter, value), (arriver, target))
                }
                _ => return None,
            };
            Some(Meeting { place, sender, listener })
        })
    }

    /// Pairs a thread at a SEND or LSTN with the opposite that came first, or makes it wait.
    pub(super) fn arrive(&mut self, arriver: usize) {
        let Some(Meeting { place, sender, listener }) = self.meeting(arriver) else {
            self.threads[arriver].state.phase = Phase::Waiting;
            return self.waiting.push(arriver);
        };
        let waiter = self.waiting.remove(place);
        let value = self.threads[sender.0].state.read(sender.1, &self.lists);
        self.threads[listener.0].state.write(listener.1, value);

        // The waiter has the later clock if it came out of turn, in the fast loop.
        let now = self.threads[arriver].cycles().max(self.threads[waiter].cycles());
        for number in [arriver, waiter] {
            let Thread { program, state, .. } = &mut self.threads[number];
            state.waited += now - state.clock;
            (state.clock, state.phase) = (now, Phase::Ready);
            state.complete(program.code(), state.address + 1, self.limit);
        }
        self.ready.extend(self.rank(waiter).map(Reverse));
    }
}
