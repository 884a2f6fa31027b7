//! Jars, their manifests and class files.

use crate::check;
use crate::extension::Extension;
use crate::extension::java::class::Class;
use crate::extension::java::manifest::Manifest;
use crate::source::Tree;
use crate::target::Target;

const MANIFEST: &str = "<manifest xmlns='http://openoffice.org/2001/manifest'><file-entry \
    media-type='application/vnd.sun.star.uno-component;type=Java' full-path='a.jar'/></manifest>";

/// The input is taken for each of the three.
pub fn run(data: &[u8]) {
    if let Ok(manifest) = Manifest::parse(data) {
        assert!(manifest.class_path().all(|url| !url.is_empty()));
        assert!(manifest.type_path().count() <= data.len() + 1);
    }
    if let Some(class) = Class::parse(data) {
        for method in &class.methods {
            assert!(class.registered_by(method).len() <= class.used_by(method).len());
            assert!(method.classes().all(|name| !name.contains(';')));
        }
    }
    let mut tree = Tree::default();
    tree.put("META-INF/manifest.xml", MANIFEST.into());
    tree.put("a.jar", data.to_vec());
    check::judge(&Extension::read("a.oxt".into(), tree), &Target::default());
}
