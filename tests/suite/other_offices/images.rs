//! An office in an unpacked image, whose links must not lead to the machine's own.

use super::*;

const IMAGE: &str = "image/usr/lib/libreoffice";

fn link(sandbox: &Sandbox, path: &str, target: &str) {
    sandbox.ok(&format!(
        "mkdir -p $(dirname {path}); ln -sfn \"{target}\" {path}"
    ));
}

/// Another office on the machine, to which no link may lead.
fn with_a_host() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("host/registry/main.xcd", branding("LibreOffice", "1.1"));
    sandbox.write("host/soffice.bin", elf(X86_64, 3, None));
    sandbox.write("host/services/a.rdb", components("org.example.Tool"));
    sandbox.write("host/basic/Mine/script.xlb", "");
    sandbox
}

#[test]
fn a_link_in_an_image_leads_where_its_own_system_would_take_it() {
    for (path, target) in [
        ("registry", "/etc/libreoffice/registry"),
        ("registry/main.xcd", "/etc/libreoffice/registry/main.xcd"),
        ("registry", "../../../../etc/libreoffice/registry"),
        ("registry", "../../../../../../../etc/libreoffice/registry"),
        ("registry", "$PWD/image/etc/libreoffice/registry"),
    ] {
        let sandbox = Sandbox::new();
        link(&sandbox, &format!("{IMAGE}/share/{path}"), target);
        let packaged = format!("{IMAGE}/share/.registry/main.xcd");
        sandbox.write(&packaged, branding("LibreOffice", "6.1"));
        assert_eq!(facts(&sandbox, IMAGE), "6.1 null", "{target}");

        let configured = "image/etc/libreoffice/registry/main.xcd";
        sandbox.write(configured, branding("LibreOffice", "6.2"));
        link(&sandbox, "shortcut", IMAGE);
        for root in [IMAGE, "shortcut"] {
            assert_eq!(facts(&sandbox, root), "6.2 null", "{target}");
        }
    }
}

#[test]
fn no_link_leads_to_the_facts_of_another_office() {
    let parts = [
        ("share/registry", "registry"),
        ("program/soffice.bin", "soffice.bin"),
        ("program/services", "services"),
        ("share/basic", "basic"),
    ];
    let namesake = Oxt::sound().passive("org.example.Tool").library("Mine");
    for (root, is_inside) in [(IMAGE, false), ("alone", false), (IMAGE, true)] {
        let sandbox = with_a_host();
        sandbox.add("a.oxt", &namesake);
        for (path, name) in parts {
            let top = if is_inside { "" } else { "$PWD" };
            link(
                &sandbox,
                &format!("{root}/{path}"),
                &format!("{top}/host/{name}"),
            );
        }
        sandbox.ok("mkdir -p image; cp -r host image");
        let clashes = found(&sandbox, &format!("check a.oxt --office {root}"));
        let expected = match is_inside {
            true => ("1.1 linux_x86_64", 2),
            false => ("null null", 0),
        };
        assert_eq!(
            (&*facts(&sandbox, root), clashes.len()),
            expected,
            "{clashes:?}"
        );
    }
}

#[test]
fn links_that_climb_out_or_go_round_and_pipes_show_nothing() {
    let sandbox = with_a_host();
    for target in ["../../host/registry", "registry", "/share/registry"] {
        link(&sandbox, "o/share/registry", target);
        assert_eq!(facts(&sandbox, "o"), "null null", "{target}");
    }
    sandbox.ok("mkdir -p p/share/registry p/program; mkfifo p/share/registry/main.xcd p/program/soffice.bin");
    assert_eq!(facts(&sandbox, "p"), "null null");
}

#[test]
fn nothing_is_installed_through_a_link_out_of_an_image() {
    let sandbox = with_a_host();
    sandbox.add("a.oxt", &Oxt::sound());
    let before = sandbox.snapshot("host");
    link(&sandbox, &format!("{IMAGE}/share"), "$PWD/host");
    let run = sandbox.run(&format!("oxtpack install a.oxt --office {IMAGE}"));
    run.exits(2).says("leads out of its image");
    assert_eq!(sandbox.snapshot("host"), before);
}

#[test]
fn an_image_is_not_started_with_the_settings_of_another_office() {
    let sandbox = with_a_host();
    sandbox.add("a.oxt", &Oxt::sound());
    sandbox.write(&format!("{IMAGE}/program/soffice.bin"), "");
    link(
        &sandbox,
        &format!("{IMAGE}/share/registry"),
        "$PWD/host/registry",
    );
    let run = sandbox.run(&format!("oxtpack verify a.oxt --office {IMAGE}"));
    run.exits(2).says("it lies in an unpacked image");
}
