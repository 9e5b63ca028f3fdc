//! What a hunt has found, or has shown by finding nothing.

use std::sync::Arc;

use super::causes::Telling;
use super::explain::dependence_rule;
use super::findings::some_of;
use super::report::{came_first, runs_within};
use super::verdict::objecting;
use super::{Notation, as_sentence, counted, grouped, laws, listed};
use crate::explore::Law;
use crate::explore::hunt::{
    Fault, Feature, Hunt, Mishap, PROGRAM_ALLOWANCE, Program, Quarry, Reversing, Shard, Size,
    Supply, Swept, Translator, Trouble,
};
use crate::lockstep::{Divergence, Limit, Verdict};
use crate::net::{Dependence, Mode, Net, Step};
use crate::rpn::Causes;
use crate::shell::Ending;
use crate::translate::Variant;

/// As in `3 transitions, 2 bases and 2 places`.
pub fn size(Size { transitions, bases, places }: Size) -> String {
    let parts =
        [counted(transitions, "transition"), counted(bases, "base"), counted(places, "place")];
    listed(&parts, "and")
}

/// What is hunted, as in "the law `safety` under co-dependence".
pub fn title(hunt: &Hunt) -> String {
    let under = match &hunt.reversing {
        Reversing::Mode(Mode::Causal(Dependence::Co)) => "co-dependence".to_owned(),
        Reversing::Mode(mode @ Mode::Causal(_)) => format!("{} dependence", mode.short_name()),
        Reversing::Mode(Mode::Backtracking) => "backtracking".to_owned(),
        Reversing::Mode(mode) => format!("{mode} reversing"),
        Reversing::Rule(rule) => format!("the rule `{rule}`"),
        Reversing::Program(command) => format!("the relation of `{command}`"),
    };
    match &hunt.quarry {
        // It is about the net alone.
        Quarry::Law(Law::Exact) => "the law `exact`".to_owned(),
        Quarry::Law(law) => format!("the law `{law}` under {under}"),
        Quarry::Agreement(translator) => {
            format!("agreement with {} under {under}", translation(translator))
        }
    }
}

fn translation(translator: &Translator) -> String {
    match translator {
        Translator::Generated(Variant::Corrected) => "the generated coloured net".to_owned(),
        Translator::Generated(variant) => format!("the variant {variant}"),
        Translator::Program { command, .. } => format!("the coloured net of `{command}`"),
    }
}

pub fn found(hunt: &Hunt, fault: &Fault, of_size: Size) -> String {
    let what = match fault {
        Fault::Program(mishap) => program(mishap.program).to_owned(),
        Fault::Breach(..) | Fault::Translation(..) => title(hunt),
    };
    as_sentence(format!("{what} fails on a net of {}", size(of_size)))
}

/// How small the net that was found is.
pub fn rank(hunt: &Hunt, swept: &Swept) -> String {
    let position = format!("net {}{}", grouped(swept.tally.nets + 1), shard(hunt.ground.shard));
    let mut text = if hunt.ground.supply != Supply::All {
        let is_stopped = swept.limit.is_some_and(|limit| limit != Limit::States);
        let how_far = if is_stopped { "in part" } else { "until no part could go" };
        format!("it is random {position}, shrunk {how_far}")
    } else if hunt.proves_smallest(swept) {
        let most = hunt.ground.class.most;
        let within =
            format!("{} and {}", counted(most.bases, "base"), counted(most.places, "place"));
        let order =
            if hunt.heeds_order() { " in the order of transitions that was tried" } else { "" };
        format!(
            "no smaller net of this hunt, with at most {within}, fails{order}; it is {position}"
        )
    } else {
        format!("a smaller net may fail too; it is {position}")
    };
    text.extend(reservations(hunt, swept).iter().map(|each| format!("; {each}")));
    text.extend(swept.limit.map(|limit| format!("; {}", came_first(limit))));
    text
}

/// One sentence for a hunt in which no net has failed.
pub fn not_found(hunt: &Hunt, swept: &Swept) -> String {
    let nets = counted(swept.tally.nets, "net");
    if swept.has_skipped_all() {
        return format!(
            "Nothing is shown, since the program skipped every net that it was given ({nets})."
        );
    }
    let mut text = match swept.limit {
        None if swept.tally.nets == 0 => "this shard has no net".to_owned(),
        None => format!("{} holds on {}", title(hunt), which_nets(hunt, swept)),
        Some(limit) => format!(
            "{} is not decided, as {}; {}",
            title(hunt),
            came_first(limit),
            finished(hunt, swept)
        ),
    };
    text.extend(reservations(hunt, swept).iter().map(|each| format!("; {each}")));
    as_sentence(text)
}

/// What `--list` has written.
pub fn listing(hunt: &Hunt, swept: &Swept) -> String {
    match swept.limit {
        None => format!("wrote {}", which_nets(hunt, swept)),
        Some(limit) => {
            format!("the list is not whole, as {}; {}", came_first(limit), finished(hunt, swept))
        }
    }
}

/// As in `all 5,410 nets with at most …`.
fn which_nets(hunt: &Hunt, swept: &Swept) -> String {
    let ground = &hunt.ground;
    let tally = swept.tally;
    let count = tally.nets - tally.skipped;
    let is_all = ground.shard.of == 1 && tally.skipped == 0 && count > 1;
    let has = |feature| ground.class.features.contains(&feature);
    let noun = if has(Feature::Cycles) { "net" } else { "trans-acyclic net" };
    let nets = match ground.supply {
        Supply::Random { seed, .. } => {
            format!("{} of seed {seed}", counted(count, &format!("random {noun}")))
        }
        Supply::All if is_all => format!("all {}", counted(count, noun)),
        Supply::All => counted(count, noun),
    };
    let target = if has(Feature::Forks) { "other places" } else { "another place" };
    let absent = if has(Feature::Absences) { "at most one base" } else { "no base" };
    format!(
        "{nets}{} with at most {}, in which the bases start unbonded, and each transition can fire, \
         moves one or two bases to {target}, and needs {absent} absent",
        shard(ground.shard),
        size(ground.class.most)
    )
}

fn shard(Shard { number, of }: Shard) -> String {
    if of == 1 { String::new() } else { format!(" of shard {number}/{of}") }
}

/// How far a hunt has come that a limit ended.
fn finished(hunt: &Hunt, swept: &Swept) -> String {
    let nets = counted(swept.tally.nets, "net");
    let in_shard = shard(hunt.ground.shard);
    let last = swept.sizes.last_key_value().filter(|_| hunt.ground.supply == Supply::All);
    match last {
        Some((&last, _)) => format!(
            "it came through {nets}{in_shard}, and has finished every size up to {}",
            size(last)
        ),
        None => format!("it came through {nets}{in_shard}"),
    }
}

/// What is not fully shown of the nets that did not fail.
fn reservations(hunt: &Hunt, swept: &Swept) -> Vec<String> {
    let tally = swept.tally;
    let runs = runs_within(hunt.executions);
    let table = [
        (
            tally.bounded,
            format!("it holds only as far as checked, which is in {runs} if the states never end"),
        ),
        (tally.cut, "the search was not finished".to_owned()),
        (tally.objected, "CPN Tools would object to the translation".to_owned()),
        (tally.with_gaps, "a part of the translation is not compared".to_owned()),
        (tally.skipped, "nothing is shown, since the program skipped them".to_owned()),
    ];
    let applying = table.into_iter().filter(|&(count, _)| count > 0);
    applying.map(|(count, text)| format!("for {} {text}", counted(count, "net"))).collect()
}

fn program(program: Program) -> &'static str {
    match program {
        Program::Relation => "the program of --relation",
        Program::Translator => "the translator",
    }
}

/// What is wrong once the fault's trace has been played.
pub fn fault(notation: Notation, mode: Mode, fault: &Fault) -> String {
    match fault {
        Fault::Breach(_, breach) => notation.wrong(mode, &breach.wrong),
        Fault::Translation(_, Some(divergence)) => diverging(notation, mode, divergence),
        Fault::Translation(verdict, None) => not_strictly(notation, verdict),
        Fault::Program(mishap) => self::mishap(mishap),
    }
}

fn diverging(notation: Notation, mode: Mode, divergence: &Divergence) -> String {
    match divergence.differences.first() {
        Some(first) => format!("the two nets differ in {}", notation.difference(mode, first)),
        None => "the two nets differ".to_owned(),
    }
}

fn not_strictly(notation: Notation, verdict: &Verdict) -> String {
    let mut reasons = Vec::new();
    if verdict.gap_count() > 0 {
        reasons.push(format!(
            "nothing is compared with {}",
            some_of(notation.not_compared(&verdict.subject))
        ));
    }
    if !verdict.objections.is_empty() {
        reasons.push(objecting(verdict.objections.len()));
    }
    format!("no state differs, but {}", listed(&reasons, "and"))
}

pub fn mishap(mishap: &Mishap) -> String {
    let what = match &mishap.trouble {
        Trouble::NoShell(why) => format!("cannot be run: {why}"),
        Trouble::Ended(Ending::Exited(code)) => format!("exited with {code}"),
        Trouble::Ended(Ending::Signalled(signal)) => format!("was ended by signal {signal}"),
        Trouble::Ended(Ending::TookTooLong) => {
            format!("gave no answer within {} seconds", PROGRAM_ALLOWANCE.time.as_secs())
        }
        Trouble::Ended(Ending::PrintedTooMuch) => {
            format!("printed more than the limit of {} MB", PROGRAM_ALLOWANCE.bytes >> 20)
        }
        Trouble::Ended(Ending::Cancelled) => "was interrupted".to_owned(),
        Trouble::PrintedNothing => "printed nothing".to_owned(),
        Trouble::Unreadable { first, .. } => format!("printed what cannot be used: {first}"),
    };
    format!("{} {what}", program(mishap.program))
}

/// The caption before the first step.
pub fn opening(hunt: &Hunt, net: &Net, fault: &Fault) -> String {
    let title = title(hunt);
    match fault {
        Fault::Breach(Law::Exact, _) => {
            "On this net, every fixed relation is either too lax or too strict.".to_owned()
        }
        Fault::Breach(law, _) => {
            let definition = dependence_rule(net, hunt.reversing.mode());
            format!(
                "On this net, {title} fails. The law says that {}. The mode says: {definition}.",
                laws::gloss(*law)
            )
        }
        Fault::Translation(..) => format!("On this net, {title} fails."),
        Fault::Program(_) => format!("This net was tried for {title}."),
    }
}

/// A caption for each step of a run, which says what it has to do with the others.
pub fn captions(net: &Arc<Net>, mode: Mode, run: &[Step]) -> Vec<String> {
    let notation = Notation::plain(net);
    let Ok(mut causes) = Causes::new(net.clone(), mode) else {
        let verb = |step: &Step| if step.is_forward() { "fires" } else { "is reversed" };
        let caption =
            |step: &Step| format!("{} {}.", notation.transition(step.transition), verb(step));
        return run.iter().map(caption).collect();
    };
    let mut captions = Vec::new();
    for (played, &step) in run.iter().enumerate() {
        let t = step.transition;
        if !step.is_forward()
            && let Some(k) = causes.latest(t)
        {
            let judgement = Telling { causes: &causes, notation }.judgement(mode, k);
            captions.push(format!("Reversing {} is {judgement}.", notation.transition(t)));
        }
        causes.follow(played, [step]);
        if step.is_forward()
            && let Some(k) = causes.latest(t)
        {
            captions.push(Telling { causes: &causes, notation }.firing(k));
        }
    }
    captions
}
