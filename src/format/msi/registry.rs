//! The tables of what an installer searches for, and of what it notes in the registry.

use super::database::Cell::{self, Null, Number, Text};
use super::database::Database;
use super::files::{OFFICE_ROOT, component_attributes};
use super::schema::*;
use crate::plan::installer::Architecture;
use crate::plan::installer::script::{Mark, Search};

const LOCAL_MACHINE: Cell = Number(2);

pub(crate) fn describe(
    searches: &[Search],
    marks: &[Mark],
    architecture: Architecture,
    database: &mut Database,
) {
    for it in searches {
        search(it, architecture, database);
    }
    for it in marks {
        mark(it, architecture, database);
    }
}

fn search(search: &Search, architecture: Architecture, database: &mut Database) {
    const IN_64_BIT_REGISTRY: i32 = 16;
    let (id, above) = (Text(&search.id), format!("{}_Start", search.id));
    let start = search.below.as_ref().map_or(id, |_| Text(&above));
    database.insert(APP_SEARCH, [Text(&search.property), id]);
    match &search.start {
        Some(it) => {
            let view = if architecture.bits() == 64 {
                IN_64_BIT_REGISTRY
            } else {
                0
            };
            let kind = Number(it.gives as i32 | view);
            let row = [start, LOCAL_MACHINE, Text(&it.key), Text(&it.name), kind];
            database.insert(REG_LOCATOR, row);
        }
        None => database.insert(
            DR_LOCATOR,
            [start, Null, Text("[INSTALLLOCATION]"), Number(0)],
        ),
    }
    let Some(below) = &search.below else { return };
    database.insert(DR_LOCATOR, [id, start, Text(&below.folder), Number(0)]);
    if let Some(file) = &below.file {
        let [least, most] = match &below.versions {
            Some([least, most]) => [Text(least), Text(most)],
            None => [Null; 2],
        };
        let row = [id, Text(file), least, most, Null, Null, Null, Null, Null];
        database.insert(SIGNATURE, row);
    }
}

fn mark(mark: &Mark, architecture: Architecture, database: &mut Database) {
    const KEY_PATH_IN_REGISTRY: i32 = 4;
    let (id, guid) = (Text(&mark.id), mark.guid.braced());
    let attributes = Number(component_attributes(architecture) | KEY_PATH_IN_REGISTRY);
    let (folder, key_path) = (Text(OFFICE_ROOT), Text(&mark.values[0].id));
    database.insert(
        COMPONENT,
        [id, Text(&guid), folder, attributes, Null, key_path],
    );
    for it in &mark.values {
        let [own, key, name, text] = [&it.id, &it.key, &it.name, &it.text].map(|it| Text(it));
        database.insert(REGISTRY, [own, LOCAL_MACHINE, key, name, text, id]);
    }
}
