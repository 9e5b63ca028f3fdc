//! Running code, within bounds on steps and on recursion. A call in tail position uses no depth.

use std::sync::Arc;

use smallvec::SmallVec;

use super::code::{Binary, Code, Definition, Group, Lambda, Rule};
use super::failure::{Exception, Outcome};
use super::pattern::Slot;
use super::sharing::Shared;
use super::value::{Constructor, Labels, TypeId};
use super::{Bound, Failure, Fuel, List, Value};

const MOST_DEPTH: usize = 100_000;
/// A new piece of stack is taken at fixed depths, so that its cost in steps is the same on
/// every thread.
const DEPTH_PER_SEGMENT: usize = 100;
const SEGMENT_BYTES: usize = 2 << 20;
const SEGMENT_STEPS: u64 = 1_000;

type Arguments = SmallVec<[Value; 3]>;
type Unary = dyn Fn(&mut Machine, &Value) -> Outcome + Send + Sync;

/// What a function value holds.
pub(super) enum Callable {
    /// A group of functions, and which of them this is.
    Closure(Closure, usize),
    /// A curried function with its first arguments.
    Partial(Value, Arguments),
    Unary(Box<Unary>),
    Binary(Binary),
}

#[derive(Clone)]
pub(super) struct Closure {
    lambdas: Arc<[Lambda]>,
    captured: Arc<[Value]>,
}

impl Closure {
    fn member(&self, index: usize) -> Outcome {
        Ok(Value::function(Callable::Closure(self.clone(), index), self.captured.iter())?)
    }
}

impl Callable {
    pub fn of(value: &Value) -> Option<&Callable> {
        let Value::Function(function) = value else { return None };
        function.callable.downcast_ref()
    }

    /// How many arguments `function` takes before it does anything.
    pub fn arity(function: &Value) -> usize {
        match Self::of(function) {
            Some(Callable::Closure(closure, index)) => closure.lambdas[*index].arity,
            _ => 1,
        }
    }

    /// It must be a primitive, which keeps nothing alive that a user could make deep.
    pub fn value(self) -> Value {
        Value::function(self, []).expect("it holds no value")
    }

    pub fn unary(run: impl Fn(&mut Machine, &Value) -> Outcome + Send + Sync + 'static) -> Value {
        Callable::Unary(Box::new(run)).value()
    }

    /// The constructor as an expression.
    pub fn constructor(constructor: &Arc<Constructor>) -> Value {
        if !constructor.takes_argument {
            return Value::constant(constructor);
        }
        let constructor = constructor.clone();
        Self::unary(move |_, argument| Ok(Value::data(&constructor, argument.clone())?))
    }
}

#[derive(Clone, Copy)]
struct Frame<'a> {
    base: usize,
    closure: Option<&'a Closure>,
}

/// What is left of an expression once all but a last call is evaluated.
enum Tail {
    Value(Value),
    Call(Value, Arguments),
}

/// The state of one evaluation.
#[derive(Default)]
pub struct Machine {
    pub fuel: Fuel,
    stack: Vec<Value>,
    depth: usize,
    /// After a failure, the innermost of the user's functions that it came from.
    pub failed_in: Option<Arc<str>>,
}

impl Machine {
    pub(super) fn with_steps(steps: u64) -> Self {
        Self { fuel: Fuel::of(steps), ..Self::default() }
    }

    /// Runs code of the top level in `slots`, which afterwards hold what it has bound.
    pub(super) fn run(&mut self, code: &Code, slots: &mut Vec<Value>) -> Outcome {
        std::mem::swap(&mut self.stack, slots);
        let value = self.eval(code, Frame { base: 0, closure: None });
        std::mem::swap(&mut self.stack, slots);
        value
    }

    pub(super) fn apply(&mut self, function: &Value, argument: &Value) -> Outcome {
        self.deeper(|machine| {
            machine.call(function.clone(), std::iter::once(argument.clone()).collect())
        })
    }

    #[inline]
    fn deeper(&mut self, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.depth += 1;
        let value = if self.depth >= MOST_DEPTH {
            Err(Failure::Bound(Bound::Recursion))
        } else if self.depth.is_multiple_of(DEPTH_PER_SEGMENT) {
            self.on_new_segment(run)
        } else {
            run(self)
        };
        self.depth -= 1;
        value
    }

    fn on_new_segment(&mut self, run: impl FnOnce(&mut Self) -> Outcome) -> Outcome {
        self.fuel.spend(SEGMENT_STEPS)?;
        stacker::grow(SEGMENT_BYTES, || run(self))
    }

    #[inline]
    fn eval(&mut self, code: &Code, frame: Frame) -> Outcome {
        self.fuel.spend(1)?;
        match (code, frame.closure) {
            (Code::Constant(value), _) => Ok(value.clone()),
            (Code::Local(slot), _) => Ok(self.stack[frame.base + slot.0].clone()),
            (Code::Captured(index), Some(closure)) => Ok(closure.captured[*index].clone()),
            _ => self.compound(code, frame),
        }
    }

    fn compound(&mut self, code: &Code, frame: Frame) -> Outcome {
        self.deeper(|machine| match machine.tail(code, frame)? {
            Tail::Value(value) => Ok(value),
            Tail::Call(function, arguments) => machine.call(function, arguments),
        })
    }

    #[inline]
    fn all(&mut self, codes: &[Code], frame: Frame) -> Outcome<Arguments> {
        let mut values = Arguments::new();
        for code in codes {
            values.push(self.eval(code, frame)?);
        }
        Ok(values)
    }

    /// Evaluates all but a last call.
    fn tail(&mut self, mut code: &Code, frame: Frame) -> Outcome<Tail> {
        let value = loop {
            code = match code {
                Code::Constant(_) | Code::Local(_) | Code::Captured(_) => {
                    break self.eval(code, frame)?;
                }
                Code::Sibling(index) => {
                    break frame.closure.expect("only a function has siblings").member(*index)?;
                }
                Code::Fields(labels, fields) => break self.fields(labels, fields, frame)?,
                Code::List(items) => {
                    break Value::List(List::of(self.all(items, frame)?)?);
                }
                Code::Call(function, arguments) => {
                    let function = self.eval(function, frame)?;
                    return Ok(Tail::Call(function, self.all(arguments, frame)?));
                }
                Code::Binary(run, operands) => {
                    let a = self.eval(&operands[0], frame)?;
                    let b = self.eval(&operands[1], frame)?;
                    break run(&mut self.fuel, &a, &b)?;
                }
                Code::Until(decisive, operands) => {
                    let (last, others) =
                        operands.split_last().expect("it has two operands or more");
                    for operand in others {
                        if self.eval(operand, frame)?.bool()? == *decisive {
                            return Ok(Tail::Value(Value::Bool(*decisive)));
                        }
                    }
                    last
                }
                Code::If(parts) => {
                    let [condition, then, otherwise] = &**parts;
                    if self.eval(condition, frame)?.bool()? { then } else { otherwise }
                }
                Code::Case(subject, rules) => {
                    let subject = self.eval(subject, frame)?;
                    self.select(rules, &[subject], frame)?.ok_or(Exception::Match)?
                }
                Code::Fn(group) => break self.close(group, frame)?.member(0)?,
                Code::Let(definitions, body) => {
                    for definition in definitions {
                        self.define(definition, frame)?;
                    }
                    body
                }
                Code::Shared(shared, read, code) => break self.share(shared, read, code, frame)?,
                Code::Raise(exception) => return Err(raised(self.eval(exception, frame)?)),
                Code::Handle(tried, rules) => match self.eval(tried, frame) {
                    Err(Failure::Raised(exception)) => {
                        let handler =
                            self.select(rules, std::slice::from_ref(&exception), frame)?;
                        let handler = handler.ok_or(Failure::Raised(exception))?;
                        self.failed_in = None;
                        handler
                    }
                    outcome => break outcome?,
                },
            };
        };
        Ok(Tail::Value(value))
    }

    fn fields(
        &mut self,
        labels: &Option<Labels>,
        fields: &[(usize, Code)],
        frame: Frame,
    ) -> Outcome {
        let mut values: Box<[_]> = fields.iter().map(|_| Value::Bool(false)).collect();
        for (at, field) in fields {
            values[*at] = self.eval(field, frame)?;
        }
        Ok(Value::fields(labels.clone(), values)?)
    }

    fn share(&mut self, shared: &Shared, read: &[Slot], code: &Code, frame: Frame) -> Outcome {
        if let Some((value, steps)) = shared.get(read.iter().map(|slot| &self.stack[slot.0])) {
            self.fuel.spend(steps)?;
            return Ok(value);
        }
        let before = self.fuel.spent();
        let value = self.eval(code, frame)?;
        let steps = self.fuel.spent() - before;
        shared.keep(read.iter().map(|slot| &self.stack[slot.0]), &value, steps);
        Ok(value)
    }

    /// The body of the first rule that matches, with its names bound.
    fn select<'c>(
        &mut self,
        rules: &'c [Rule],
        values: &[Value],
        frame: Frame,
    ) -> Outcome<Option<&'c Code>> {
        'rules: for rule in rules {
            self.fuel.spend(1)?;
            for (pattern, value) in rule.patterns.iter().zip(values) {
                if !pattern.bind(value, &mut self.stack[frame.base..], &mut self.fuel)? {
                    continue 'rules;
                }
            }
            return Ok(Some(&rule.body));
        }
        Ok(None)
    }

    fn close(&mut self, group: &Group, frame: Frame) -> Outcome<Closure> {
        let captured = self.all(&group.captures, frame)?.into_iter().collect();
        Ok(Closure { lambdas: group.lambdas.clone(), captured })
    }

    fn define(&mut self, definition: &Definition, frame: Frame) -> Outcome<()> {
        match definition {
            Definition::Val(pattern, code) => {
                let value = self.eval(code, frame)?;
                let matches =
                    pattern.bind(&value, &mut self.stack[frame.base..], &mut self.fuel)?;
                if matches { Ok(()) } else { Err(Exception::Bind.into()) }
            }
            Definition::Fun(group, slots) => {
                self.fuel.spend(slots.len() as u64)?;
                let closure = self.close(group, frame)?;
                for (index, Slot(slot)) in slots.iter().enumerate() {
                    self.stack[frame.base + slot] = closure.member(index)?;
                }
                Ok(())
            }
        }
    }

    fn call(&mut self, mut function: Value, mut arguments: Arguments) -> Outcome {
        while !arguments.is_empty() {
            let callable = Callable::of(&function)
                .ok_or_else(|| Failure::expected("a function", &function))?;
            function = match callable {
                Callable::Unary(run) => run(self, &arguments.remove(0))?,
                Callable::Binary(run) => {
                    let argument = arguments.remove(0);
                    let (a, b) = argument.pair()?;
                    run(&mut self.fuel, a, b)?
                }
                Callable::Partial(whole, first) => {
                    arguments.insert_many(0, first.iter().cloned());
                    whole.clone()
                }
                Callable::Closure(closure, index) => {
                    let lambda = &closure.lambdas[*index];
                    if arguments.len() < lambda.arity {
                        let partial = Callable::Partial(function.clone(), arguments.clone());
                        return Ok(Value::function(partial, arguments.iter().chain([&function]))?);
                    }
                    let tail = self.enter(closure, lambda, &arguments[..lambda.arity])?;
                    arguments.drain(..lambda.arity);
                    match tail {
                        Tail::Value(value) => value,
                        Tail::Call(next, mut first) => {
                            self.fuel.spend(arguments.len() as u64)?;
                            first.extend(arguments);
                            arguments = first;
                            next
                        }
                    }
                }
            };
        }
        Ok(function)
    }

    fn enter(&mut self, closure: &Closure, lambda: &Lambda, arguments: &[Value]) -> Outcome<Tail> {
        let frame = Frame { base: self.stack.len(), closure: Some(closure) };
        let tail = self.body(lambda, arguments, frame);
        self.stack.truncate(frame.base);
        if tail.is_err() && self.failed_in.is_none() {
            self.failed_in.clone_from(&lambda.name);
        }
        tail
    }

    /// Leaves the function's slots on the stack, whether or not it fails.
    fn body(&mut self, lambda: &Lambda, arguments: &[Value], frame: Frame) -> Outcome<Tail> {
        self.fuel.spend(lambda.slots as u64)?;
        self.stack.resize_with(frame.base + lambda.slots, || Value::Bool(false));
        let body = self.select(&lambda.rules, arguments, frame)?.ok_or(Exception::Match)?;
        self.tail(body, frame)
    }
}

fn raised(value: Value) -> Failure {
    match &value {
        Value::Data(data) if data.constructor.of == TypeId::EXCEPTION => Failure::Raised(value),
        _ => Failure::expected("an exception", &value),
    }
}
