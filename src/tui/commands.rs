//! The one table of commands. It drives the keys, the command line, the bottom bar, the help
//! and the manual's key list.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::state::view::View;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Choose,
    Undo,
    Redo,
    Start,
    End,
    Reset,
    Note,
    Fire,
    Rollback,
    Why,
    Goto,
    Semantics,
    Dependence,
    Variant,
    Toggle,
    Rule,
    Coloured,
    Copy,
    Inscription,
    Binding,
    Eval,
    Declaration,
    Show(View),
    NextPane,
    PreviousPane,
    Zoom,
    Filter,
    Play,
    Faster,
    Slower,
    Scenario,
    Random,
    Verify,
    Laws,
    Analyse,
    Claims,
    Differ,
    Witness,
    Reach,
    Edit,
    Open,
    Write,
    Revert,
    Recover,
    UndoEdit,
    Save,
    Load,
    Export,
    CommandLine,
    Help,
    Close,
    Repaint,
    Suspend,
    Quit,
    Apply,
    NextError,
    LeaveEditor,
    EditorHelp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Plain(KeyCode),
    Ctrl(char),
}

/// Where a command's keys work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Stepper,
    Editor,
    /// Its Ctrl keys also work while typing, and in a dialog.
    Everywhere,
}

/// What follows a command's word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Argument {
    None,
    Steps,
    Transition,
    Item,
    Number,
    Semantics,
    Dependence,
    Variant,
    Scenario,
    Goal,
    Net,
    File,
    Export,
    Coloured,
    Expression,
    Rule,
    Verify,
    Laws,
    Mode,
    Text,
}

pub struct Command {
    pub action: Action,
    pub scope: Scope,
    keys: &'static [Key],
    /// As typed after `:`, with a placeholder for the argument. Empty if it has only keys.
    pub usage: &'static str,
    pub argument: Argument,
    /// What the bottom bar says that its key does.
    hint: &'static str,
    pub help: &'static str,
}

/// A key and what it does, as the bottom bar and the questions show it.
pub struct Hint {
    pub key: String,
    pub meaning: &'static str,
}

impl Hint {
    pub fn new(key: impl Into<String>, meaning: &'static str) -> Self {
        Self { key: key.into(), meaning }
    }
}

const fn keys(
    action: Action,
    keys: &'static [Key],
    hint: &'static str,
    help: &'static str,
) -> Command {
    Command { action, scope: Scope::Stepper, keys, usage: "", argument: Argument::None, hint, help }
}

const fn word(
    action: Action,
    usage: &'static str,
    argument: Argument,
    help: &'static str,
) -> Command {
    keys(action, &[], "", help).typed(usage, argument)
}

const fn ch(c: char) -> Key {
    Key::Plain(KeyCode::Char(c))
}

use Action as A;
use Key::{Ctrl, Plain};

#[rustfmt::skip]
pub const COMMANDS: &[(&str, &[Command])] = &[
    ("Steps of the net", &[
        keys(A::Up, &[Plain(KeyCode::Up), ch('k')], "", "select the previous move, or scroll up"),
        keys(A::Down, &[Plain(KeyCode::Down), ch('j')], "select", "select the next move, or scroll down"),
        keys(A::Choose, &[Plain(KeyCode::Enter)], "fire", "fire the move, or do what the bottom bar says"),
        word(A::Fire, "fire STEP...", Argument::Steps, "fire steps by name; _t1 reverses t1"),
        word(A::Rollback, "rollback T", Argument::Transition, "reverse T after what blocks it; T may be an index"),
        word(A::Why, "why [ITEM]", Argument::Item, "what moved a, or made a-b; or Enter on a place"),
    ]),
    ("Timeline", &[
        keys(A::Undo, &[Plain(KeyCode::Left), ch('u')], "undo", "undo: go one state back").typed("undo", Argument::None),
        keys(A::Redo, &[Plain(KeyCode::Right), Ctrl('r')], "redo", "redo: go one state on").typed("redo", Argument::None),
        keys(A::Start, &[Plain(KeyCode::Home)], "", "go to the initial state"),
        keys(A::End, &[Plain(KeyCode::End)], "", "go to the last state"),
        word(A::Goto, "goto N", Argument::Number, "go to the state after N steps"),
        keys(A::Reset, &[ch('R')], "reset", "start a new run; the old one stays a branch").typed("reset", Argument::None),
        word(A::Note, "note [TEXT]", Argument::Text, "caption this step; without TEXT, drop its caption"),
        word(A::Save, "save FILE", Argument::File, "save the timeline as a scenario file"),
        word(A::Load, "load FILE", Argument::File, "load a saved run"),
    ]),
    ("Rules", &[
        keys(A::Semantics, &[ch('s')], "semantics", "next semantics, or the one named").typed("semantics [NAME]", Argument::Semantics),
        keys(A::Dependence, &[ch('d')], "dependence", "next dependence, or the one named").typed("dependence [NAME]", Argument::Dependence),
        word(A::Toggle, "toggle T U", Argument::Steps, "add or drop a dependent pair; or Enter on Dep"),
        word(A::Rule, "rule [TEXT]", Argument::Rule, "depend by a rule, as in out(t) meets in(u); or drop it"),
        word(A::Variant, "variant [NAME]", Argument::Variant, "change one rule of the coloured net"),
    ]),
    ("Views and panes", &[
        keys(A::Show(View::Step), &[ch('1')], "", "step: moves, places and histories"),
        keys(A::Show(View::Diagram), &[ch('2')], "", "diagram: the net and its molecules"),
        keys(A::Show(View::Compare), &[ch('3')], "", "compare: what each mode can reverse"),
        keys(A::Show(View::Translation), &[ch('4')], "", "translation: guard, binding and arcs"),
        keys(A::Show(View::Timeline), &[ch('5')], "", "timeline: every state and branch"),
        keys(A::Show(View::Map), &[ch('6')], "", "map: every marking that the mode reaches"),
        keys(A::Show(View::Causes), &[ch('7')], "", "causes: what caused what; Enter rolls back"),
        keys(A::NextPane, &[Plain(KeyCode::Tab)], "pane", "next pane"),
        keys(A::PreviousPane, &[Plain(KeyCode::BackTab)], "", "previous pane"),
        keys(A::Zoom, &[ch('z')], "zoom", "zoom the pane, or zoom out"),
        keys(A::Filter, &[ch('/')], "filter", "filter the pane"),
        keys(A::Left, &[ch('h')], "", "scroll left; the mode before; fold bindings"),
        keys(A::Right, &[ch('l')], "mode", "scroll right; the next mode; open bindings"),
        keys(A::PageUp, &[Plain(KeyCode::PageUp)], "", "a page up; in a scenario, as ←"),
        keys(A::PageDown, &[Plain(KeyCode::PageDown)], "", "a page down; in a scenario, as →"),
    ]),
    ("Demos", &[
        keys(A::Play, &[ch(' ')], "play", "play or pause a scenario, or a random run"),
        keys(A::Faster, &[ch('+'), ch('=')], "faster", "play faster"),
        keys(A::Slower, &[ch('-')], "slower", "play slower"),
        word(A::Scenario, "scenario [NAME]", Argument::Scenario, "load one of the net's scenarios"),
        word(A::Random, "random [SEED]", Argument::Number, "play a random run from here"),
    ]),
    ("Searches", &[
        word(A::Verify, "verify [all] [MAX]", Argument::Verify, "compare the nets; all: in all modes; --executions K"),
        word(A::Laws, "laws [all] [LAW]", Argument::Laws, "is the mode too lax or too strict? all: in all modes"),
        word(A::Analyse, "analyse [MAX]", Argument::Number, "deadlocks, liveness, home marking, persistence"),
        word(A::Claims, "claims", Argument::None, "check the claims that the net makes"),
        keys(A::Witness, &[ch('w')], "witness", "load the next trace that one of those found"),
        word(A::Reach, "reach P: ITEMS", Argument::Goal, "go there from here; --from-start, --reverse-only"),
        word(A::Differ, "differ [MODE]", Argument::Mode, "go to where MODE first allows other reversals"),
    ]),
    ("Your own coloured net", &[
        word(A::Coloured, "cpn [FILE]", Argument::Coloured, "run that net; without FILE, the generated one"),
        word(A::Copy, "copy", Argument::None, "start one from a copy of the generated net"),
        keys(A::Inscription, &[ch('c')], "edit it", "edit it, at the culprit or the selected move"),
        keys(A::Binding, &[ch('b')], "binding", "show the selected move's next binding"),
        word(A::Eval, "eval EXPR", Argument::Expression, "evaluate ML, with the binding shown"),
    ]),
    ("Files", &[
        keys(A::Open, &[ch('o')], "open", "open a built-in net or a file").typed("open [NET]", Argument::Net),
        keys(A::Edit, &[ch('e')], "edit", "edit the net").typed("edit", Argument::None),
        word(A::Write, "write [FILE]", Argument::File, "save the net, or save it as FILE"),
        word(A::Revert, "revert", Argument::None, "drop the edits, and read the file again"),
        word(A::Recover, "recover", Argument::None, "bring back the edits dropped last"),
        word(A::Export, "export FORMAT FILE", Argument::Export, "as html, beamer, svg, tikz, dot, cpn, toml and more"),
    ]),
    ("In the editor", &[
        keys(A::LeaveEditor, &[Plain(KeyCode::Esc)], "apply and close", "apply the text and go back to stepping").within(Scope::Editor),
        keys(A::Write, &[Ctrl('s')], "save", "save and apply").within(Scope::Editor),
        keys(A::Apply, &[Ctrl('t')], "apply", "apply, and stay in the editor").within(Scope::Editor),
        keys(A::UndoEdit, &[Ctrl('z')], "undo", "undo the last edit; Ctrl-R redoes it").within(Scope::Editor),
        keys(A::NextError, &[Ctrl('g')], "next error", "go to the next error").within(Scope::Editor),
        keys(A::Declaration, &[Ctrl('o')], "declaration", "go to the declaration of the name at the cursor").within(Scope::Editor),
        keys(A::EditorHelp, &[Plain(KeyCode::F(1)), Ctrl('/')], "help", "the text's syntax, and the editor's keys").within(Scope::Editor),
    ]),
    ("Program", &[
        keys(A::CommandLine, &[ch(':')], "command", "command line; Tab completes, Up recalls"),
        keys(A::Help, &[ch('?'), Plain(KeyCode::F(1))], "help", "this list").typed("help", Argument::None),
        keys(A::Close, &[Plain(KeyCode::Esc)], "cancel", "close, unzoom, unfilter, or stop a search"),
        keys(A::Repaint, &[Ctrl('l')], "", "repaint the screen").within(Scope::Everywhere),
        keys(A::Suspend, &[Ctrl('z')], "", "suspend, outside the editor").within(Scope::Everywhere),
        keys(A::Quit, &[ch('q'), Ctrl('c')], "quit", "quit").typed("quit", Argument::None).within(Scope::Everywhere),
    ]),
];

pub fn all() -> impl Iterator<Item = &'static Command> + Clone {
    COMMANDS.iter().flat_map(|&(_, commands)| commands)
}

impl Command {
    const fn typed(self, usage: &'static str, argument: Argument) -> Self {
        Self { usage, argument, ..self }
    }

    const fn within(self, scope: Scope) -> Self {
        Self { scope, ..self }
    }

    pub fn word(&self) -> Option<&'static str> {
        self.usage.split_whitespace().next()
    }

    /// The command whose word starts with `typed`, if there is only one.
    pub fn named(typed: &str) -> Option<&'static Command> {
        let typed = typed.to_lowercase();
        // `why` and `laws` start with these letters too, but `:w` and `:l` are released as short forms.
        let typed = match typed.as_str() {
            "w" => "write",
            "l" => "load",
            other => other,
        };
        let mut starting =
            all().filter(|command| command.word().is_some_and(|word| word.starts_with(typed)));
        let first = starting.next()?;
        if starting.next().is_none() { Some(first) } else { None }
    }

    /// The action of a key in `scope`. Where letters are text, they are no command's key.
    pub fn bound(key: Key, scope: Scope) -> Option<Action> {
        let applies = |command: &&Command| match command.scope {
            Scope::Everywhere => scope == Scope::Stepper || matches!(key, Ctrl(_)),
            Scope::Stepper | Scope::Editor => command.scope == scope,
        };
        all()
            .filter(applies)
            .find(|command| command.keys.contains(&key))
            .map(|command| command.action)
    }

    /// The hint for its first key, if it has a key.
    pub fn hint(&self) -> Option<Hint> {
        Some(Hint::new(self.keys.first()?.name(), self.hint))
    }

    /// Every way to give it: its keys, then its word.
    pub fn ways(&self) -> Vec<String> {
        let mut ways: Vec<_> = self.keys.iter().map(|key| key.name()).collect();
        if self.word().is_some() {
            ways.push(format!(":{}", self.usage));
        }
        ways
    }
}

impl Key {
    pub fn of(event: KeyEvent) -> Self {
        match event.code {
            // Terminals send Ctrl-/ as the byte that Ctrl-7 and Ctrl-_ have too.
            KeyCode::Char('7' | '_') if event.modifiers == KeyModifiers::CONTROL => Ctrl('/'),
            KeyCode::Char(c) if event.modifiers.contains(KeyModifiers::CONTROL) => Ctrl(c),
            code => Plain(code),
        }
    }

    pub fn name(self) -> String {
        match self {
            Ctrl(c) => format!("Ctrl-{}", c.to_ascii_uppercase()),
            Plain(KeyCode::Up) => "↑".into(),
            Plain(KeyCode::Down) => "↓".into(),
            Plain(KeyCode::Left) => "←".into(),
            Plain(KeyCode::Right) => "→".into(),
            Plain(KeyCode::F(number)) => format!("F{number}"),
            Plain(KeyCode::BackTab) => "Shift-Tab".into(),
            Plain(KeyCode::Char(' ')) => "Space".into(),
            Plain(KeyCode::Char(c)) => c.into(),
            Plain(code) => format!("{code:?}"),
        }
    }
}
