//! The layers import in one direction, and the two nets share no code that runs them.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Each layer with those that it may import, from the table in `docs/architecture.md`.
fn layers() -> Vec<(&'static str, Vec<&'static str>)> {
    let named = |cell: &'static str| -> Vec<&str> { cell.split('`').skip(1).step_by(2).collect() };
    let lines = include_str!("../../docs/architecture.md").lines();
    let table = lines.skip_while(|line| !line.starts_with("| Layer |")).skip(2);
    let mut layers: Vec<(&str, Vec<&str>)> = Vec::new();
    for row in table.take_while(|line| line.starts_with('|')) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        let mut allowed = named(cells[3]);
        if cells[3].starts_with("the above") {
            let above = layers.iter().map(|&(layer, _)| layer);
            allowed = above.filter(|layer| !allowed.contains(layer)).collect();
        }
        layers.push((named(cells[1])[0], allowed));
    }
    layers
}

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// Each Rust file of a module in `src`, without its comments.
fn sources(module: impl AsRef<Path>) -> Vec<(PathBuf, String)> {
    let path = source_folder().join(module);
    if path.is_dir() {
        return path.read_dir().unwrap().flat_map(|entry| sources(entry.unwrap().path())).collect();
    }
    if path.extension().is_some_and(|ending| ending != "rs") {
        return Vec::new();
    }
    let path = path.with_extension("rs");
    let text = std::fs::read_to_string(&path).unwrap();
    let code: Vec<_> = text.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    vec![(path, code.join("\n"))]
}

#[test]
fn the_table_has_every_layer() {
    let entries = source_folder().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let modules: BTreeSet<_> =
        entries.map(|path| path.file_stem().unwrap().to_str().unwrap().to_owned()).collect();
    let layers = layers().into_iter().map(|(layer, _)| layer);
    assert_eq!(modules, layers.chain(["api", "lib", "main"]).map(str::to_owned).collect());
}

#[test]
fn no_import_goes_against_the_layers() {
    let mut imports = 0;
    for (layer, allowed) in layers() {
        for (path, code) in sources(layer) {
            // Other spellings would slip past this test.
            let climbs_out = code.contains("super::super")
                || (path.ends_with(format!("src/{layer}/mod.rs")) && code.contains("super::"));
            assert!(!climbs_out && !code.contains("crate::{"), "{path:?}");
            for rest in code.split("crate::").skip(1) {
                let used = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap();
                assert!(used == layer || allowed.contains(&used), "{path:?} imports {used}");
                imports += 1;
            }
        }
    }
    assert!(imports > 100);
}

/// `lockstep` sees both nets, so it could copy one into the other if `generated_cpn` let it. An engine's
/// marking can only start as the net's own, and change by firing and undoing.
#[test]
fn nothing_outside_the_engine_can_set_a_coloured_token() {
    let mut mutators = Vec::new();
    for (_, code) in sources("generated_cpn") {
        let public = code.split("pub fn ").skip(1).map(|rest| rest.split('{').next().unwrap());
        mutators.extend(
            public
                .filter(|signature| signature.contains("&mut self"))
                .map(|signature| signature.split('(').next().unwrap().to_owned()),
        );
    }
    mutators.sort();
    assert_eq!(mutators, ["fire", "fire_enabled", "is_enabled", "undo", "undo"]);
    let (_, engine) =
        sources("user_cpn").into_iter().find(|(path, _)| path.ends_with("engine.rs")).unwrap();
    let changing = engine.lines().filter(|line| line.contains("&mut self,")).map(str::trim);
    assert!(
        changing.map(|line| line.split('(').next().unwrap()).eq(["pub fn fire", "pub fn undo"])
    );
    let builders = ["lockstep", "explore", "tui", "cli"]
        .into_iter()
        .flat_map(sources)
        .filter(|(_, code)| code.contains("ColouredNet"));
    assert_eq!(builders.map(|(path, _)| path).collect::<Vec<_>>(), Vec::<PathBuf>::new());
}

#[test]
fn one_module_names_the_text_area() {
    let naming: Vec<_> = sources("")
        .into_iter()
        .filter(|(_, code)| code.contains("tui_textarea"))
        .map(|(path, _)| path)
        .collect();
    assert!(naming.len() == 1 && naming[0].ends_with("tui/widgets/text_input.rs"), "{naming:?}");
}

/// A folder's `mod.rs` is left out: it gathers what its files define, and they name it by that.
#[test]
fn no_two_files_import_each_other() {
    let root = source_folder();
    let mut imports = BTreeSet::new();
    for (path, code) in sources("").iter().filter(|(path, _)| !path.ends_with("mod.rs")) {
        for (prefix, from) in [("crate::", root.as_path()), ("super::", path.parent().unwrap())] {
            for rest in code.split(prefix).skip(1) {
                let is_name = |c: char| c.is_alphanumeric() || c == '_';
                let named = rest.split(|c| !is_name(c) && c != ':').next().unwrap();
                let group = rest[named.len()..]
                    .strip_prefix('{')
                    .map_or("", |rest| rest.split('}').next().unwrap());
                let items = group.split(',').map(|item| format!("{named}{}", item.trim()));
                imports.extend(items.filter_map(|item| Some((path.clone(), home(from, &item)?))));
            }
        }
    }
    let mutual: Vec<_> = imports
        .iter()
        .filter(|(a, b)| a < b && imports.contains(&(b.clone(), a.clone())))
        .collect();
    assert!(imports.len() > 300 && mutual.is_empty(), "{mutual:#?}");
}

/// The file that `item` comes from, by its path or by a `pub use` in its folder's `mod.rs`.
fn home(folder: &Path, item: &str) -> Option<PathBuf> {
    let (name, rest) = item.split_once("::").unwrap_or((item, ""));
    let file = |name: &str| Some(folder.join(format!("{name}.rs"))).filter(|path| path.is_file());
    if !name.is_empty() && folder.join(name).is_dir() {
        return home(&folder.join(name), rest);
    }
    file(name).or_else(|| {
        let index = std::fs::read_to_string(folder.join("mod.rs")).ok()?;
        index.split("pub use ").skip(1).find_map(|rest| {
            let (module, names) = rest.split(';').next()?.split_once("::")?;
            names
                .split([' ', ',', '{', '}', '\n'])
                .any(|known| !name.is_empty() && known == name)
                .then(|| file(module))?
        })
    })
}

/// Whatever the searches, the panes and the commands do then works for any coloured net.
#[test]
fn nothing_above_the_seam_drives_an_engine_or_asks_which_side_it_has() {
    let above = layers().into_iter().skip_while(|&(layer, _)| layer != "lockstep").skip(1);
    let files: Vec<_> = above.flat_map(|(layer, _)| sources(layer)).collect();
    assert!(files.len() > 100);
    for (path, code) in files {
        for word in ["Engine", "Side::Generated", "Side::User", "Firing::", ".user()"] {
            assert!(!code.contains(word), "{path:?} has {word}");
        }
    }
}

/// A search that one front end started by itself would be missing from the others.
#[test]
fn the_front_ends_search_only_through_the_workbench() {
    let searches = "verify walk reach map decide compare differ analyse analyse_coloured judge";
    let mut named = 0;
    for (path, code) in ["tui", "cli", "api"].into_iter().flat_map(sources) {
        for rest in code.split("explore::").skip(1) {
            let end = if rest.starts_with('{') { "}" } else { "(;" };
            let items = rest.split(|c| end.contains(c)).next().unwrap();
            for item in items.split(['{', ',']).map(str::trim) {
                assert!(!searches.split(' ').any(|search| search == item), "{path:?} has {item}");
                named += 1;
            }
        }
    }
    assert!(named > 30);
}
