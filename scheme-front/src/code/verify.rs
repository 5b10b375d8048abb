//! The check, made once, that lets the machine run instructions without checking bounds.

use super::op::Op;
use super::operand::{Access, Dead, Operand};

/// Instructions that name only registers inside the frame, jump only to each other, and end with
/// [`Op::End`]. The frame has at least one register.
pub(crate) struct Verified {
    ops: Box<[Op<'static>]>,
    frame_size: usize,
}

impl Verified {
    /// `None` if an operand is out of bounds.
    pub(crate) fn new(mut ops: Vec<Op<'static>>, frame_size: usize) -> Option<Self> {
        ops.reserve_exact(1);
        ops.push(Op::End {});
        let count = ops.len();
        let mut is_sound = (1..=1 << 16).contains(&frame_size);
        for (position, op) in ops.iter_mut().enumerate() {
            op.visit(&mut |access| {
                is_sound &= match access {
                    Access::Read(reg)
                    | Access::ReadAtom(reg)
                    | Access::ReadNumber(reg)
                    | Access::Take(reg) => usize::from(reg) < frame_size,
                    Access::Spend(_) => true,
                    Access::Keep(operand) => operand.src.index() < frame_size,
                    Access::Write(dst) => dst.index() < frame_size,
                    Access::WriteAtom(dst) => dst.index() < frame_size,
                    Access::TakeAll(args) => {
                        args.indices().start < frame_size && args.indices().end <= frame_size
                    }
                    Access::Release(dead) => {
                        frame_size >= Dead::REACH || dead.bits() >> frame_size == 0
                    }
                    Access::Jump(target) => {
                        let (bytes, size) = (target.get() as isize, size_of::<Op<'_>>() as isize);
                        bytes % size == 0
                            && position
                                .checked_add_signed(bytes / size)
                                .is_some_and(|to| to < count)
                    }
                };
            });
        }
        is_sound.then(|| Verified { ops: ops.into(), frame_size })
    }

    #[inline(always)]
    pub(crate) fn ops(&self) -> &[Op<'static>] {
        &self.ops
    }

    #[inline(always)]
    pub(crate) fn frame_size(&self) -> usize {
        self.frame_size
    }
}

impl Drop for Verified {
    /// Instructions own the code of the lambdas inside them.
    fn drop(&mut self) {
        crate::limit::dismantle(std::mem::take(&mut self.ops), drop);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::operand::{Args, Target};

    #[test]
    fn each_kind_of_operand_is_kept_in_bounds() {
        let jump = |ops: i32| Op::Jump { to: Target::new(ops * size_of::<Op<'_>>() as i32) };
        let clear = |base, count| Op::Clear { registers: Args::new(base, count) };
        let copy = |src: u16, dst: u16| Op::Copy { src: src.into(), dst: dst.into() };
        let leave = |src: u16, index| {
            let mut dead = Dead::NONE;
            dead.insert(index);
            Op::Return { src: src.into(), dead }
        };
        for (inside, outside) in [
            (jump(1), jump(2)),
            (jump(0), jump(-1)),
            (jump(0), Op::Jump { to: Target::new(1) }),
            (clear(1, 3), clear(1, 4)),
            (clear(3, 0), clear(4, 0)),
            (copy(3, 0), copy(4, 0)),
            (copy(0, 3), copy(0, 4)),
            (leave(3, 0), leave(4, 0)),
            (leave(0, 3), leave(0, 4)),
        ] {
            assert!(Verified::new(vec![inside], 4).is_some());
            assert!(Verified::new(vec![outside], 4).is_none());
        }
        assert!(Verified::new(Vec::new(), 0).is_none());
    }
}
