//! The list of nets to open, and of the folders to look in.

use std::cmp::Reverse;

use super::completion;
use super::text_input::TextInput;
use crate::file::{Origin, builtin};
use crate::format::document::Document;
use crate::format::syntax::Syntax;
use crate::tui::state::view::Scroll;

/// Files past these are listed by name alone, so that a large folder opens at once.
const MOST_READ: usize = 200;
const LARGEST_READ: u64 = 64 << 10;

pub struct Entry {
    /// The path or the `@name`, as it would be typed.
    name: String,
    /// `None` for a folder.
    origin: Option<Origin>,
    pub title: String,
    pub description: String,
}

pub struct Picker {
    /// The text up to its last `/`.
    folder: String,
    entries: Vec<Entry>,
    pub input: TextInput,
    pub selected: usize,
    pub scroll: Scroll,
}

impl Entry {
    fn folder(name: String) -> Self {
        let description = "Enter goes into this folder.".to_owned();
        Self { name, origin: None, title: String::new(), description }
    }

    fn unread(name: String, origin: Origin) -> Self {
        Self { name, origin: Some(origin), title: String::new(), description: String::new() }
    }

    /// `None` for a TOML file that is about something else.
    fn read(name: String, origin: Origin) -> Option<Self> {
        let (title, description) = match Document::open(&origin) {
            Ok(document) => {
                (document.name.unwrap_or_default(), document.description.unwrap_or_default())
            }
            Err(_) if Syntax::names_coloured(&origin) => (
                "(a coloured net)".to_owned(),
                "Enter runs it beside the net that is open.".to_owned(),
            ),
            Err(_) if name.ends_with(".correspondence.toml") => return None,
            Err(findings) if is_meant_as_net(&findings.text) => {
                ("(has errors)".to_owned(), findings.headline())
            }
            Err(_) => return None,
        };
        Some(Self { name, origin: Some(origin), title, description })
    }
}

fn is_meant_as_net(text: &str) -> bool {
    let text = text.to_lowercase();
    text.contains("places") || text.contains("ptarc")
}

impl Default for Picker {
    fn default() -> Self {
        Self {
            folder: String::new(),
            entries: entries(""),
            input: TextInput::one_line(""),
            selected: 0,
            scroll: Scroll::default(),
        }
    }
}

/// The nets in `folder`, the built-in ones if that is the current one, and then its folders.
fn entries(folder: &str) -> Vec<Entry> {
    let (folders, files): (Vec<_>, Vec<_>) =
        completion::files(folder).into_iter().partition(|name| name.ends_with('/'));
    let mut entries = Vec::new();
    for (at, file) in files.into_iter().filter_map(NetFile::named).enumerate() {
        if at < MOST_READ && file.size <= LARGEST_READ {
            entries.extend(Entry::read(file.name, file.origin));
        } else {
            entries.push(Entry::unread(file.name, file.origin));
        }
    }
    if folder.is_empty() {
        for name in builtin::names() {
            entries.extend(Entry::read(format!("@{name}"), Origin::Builtin(name.to_owned())));
        }
    }
    entries.extend(folders.into_iter().map(Entry::folder));
    entries.push(Entry::folder(parent(folder)));
    entries
}

/// A regular file that may hold a net, to judge by its name.
struct NetFile {
    name: String,
    origin: Origin,
    size: u64,
}

impl NetFile {
    fn named(name: String) -> Option<Self> {
        let origin = Origin::File(completion::path(&name));
        let metadata = origin.path()?.metadata().ok().filter(|metadata| metadata.is_file())?;
        let is_net = Syntax::named_by(&origin).is_some()
            || Syntax::names_coloured(&origin)
            || name.to_lowercase().ends_with(".xml");
        is_net.then_some(Self { name, origin, size: metadata.len() })
    }
}

/// The folder above `folder`, as it would be typed.
fn parent(folder: &str) -> String {
    let (above, _) = completion::split_folder(folder.trim_end_matches('/'));
    let last = &folder[above.len()..];
    let has_no_name_to_drop = ["", "./", "../", "~/", "/"].contains(&last);
    if has_no_name_to_drop { format!("{folder}../") } else { above.to_owned() }
}

impl Picker {
    /// To be called when the text has changed.
    pub fn changed(&mut self) {
        let text = self.input.text();
        let (folder, _) = completion::split_folder(&text);
        if folder != self.folder {
            self.entries = entries(folder);
            self.folder = folder.to_owned();
        }
        self.selected = 0;
    }

    /// Its name within the folder that is listed.
    pub fn label<'a>(&self, entry: &'a Entry) -> &'a str {
        entry.name.strip_prefix(&self.folder).filter(|name| !name.is_empty()).unwrap_or("../")
    }

    /// The entries with every word of the filter. Those with it in their name come first.
    pub fn shown(&self) -> Vec<&Entry> {
        let filter = self.input.text()[self.folder.len()..].to_lowercase();
        let has =
            |text: &str| filter.split_whitespace().all(|word| text.to_lowercase().contains(word));
        let about = |entry: &Entry| {
            let description = if entry.origin.is_some() { &entry.description } else { "" };
            format!("{} {} {description}", self.label(entry), entry.title)
        };
        let mut shown: Vec<_> = self.entries.iter().filter(|entry| has(&about(entry))).collect();
        shown.sort_by_key(|entry| {
            let label = self.label(entry);
            let starts_with_filter = label.to_lowercase().starts_with(&filter);
            (Reverse(starts_with_filter), Reverse(has(label)))
        });
        shown
    }

    pub fn select_by(&mut self, by: isize) {
        let last = self.shown().len().saturating_sub(1);
        self.selected = self.selected.saturating_add_signed(by).min(last);
    }

    /// Puts the selected name in the field.
    pub fn complete(&mut self) {
        if let Some(name) = self.shown().get(self.selected).map(|entry| entry.name.clone()) {
            self.input = TextInput::one_line(&name);
            self.changed();
        }
    }

    /// The selected net or, if nothing matches, the text taken as a path. A folder is gone into.
    pub fn choose(&mut self) -> Option<Origin> {
        let origin = match self.shown().get(self.selected) {
            Some(entry) => entry.origin.clone(),
            None => Some(completion::path(self.input.text().trim()).as_path().into()),
        };
        if origin.is_none() {
            self.complete();
        }
        origin
    }
}
