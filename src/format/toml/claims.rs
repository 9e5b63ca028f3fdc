//! Reading `[[claims]]`.

use super::reader::{Reader, Value};
use crate::file::Diagnostic;
use crate::format::claim::Written;
use crate::net::{Claim, Statement};
use crate::words::join;

impl<'a> Reader<'a> {
    pub(super) fn claims(&mut self, value: Option<&Value<'a>>) -> Vec<Claim<Written>> {
        let Some(value) = value else { return Vec::new() };
        if value.get_ref().is_table() {
            let error = Diagnostic::error("each claim is a table of its own", &value.span());
            self.report(error.with_help("start each with [[claims]], in double brackets"));
            return Vec::new();
        }
        let tables = self.array(value).unwrap_or_default();
        tables.iter().filter_map(|table| self.claim(table)).collect()
    }

    fn claim(&mut self, table: &Value<'a>) -> Option<Claim<Written>> {
        let [name, never, when, always, possible] =
            self.fields(table, ["name", "never", "when", "always", "possible"])?;
        let statement = match (never, when, always, possible) {
            (Some(never), None, None, None) => Statement::Never(self.condition(never)?),
            (None, None, None, Some(possible)) => Statement::Possible(self.condition(possible)?),
            (None, None, Some(always), None) => {
                Statement::Always { when: None, always: self.condition(always)? }
            }
            (None, Some(when), Some(always), None) => Statement::Always {
                when: Some(self.condition(when)?),
                always: self.condition(always)?,
            },
            (_, Some(when), None, _) => {
                return self.fail("`when` goes only with `always`", &when.span());
            }
            _ => {
                return self.fail(
                    "a claim has just one of `never`, `always` and `possible`",
                    &table.span(),
                );
            }
        };
        let name = self.text(name).unwrap_or_else(|| {
            let conditions = statement.conditions().into_iter();
            join(conditions.map(|(key, written)| format!("{key} {}", written.text.trim())), ", ")
        });
        Some(Claim { name, statement })
    }

    fn condition(&mut self, value: &Value<'a>) -> Option<Written> {
        let text = self.string(value)?.to_owned();
        Some(Written { text, quoted: self.quoted(value) })
    }
}
