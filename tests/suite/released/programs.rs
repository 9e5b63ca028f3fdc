//! Programs written against release 0.1.0. The library's one compiles against that release too.

use serde::Deserialize;
use serde_json::Value;

use crate::support::{outcome, rpnstep};

#[derive(Deserialize)]
struct Recorded {
    command: String,
    code: i32,
    json: Option<Value>,
}

/// Later releases may add keys, and nothing else.
fn is_kept(old: &Value, new: &Value) -> bool {
    match (old, new) {
        (Value::Object(old), _) => {
            old.iter().all(|(key, old)| new.get(key).is_some_and(|new| is_kept(old, new)))
        }
        (Value::Array(old), Value::Array(new)) => {
            old.len() == new.len() && old.iter().zip(new).all(|(old, new)| is_kept(old, new))
        }
        _ => old == new,
    }
}

#[test]
fn commands_keep_their_flags_json_and_exit_codes() {
    for line in include_str!("../../nets/commands-0.1.0.jsonl").lines() {
        let Recorded { command, code, json } = serde_json::from_str(line).unwrap();
        // The record's example of an unknown format has since become one that is written.
        let command = command.replace("--to svg", "--to gif");
        let (own_code, out, errors) = outcome(&mut rpnstep(&command));
        assert_eq!(own_code, code, "{command}: {errors}");
        if let Some(json) = json {
            let own = out.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
            assert!(is_kept(&json, &own.collect()), "{command}:\n{json}\n{out}");
        }
    }
}

#[test]
fn the_library_keeps_its_signatures_and_traits() {
    use std::fmt::{Debug, Display};
    use std::hash::Hash;
    use std::panic::{RefUnwindSafe, UnwindSafe};

    use rpnstep::{Dependence, Error, Mode, Net, Stepper, Variant};

    fn is_plain<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(_: &T) {}
    fn is_choice<T: Copy + Debug + Default + Eq + Hash>(_: T) {}
    fn is_error<T: std::error::Error + Clone + Eq>(_: &T) {}
    fn shown(value: impl Display) -> String {
        value.to_string()
    }

    let _: fn() -> std::process::ExitCode = rpnstep::main;
    let dependences = [Dependence::Structural, Dependence::Marking, Dependence::Co];
    let [structural, marking, co] = dependences.map(Mode::Causal);
    assert_eq!(Mode::ALL, [Mode::Backtracking, structural, marking, co, Mode::OutOfCausal]);
    assert_eq!(dependences.map(|dependence| dependence as u8), [0, 1, 2]);
    assert_eq!([shown(co), shown(Variant::PrintedCo)], ["causal, co", "printed-co"]);
    is_choice((co, Dependence::Co, Variant::Corrected, Variant::PrintedGuard));

    let net: Net = Net::open(std::path::Path::new("@figure1")).unwrap();
    assert_eq!((net.places().next(), net.transitions().count()), (Some("p1"), 4));
    let error: Error = Net::parse("[places]\np = 3").unwrap_err();
    assert!(matches!(error, Error::BadNet(_)));
    is_error(&error);
    is_plain(&(net.clone(), error, Stepper::new(&net, Mode::default())));

    let mut stepper = Stepper::with_variant(&net, structural, Variant::NoRenumbering);
    assert!(matches!(stepper.fire("t3"), Err(Error::NotEnabled(_))));
    assert!(matches!(stepper.fire("t9"), Err(Error::UnknownName(_))));
    assert_eq!(["t1", "t2", "_t1"].map(|step| stepper.fire(step)), [Ok(()), Ok(()), Ok(())]);
    assert_eq!(stepper.history("t2"), Ok(vec![1_usize]));
    assert_eq!(stepper.triples("t2"), Ok(vec![(2_i32, 1_i32, 2_i32), (1, 3, 2), (1, 4, 2)]));
    assert_eq!(stepper.molecules("p4"), Ok(vec![String::from("b")]));
    assert!(!stepper.corresponds() && stepper.differences()[0].starts_with("h_2"));
    assert!(stepper.undo() && stepper.corresponds());
    assert_eq!(stepper.enabled(), ["t3", "_t1", "_t2"].map(String::from));
}
