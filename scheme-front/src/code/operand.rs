//! What instructions are made of.
//!
//! An operand's type says what its instruction does with it. Liveness analysis, assembly and
//! verification all work from that, through [`Operand::visit`], and so cannot miss one.
//!
//! The lifetime `'f` is a brand. Only operands with `'static` can be made, and the register file
//! accepts only those that it has itself fetched, from verified code, for the frame `'f`.

use std::marker::PhantomData;
use std::rc::Rc;

use super::Code;
use super::op::{Control, Order, Reentry};
use crate::value::{Global, Kinds, Path, Primitive, RecordType, Symbol, Value};

/// A register, counted from the bottom of the frame.
pub(crate) type Reg = u16;

pub(crate) type Brand<'f> = PhantomData<fn(&'f ()) -> &'f ()>;

/// A register, as its distance in bytes from the bottom of the frame.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Register<'f, const ROLE: u8>(u32, Brand<'f>);

const READ: u8 = 0;
const READ_ATOM: u8 = 1;
const TAKE: u8 = 2;
const WRITE: u8 = 3;
const WRITE_ATOM: u8 = 4;
const READ_NUMBER: u8 = 5;

/// The instruction looks at the value and leaves it.
pub(crate) type Src<'f> = Register<'f, READ>;
/// The same, and it fails unless the value is an *atom*: one that owns no memory.
pub(crate) type AtomSrc<'f> = Register<'f, READ_ATOM>;
/// The same as [`Src`], for an instruction that has a [`Spent`]. Only atoms take its fast path.
pub(crate) type NumberSrc<'f> = Register<'f, READ_NUMBER>;
/// The instruction moves the value out.
pub(crate) type Taken<'f> = Register<'f, TAKE>;
/// The instruction ends by putting its result here.
pub(crate) type Dst<'f> = Register<'f, WRITE>;
/// The same, and the result is an atom.
pub(crate) type AtomDst<'f> = Register<'f, WRITE_ATOM>;

/// An operand whose value the instruction keeps. At its last use it is moved, not copied.
#[derive(Clone, Copy)]
pub(crate) struct Use<'f> {
    pub(crate) src: Src<'f>,
    pub(crate) last: bool,
}

/// Neighbouring registers whose values are moved out. The first exists even if `count` is zero.
#[derive(Clone, Copy)]
pub(crate) struct Args<'f> {
    base: Taken<'f>,
    count: Reg,
}

/// Those of the first [`Dead::REACH`] registers that are to be emptied before control leaves.
#[derive(Clone, Copy)]
pub(crate) struct Dead<'f>(u32, Brand<'f>);

/// Which of an instruction's one or two [`NumberSrc`]s are dead after it.
///
/// A big number owns memory, but emptying every register that held a number would slow down all
/// arithmetic. A big number always takes the instruction's slow path, so only that empties these.
#[derive(Clone, Copy, Default)]
pub(crate) struct Spent(u8);

/// Where a jump goes: a label's number, and once assembled, the distance in bytes.
#[derive(Clone, Copy)]
pub(crate) struct Target<'f>(i32, Brand<'f>);

/// One thing that an instruction does.
pub(crate) enum Access<'a> {
    Read(Reg),
    ReadAtom(Reg),
    ReadNumber(Reg),
    Spend(&'a mut Spent),
    Keep(&'a mut Use<'static>),
    Take(Reg),
    TakeAll(Args<'static>),
    Write(&'a mut Dst<'static>),
    WriteAtom(&'a mut AtomDst<'static>),
    Release(&'a mut Dead<'static>),
    Jump(&'a mut Target<'static>),
}

impl Access<'_> {
    pub(crate) fn written(&self) -> Option<Reg> {
        match self {
            Access::Write(dst) => Some(dst.reg()),
            Access::WriteAtom(dst) => Some(dst.reg()),
            _ => None,
        }
    }

    /// Whether it reads or writes `reg`.
    pub(crate) fn touches(&self, reg: Reg) -> bool {
        match self {
            Access::Read(src)
            | Access::ReadAtom(src)
            | Access::ReadNumber(src)
            | Access::Take(src) => *src == reg,
            Access::Keep(operand) => operand.src.reg() == reg,
            Access::TakeAll(args) => args.indices().contains(&reg.into()),
            _ => self.written() == Some(reg),
        }
    }
}

pub(crate) trait Operand {
    /// Reports each register and jump target, in the order in which the fields are declared.
    fn visit<'a>(&'a mut self, _visit: &mut dyn FnMut(Access<'a>)) {}
}

impl<const ROLE: u8> Register<'_, ROLE> {
    #[inline(always)]
    pub(crate) fn offset(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub(crate) fn index(self) -> usize {
        self.offset() / size_of::<Value>()
    }

    pub(crate) fn reg(self) -> Reg {
        self.index() as Reg
    }
}

impl Dst<'_> {
    /// Every frame has it, and returns its result there.
    pub(crate) const FIRST: Self = Register(0, PhantomData);
}

impl<const ROLE: u8> From<Reg> for Register<'static, ROLE> {
    fn from(reg: Reg) -> Self {
        Register(u32::from(reg) * size_of::<Value>() as u32, PhantomData)
    }
}

impl From<Reg> for Use<'static> {
    fn from(reg: Reg) -> Self {
        Use { src: reg.into(), last: false }
    }
}

impl Args<'static> {
    pub(crate) fn new(base: Reg, count: Reg) -> Self {
        Args { base: base.into(), count }
    }
}

impl<'f> Args<'f> {
    #[inline(always)]
    pub(crate) fn base(self) -> Dst<'f> {
        Register(self.base.0, PhantomData)
    }

    #[inline(always)]
    pub(crate) fn count(self) -> Reg {
        self.count
    }

    /// At most the first `count`.
    #[inline(always)]
    pub(crate) fn first(self, count: Reg) -> Self {
        Args { count: count.min(self.count), ..self }
    }

    pub(crate) fn indices(self) -> std::ops::Range<usize> {
        self.base.index()..self.base.index() + usize::from(self.count)
    }
}

impl Dead<'static> {
    pub(crate) const REACH: usize = u32::BITS as usize;
    pub(crate) const NONE: Self = Dead(0, PhantomData);

    pub(crate) fn insert(&mut self, index: usize) {
        self.0 |= 1 << index;
    }
}

impl Dead<'_> {
    #[inline(always)]
    pub(crate) fn bits(self) -> u32 {
        self.0
    }
}

impl Spent {
    /// The bit for the first or second operand, when the instruction `jumps` or does not.
    fn bit(operand: usize, jumps: bool) -> u8 {
        1 << (operand + 2 * usize::from(jumps))
    }

    pub(crate) fn insert(&mut self, operand: usize, jumps: bool) {
        self.0 |= Spent::bit(operand, jumps);
    }

    pub(crate) fn contains(self, operand: usize, jumps: bool) -> bool {
        self.0 & Spent::bit(operand, jumps) != 0
    }

    /// The same for the instruction that jumps just when this one does not.
    pub(crate) fn negated(self) -> Self {
        Spent(self.0 >> 2 | (self.0 & 0b11) << 2)
    }
}

impl Target<'static> {
    pub(crate) fn new(number: i32) -> Self {
        Target(number, PhantomData)
    }
}

impl Target<'_> {
    #[inline(always)]
    pub(crate) fn get(self) -> i32 {
        self.0
    }
}

/// Implements [`Operand`] for types that each make one access.
macro_rules! accesses {
    ($($type:ident: |$this:ident| $access:expr;)*) => {$(
        impl Operand for $type<'static> {
            fn visit<'a>(&'a mut self, visit: &mut dyn FnMut(Access<'a>)) {
                let $this = self;
                visit($access);
            }
        }
    )*};
}

accesses! {
    Src: |src| Access::Read(src.reg());
    AtomSrc: |src| Access::ReadAtom(src.reg());
    NumberSrc: |src| Access::ReadNumber(src.reg());
    Taken: |src| Access::Take(src.reg());
    Dst: |dst| Access::Write(dst);
    AtomDst: |dst| Access::WriteAtom(dst);
    Use: |operand| Access::Keep(operand);
    Args: |args| Access::TakeAll(*args);
    Dead: |dead| Access::Release(dead);
    Target: |target| Access::Jump(target);
}

impl Operand for Spent {
    fn visit<'a>(&'a mut self, visit: &mut dyn FnMut(Access<'a>)) {
        visit(Access::Spend(self));
    }
}

impl<T: Operand> Operand for Box<[T]> {
    fn visit<'a>(&'a mut self, visit: &mut dyn FnMut(Access<'a>)) {
        self.iter_mut().for_each(|operand| operand.visit(visit));
    }
}

impl Operand for crate::observe::CallSite {}
impl Operand for bool {}
impl Operand for char {}
impl Operand for u8 {}
impl Operand for u16 {}
impl Operand for i32 {}
impl Operand for Control {}
impl Operand for Kinds {}
impl Operand for Order {}
impl Operand for Path {}
impl Operand for Reentry {}
impl Operand for Symbol {}
impl Operand for Value {}
impl Operand for &'static Primitive {}
impl Operand for Rc<Code> {}
impl Operand for Rc<Global> {}
impl Operand for Rc<RecordType> {}

/// Declares structs, or an enum, of operands, with an [`Operand::visit`] that reaches every field.
macro_rules! operands {
    ($(#[$meta:meta])* enum $name:ident<$f:lifetime> {
        $($(#[$doc:meta])* $variant:ident { $($field:ident: $type:ty),* },)*
    }) => {
        $(#[$meta])*
        #[derive(Clone)]
        pub(crate) enum $name<$f> {
            $($(#[$doc])* $variant { $($field: $type),* },)*
        }

        impl Operand for $name<'static> {
            fn visit<'a>(&'a mut self, visit: &mut dyn FnMut(Access<'a>)) {
                match self {
                    $($name::$variant { $($field),* } => { $($field.visit(visit);)* })*
                }
            }
        }
    };
    ($($(#[$meta:meta])* struct $name:ident<$f:lifetime $(, $parameter:ident)?> {
        $($(#[$doc:meta])* $field:ident: $type:ty,)*
    })*) => {$(
        $(#[$meta])*
        #[derive(Clone)]
        pub(crate) struct $name<$f $(, $parameter)?> {
            $($(#[$doc])* pub(crate) $field: $type,)*
        }

        impl<$($parameter: Operand)?> Operand for $name<'static $(, $parameter)?> {
            fn visit<'a>(&'a mut self, visit: &mut dyn FnMut(Access<'a>)) {
                $(self.$field.visit(visit);)*
            }
        }
    )*};
}

pub(super) use operands;
