//! Declarations, which add names to the scope.

use super::names::Compiler;
use super::pattern::Binder;
use crate::ml::code::{Code, Definition};
use crate::ml::problem::deeper;
use crate::ml::scope::{MOST_OPEN_NAMES, Meaning, structure_key, type_key};
use crate::ml::syntax::{Declaration, Expr, Function, Name, TypeBinding, Variant};
use crate::ml::value::{Constructor, TypeId};
use crate::ml::{Feature, Grounds, Issue};

impl Compiler<'_> {
    pub(super) fn declare_all(&mut self, declarations: &[Declaration], out: &mut Vec<Definition>) {
        for declaration in declarations {
            deeper(|| self.declare(declaration, out));
        }
    }

    /// `out` gets what must run to give the names their values.
    pub fn declare(&mut self, declaration: &Declaration, out: &mut Vec<Definition>) {
        match declaration {
            Declaration::Val(equations, _) => {
                let values: Vec<_> =
                    equations.iter().map(|[_, value]| self.shared(value)).collect();
                let patterns =
                    self.bind_all(equations.iter().map(|[pattern, _]| pattern), Binder::Val);
                for (pattern, value) in patterns.into_iter().zip(values) {
                    out.push(Definition::Val(pattern, value));
                }
            }
            Declaration::Fun(functions, _) | Declaration::ValRec(functions, _) => {
                out.push(self.functions(functions))
            }
            Declaration::Datatype(types) => {
                // The types can mention each other, so all are named first.
                for TypeBinding { name, .. } in types {
                    self.scope.add(&type_key(&name.text), Meaning::Type);
                }
                for binding in types {
                    self.constructors(&binding.right, TypeId::fresh());
                }
            }
            Declaration::Type(types) => {
                for TypeBinding { name, right, .. } in types {
                    self.check_types(right);
                    self.scope.add(&type_key(&name.text), Meaning::Type);
                }
            }
            Declaration::Exception(variants) => self.constructors(variants, TypeId::EXCEPTION),
            Declaration::Local(hidden, shown) => {
                let mark = self.scope.mark();
                self.declare_all(hidden, out);
                let declared = self.declared_by(shown, out);
                self.scope.truncate(mark);
                self.scope.add_all(declared);
            }
            Declaration::Structure(Name { text, .. }, members) => {
                for (name, meaning) in self.declared_by(members, out) {
                    self.scope.add(&format!("{text}.{name}"), meaning);
                }
                self.scope.add(&structure_key(text), Meaning::Type);
            }
            Declaration::Open(structures) => {
                for structure in structures {
                    self.open(structure);
                }
            }
            Declaration::Unsupported(feature, names) => {
                for Name { text, .. } in names {
                    // A `globref` names one thing. The others were only passed over.
                    if *feature == Feature::References || self.meaning(text).is_none() {
                        let issue = Issue::Unsupported { name: text.clone(), feature: *feature };
                        self.scope.add(text, Meaning::Unusable(issue));
                    }
                }
            }
        }
    }

    fn functions(&mut self, functions: &[Function]) -> Definition {
        let named: Vec<_> = functions.iter().map(|f| (Some(&f.name), &f.clauses[..])).collect();
        let group = self.group(&named);
        let mut slots = Vec::new();
        for function in functions {
            let (slot, meaning) = self.new_slot(None);
            self.scope.add(&function.name.text, meaning);
            slots.push(slot);
        }
        Definition::Fun(group, slots.into())
    }

    /// Compiles the value of a `val`, so that inscriptions which begin alike compute it once.
    fn shared(&mut self, value: &Expr) -> Code {
        /// Each `val` lists the variables before it, so a long list would cost its square.
        const MOST_READ: usize = 500;
        let code = self.expression(value);
        let read = self.variables.as_deref().unwrap_or_default();
        let is_in_function = self.levels.len() > 1;
        if is_in_function || read.len() > MOST_READ {
            return code;
        }
        let Some(reading) = &mut self.reading else { return code };
        let (variables, slots): (_, Vec<_>) = read.iter().copied().unzip();
        match reading.shared(value.span.end, variables) {
            Some(shared) => Code::Shared(shared, slots.into(), code.into()),
            None => code,
        }
    }

    fn declared_by(
        &mut self,
        declarations: &[Declaration],
        out: &mut Vec<Definition>,
    ) -> Vec<(String, Meaning)> {
        let mark = self.scope.mark();
        self.declare_all(declarations, out);
        self.scope.take_off(mark)
    }

    fn constructors(&mut self, variants: &[Variant], of: TypeId) {
        // Another inscription that declares these gets other constructors.
        self.reading = None;
        for Variant { name, argument } in variants {
            if let Some(argument) = argument {
                self.check_types(argument);
            }
            let constructor = Constructor::new(&name.text, of, argument.is_some());
            self.scope.add(&name.text, Meaning::Constructor(constructor));
        }
    }

    fn open(&mut self, structure: &Name) {
        if self.variables.is_none() {
            self.objections.push(Grounds::Open.at(&structure.span));
        }
        let prefix = structure_key(&structure.text);
        if self.meaning(&prefix).is_none() {
            self.report(self.missing(&prefix), &structure.span);
        } else if self.scope.mark() + self.globals.len() > MOST_OPEN_NAMES {
            self.report(
                Issue::Malformed("`open` works among at most 100,000 names"),
                &structure.span,
            );
        } else {
            let known = self.globals.keys().map(String::as_str).chain(self.scope.names());
            let member = |name: &str| {
                Some((name.strip_prefix(&prefix)?.to_owned(), self.meaning(name)?.clone()))
            };
            let members: Vec<_> = known.filter_map(member).collect();
            self.scope.add_all(members);
        }
    }
}
