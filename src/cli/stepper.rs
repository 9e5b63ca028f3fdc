//! `rpnstep [NET]`.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::options::{NET_HELP, Pairing, for_shell};
use super::outcome::{Exit, Failure, Outcome, say, show};
use crate::file::{Origin, Source, state};
use crate::format::coloured::ColouredDocument;
use crate::format::document::Document;
use crate::format::recovery::Recovery;
use crate::format::syntax::Syntax;
use crate::tui::{self, App, Look, Session};
use crate::workbench::{Given, UserNet, Which, Workbench};

#[derive(clap::Args)]
pub struct Args {
    #[arg(help = format!("{NET_HELP} [default: @figure1]"))]
    net: Option<PathBuf>,
    /// Load one of the net's scenarios, or a saved run
    #[arg(long, value_name = "NAME|FILE")]
    scenario: Option<PathBuf>,
    /// Start in the editor, even if the net has errors; with --cpn, in that of the coloured net
    #[arg(long)]
    edit: bool,
    /// Draw with ASCII only
    #[arg(long)]
    ascii: bool,
    /// Take clicks and the wheel, which stops the terminal from selecting text
    #[arg(long)]
    mouse: bool,
    #[command(flatten)]
    pairing: Pairing,
}

impl Args {
    pub fn run(self) -> Outcome {
        if self.edit
            && let Some(path) = self.missing_file()
        {
            say(format_args!("error: {}: there is no such file", Origin::from(path).label()));
            say(format_args!("To start one, run: rpnstep new {}", for_shell(path)));
            return Ok(Exit::BadInput);
        }
        let is_dumb = std::env::var_os("TERM").is_some_and(|term| term == "dumb");
        if !io::stdout().is_terminal() || is_dumb {
            return Err(Failure::message(
                "the stepper needs a terminal; without one, use `rpnstep run NET STEP...`",
            ));
        }
        let named = self.net.as_deref().map(Origin::from);
        let state_folder = state::folder();
        // A question would be the first thing that an audience sees. `:recover` still finds the work.
        let searched = state_folder.as_ref().filter(|_| self.scenario.is_none());
        let kept = searched.and_then(|folder| Recovery::find(folder, named.as_ref()));
        // Kept work may be what mends the errors, so they must not keep it from being offered.
        let opens_with_errors = self.edit || kept.is_some();

        let origin = named.unwrap_or_else(|| Path::new("@figure1").into());
        let Some(mut app) = self.open(&origin, opens_with_errors)? else {
            return Ok(Exit::BadInput);
        };
        if let Some((path, recovery)) = kept {
            app.offer(path, recovery);
        }
        app.state_folder = state_folder;
        self.step(app)
    }

    /// The net or the coloured net, if it names a TOML file that does not exist.
    fn missing_file(&self) -> Option<&Path> {
        let is_missing = |path: &&Path| {
            let is_toml = Syntax::named_by(&Origin::from(*path)) == Some(Syntax::Toml);
            is_toml && path.try_exists().is_ok_and(|exists| !exists)
        };
        [&self.net, &self.pairing.cpn].into_iter().filter_map(Option::as_deref).find(is_missing)
    }

    /// Returns `None` after saying why the net cannot be stepped as it is.
    fn open(&self, origin: &Origin, opens_with_errors: bool) -> Result<Option<App>, Failure> {
        let source = Source::open(origin)?;
        let parsed = Document::parse(source.clone());
        let net_has_errors = parsed.is_err();
        let mut document = match parsed {
            Ok(document) => document,
            Err(_) if opens_with_errors => Document::empty_for(&source)?,
            Err(_) if Document::is_coloured(&source) => {
                explain_coloured(source);
                return Ok(None);
            }
            Err(findings) => {
                show(&findings);
                if let Some(path) = origin.path() {
                    say(format_args!("To mend it here, run: rpnstep --edit {}", path.display()));
                }
                return Ok(None);
            }
        };

        let setup = self.pairing.setup(self.scenario.as_deref())?;
        let Given { loaded, user } = setup.read(&mut document)?;
        let scenario = loaded.as_ref().map(|loaded| &loaded.scenario);
        let rules = setup.rules(&document, scenario)?;
        let mut user_net = None;
        if let Some(user) = user {
            user_net = Some(UserNet::read(user.source.clone(), user.table.clone())?);
            if !opens_with_errors
                && let Err(findings) =
                    user.parse().and_then(|user| user.matched(&document.net, rules.choice.mode()))
            {
                show(&findings);
                say("To mend it here, add --edit.");
                return Ok(None);
            }
        }

        let without_scenario = setup.rules(&document, None);
        let mut session = Session::new(Workbench::new(document, rules));
        session.chosen = without_scenario.unwrap_or(rules);
        session.chosen_rule = setup.rule;
        let mut app = App::new(session, Look::detect(self.ascii));
        app.take_text(Which::Net, source);
        let edited =
            if user_net.is_some() && !net_has_errors { Which::Coloured } else { Which::Net };
        if let Some(user_net) = user_net {
            // Its errors were shown above, or will be in the editor.
            _ = app.attach(user_net);
        }
        if let Some(scenario) = scenario {
            app.load_scenario(scenario);
        }
        if let Some(loaded) = loaded {
            app.note_loaded(loaded);
        }
        if self.edit || net_has_errors {
            app.edit(edited);
        }
        Ok(Some(app))
    }

    fn step(&self, app: App) -> Outcome {
        let ending = tui::run(app, self.mouse)
            .map_err(|error| Failure::message(format!("cannot use the terminal: {error}")))?;
        match ending.kept {
            Some(Ok(path)) => say(format_args!(
                "Your work is kept in {}, and is offered at the next start.",
                path.display()
            )),
            Some(Err(error)) => say(format_args!("error: your work could not be kept: {error}")),
            None => {}
        }
        if let Some(panic) = ending.panic {
            std::panic::resume_unwind(panic);
        }
        Ok(ending.signal.map_or(Exit::Yes, Exit::Signal))
    }
}

/// Says how to use a coloured net that was given in place of a reversing one.
fn explain_coloured(source: Source) {
    let file = source.origin.label();
    if let Err(findings) = ColouredDocument::parse(source, None) {
        show(&findings);
        say(format_args!(
            "To mend it beside its reversing net, run: rpnstep NET --cpn {file} --edit"
        ));
        return;
    }
    say(format_args!("error: {file} is a coloured net, and the stepper needs a reversing one"));
    say(format_args!("To step it beside the net that it translates: rpnstep NET --cpn {file}"));
    say(format_args!("To explore it alone: rpnstep analyse {file}"));
}
