//! The tables of what is installed: folders, components, files and features.

use std::collections::HashMap;

use super::cabinet::{self, Cabinet, Member};
use super::database::Cell::{self, Null, Number, Text};
use super::database::Database;
use super::names::Names;
use super::schema::*;
use crate::plan::Node;
use crate::plan::installer::{Architecture, Component, Folder, Installer, PartKind, Product};
use crate::source::{Scanned, file_name};

pub(crate) const OFFICE_ROOT: &str = "INSTALLLOCATION";
/// The component that remembers where the office is.
const LOCATION: &str = "Location";
const TOP_FEATURE: &str = "Extensions";
/// Windows takes 65,536, and one remembers the location. Beyond that, a folder's files share one.
pub(crate) const MOST_COMPONENTS: usize = 65_535;

pub(crate) fn component_attributes(architecture: Architecture) -> i32 {
    const IS_64_BIT: i32 = 256;
    if architecture.bits() == 64 {
        IS_64_BIT
    } else {
        0
    }
}

/// Returns the cabinets that the tables now speak of.
pub(crate) fn describe<'a>(
    installer: &'a Installer,
    product: &Product,
    database: &mut Database,
) -> Vec<Cabinet<'a>> {
    let mut tables = Tables {
        database,
        names: Names::default(),
        attributes: component_attributes(installer.architecture),
        members: Vec::new(),
        features: 0,
    };
    let feature_of_group = tables.features(product);
    let base = tables.office_folders(product.office, &installer.folders);
    let parts = installer.groups.iter().flat_map(|group| &group.parts);
    let components = parts.filter(|part| matches!(part.kind, PartKind::Component(_)));
    let must_share = components.count() + installer.groups.len() > MOST_COMPONENTS;
    for group in &installer.groups {
        let feature = feature_of_group[group.id.as_str()];
        // Each folder on the way, with the component that its files share.
        let mut open = vec![(base, None)];
        for part in &group.parts {
            open.truncate(part.depth + 1);
            let (parent, shared) = &mut open[part.depth];
            match &part.kind {
                PartKind::Folder(folder) => {
                    tables.folder(folder.id.as_str(), parent, folder.name);
                    open.push((folder.id.as_str(), None));
                }
                PartKind::Component(component) => {
                    let owner =
                        shared.unwrap_or_else(|| tables.component(component, parent, feature));
                    tables.file(component, owner);
                    *shared = must_share.then_some(owner);
                }
            }
        }
    }
    tables.cabinets()
}

struct Tables<'a, 'd> {
    database: &'d mut Database,
    names: Names,
    /// Of every component.
    attributes: i32,
    members: Vec<Member<'a>>,
    /// How many there are so far.
    features: i32,
}

impl<'a> Tables<'a, '_> {
    /// Returns the feature that each group of components belongs to.
    fn features<'p>(&mut self, product: &'p Product) -> HashMap<&'p str, &'p str> {
        self.feature(TOP_FEATURE, "", &product.metadata.summary, true);
        self.attach(LOCATION, TOP_FEATURE);
        let mut owners = HashMap::new();
        for feature in &product.features {
            let mut parent = TOP_FEATURE;
            if let Some((id, title)) = feature.group() {
                self.feature(id, TOP_FEATURE, title, true);
                parent = id;
            }
            for member in feature.members() {
                self.feature(member.id.as_str(), parent, member.title, member.is_default);
                // Wine's ADDLOCAL does not bring a parent along.
                self.attach(LOCATION, member.id.as_str());
                self.attach(member.mark.as_str(), member.id.as_str());
                owners.insert(member.components.as_str(), member.id.as_str());
            }
        }
        owners
    }

    fn feature(&mut self, id: &str, parent: &str, title: &str, is_default: bool) {
        const LAST_PLACE: i32 = i16::MAX as i32 - 1;
        // An odd place shows the feature expanded.
        let place = Number((2 * self.features).clamp(1, LAST_PLACE));
        let level = Number(if is_default { 1 } else { 1000 });
        let row = [
            Text(id),
            Text(parent),
            Text(title),
            Null,
            place,
            level,
            Null,
            Number(0),
        ];
        self.database.insert(FEATURE, row);
        self.features += 1;
    }

    fn attach(&mut self, component: &str, feature: &str) {
        let row = [feature, component].map(Text);
        self.database.insert(FEATURE_COMPONENTS, row);
    }

    /// Returns the last of them, which holds the extensions.
    fn office_folders(&mut self, office: &str, folders: &'a [Folder]) -> &'a str {
        (self.database).insert(DIRECTORY, [Text("TARGETDIR"), Null, Text("SourceDir")]);
        self.folder(OFFICE_ROOT, "TARGETDIR", office);
        folders.iter().fold(OFFICE_ROOT, |parent, folder| {
            self.folder(folder.id.as_str(), parent, folder.name);
            folder.id.as_str()
        })
    }

    fn folder(&mut self, id: &str, parent: &str, name: &str) {
        let names = self.names.both(name);
        (self.database).insert(DIRECTORY, [Text(id), Text(parent), Text(&names)]);
    }

    /// Returns its id.
    fn component(&mut self, component: &'a Component, folder: &str, feature: &str) -> &'a str {
        const ON_REMOVAL: i32 = 2;
        let (id, folder) = (Text(component.id.as_str()), Text(folder));
        let (guid, attributes) = (component.guid.braced(), Number(self.attributes));
        let key_path = component.file.map_or(Null, |_| id);
        let row = [id, Text(&guid), folder, attributes, Null, key_path];
        self.database.insert(COMPONENT, row);
        self.attach(component.id.as_str(), feature);
        if component.file.is_none() {
            self.database.insert(CREATE_FOLDER, [folder, id]);
            let row = [id, id, Null, folder, Number(ON_REMOVAL)];
            self.database.insert(REMOVE_FILE, row);
        }
        component.id.as_str()
    }

    /// Lists the file of `component`, if it has one, as a part of `owner`.
    fn file(&mut self, component: &'a Component, owner: &str) {
        const VITAL: Cell = Number(512);
        let Some(Node {
            path,
            content: Some(content),
            ..
        }) = component.file
        else {
            return;
        };
        let id = component.id.as_str();
        self.members.push(Member { id, content });
        let (id, names) = (Text(id), self.names.both(file_name(path)));
        let size = Number(content.file.size as i32);
        let place = Number(self.members.len() as i32);
        let row = [
            id,
            Text(owner),
            Text(&names),
            size,
            Null,
            Null,
            VITAL,
            place,
        ];
        self.database.insert(FILE, row);
        if let Some([a, b, c, d]) = hash(content).map(|parts| parts.map(Number)) {
            self.database.insert(FILE_HASH, [id, Number(0), a, b, c, d]);
        }
    }

    fn cabinets(self) -> Vec<Cabinet<'a>> {
        let cabinets = cabinet::fill(self.members);
        let mut last_file = 0;
        for (index, cabinet) in cabinets.iter().enumerate() {
            last_file += cabinet.members.len() as i32;
            let (disk, embedded) = (index as i32 + 1, format!("#{}", cabinet::name(index)));
            let row = [
                Number(disk),
                Number(last_file),
                Null,
                Text(&embedded),
                Null,
                Null,
            ];
            self.database.insert(MEDIA, row);
        }
        cabinets
    }
}

/// By this Windows tells that an installed file is already the one that it would write.
fn hash(content: &Scanned) -> Option<[i32; 4]> {
    // Windows gives an empty file zeros, and not its MD5 sum.
    let md5 = if content.file.size == 0 {
        [0; 16]
    } else {
        content.md5?
    };
    let parts = std::array::from_fn(|index| i32::from_le_bytes(md5.as_chunks().0[index]));
    // The lowest number would be stored as null.
    (!parts.contains(&i32::MIN)).then_some(parts)
}
