//! The searches, runs and exports of the commands.

use std::convert::Infallible;
use std::path::Path;

use super::causes::Causes;
use super::error::{Error, bad_input, halted, not_exported, stopped};
use super::export::Export;
use super::laws::Laws;
use super::map::Map;
use super::nets::{ColouredNet, Net, source};
use super::requests::{Goal, Limits, Script};
use super::results::{Analysis, Claim, Moment, Reached, Verification};
use crate::explore::{Law, Order, Progress, Query, Tokens};
use crate::file::{Findings, Origin};
use crate::format::document::Document;
use crate::format::export::Target as Format;
use crate::lockstep::play_back;
use crate::net::Mode;
use crate::translate::Variant;
use crate::workbench::{
    self, ExportRequest, Method, NoCauses, NoGoal, NotExported, Setup, Stage, Wanted,
};

/// A net with a mode and a coloured net, to search, play and export as the commands do.
///
/// It starts with the net's own mode and the corrected translation. Whether its parts fit each other is
/// checked when it is used, so they can be given in any order.
///
/// ```
/// use rpnstep::{Error, Workbench};
///
/// let Err(Error::BadInput(problems)) = Workbench::parse("[places]\np = 3") else { panic!() };
/// assert_eq!(problems.all()[0].line, Some(2));
/// ```
#[derive(Clone, Debug)]
pub struct Workbench {
    net: Net,
    setup: Setup,
    tokens: Tokens,
}

impl Workbench {
    /// For a net that has been read.
    pub fn new(net: &Net) -> Self {
        Self { net: net.clone(), setup: Setup::default(), tokens: Tokens::Alike }
    }

    /// Reads what [`Net::open`] does, and gives each error with its place.
    pub fn open(net: impl AsRef<Path>) -> Result<Self, Error> {
        Self::checked(Document::open(&net.as_ref().into()))
    }

    /// Reads what [`Net::parse`] does, and gives each error with its place.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::checked(source(text).and_then(Document::parse))
    }

    fn checked(document: Result<Document, Findings>) -> Result<Self, Error> {
        Ok(Self::new(&Net(document.map_err(bad_input)?.into())))
    }

    /// The reversing net.
    pub fn net(&self) -> &Net {
        &self.net
    }

    /// In this mode, whichever the net or a scenario starts in.
    #[must_use]
    pub fn with_mode(mut self, mode: Mode) -> Self {
        self.setup.choice = mode.into();
        self
    }

    /// Under custom dependence by this rule, whichever the net or a scenario has.
    ///
    /// ```
    /// use rpnstep::{Error, Workbench};
    ///
    /// let bench = Workbench::open("@figure4")?;
    /// let Err(Error::BadInput(slip)) = bench.with_rule("out(t) meet in(u)") else { panic!() };
    /// assert_eq!(slip.all()[0].column, Some(8));
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn with_rule(mut self, rule: &str) -> Result<Self, Error> {
        self.net = self.net.with_rule(rule)?;
        self.setup.rule = self.net.0.given_rule().cloned();
        Ok(self.with_mode(Mode::CUSTOM))
    }

    /// Beside the generated net, with one rule of the translation changed.
    #[must_use]
    pub fn with_variant(self, variant: Variant) -> Self {
        self.beside(Wanted::Variant(variant))
    }

    /// Beside your own coloured net.
    #[must_use]
    pub fn with_coloured(self, coloured: &ColouredNet) -> Self {
        self.beside(Wanted::Document(coloured.0.clone().into()))
    }

    /// The same for one that [`ColouredNet::open`] would read. It is read at each use, and an error in
    /// it comes with its place.
    #[must_use]
    pub fn with_coloured_file(self, file: impl AsRef<Path>) -> Self {
        self.beside(Wanted::File(file.as_ref().to_owned()))
    }

    fn beside(mut self, coloured: Wanted) -> Self {
        self.setup.coloured = coloured;
        self
    }

    /// Its maps and exports tell apart the tokens of one type, and spell out each binding.
    #[must_use]
    pub fn unfolded(self) -> Self {
        Self { tokens: Tokens::Apart, ..self }
    }

    fn load(&self, script: &Script) -> Result<workbench::Workbench, Error> {
        self.net.admits(self.setup.choice.mode())?;
        let setup = Setup { scenario: script.scenario.clone(), ..self.setup.clone() };
        workbench::Workbench::set_up(Document::clone(&self.net.0), &setup).map_err(bad_input)
    }

    /// Compares the two nets in every reachable state, or as far as the limits allow.
    ///
    /// ```
    /// use rpnstep::{Agreement, Answer, Dependence, Limits, Mode, Workbench};
    ///
    /// let bench = Workbench::open("@figure4")?.with_mode(Mode::Causal(Dependence::Co));
    /// let found = bench.verify(Limits::default())?;
    /// assert_eq!((found.verdict.agreement, found.states), (Agreement::Agrees, 16));
    ///
    /// let Answer::After(trace) = found.stuck else { panic!() };
    /// assert_eq!(trace, ["t1", "t2", "t3", "t4", "_t2"]);
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn verify(&self, limits: Limits) -> Result<Verification, Error> {
        let bench = self.load(&Script::default())?;
        let method = Method::States { order: Order::Probing, executions: limits.executions };
        let search = bench.verify(bench.mode(), method, limits.of_every_search);
        Ok(Verification::new(&search.run(&Progress::default()), bench.coloured()))
    }

    /// Judges the mode by some of the laws of reversing, or by [`Law::ALL`].
    ///
    /// ```
    /// use rpnstep::{Law, Limits, Truth, Workbench};
    ///
    /// // Structural dependence is safe on Figure 3a, but too strict.
    /// let laws = Workbench::open("@figure3a")?.laws(Law::ALL, Limits::default())?;
    /// assert_eq!(laws.of(Law::Safety).unwrap().truth, Some(Truth::Holds));
    ///
    /// let breach = laws.of(Law::Liveness).unwrap().breach.as_ref().unwrap();
    /// assert_eq!(breach.trace.len(), 3);
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn laws(&self, laws: &[Law], limits: Limits) -> Result<Laws, Error> {
        let bench = self.load(&Script::default())?;
        let search = bench.laws(bench.mode(), laws, limits.executions, limits.of_every_search);
        Ok(Laws::new(&search.run(&Progress::default())))
    }

    /// Finds a trace to a marking, or proves that there is none.
    ///
    /// ```
    /// use rpnstep::{Answer, Dependence, Goal, Limits, Mode, Workbench};
    ///
    /// let bench = Workbench::open("@figure4")?.with_mode(Mode::Causal(Dependence::Co));
    /// let home = Goal::new("p5: d").after("t1 t2 t3 t4 _t2");
    /// let Answer::After(trace) = bench.reach(&home, Limits::default())?.answer else { panic!() };
    /// assert_eq!(trace, ["t2", "_t4", "_t3"]);
    ///
    /// let by_reversing = bench.reach(&home.reverse_only(), Limits::default())?;
    /// assert_eq!(by_reversing.answer, Answer::Never);
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn reach(&self, goal: &Goal, limits: Limits) -> Result<Reached, Error> {
        let bench = self.load(&Script::default())?;
        let whole = bench.goal(&[&goal.text], None).map_err(|why| match why {
            NoGoal::Mistaken(findings) => bad_input(findings),
            _ => bad_input(Findings::unreadable(&Origin::File("goal".into()), why)),
        })?;
        let query = Query {
            after: bench.moves(&goal.after).map_err(|halt| halted(&self.net.0.net, &halt))?,
            allowed: goal.allowed,
            shortest: goal.shortest,
            ..Query::new(whole.condition, bench.mode())
        };
        let reached = bench.reach(query.clone(), limits.of_every_search).run(&Progress::default());
        Ok(Reached::new(&reached, &query, bench.coloured()))
    }

    /// Finds every marking that the mode reaches, even where the states never end.
    ///
    /// ```
    /// use rpnstep::{Dependence, Limits, Mode, Workbench};
    ///
    /// let bench = Workbench::open("@figure4")?.with_mode(Mode::Causal(Dependence::Co));
    /// let map = bench.map(Limits::default())?;
    /// assert_eq!((map.nodes().len(), map.stopped_by()), (7, None));
    ///
    /// let by_reversing = map.nodes().find(|node| !node.is_forward).unwrap();
    /// assert_eq!(by_reversing.marking.to_string(), "p3: a-b; p4: c-d");
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn map(&self, limits: Limits) -> Result<Map, Error> {
        let bench = self.load(&Script::default())?;
        let search = bench.map(bench.mode(), self.tokens, limits.of_every_search);
        Ok(Map(search.run(&Progress::default())))
    }

    /// Decides each claim that the net's file makes.
    ///
    /// ```
    /// use rpnstep::{Dependence, Limits, Mode, Truth, Workbench};
    ///
    /// let bench = Workbench::open("@figure4")?;
    /// assert_eq!(bench.claims(Limits::default())?[0].truth, Truth::Holds);
    ///
    /// let claims = bench.with_mode(Mode::Causal(Dependence::Co)).claims(Limits::default())?;
    /// assert_eq!((claims[0].name.as_str(), claims[0].truth), ("d never enters p4", Truth::Fails));
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn claims(&self, limits: Limits) -> Result<Vec<Claim>, Error> {
        let bench = self.load(&Script::default())?;
        let decisions = bench.claims(limits.of_every_search).run(&Progress::default());
        let Document { net, claims, .. } = bench.document();
        let decided = claims.iter().zip(&decisions);
        Ok(decided.map(|(claim, decision)| Claim::new(net, claim, decision)).collect())
    }

    /// Answers the usual questions from the markings of forward runs, which are the same in every mode.
    ///
    /// ```
    /// use rpnstep::{Limits, Liveness, Workbench};
    ///
    /// let analysis = Workbench::open("@figure4")?.analyse(Limits::default())?;
    /// assert_eq!((analysis.markings, analysis.deadlocks), (Some(5), Some(1)));
    /// assert_eq!(analysis.liveness["t1"], Some(Liveness::Finite));
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn analyse(&self, limits: Limits) -> Result<Analysis, Error> {
        let bench = self.load(&Script::default())?;
        let found = bench.analyse(limits.of_every_search).run(&Progress::default());
        Ok(Analysis::new(&found, &Vec::from_iter(self.net.transitions())))
    }

    /// Plays a run on both nets. It is an error if a step is not enabled, or a cue is wrong.
    ///
    /// ```
    /// use rpnstep::{Script, Workbench};
    ///
    /// let moments = Workbench::open("@figure4")?.play(&Script::scenario("stuck"))?;
    /// let stuck = moments.iter().find(|moment| moment.step.as_deref() == Some("_t2")).unwrap();
    /// assert_eq!(stuck.marking.molecules("p4")?, ["c-d"]);
    /// assert_eq!(stuck.verdict.to_string(), "RPN = CPN");
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn play(&self, script: &Script) -> Result<Vec<Moment>, Error> {
        let bench = self.load(script)?;
        let mut moments = Vec::new();
        let Ok(ending) = play_back(bench.start(), &bench.script(&script.steps), |moment| {
            moments.push(Moment::new(moment, bench.coloured()));
            Ok::<_, Infallible>(())
        });
        match ending.stop {
            Some(stop) => Err(stopped(&self.net.0.net, &stop.why)),
            None => Ok(moments),
        }
    }

    /// What caused what at the end of a run. It is an error under [`Mode::Collective`], where tokens have
    /// no past.
    ///
    /// ```
    /// use rpnstep::{Script, Workbench};
    ///
    /// // t2 shares no base with t1, but needs gone what t1 took away.
    /// let causes = Workbench::open("@absence")?.why(&Script::steps("t1 t2"))?;
    /// assert_eq!(causes.executions()[1].causes, [1]);
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn why(&self, script: &Script) -> Result<Causes, Error> {
        match self.load(script)?.why(&script.steps) {
            Ok(causes) => Ok(Causes(causes)),
            Err(NoCauses::Stopped(stop)) => Err(stopped(&self.net.0.net, &stop.why)),
            Err(NoCauses::NoPast(why)) => Err(Error::NoMode(why.to_string())),
        }
    }

    /// Writes the net in its state after `script`, or slides of that run. Only slides show your own
    /// coloured net; [`ColouredNet::export`] writes that one.
    ///
    /// ```
    /// use rpnstep::{Format, Script, Workbench};
    ///
    /// let bench = Workbench::open("@figure4")?;
    /// let figure = bench.export(Format::Dot, &Script::steps("t1 t2"))?;
    /// assert!(figure.text().starts_with("digraph"));
    ///
    /// let facts = bench.export(Format::Lp, &Script::default())?;
    /// assert_eq!(facts.caveats()[0], "facts cannot hold claims, so those are left out");
    /// # Ok::<(), rpnstep::Error>(())
    /// ```
    pub fn export(&self, format: Format, script: &Script) -> Result<Export, Error> {
        let bench = self.load(script)?;
        let request = ExportRequest {
            kind: format.into(),
            stage: Stage::After(&script.steps),
            unfolded: self.tokens == Tokens::Apart,
        };
        let export = bench.export(request).map_err(|why| match why {
            NotExported::Stopped(stop) => stopped(&self.net.0.net, &stop.why),
            _ => not_exported(why),
        })?;
        Export::new(&export, bench.files_read())
    }
}
