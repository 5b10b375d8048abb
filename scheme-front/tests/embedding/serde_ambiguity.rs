//! Data with two meanings, read by types that do not say which they expect.

use std::collections::BTreeMap;
use std::fmt::Debug;

use scheme_front::{Interpreter, IntoCell, Serde};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Field<T> {
    field: T,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: T,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind")]
enum Tagged<T> {
    Only(T),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    Only(T),
}

fn read<T: DeserializeOwned>(datum: &str) -> Result<T, String> {
    let cell = Interpreter::new().eval(&format!("'{datum}")).unwrap();
    cell.get().map(|Serde(value)| value).map_err(|error| error.message().into())
}

/// `entries` is the inside of an association list.
#[track_caller]
fn assert_read_everywhere<T: DeserializeOwned + Clone + PartialEq + Debug>(
    entries: &str,
    expected: T,
) {
    let alist = format!("({entries})");
    assert_eq!(read(&alist), Ok(expected.clone()));
    assert_eq!(read(&alist), Ok(Flattened { inner: expected.clone() }));
    assert_eq!(read(&alist), Ok(Untagged::Only(expected.clone())));
    assert_eq!(read(&format!("((kind . Only) {entries})")), Ok(Tagged::Only(expected)));
}

#[track_caller]
fn assert_round_trip<T: Serialize + DeserializeOwned + PartialEq + Debug>(value: T) {
    let cell = Serde(&value).into_cell().unwrap();
    assert_eq!(cell.get::<Serde<T>>().unwrap().0, value);
}

#[track_caller]
fn assert_round_trip_everywhere<T>(field: T)
where
    T: Serialize + DeserializeOwned + Clone + PartialEq + Debug,
{
    let value = Field { field };
    assert_round_trip(value.clone());
    assert_round_trip(Flattened { inner: value.clone() });
    assert_round_trip(Untagged::Only(value.clone()));
    assert_round_trip(Tagged::Only(value));
}

#[test]
fn a_list_or_a_bytevector_is_whatever_the_field_needs() {
    assert_read_everywhere("(field)", Field { field: Vec::<u8>::new() });
    assert_read_everywhere("(field)", Field { field: BTreeMap::<String, u8>::new() });
    assert_read_everywhere("(field () (1))", Field { field: vec![vec![], vec![1]] });
    assert_read_everywhere("(field . #u8(1 2))", Field { field: vec![1_u8, 2] });
    assert_read_everywhere("(field (a b))", Field { field: [["a", "b"].map(String::from)] });
    assert_read_everywhere("(field (1 2))", Field { field: BTreeMap::from([(1, vec![2])]) });
    assert_eq!(read("#u8(1 2)"), Ok(json!([1, 2])));
}

#[test]
fn each_field_gets_its_own_reading() {
    #[derive(Clone, Debug, Default, PartialEq, Deserialize)]
    struct Mixed {
        a: Vec<u8>,
        b: BTreeMap<String, u8>,
        c: Vec<u8>,
        d: BTreeMap<String, u8>,
        e: Vec<u8>,
        either: Value,
    }
    let expected = Mixed { either: json!({}), ..Mixed::default() };
    assert_read_everywhere("(a) (b) (c) (d) (e) (either)", expected.clone());
    let rows = "((kind . Only) (a) (b) (c) (d) (e) (either))".repeat(300);
    let rows = read::<Vec<Tagged<Mixed>>>(&format!("({rows})")).unwrap();
    assert_eq!(rows.iter().filter(|Tagged::Only(row)| *row == expected).count(), 300);

    let names = || (0..300).map(|n| format!("n{n}"));
    let inner: BTreeMap<_, _> = names().map(|name| (name, Vec::<u8>::new())).collect();
    let entries: String = names().map(|name| format!("({name})")).collect();
    assert_eq!(read(&format!("({entries})")), Ok(Flattened { inner }));
}

#[test]
fn a_wrong_guess_does_not_hide_the_real_fault() {
    let error = read::<Flattened<Field<(Vec<u8>, u8)>>>("((field () 300))").unwrap_err();
    assert!(error.ends_with("invalid value: integer `300`, expected u8"), "{error}");
}

#[test]
fn what_was_written_reads_back() {
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    struct Nullable {
        null: bool,
    }
    #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    enum Kind {
        Null,
    }
    let null = || String::from("null");
    assert_round_trip_everywhere(Nullable { null: true });
    assert_round_trip_everywhere(BTreeMap::from([(null(), 1)]));
    assert_round_trip_everywhere(json!({"null": null, "empty": {}, "none": []}));
    assert_round_trip_everywhere(BTreeMap::from([(None, 1), (Some(null()), 2)]));
    assert_round_trip_everywhere(Some(Kind::Null));
    assert_round_trip_everywhere(BTreeMap::from([(1, Field { field: 2 })]));
    assert_round_trip_everywhere(BTreeMap::from([(1, BTreeMap::<u8, u8>::new())]));
}

#[test]
fn no_entry_is_dropped() {
    assert_eq!(
        read(r#"((tags ("a" "b") ("a" "c")))"#),
        Ok(json!({"tags": [["a", "b"], ["a", "c"]]}))
    );
    assert_eq!(read(r#"((a 1) ("a" 2))"#), Ok(json!([["a", 1], ["a", 2]])));
    let shadowed = "((field (a . 1) (a . 2)))";
    assert_eq!(read::<Value>(shadowed), Err("field: duplicate key `a`".into()));
    assert_eq!(
        read::<Field<BTreeMap<String, u8>>>(shadowed),
        Err("field: duplicate key `a`".into())
    );
    assert_eq!(
        read::<BTreeMap<[u8; 1], u8>>("(((1) . 1) ((1) . 2))"),
        Err("duplicate key `(1)`".into())
    );
}
