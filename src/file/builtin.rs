//! The nets that are built into the binary.

macro_rules! nets {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../nets/", $name, ".toml")))),*]
    };
}

/// The paper's figures, then the models, then the counterexamples.
const NETS: &[(&str, &str)] = nets![
    "figure1" "figure2" "figure3a" "figure3b" "figure3c" "figure4"
    "catalysis" "erk" "transaction" "pens" "pairs" "robot" "water" "haemoglobin"
    "absence" "fork" "never-fired" "no-exact-relation" "no-way-home" "one-hub" "ring" "single"
    "three-times"
];

/// Coloured nets for Figure 1, in the paper's style: a right one, and one with a slip.
const COLOURED: &[(&str, &str)] = &[
    ("paper-style", include_str!("../../nets/coloured/paper-style.cpn.toml")),
    ("wrong-shift", include_str!("../../nets/coloured/wrong-shift.cpn.toml")),
];

/// What `rpnstep new` writes.
pub const STARTER: &str = include_str!("starter.toml");
/// Its translation, which `rpnstep new` writes to a `.cpn.toml` file.
pub const COLOURED_STARTER: &str = include_str!("starter.cpn.toml");

/// A translator for `hunt`, which `rpnstep new` writes to a `.py` file.
pub const TRANSLATOR: &str = include_str!("starter.py");

pub fn names() -> impl Iterator<Item = &'static str> {
    NETS.iter().map(|&(name, _)| name)
}

pub fn coloured_names() -> impl Iterator<Item = &'static str> {
    COLOURED.iter().map(|&(name, _)| name)
}

pub fn text(name: &str) -> Option<&'static str> {
    NETS.iter().chain(COLOURED).find(|&&(known, _)| known == name).map(|&(_, text)| text)
}

pub(super) fn nearest(name: &str) -> Option<&'static str> {
    let known: Vec<_> = names().chain(coloured_names()).collect();
    crate::suggest::nearest_keyword(name, known)
}
