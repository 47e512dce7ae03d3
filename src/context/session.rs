//! A context together with the way to its share group, and the ways in which a command gets at the two.
#![allow(unsafe_code)]

use super::{Context, Objects, group::Member, prepared::Prepared};
use crate::gl::Command;
use std::mem;

pub struct Session {
    member: Member<Box<Objects>>,
    /// Without its objects it serves for vertices and errors, and nothing that is bound may change.
    pub context: Context,
    /// What the last short cut found. It borrows from the other two fields, so each way to the objects drops it first.
    last: Option<(Command, Prepared<'static>)>,
}

impl Session {
    pub(super) fn new(member: Member<Box<Objects>>, context: Context) -> Self {
        Self { member, context, last: None }
    }

    /// A further member of the share group.
    pub(super) fn invite(&mut self) -> Member<Box<Objects>> {
        self.member.invite()
    }

    /// Runs `body` with the share group locked and its objects in `Context::objects`.
    #[inline(always)]
    pub fn with_objects<R>(&mut self, body: impl FnOnce(&mut Context) -> R) -> R {
        struct Borrowed<'a>(&'a mut Box<Objects>, &'a mut Context);
        impl Drop for Borrowed<'_> {
            #[inline(always)]
            fn drop(&mut self) {
                mem::swap(self.0, &mut self.1.objects);
            }
        }
        self.last = None;
        let mut objects = self.member.lock();
        mem::swap(&mut *objects, &mut self.context.objects);
        let borrowed = Borrowed(&mut objects, &mut self.context);
        body(borrowed.1)
    }

    /// Takes both steps of a short cut, and keeps what the first one found for `run_again`.
    #[inline(always)]
    pub fn prepare_and_run(
        &mut self,
        command: Command,
        prepare: impl for<'a> FnOnce(&'a mut Context, &'a mut Objects) -> Option<Prepared<'a>>,
        run: &impl Fn(&mut Prepared) -> Option<()>,
    ) -> Option<()> {
        self.last = None;
        let mut objects = self.member.lock();
        let prepared = prepare(&mut self.context, &mut objects)?;
        // SAFETY: this context cannot reach what it borrows without dropping it. Others can, once they have joined the
        // share group, but from then on `run_again` does not look at it.
        let prepared = unsafe { mem::transmute::<Prepared<'_>, Prepared<'static>>(prepared) };
        run(&mut self.last.insert((command, prepared)).1)
    }

    /// Takes only the second step, if `command` was the last to reach the objects and no other context shares them.
    #[inline(always)]
    pub fn run_again(&mut self, command: Command, run: &impl Fn(&mut Prepared) -> Option<()>) -> Option<()> {
        let _objects = self.member.lock_if_alone()?;
        match &mut self.last {
            Some((last, prepared)) if *last == command && !self.context.immediate.unsettled => run(prepared),
            _ => None,
        }
    }
}
