//! Jars, their manifests and class files.

use super::{judge, listing};
use crate::extension::java::class::Class;
use crate::extension::java::manifest::Manifest;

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
    let mut tree = listing(&[("a.jar", "uno-component;type=Java")]);
    tree.put("a.jar", data.to_vec());
    judge(tree);
}
