//! Generated nets of any size. In each, firing the transitions in file order is a run.

use std::fmt::Write;

#[derive(Clone, Copy, Debug)]
pub enum Family {
    /// One base, handed down a line of places.
    Chain,
    /// Each transition moves a base of its own.
    Independent,
    /// Each transition bonds one more base to one molecule.
    Molecule,
    /// Each base leaves one shared place and comes back. All leave before the first returns.
    Hub,
}

impl Family {
    pub const ALL: [Family; 4] =
        [Family::Chain, Family::Independent, Family::Molecule, Family::Hub];

    /// A net with transitions `t1` to `tn`.
    pub fn text(self, n: usize) -> String {
        let mut places = match self {
            Family::Chain | Family::Molecule => "q0 = 'a0'\n".to_owned(),
            Family::Independent => String::new(),
            Family::Hub => {
                format!("hub = '{}'\n", (1..=n / 2).map(|i| format!("a{i},")).collect::<String>())
            }
        };
        let mut transitions = String::new();
        for i in 1..=n {
            let (before, own) = (i - 1, format!("p{i} = 'a{i}'"));
            let (new_places, input, output) = match self {
                Family::Chain => {
                    (format!("q{i} = []"), format!("q{before} = 'a0'"), format!("q{i} = 'a0'"))
                }
                Family::Independent => (format!("{own}\nq{i} = []"), own, format!("q{i} = 'a{i}'")),
                Family::Molecule => (
                    format!("{own}\nq{i} = []"),
                    format!("q{before} = 'a{before}', {own}"),
                    format!("q{i} = 'a{before}-a{i}'"),
                ),
                Family::Hub if i <= n / 2 => (format!("p{i} = []"), format!("hub = 'a{i}'"), own),
                Family::Hub => (
                    String::new(),
                    format!("p{0} = 'a{0}'", i - n / 2),
                    format!("hub = 'a{}'", i - n / 2),
                ),
            };
            _ = writeln!(places, "{new_places}");
            _ = writeln!(
                transitions,
                "[transitions.t{i}]\nin = {{ {input} }}\nout = {{ {output} }}"
            );
        }
        format!("[places]\n{places}{transitions}")
    }
}
