//! Laws that hold for every built-in.

mod metering;

use super::system::{Options, System};
use super::*;
use crate::port::{Content, InputPort, OutputPort};
use crate::value::{Fault, Value};

/// Values of every kind that these procedures tell apart, at the edges of their domains.
fn awkward_values() -> Vec<Value> {
    let ring = Value::list([Value::Int(1), Value::Nil]);
    ring.spine().last().unwrap().cdr.overwrite(ring.clone());
    vec![
        Value::Int(-1),
        Value::Int(0),
        Value::Int(2),
        Value::Int(i64::MAX),
        Value::Nil,
        Value::intern("who"),
        Value::from('λ'),
        Value::from("aß"),
        Value::cons(Value::Int(1), Value::Int(2)),
        Value::new_vector([Value::from('a'), Value::Nil]),
        crate::value::Object::Bytevector(vec![97, 255].into()).into(),
        InputPort::memory(Content::Either, b"(a \xff".into()).into(),
        OutputPort::memory(Content::Either).into(),
        ring,
    ]
}

#[test]
fn no_arguments_make_a_data_or_port_procedure_panic_or_hang() {
    let subjects = [
        bytevector::PRIMITIVES,
        char::PRIMITIVES,
        cxr::PRIMITIVES,
        equivalence::PRIMITIVES,
        input::PRIMITIVES,
        list::PRIMITIVES,
        output::PRIMITIVES,
        port::PRIMITIVES,
        random::PRIMITIVES,
        string::PRIMITIVES,
        symbol::PRIMITIVES,
        vector::PRIMITIVES,
        walk::PRIMITIVES,
    ];
    for primitive in subjects.into_iter().flatten() {
        let values = awkward_values();
        for count in (0..=4).filter(|&count| primitive.arity.accepts(count as usize)) {
            for choice in 0..values.len().pow(count) {
                let pick = |place| values[choice / values.len().pow(place) % values.len()].clone();
                let args: Vec<Value> = (0..count).map(pick).collect();
                if let Err(fault) = primitive.call(&args) {
                    let is_blamed = matches!(fault, Fault::Error(error) if error.who.is_some());
                    assert!(is_blamed, "{}", primitive.name);
                }
            }
        }
    }
}

#[test]
fn no_name_is_defined_twice() {
    let mut names: Vec<_> = PRIMITIVES.iter().copied().flatten().map(|each| each.name).collect();
    names.sort_unstable();
    assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
}

#[test]
fn a_host_can_withhold_everything_but_the_console_ports() {
    let options = Options { file_access: false, process_access: false, ..Options::default() };
    let system = System::new(options);
    let is_withheld = |fault| matches!(fault, Fault::Error(e) if e.message.contains("withheld"));
    for native in system.natives() {
        let result = native.call(&mut vec![Value::from("absent/file"); native.arity.min]);
        match (&*native.name, result) {
            ("%standard-output" | "%standard-error", result) => assert!(result.is_ok()),
            ("%standard-input", Ok(port)) => {
                let read = || port.input_port(Content::Text)?.cursor()?.read_char();
                assert!(read().is_err_and(is_withheld));
            }
            (name, result) => assert!(result.is_err_and(is_withheld), "{name}"),
        }
    }
    assert!(system.read_file("Cargo.toml".as_ref()).is_err_and(is_withheld));
}
