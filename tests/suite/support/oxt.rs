//! Builds extensions.

use std::collections::BTreeMap;
use std::io::{Cursor, Write};

use zip::write::SimpleFileOptions;

pub const DESCRIPTION: &str = "description.xml";
pub const MANIFEST: &str = "META-INF/manifest.xml";
pub const NAMESPACE: &str = "http://openoffice.org/extensions/description/2006";

/// A sound extension with one configuration file, until a test breaks it.
#[derive(Clone)]
pub struct Oxt {
    pub files: BTreeMap<String, Vec<u8>>,
    modes: BTreeMap<String, u32>,
}

impl Oxt {
    /// Its identifier is `org.example.NAME`.
    pub fn new(name: &str, version: &str) -> Self {
        let description = format!(
            "<description xmlns=\"{NAMESPACE}\" xmlns:d=\"{NAMESPACE}\" \
             xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
             xmlns:l=\"http://libreoffice.org/extensions/description/2011\">\n\
             <identifier value=\"org.example.{name}\"/>\n<version value=\"{version}\"/>\n</description>\n"
        );
        let manifest = "<manifest:manifest xmlns:manifest=\"http://openoffice.org/2001/manifest\">\n\
                        </manifest:manifest>\n";
        let empty = Self {
            files: BTreeMap::new(),
            modes: BTreeMap::new(),
        };
        empty
            .file(DESCRIPTION, description)
            .file(MANIFEST, manifest)
            .item("configuration-data", "a.xcu", xcu("Common", ""))
    }

    pub fn sound() -> Self {
        Self::new("a", "1.0")
    }

    pub fn file(mut self, path: &str, content: impl AsRef<[u8]>) -> Self {
        self.files
            .insert(path.to_owned(), content.as_ref().to_vec());
        self
    }

    pub fn mode(mut self, path: &str, mode: u32) -> Self {
        self.modes.insert(path.to_owned(), mode);
        self
    }

    pub fn without(mut self, path: &str) -> Self {
        self.files.remove(path).unwrap();
        self
    }

    pub fn text(&self, path: &str) -> String {
        String::from_utf8(self.files[path].clone()).unwrap()
    }

    #[track_caller]
    pub fn replace(self, path: &str, old: &str, new: &str) -> Self {
        let text = self.text(path);
        assert!(text.contains(old), "no {old} in {text}");
        self.file(path, text.replacen(old, new, 1))
    }

    /// Renames each file whose path begins so.
    pub fn moved(mut self, old: &str, new: &str) -> Self {
        let rename = |path: String| {
            path.strip_prefix(old)
                .map_or(path.clone(), |rest| format!("{new}{rest}"))
        };
        self.files = self
            .files
            .into_iter()
            .map(|(path, content)| (rename(path), content))
            .collect();
        self
    }

    /// Adds to the description.
    pub fn with(self, xml: &str) -> Self {
        self.replace(
            DESCRIPTION,
            "</description>",
            &format!("{xml}\n</description>"),
        )
    }

    pub fn needs(self, xml: &str) -> Self {
        self.with(&format!("<dependencies>{xml}</dependencies>"))
    }

    pub fn platform(self, tokens: &str) -> Self {
        self.with(&format!("<platform value=\"{tokens}\"/>"))
    }

    pub fn license(self, attributes: &str, texts: &str) -> Self {
        self.with(&format!(
            "<registration><simple-license {attributes}>{texts}</simple-license></registration>"
        ))
    }

    pub fn title(self, title: &str) -> Self {
        self.with(&format!(
            "<display-name><name lang=\"en\">{}</name></display-name>",
            escape(title)
        ))
    }

    pub fn publisher(self, name: &str) -> Self {
        let link = "xlink:href=\"https://example.org/?a=1&amp;b=%20\"";
        self.with(&format!(
            "<publisher><name lang=\"en\" {link}>{}</name></publisher>",
            escape(name)
        ))
    }

    /// Adds a manifest entry, and no file.
    pub fn entry(self, media_type: &str, url: &str) -> Self {
        let entry = format!(
            "<manifest:file-entry manifest:media-type='application/vnd.sun.star.{media_type}' \
             manifest:full-path='{url}'/>\n</manifest:manifest>"
        );
        self.replace(MANIFEST, "</manifest:manifest>", &entry)
    }

    pub fn item(self, media_type: &str, path: &str, content: impl AsRef<[u8]>) -> Self {
        self.entry(media_type, path).file(path, content)
    }

    pub fn passive(self, implementation: &str) -> Self {
        self.item("uno-components", "a.components", components(implementation))
            .file("a.py", python_component(implementation))
    }

    pub fn python(self, implementation: &str) -> Self {
        let script = python_component(implementation);
        self.item("uno-component;type=Python", "b.py", script)
    }

    /// Makes the component that `python` adds import this first.
    pub fn importing(self, module: &str) -> Self {
        self.replace("b.py", "import ", &format!("import {module}\nimport "))
    }

    pub fn library(self, name: &str) -> Self {
        let index = format!(
            "<library:library xmlns:library='http://openoffice.org/2000/library' library:name='{name}'>\
             <library:element library:name='Main'/></library:library>"
        );
        let module = "<script:module xmlns:script='http://openoffice.org/2000/script'/>";
        self.entry("basic-library", &format!("{name}/"))
            .file(&format!("{name}/script.xlb"), index)
            .file(&format!("{name}/Main.xba"), module)
    }

    pub fn dictionary(self, node: &str) -> Self {
        let body = format!(
            "<node oor:name='ServiceManager'><node oor:name='Dictionaries'>\
             <node oor:name='{node}' oor:op='fuse'><prop oor:name='Locations'>\n\
             <value>%origin%/w.aff %origin%/w.dic</value></prop>\
             <prop oor:name='Format'><value>DICT_SPELL</value></prop>\
             <prop oor:name='Locales'><value>qaa</value></prop></node></node></node>"
        );
        self.file("a.xcu", xcu("Linguistic", &body))
            .file("w.aff", "")
            .file("w.dic", "1\narrr\n")
    }

    /// Gives `a.xcu` one property with this value.
    pub fn setting(self, property: &str, value: &str) -> Self {
        let body = format!(
            "<node oor:name='MimeTypeClassIDRelations' xmlns:xs='http://www.w3.org/2001/XMLSchema'>\
             <prop oor:op='fuse' oor:type='xs:string' oor:name='{property}'><value>{value}</value></prop></node>"
        );
        self.file("a.xcu", xcu("Embedding", &body))
    }

    pub fn zip(&self) -> Vec<u8> {
        self.zip_with(SimpleFileOptions::default())
    }

    pub fn zip_with(&self, options: SimpleFileOptions) -> Vec<u8> {
        let time = zip::DateTime::from_date_and_time(2020, 5, 17, 12, 0, 0).unwrap();
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (path, content) in &self.files {
            let mode = self.modes.get(path).copied().unwrap_or(0o644);
            zip.start_file(
                path,
                options.last_modified_time(time).unix_permissions(mode),
            )
            .unwrap();
            zip.write_all(content).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    /// A zip whose sizes and checksums follow the data.
    pub fn streamed(&self) -> Vec<u8> {
        let mut zip = zip::ZipWriter::new_stream(Vec::new());
        for (path, content) in &self.files {
            zip.start_file(path, SimpleFileOptions::default()).unwrap();
            zip.write_all(content).unwrap();
        }
        zip.finish().unwrap().into_inner()
    }

    /// Its files, for a zip that a test shapes by itself.
    pub fn raw(&self) -> Vec<super::RawEntry> {
        Vec::from_iter(
            self.files
                .iter()
                .map(|(path, content)| super::RawEntry::stored(path, content)),
        )
    }
}

pub fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;")
}

pub fn xcu(component: &str, body: &str) -> String {
    format!(
        "<oor:component-data xmlns:oor='http://openoffice.org/2001/registry' \
         oor:package='org.openoffice.Office' oor:name='{component}'>{body}</oor:component-data>"
    )
}

fn python_component(implementation: &str) -> String {
    format!(
        "import unohelper\nNAME = '{implementation}'\n\
         g_ImplementationHelper = unohelper.ImplementationHelper()\n\
         g_ImplementationHelper.addImplementation(\n    lambda context: unohelper.Base(), NAME, ('org.example.Service',))\n"
    )
}

pub fn components(implementation: &str) -> String {
    format!(
        "<components xmlns='http://openoffice.org/2010/uno-components'>\n\
         <component loader='com.sun.star.loader.Python' uri='a.py'>\n\
         <implementation name='{implementation}'><service name='org.example.Service'/></implementation>\n\
         </component></components>"
    )
}

pub const X86_64: u16 = 62;
pub const AARCH64: u16 = 183;

/// A 64-bit ELF file of a type (2 a program, 3 shared), with at most one segment of a type.
/// That segment holds the flag of a position-independent program.
pub fn elf(machine: u16, file_type: u8, segment: Option<u8>) -> Vec<u8> {
    let mut bytes = vec![0; 160];
    bytes[..6].copy_from_slice(b"\x7fELF\x02\x01");
    bytes[18..20].copy_from_slice(&machine.to_le_bytes());
    (bytes[16], bytes[32], bytes[54], bytes[56]) = (file_type, 64, 56, segment.is_some().into());
    (bytes[64], bytes[72]) = (segment.unwrap_or(0), 128);
    bytes[128..132].copy_from_slice(&0x6fff_fffb_u32.to_le_bytes());
    bytes[139] = 8;
    bytes
}

pub fn windows_library() -> Vec<u8> {
    [&b"MZ"[..], &[0; 58], &[64, 0, 0, 0], b"PE\0\0\x64\x86"].concat()
}

/// For Apple silicon, of a type: 2 a program, 6 a library.
pub fn mach_o(file_type: u8) -> Vec<u8> {
    vec![
        0xcf, 0xfa, 0xed, 0xfe, 12, 0, 0, 1, 0, 0, 0, 0, file_type, 0, 0, 0,
    ]
}
