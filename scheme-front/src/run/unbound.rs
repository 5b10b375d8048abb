//! The error for a global variable that has no value.

use std::rc::Rc;

use super::Machine;
use crate::code::op::Op;
use crate::code::{Bytecode, Place};
use crate::source::Span;
use crate::value::{Fault, Global, Symbol, Value, meter};

impl Machine<'_> {
    /// The error for the instruction that has just failed.
    #[cold]
    pub(super) fn unbound(&self) -> Fault {
        let frame = self.stack.top();
        match &frame.code.verified.ops()[frame.pc - 1] {
            Op::SetGlobal { global, .. } => self.lacking(global).by("set!"),
            Op::Global { global, .. }
            | Op::CallGlobal { global, .. }
            | Op::TailCallGlobal { global, .. } => self.lacking(global),
            _ => unreachable!("no other instruction names a global"),
        }
    }

    fn lacking(&self, global: &Rc<Global>) -> Fault {
        let frame = self.stack.top();
        if global.is_abandoned() {
            let message = "this procedure's interpreter has been dropped, and with it the variable";
            return Fault::new(message, &[Value::Symbol(global.name.clone())]);
        }
        if !global.is_unbound() {
            return undefined(&global.name);
        }
        let site = frame.code.site(frame.pc);
        let (global, site) =
            unbound_operator(frame.code, site).unwrap_or((global, site.span.clone()));
        let fault =
            Fault::new("unbound variable:", &[Value::Symbol(global.name.clone())]).at(&site);
        let Some(hooks) = self.runtime.hooks.get() else { return fault };
        let (advise, global) = (hooks.advise.clone(), global.clone());
        fault.with_later_help(move || advise(&global))
    }
}

#[cold]
pub(super) fn undefined(name: &Symbol) -> Fault {
    Fault::new("variable used before its definition:", &[Value::Symbol(name.clone())])
}

/// The outermost call around `site` whose operator is unbound too, and where that name is written.
///
/// Operands run first, so `(lamda (x) x)` fails at `x`, as does any use of a macro that was not
/// imported. It is the operator that the user needs to hear about.
fn unbound_operator<'a>(code: &'a Bytecode, site: &Span) -> Option<(&'a Rc<Global>, Span)> {
    meter::note(code.places.len());
    let mut around = code.places.iter().rev().filter(|place| place.site.contains(site));
    around.find_map(|Place { position, site: call, .. }| {
        let global = code.callee(*position as usize + 1).filter(|global| global.is_unbound())?;
        let start = call.range().start + 1;
        let name = start..start + global.name.len();
        let is_written = call.source.text.get(name.clone()) == Some(&*global.name);
        is_written.then(|| (global, Span::new(&call.source, name)))
    })
}
