//! Programs for the library. Each compiles against the release that it names, and passes there.

#[test]
fn a_program_for_0_1_0_keeps_working() {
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

#[test]
fn a_program_for_0_2_0_keeps_working() {
    use rpnstep::{ColouredNet, Dependence, Error, Mode, Net, Stepper};

    fn is_plain<T: std::fmt::Debug + Clone + Send + Sync + Unpin>(_: &T) {}

    assert_eq!([Dependence::Flow as u8, Dependence::Custom as u8], [3, 4]);
    assert_eq!(Mode::ALL.len(), 5);
    let figure1 = Net::open("@figure1").unwrap();
    assert_eq!(figure1.admits(Mode::Causal(Dependence::Flow)), Ok(()));
    assert!(matches!(figure1.admits(Mode::Causal(Dependence::Custom)), Err(Error::NoMode(_))));

    let coloured: ColouredNet = ColouredNet::open("@wrong-shift").unwrap();
    is_plain(&coloured);
    assert!(matches!(ColouredNet::parse("[places"), Err(Error::BadNet(_))));
    let mut stepper: Stepper =
        Stepper::with_coloured(&figure1, Mode::default(), &coloured).unwrap();
    assert_eq!(stepper.not_compared(), Vec::<String>::new());
    assert_eq!(["t1", "t2", "_t1"].map(|step| stepper.fire(step)), [Ok(()), Ok(()), Ok(())]);
    assert_eq!(stepper.differences()[1], "H(t2) from h_2: expected {1}, actual {2}");

    let partial = ColouredNet::open("tests/nets/format-1-cpn/single.cpn.toml").unwrap();
    let single = Net::open("@single").unwrap();
    let stepper = Stepper::with_coloured(&single, Mode::default(), &partial).unwrap();
    assert_eq!(stepper.not_compared(), ["h_1"]);

    let water = Net::open("@water").unwrap();
    assert!(matches!(water.admits(Mode::OutOfCausal), Err(Error::NoMode(_))));
    let mut stepper = Stepper::new(&water, Mode::default());
    assert_eq!(stepper.fire("transfer"), Ok(()));
    assert_eq!(stepper.history("transfer:O1:H1:O2"), Ok(vec![1]));
    assert_eq!(stepper.molecules("hydronium").unwrap(), ["(H1-O2-H3 H4-O2)"]);
}

#[test]
fn a_program_for_0_3_0_keeps_working() {
    use rpnstep::{ColouredNet, Mode, Net, Stepper};

    let pens = Net::open("@pens").unwrap();
    assert_eq!((pens.admits(Mode::Collective), Mode::ALL.len()), (Ok(()), 5));
    let mut stepper = Stepper::new(&pens, Mode::Collective);
    assert_eq!(["fill", "fill", "_fill"].map(|step| stepper.fire(step)), [Ok(()), Ok(()), Ok(())]);
    assert_eq!(stepper.history("fill"), Ok(vec![1]));
    assert_eq!(stepper.history("fill:ink2:cup2"), Ok(vec![1]));
    assert!(stepper.corresponds());

    let objections: Vec<String> = ColouredNet::open("@paper-style").unwrap().objections();
    assert!(objections.is_empty());
}
