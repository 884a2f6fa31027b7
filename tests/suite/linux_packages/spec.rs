//! The spec file, as a maintainer would have written it.

use super::RPMBUILD;
use crate::support::*;

fn with_config(oxt: &Oxt, lines: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", oxt);
    sandbox.write(
        "oxtpack.toml",
        format!("[[extension]]\nsource = 'a.oxt'\n[package]\n{lines}"),
    );
    sandbox
}

#[test]
#[ignore = "needs rpmbuild"]
fn with_tools_it_builds_for_any_processor_with_no_warning() {
    let oxt = (Oxt::sound().library("Tools").file("LICENSE", "a"))
        .file("doc/COPYING", "b")
        .file("doc/a (b), $c & #d!", "c")
        .file("odd/COPYING", "d")
        .file("odd/[a]*%{name}", "e");
    let sandbox = with_config(&oxt, "replaces = ['old']");
    sandbox.ok("oxtpack build --format spec,rpm --target fedora");
    let own = sandbox.ok("rpm -qpl dist/*.rpm");
    for (processor, folder) in [("x86_64", "lib64"), ("aarch64", "lib64"), ("i686", "lib")] {
        let said = sandbox.ok(&format!(
            "{} --target {processor} 2>&1",
            RPMBUILD.replace("--quiet", "")
        ));
        assert!(!said.to_lowercase().contains("warning"), "{said}");
        let query = |what| sandbox.ok(&format!("rpm -qp {what} built/RPMS/{processor}/*.rpm"));
        assert_eq!(query("-l"), own.replace("lib64", folder));
        let licenses = query("-L");
        assert!(
            licenses.contains("/a/LICENSE\n") && licenses.contains("/doc/COPYING\n"),
            "{licenses}"
        );
    }
}

#[test]
fn it_is_tied_to_a_processor_only_by_code_a_library_or_a_path() {
    let (pure, library) = (Oxt::sound(), "requires = ['libz.so.1()(64bit)']");
    let native = Oxt::sound().file("tool", elf(62, 2, None));
    for (oxt, lines, flags, expected) in [
        (&pure, "", "", &["%{_libdir}"][..]),
        (&native, "", "", &["%{_libdir}", "ExclusiveArch"]),
        (&pure, library, "", &["%{_libdir}", "ExclusiveArch"]),
        (
            &pure,
            "",
            "--prefix /usr/lib64/libreoffice",
            &["ExclusiveArch"],
        ),
        (&pure, "", "--target collabora", &["BuildArch"]),
        (&pure, library, "--target collabora", &["ExclusiveArch"]),
    ] {
        let spec = with_config(oxt, lines).ok(&format!(
            "oxtpack build --format spec {flags} >log; cat dist/*.spec"
        ));
        let mut found = vec!["%{_libdir}", "ExclusiveArch", "BuildArch"];
        found.retain(|word| spec.contains(word));
        assert_eq!(found, expected, "{spec}");
    }
}
