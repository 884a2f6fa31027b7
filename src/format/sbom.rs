//! An audit as a CycloneDX 1.6 bill of materials.

use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use uuid::Uuid;

use super::{Backend, Needs, Staged, Workshop};
use crate::base::error::Result;
use crate::diagnostic::Findings;
use crate::plan::Plan;
use crate::plan::audit::{Audited, Marked, audit_all};
use crate::plan::libraries::Library;

pub(crate) struct Sbom;

impl Backend for Sbom {
    fn needs(&self) -> Needs {
        Needs::default()
    }

    fn check(&self, plan: &Plan, findings: &mut Findings) -> Result<()> {
        plan.check_licenses(findings);
        Ok(())
    }

    fn write(&self, plan: &Plan, workshop: &Workshop) -> Result<Vec<Staged>> {
        let mut bom = Bom::of(
            plan,
            &audit_all(&plan.extensions, plan.previous.as_deref())?,
        );
        // The same content gets the same number, and other content another.
        let serial = Uuid::new_v5(&Uuid::NAMESPACE_OID, &bom.to_json());
        bom.serial_number = serial.urn().to_string();
        let name = format!("{}.cdx.json", plan.metadata().stem());
        Ok(vec![workshop.file(&name, |out| out.put(&bom.to_json()))?])
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Bom {
    #[serde(rename = "$schema")]
    schema: &'static str,
    bom_format: &'static str,
    spec_version: &'static str,
    serial_number: String,
    version: u32,
    metadata: Metadata,
    components: Vec<Component>,
    dependencies: Vec<Dependency>,
    compositions: [Composition; 1],
}

#[derive(Serialize)]
struct Metadata {
    timestamp: String,
    tools: Tools,
    component: Component,
}

#[derive(Serialize)]
struct Tools {
    components: [Component; 1],
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
struct Component {
    r#type: &'static str,
    #[serde(rename = "bom-ref", skip_serializing_if = "Option::is_none")]
    reference: Option<String>,
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    version: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    description: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    publisher: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    purl: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    hashes: Vec<Hash>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    licenses: Vec<License>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    external_references: Vec<Link>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    properties: Vec<Property>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pedigree: Option<Pedigree>,
}

/// How a component differs from its source.
#[derive(Serialize)]
struct Pedigree {
    notes: String,
}

#[derive(Serialize)]
struct Hash {
    alg: &'static str,
    content: String,
}

#[derive(Serialize)]
struct License {
    expression: String,
    acknowledgement: &'static str,
}

#[derive(Serialize)]
struct Link {
    r#type: &'static str,
    url: String,
}

#[derive(Serialize)]
struct Property {
    name: String,
    value: String,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Dependency {
    r#ref: String,
    depends_on: Vec<String>,
}

#[derive(Serialize)]
struct Composition {
    aggregate: &'static str,
    dependencies: Vec<String>,
}

const RELEASE: &str = "release";

impl Bom {
    /// Libraries stand beside their extensions, since not every scanner looks inside a component.
    fn of(plan: &Plan, all: &[Audited]) -> Self {
        let references = Vec::from_iter(all.iter().map(reference));
        let mut components = Vec::new();
        let mut dependencies = vec![Dependency {
            r#ref: RELEASE.into(),
            depends_on: references.clone(),
        }];
        for audited in all {
            components.push(Component::extension(audited));
            let mut depends_on = Vec::new();
            for (index, library) in audited.libraries.iter().enumerate() {
                let own = format!("library:{}/{}", audited.directory, index + 1);
                components.push(Component::library(library, audited, &own));
                depends_on.push(own);
            }
            // An empty list would say that it is known to have none.
            if !depends_on.is_empty() {
                let r#ref = reference(audited);
                dependencies.push(Dependency { r#ref, depends_on });
            }
        }
        Self {
            schema: "http://cyclonedx.org/schema/bom-1.6.schema.json",
            bom_format: "CycloneDX",
            spec_version: "1.6",
            serial_number: String::new(),
            version: 1,
            metadata: Metadata {
                timestamp: super::template::date(plan.time, "%Y-%m-%dT%H:%M:%SZ"),
                tools: Tools {
                    components: [Component::tool()],
                },
                component: Component::release(plan),
            },
            components,
            dependencies,
            // Code that is copied or linked in leaves no trace that we read.
            compositions: [Composition {
                aggregate: "unknown",
                dependencies: references,
            }],
        }
    }

    fn to_json(&self) -> Vec<u8> {
        let mut json = serde_json::to_vec_pretty(self).expect("it has no map, and no float");
        json.push(b'\n');
        json
    }
}

fn reference(audited: &Audited) -> String {
    format!("extension:{}", audited.directory)
}

impl Component {
    fn new(r#type: &'static str, name: &str, version: Option<&str>) -> Self {
        /// The schema's limit, in characters.
        const LONGEST_VERSION: usize = 1024;
        let mut component = Self {
            r#type,
            name: name.to_owned(),
            ..Self::default()
        };
        match version {
            Some(long) if long.chars().count() > LONGEST_VERSION => component.say("version", long),
            _ => component.version = version.map(str::to_owned),
        }
        component
    }

    fn tool() -> Self {
        Self::new("application", "oxtpack", Some(env!("CARGO_PKG_VERSION")))
    }

    fn release(plan: &Plan) -> Self {
        let metadata = plan.metadata();
        let version = metadata.version_with_epoch();
        Self {
            reference: Some(RELEASE.into()),
            description: Some(metadata.summary),
            ..Self::new("application", &metadata.name, Some(&version))
        }
    }

    fn extension(audited: &Audited) -> Self {
        let website = audited.publisher_url.as_deref().and_then(link_to);
        let license = audited.license.clone().map(|expression| License {
            expression,
            // By its authors, or by whoever wrote the config.
            acknowledgement: match audited.license_files[..] {
                [] => "concluded",
                _ => "declared",
            },
        });
        let mut component = Self {
            reference: Some(reference(audited)),
            description: Some(audited.name.clone()),
            publisher: audited.publisher.clone(),
            hashes: hashes(&audited.source_sha256),
            licenses: Vec::from_iter(license),
            external_references: Vec::from_iter(website),
            pedigree: (!audited.modifications.is_empty()).then(|| Pedigree {
                notes: audited.modifications.join("\n"),
            }),
            ..Self::new(
                "application",
                &audited.identifier,
                audited.version.as_deref(),
            )
        };
        // The rest of the path is the builder's own affair.
        component.say("source", &file_name(&audited.source));
        component.say("directory", &audited.directory);
        component.say("content-digest", &audited.digest);
        if audited.license.is_none() {
            component.say("license", "unknown");
        }
        if !audited.complete {
            component.say("complete", "false");
        }
        if let Some(novelty) = audited.since_previous {
            component.say("since-previous", &novelty.to_string());
        }
        component.mark(audited, "new-publisher", audited.new_publisher);
        component.mark(audited, "new-license", audited.new_license);
        component.list("autostart", &audited.autostarts);
        component.list("security-setting", &audited.security_settings);
        component.list("update-address", &audited.update_addresses);
        component
    }

    fn library(marked: &Marked<Library>, owner: &Audited, reference: &str) -> Self {
        let library = &marked.item;
        let mut component = Self {
            reference: Some(reference.to_owned()),
            purl: library.purl.clone(),
            hashes: hashes(&library.sha256),
            ..Self::new("library", &library.name, library.version.as_deref())
        };
        component.say("path", &format!("{}/{}", owner.directory, library.path));
        component.mark(owner, "new", marked.new);
        component
    }

    fn say(&mut self, name: &str, value: &str) {
        self.properties.push(Property {
            name: format!("oxtpack:{name}"),
            value: value.to_owned(),
        });
    }

    fn mark(&mut self, audited: &Audited, name: &str, new: Option<bool>) {
        if audited.since_previous.is_some() {
            self.say(name, &new.map_or("unknown".into(), |new| new.to_string()));
        }
    }

    /// CycloneDX has no place for these, so each is a property with the JSON that `audit` gives.
    fn list<T: Serialize>(&mut self, name: &str, items: &[Marked<T>]) {
        for item in items {
            self.say(
                name,
                &serde_json::to_string(item).expect("it is a plain struct"),
            );
        }
    }
}

/// Also of `.`, which must get the name that it has by any other path.
fn file_name(path: &Path) -> String {
    let name = |path: &Path| Some(path.file_name()?.to_string_lossy().into_owned());
    (name(path).or_else(|| name(&path.canonicalize().ok()?))).unwrap_or_default()
}

fn hashes(sha256: &Option<String>) -> Vec<Hash> {
    let alg = "SHA-256";
    Vec::from_iter(sha256.clone().map(|content| Hash { alg, content }))
}

/// The schema takes only a well-formed URL, and a stranger's need not be one.
fn link_to(url: &str) -> Option<Link> {
    #[rustfmt::skip]
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
        .remove(b'-').remove(b'.').remove(b'_').remove(b'~').remove(b'/').remove(b'?').remove(b'=')
        .remove(b'&').remove(b'+').remove(b',').remove(b';').remove(b':').remove(b'@');
    let (scheme, rest) = url.split_once("://")?;
    let (authority, path) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let (host, port) = authority.split_once(':').unwrap_or((authority, ""));
    let is_plain = matches!(scheme, "http" | "https")
        && (host.bytes()).all(|byte| byte.is_ascii_alphanumeric() || b"-.".contains(&byte))
        && port.bytes().all(|byte| byte.is_ascii_digit());
    let escape = |part: &str| {
        let mut pieces = part.split('%');
        let encode = |piece| utf8_percent_encode(piece, ESCAPED).to_string();
        let start = pieces.next().map(encode).unwrap_or_default();
        pieces.fold(start, |text, piece| {
            let digits = piece.as_bytes().first_chunk::<2>();
            let is_escape = digits.is_some_and(|it| it.iter().all(u8::is_ascii_hexdigit));
            text + if is_escape { "%" } else { "%25" } + &encode(piece)
        })
    };
    let path = Vec::from_iter(path.splitn(2, '#').map(escape)).join("#");
    is_plain.then(|| Link {
        r#type: "website",
        url: format!("{scheme}://{authority}{path}"),
    })
}
