//! `rpnstep completions` and `rpnstep man`: the command line, described for other programs.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use super::Cli;
use super::outcome::{Exit, Outcome, answer};

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(rpnstep completions bash)")]
pub struct Completions {
    #[arg(ignore_case = true)]
    shell: Shell,
}

impl Completions {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        // The generator panics on a failed write, so it gets memory to write to.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "rpnstep", &mut script);
        answer(Exit::Yes, out, |out| out.write_all(&script))
    }
}

/// Print the manual page
#[derive(clap::Args)]
#[command(after_help = "Example:\n  rpnstep man | man -l -")]
pub struct Man {}

impl Man {
    pub fn run(self, out: &mut dyn Write) -> Outcome {
        answer(Exit::Yes, out, page)
    }
}

/// One page, with a section for each subcommand.
fn page(out: &mut dyn Write) -> io::Result<()> {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    let page = clap_mangen::Man::new(command.clone());
    page.render_title(out)?;
    page.render_name_section(out)?;
    page.render_synopsis_section(out)?;
    page.render_options_section(out)?;
    examples(out, &command)?;
    for subcommand in command.get_subcommands() {
        section(out, subcommand)?;
    }
    page.render_version_section(out)
}

/// A subcommand's page as one section, in which its sections become subsections.
fn section(out: &mut dyn Write, subcommand: &clap::Command) -> io::Result<()> {
    let page = clap_mangen::Man::new(subcommand.clone());
    let mut text = Vec::new();
    page.render_synopsis_section(&mut text)?;
    page.render_description_section(&mut text)?;
    page.render_options_section(&mut text)?;
    examples(&mut text, subcommand)?;
    writeln!(out, ".SH \"RPNSTEP {}\"", subcommand.get_name().to_uppercase())?;
    write!(out, "{}", String::from_utf8_lossy(&text).replace("\n.SH ", "\n.SS "))
}

/// The examples are written here because clap_mangen would run their lines together.
fn examples(out: &mut dyn Write, command: &clap::Command) -> io::Result<()> {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    writeln!(out, ".SH EXAMPLES\n.nf")?;
    // The first line is the heading.
    for line in text.lines().skip(1) {
        writeln!(out, "{}", line.trim_start().replace('-', "\\-"))?;
    }
    writeln!(out, ".fi")
}
