//! Values as CPN Tools writes them.

use std::fmt::{self, Display, Formatter, Write};

use super::Value;

fn listed<T>(
    f: &mut Formatter,
    [open, close]: [char; 2],
    items: impl IntoIterator<Item = T>,
    mut item: impl FnMut(&mut Formatter, T) -> fmt::Result,
) -> fmt::Result {
    f.write_char(open)?;
    for (at, each) in items.into_iter().enumerate() {
        if at > 0 {
            f.write_char(',')?;
        }
        item(f, each)?;
    }
    f.write_char(close)
}

/// Every character that is not plainly a letter or a sign is escaped.
fn quoted(f: &mut Formatter, text: impl Iterator<Item = char>) -> fmt::Result {
    f.write_char('"')?;
    for c in text {
        match u32::from(c) {
            _ if c == '"' || c == '\\' => write!(f, "\\{c}"),
            code @ 7..=13 => write!(f, "\\{}", char::from(b"abtnvfr"[code as usize - 7])),
            code @ ..32 => write!(f, "\\^{}", char::from(code as u8 + 64)),
            _ if c.is_ascii_graphic() || c == ' ' || c.is_alphanumeric() => f.write_char(c),
            code @ ..256 => write!(f, "\\{code}"),
            code => write!(f, "\\u{code:04X}"),
        }?;
    }
    f.write_char('"')
}

fn nested(f: &mut Formatter, value: &Value) -> fmt::Result {
    match value {
        Value::Int(value) => {
            write!(f, "{}{}", if *value < 0 { "~" } else { "" }, value.unsigned_abs())
        }
        Value::Bool(value) => value.fmt(f),
        Value::Char(c) => {
            f.write_char('#')?;
            quoted(f, std::iter::once(*c))
        }
        Value::Str(text) => quoted(f, text.chars()),
        Value::Fields(fields) => match &fields.labels {
            None => listed(f, ['(', ')'], &fields.values, nested),
            Some(labels) => {
                listed(f, ['{', '}'], labels.iter().zip(&fields.values), |f, (label, value)| {
                    write!(f, "{label}=")?;
                    nested(f, value)
                })
            }
        },
        Value::List(list) => listed(f, ['[', ']'], list.iter(), nested),
        Value::Data(data) => {
            f.write_str(&data.constructor.name)?;
            match &data.argument {
                Some(tuple) if tuple.as_tuple().is_some() => nested(f, tuple),
                Some(argument) => listed(f, ['(', ')'], [argument], nested),
                None => Ok(()),
            }
        }
        Value::Function(_) => f.write_str("fn"),
    }
}

impl Display for Value {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        nested(f, self)
    }
}

impl Value {
    /// Writes tokens with their counts as ``1`a++2`b``, and none as `empty`.
    pub fn sum<'a>(tokens: impl Iterator<Item = (&'a Value, usize)>) -> String {
        let term = |(token, count): (&Value, usize)| match token {
            Value::Int(..0) | Value::Char(_) => format!("{count}`({token})"),
            _ => format!("{count}`{}", fmt::from_fn(|f| nested(f, token))),
        };
        let terms: Vec<_> = tokens.map(term).collect();
        if terms.is_empty() { "empty".to_owned() } else { terms.join("++") }
    }

    /// Its text, cut short enough to quote in a message.
    pub fn brief(&self) -> String {
        let mut text = self.to_string();
        if let Some((end, _)) = text.char_indices().nth(200) {
            text.replace_range(end.., "…");
        }
        text
    }
}
