//! The options that say what to hunt, and among which nets.

use clap::ValueEnum;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use crate::cli::options::{ModeFlags, admit_custom};
use crate::cli::outcome::Failure;
use crate::explore::Law;
use crate::explore::hunt::{
    Feature, Hunt, NoGround, Quarry, Reversing, Shard, Size, Strictness, Supply, Translator,
};
use crate::translate::Variant;

#[derive(clap::Args)]
pub struct Request {
    /// What should hold of every net: a law of reversing, or agreement with the coloured net
    #[arg(value_parser = question(), ignore_case = true, required_unless_present = "list")]
    question: Option<Question>,
    /// Where states never end, check the runs with at most K standing executions of a transition
    #[arg(long, value_name = "K", default_value_t = Hunt::USUAL_EXECUTIONS, value_parser = count())]
    executions: usize,
    #[command(flatten)]
    nets: Nets,
    #[command(flatten)]
    mode: ModeFlags,
    /// With agreement, change one rule of the generated coloured net
    #[arg(long, ignore_case = true, conflicts_with = "translator")]
    variant: Option<Variant>,
    #[command(flatten)]
    programs: Programs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Which nets")]
struct Nets {
    /// The most transitions [default: 4; 3 with a program; 8 with --random]
    #[arg(long, value_name = "N", value_parser = count())]
    transitions: Option<usize>,
    /// The most bases [default: 3; 5 with --random]
    #[arg(long, value_name = "N", value_parser = count())]
    bases: Option<usize>,
    /// The most places [default: 4; 8 with --random]
    #[arg(long, value_name = "N", value_parser = count())]
    places: Option<usize>,
    /// Also allow these, as in absences,forks
    #[arg(long, value_name = "FEATURES", value_delimiter = ',', ignore_case = true)]
    with: Vec<Feature>,
    /// Try this many larger nets in place of all the small ones, and shrink one that fails
    #[arg(long, value_name = "N", value_parser = count())]
    random: Option<usize>,
    /// The same seed gives the same nets
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    seed: u64,
    /// Take every N-th net, from the K-th on
    #[arg(long, value_name = "K/N", value_parser = shard)]
    shard: Option<Shard>,
}

#[derive(clap::Args)]
#[command(
    next_help_heading = "Your own programs, which get each net as TOML and skip it by exiting with 125"
)]
struct Programs {
    /// A command that prints the dependent pairs, as in [["t1", "t2"]]
    #[arg(long, value_name = "COMMAND", conflicts_with = "rule")]
    relation: Option<String>,
    /// With agreement, a command that prints the coloured net; `rpnstep new translator.py` writes one
    #[arg(long, value_name = "COMMAND")]
    translator: Option<String>,
    /// A translation fails too if a part is not compared, or CPN Tools would object to it
    #[arg(long, requires = "translator")]
    strict: bool,
}

#[derive(Clone, Copy)]
enum Question {
    Law(Law),
    Agreement,
}

fn question() -> impl TypedValueParser<Value = Question> {
    let agreement =
        PossibleValue::new("agreement").help("The reversing net and the coloured net correspond");
    let laws = Law::ALL.iter().filter_map(Law::to_possible_value);
    let ignore_case = true;
    PossibleValuesParser::new(laws.chain([agreement])).map(move |name| {
        Law::from_str(&name, ignore_case).map_or(Question::Agreement, Question::Law)
    })
}

fn count() -> impl TypedValueParser<Value = usize> {
    clap::value_parser!(u32).range(1..).map(|count| count as usize)
}

fn shard(text: &str) -> Result<Shard, NoGround> {
    let (number, of) = text.split_once('/').ok_or(NoGround::NoShard)?;
    let read = |part: &str| part.trim().parse().map_err(|_| NoGround::NoShard);
    Ok(Shard { number: read(number)?, of: read(of)? })
}

impl Request {
    pub fn hunt(&self) -> Result<Hunt, Failure> {
        let nets = &self.nets;
        let mut hunt = Hunt::new(self.quarry()?, self.reversing()?);
        hunt.executions = self.executions;
        if let Some(count) = nets.random {
            hunt.ground.supply = Supply::Random { count, seed: nets.seed };
        }
        hunt.ground.shard = nets.shard.unwrap_or(Shard::WHOLE);
        hunt.ground.class.features.extend(&nets.with);
        let usual = hunt.usual_size();
        hunt.ground.class.most = Size {
            transitions: nets.transitions.unwrap_or(usual.transitions),
            bases: nets.bases.unwrap_or(usual.bases),
            places: nets.places.unwrap_or(usual.places),
        };
        Ok(hunt)
    }

    fn quarry(&self) -> Result<Quarry, Failure> {
        let Programs { translator, strict, .. } = &self.programs;
        if let Some(Question::Law(law)) = self.question {
            if translator.is_some() || self.variant.is_some() {
                return Err(Failure::message(format!(
                    "{law} is about the reversing net alone; --translator and --variant go with `hunt agreement`"
                )));
            }
            return Ok(Quarry::Law(law));
        }
        let strictness = if *strict { Strictness::Strict } else { Strictness::Lenient };
        Ok(Quarry::Agreement(match translator {
            Some(command) => Translator::Program { command: command.clone(), strictness },
            None => Translator::Generated(self.variant.unwrap_or_default()),
        }))
    }

    fn reversing(&self) -> Result<Reversing, Failure> {
        let setup = self.mode.setup()?;
        if let Some(rule) = setup.rule {
            return Ok(Reversing::Rule(rule));
        }
        let Some(command) = &self.programs.relation else {
            return Ok(Reversing::Mode(setup.choice.mode()));
        };
        admit_custom("--relation", setup.choice)?;
        Ok(Reversing::Program(command.clone()))
    }
}
