//! Licences: what is recognised, what is not claimed, and what the packages then say.

use std::collections::BTreeMap;

use crate::support::*;

const UNKNOWN: &str = "LicenseRef-See-Extension";
const GPL_NOTICE: &str = "\
Copyright (C) 2020 ACME Ltd

This program is free software; you can redistribute it and/or modify it under
the terms of the GNU General Public License as published by the Free Software
Foundation; either version 2 of the License, or (at your option) any later version.

This program is distributed in the hope that it will be useful, but WITHOUT ANY
WARRANTY; without even the implied warranty of MERCHANTABILITY or FITNESS FOR A
PARTICULAR PURPOSE.  See the GNU General Public License for more details.

You should have received a copy of the GNU General Public License along with
this program.  If not, see <https://www.gnu.org/licenses/>.
";
const APACHE_NOTICE: &str = "\
# Licensed under the Apache License, Version 2.0 (the \"License\");
# you may not use this file except in compliance with the License.
# You may obtain a copy of the License at
#
#     http://www.apache.org/licenses/LICENSE-2.0
";
const MPL_NOTICE: &str = "\
This Source Code Form is subject to the terms of the Mozilla Public
License, v. 2.0. If a copy of the MPL was not distributed with this
file, You can obtain one at https://mozilla.org/MPL/2.0/.
";

fn text(id: &str) -> String {
    let text = spdx::license_id(id).unwrap().text();
    text.replace("<year> <copyright holders>", "2020 ACME Ltd")
}

#[track_caller]
fn changed(id: &str, old: &str, new: &str) -> String {
    assert_contains(&text(id), old);
    text(id).replacen(old, new, 1)
}

type Files<'a> = &'a [(&'a str, &'a str)];

fn with_files(name: &str, files: Files) -> Oxt {
    let add = |oxt: Oxt, (path, text): &(&str, &str)| oxt.file(path, text);
    files.iter().fold(Oxt::new(name, "1"), add)
}

/// The `License:` of each package in the one spec under `dist`.
fn licenses_in_spec(sandbox: &Sandbox) -> BTreeMap<String, String> {
    let spec = sandbox.ok("cat dist/*.spec");
    let (mut name, mut found) = ("", BTreeMap::new());
    for line in spec.lines() {
        if line.starts_with("Name:") || line.starts_with("%package") {
            name = line.rsplit(' ').next().unwrap();
        } else if let Some(license) = line.strip_prefix("License:") {
            found.insert(name.to_owned(), license.trim().to_owned());
        }
    }
    found
}

/// One build judges all the cases.
fn assert_licenses(cases: &[(&str, Files)]) {
    let sandbox = Sandbox::new();
    for (index, (_, files)) in cases.iter().enumerate() {
        let name = format!("case{index}");
        sandbox.add(&format!("{name}.oxt"), &with_files(&name, files));
    }
    let report = sandbox.json(0, "build *.oxt --format spec --split");
    let mut notes = report["findings"].as_array().unwrap().clone();
    notes.retain(|it| it["rule"] == "unknown-license" && it["severity"] == "note");
    let found = licenses_in_spec(&sandbox);
    for (index, (expected, files)) in cases.iter().enumerate() {
        let name = format!("case{index}");
        assert_eq!(found[&name], *expected, "{name}: {files:.200?}");
        let source = format!("{name}.oxt");
        let count = notes.iter().filter(|it| it["source"] == source).count();
        assert_eq!(count, usize::from(*expected == UNKNOWN), "{name}");
    }
}

#[test]
fn each_full_text_is_recognised_as_itself() {
    let ids = "0BSD BSD-2-Clause BSD-3-Clause BSL-1.0 ISC MIT MIT-0 Zlib AGPL-3.0-only Apache-2.0 \
               CC-BY-4.0 CC-BY-NC-4.0 CC-BY-NC-SA-4.0 CC-BY-SA-4.0 CC0-1.0 CDDL-1.0 EPL-1.0 EPL-2.0 \
               EUPL-1.2 GPL-2.0-only GPL-3.0-only LGPL-2.0-only LGPL-2.1-only LGPL-3.0-only MPL-1.1 \
               MPL-2.0 Unlicense";
    let texts = Vec::from_iter(ids.split(' ').map(text));
    let files = Vec::from_iter(texts.iter().map(|text| [("LICENSE", text.as_str())]));
    let cases = ids.split(' ').zip(files.iter().map(|files| &files[..]));
    assert_licenses(&Vec::from_iter(cases));
}

#[test]
#[rustfmt::skip]
fn notices_tags_and_faithful_copies_are_recognised() {
    let (mit, gpl) = (&*text("MIT"), &*text("GPL-2.0-only"));
    let lgpl = text("LGPL-3.0-only");
    let (lesser, gpl_3) = lgpl.split_at(lgpl.rfind("GNU GENERAL PUBLIC LICENSE").unwrap());
    assert_licenses(&[
        ("GPL-2.0-or-later", &[("COPYING", GPL_NOTICE)]),
        ("GPL-2.0-or-later", &[("COPYING", &format!("{GPL_NOTICE}\n{gpl}"))]),
        ("GPL-2.0-or-later", &[("COPYING", gpl), ("README", "It helps.\n\nIt is licensed under the GNU GPL (version 2 or later).")]),
        ("GPL-2.0-only", &[("COPYING", gpl), ("lib/README", "It is licensed under the GPLv2+.")]),
        ("GPL-2.0-only", &[("COPYING", &changed("GPL-2.0-only", "\nTERMS AND", "\nGNU GENERAL PUBLIC LICENSE\nTERMS AND").replace("yyyy name of author", "2020 ACME Ltd"))]),
        ("GPL-2.0-only", &[("COPYING", gpl.split("How to Apply").next().unwrap())]),
        ("LGPL-3.0-only", &[("COPYING", gpl_3), ("COPYING.LESSER", lesser)]),
        ("Apache-2.0", &[("Legal/license-en.txt", APACHE_NOTICE)]),
        ("MPL-2.0", &[("registration/license.txt", MPL_NOTICE)]),
        ("MIT", &[("licence.md", &mit.replace('\n', "\r\n * ").replace("NONINF", "NON-INF"))]),
        ("MIT", &[("LICENSE", mit), ("pythonpath/six/LICENSE", mit), ("README", "Ein Makro mit Dialog.")]),
        ("MIT", &[("LICENSE", mit), ("license.py", "import this"), ("icons/copyright.svg", "<svg/>")]),
        ("BSD-3-Clause", &[("LICENSE", &changed("BSD-3-Clause", "the copyright holder nor", "ACME Ltd nor"))]),
        ("MIT OR Apache-2.0", &[("LICENSE", "This work may be used under the MIT licence or the Apache License 2.0."), ("LICENSE-MIT", mit)]),
        ("MIT OR GPL-3.0-or-later", &[("LICENSE", "<!-- SPDX-License-Identifier: MIT or GPL-3.0+ -->")]),
        ("Artistic-2.0", &[("LICENSE", "Artistic-2.0\n")]),
    ]);
}

#[test]
#[rustfmt::skip]
fn what_is_not_known_is_not_claimed() {
    let (mit, isc) = (&*text("MIT"), &*text("ISC"));
    let cases: &[Files] = &[
        &[],
        &[("LICENSE", "")],
        &[("LICENSE", &text("JSON"))],
        &[("LICENSE", &text("BSD-4-Clause"))],
        &[("LICENSE", &text("CC-BY-ND-4.0"))],
        &[("LICENSE", &changed("MIT", "to deal in", "to deal non-commercially in"))],
        &[("LICENSE", &changed("MIT", "and/or sell", ""))],
        &[("LICENSE", &changed("MIT", "ACME Ltd", "ACME Ltd. Personal use only."))],
        &[("LICENSE", &changed("GPL-2.0-only", "You may charge a fee", "You may not charge a fee"))],
        &[("LICENSE", &mit[..mit.len() / 2])],
        &[("LICENSE", &format!("{mit}\nWeitergabe an Dritte ist untersagt."))],
        &[("LICENSE", &format!("Subject to the terms at https://example.org/terms.\n\n{mit}"))],
        &[("LICENSE", &format!("{mit}\n{isc}"))],
        &[("LICENSE", mit), ("COPYING", isc)],
        &[("LICENSE", mit), ("EULA.txt", "Pay first.")],
        &[("LICENSE", mit), ("licence.pdf", "%PDF\0")],
        &[("LICENSE", mit), ("icons/licence.txt", "Ask us first.")],
        &[("LICENSE", mit), ("README", "The word list is under the LGPL.")],
        &[("pythonpath/six/LICENSE", mit)],
        &[("README", "This program is licensed under the MIT license.")],
        &[("LICENSE", "This program is licensed under the GPL.")],
        &[("LICENSE", "This program is not licensed under the MIT license.")],
        &[("LICENSE", "The icons are licensed under the MIT license.")],
        &[("LICENSE", "Licensed under the GPL version 2 or 3.")],
        &[("LICENSE", "Licensed under the MIT license and the GPLv3.")],
        &[("LICENSE", "License: MPL 1.1 / GPLv3+")],
        &[("LICENSE", "SPDX-License-Identifier: Ours")],
        &[("LICENSE", GPL_NOTICE), ("COPYING", &text("MPL-2.0"))],
    ];
    assert_licenses(&Vec::from_iter(cases.iter().map(|files| (UNKNOWN, *files))));
}

#[test]
fn the_descriptions_texts_count_in_every_language_and_encoding() {
    let sandbox = Sandbox::new();
    let texts = "<license-text lang='en' xlink:href='terms/en'/>\
                 <license-text lang='de' xlink:href='terms/d%20e'/>";

    let oxt = Oxt::sound().license("accept-by='admin'", texts);
    let oxt = oxt.file("terms/en", utf16(MPL_NOTICE));
    for (german, expected) in [(MPL_NOTICE, "MPL-2.0"), ("Sei nett.", UNKNOWN)] {
        sandbox.add("a.oxt", &oxt.clone().file("terms/d e", german));
        sandbox.ok("oxtpack build a.oxt --format spec");
        assert_eq!(licenses_in_spec(&sandbox)["a"], expected);
    }
}

#[test]
fn the_config_gives_a_licence_and_a_package_joins_them() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &with_files("a", &[("LICENSE", MPL_NOTICE)]));
    sandbox.add("b.oxt", &with_files("b", &[("LICENSE", GPL_NOTICE)]));
    sandbox.add("c.oxt", &with_files("c", &[]));
    let build = |package: &str, of_c: &str, status| {
        let config = format!(
            "[package]\nname = 'all'\n{package}\n[[extension]]\nsource = 'a.oxt'\n\
             [[extension]]\nsource = 'b.oxt'\nlicense = 'MPL-2.0'\n\
             [[extension]]\nsource = 'c.oxt'\n{of_c}"
        );
        sandbox.write("oxtpack.toml", config);
        let run = sandbox.run("oxtpack build --format spec --deny warnings");
        run.exits(status)
    };
    let whole = || licenses_in_spec(&sandbox)["all"].clone();
    build("", "", 0);
    assert_eq!(whole(), UNKNOWN);
    let denied = sandbox.json(1, "build --format spec --deny unknown-license");
    assert_eq!(findings(&denied), ["error unknown-license"]);
    build("", "license = 'MIT  or Apache-2.0'", 0);
    assert_eq!(whole(), "(MIT OR Apache-2.0) AND MPL-2.0");
    build("license = 'Ours'", "license = 'LicenseRef-ACME'", 0);
    assert_eq!(whole(), "Ours");
    for (wrong, answer) in [
        ("GPL-2.0", "`GPL-2.0-or-later` if later versions"),
        ("GPLv3", "or else `GPL-3.0-only`"),
        ("mit", "did you mean `MIT`?"),
        ("MIT OR Apache2", "did you mean `Apache-2.0`?"),
        ("Proprietary", "`LicenseRef-` and a name"),
        ("MIT AND", "is not an SPDX expression"),
        ("MIT é", "is not an SPDX expression"),
        ("NOASSERTION", "names no licence"),
    ] {
        let run = build("", &format!("license = '{wrong}'"), 2);
        run.says(answer).says("oxtpack.toml");
    }
}

#[test]
#[ignore = "needs dpkg and lintian"]
fn with_tools_the_copyright_file_states_only_what_is_known() {
    let sandbox = Sandbox::new();
    let mpl = with_files("mpl", &[("registration/license.txt", &text("MPL-2.0"))]);
    sandbox.add("mpl.oxt", &mpl.publisher("A Publisher"));
    sandbox.add("mit.oxt", &with_files("mit", &[("LICENSE", &text("MIT"))]));
    sandbox.add("none.oxt", &with_files("none", &[]));
    let gpl = text("GPL-3.0-only");
    sandbox.add("gpl.oxt", &with_files("gpl", &[("COPYING", &gpl)]));
    let altered = gpl.replace("You may charge", "You may not charge");
    sandbox.add("altered.oxt", &with_files("x", &[("COPYING", &altered)]));
    let epl = text("EPL-2.0");
    sandbox.add("epl.oxt", &with_files("epl", &[("LICENSE", &epl)]));
    sandbox.write(
        "oxtpack.toml",
        "[package]\nvendor = 'Our Firm'\nmaintainer = 'Packaging <packaging@example.org>'\n\
         [[extension]]\nsource = '*.oxt'",
    );
    sandbox.ok("oxtpack build --format deb --split --target debian");
    let copyright = |name: &str| {
        sandbox.ok(&format!(
            "dpkg-deb --fsys-tarfile dist/libreoffice-{name}_*.deb | tar xO --wildcards '*/copyright'"
        ))
    };
    let expected = "\
libreoffice-mpl was packaged by Packaging <packaging@example.org>.
License: MPL-2.0

mpl
Files: /usr/lib/libreoffice/share/extensions/mpl/*
Publisher: A Publisher
Publisher's site: https://example.org/?a=1&b=%20
Copyright: unknown
License: MPL-2.0

See /usr/lib/libreoffice/share/extensions/mpl/registration/license.txt.

On Debian systems, the full texts of these licences are in:
  /usr/share/common-licenses/MPL-2.0
";
    assert_eq!(copyright("mpl"), expected);
    let mit = copyright("mit");
    assert_contains(&mit, "Copyright: 2020 ACME Ltd\nLicense: MIT\n");
    assert_contains(&mit, text("MIT").trim_end());
    let gpl = copyright("gpl");
    assert_contains(&gpl, "Copyright: unknown\nLicense: GPL-3.0-only\n");
    assert_contains(&gpl, "/usr/share/common-licenses/GPL-3\n");
    for name in ["none", "altered"] {
        assert_contains(&copyright(name), "Copyright: unknown\nLicense: unknown\n");
    }
    sandbox.ok("lintian --check-part debian/copyright --fail-on error dist/*.deb");
}

const GERMAN_NOTICE: &str = "\
Dieses Programm ist freie Software. Sie dürfen es gemäß der GNU General Public License weitergeben
und ändern, so wie die Free Software Foundation sie herausgibt: in der Fassung 2 oder, nach Ihrer
Wahl, in jeder späteren. Wir hoffen, dass es Ihnen nützt, geben aber keinerlei Gewähr, auch nicht für
die Marktreife oder die Eignung für einen bestimmten Zweck. Die General Public License kommt
mit diesem Programm. Sonst finden Sie es im Netz.
";

#[test]
#[rustfmt::skip]
fn what_stands_beside_a_licence_does_not_hide_it() {
    let (mit, apache) = (&*text("MIT"), &*text("Apache-2.0"));
    let html = format!("<!DOCTYPE html><title>Ours</title><style>p {{ top: 0 }}</style>\n<p>{}</p>", mit.replace('"', "&quot;").replace("(c)", "&#169;"));
    let rtf = format!("{{\\rtf1\\ansi{{\\fonttbl{{\\f0 Arial;}}}}{{\\*\\generator Pad}}\\f0\\fs20 {}}}", mit.replace('\n', "\\par\n").replace("(c)", "\\'a9"));
    assert_licenses(&[
        ("GPL-2.0-or-later", &[("COPYING", &format!("Tidy is an extension to sort tables.\n\n{GPL_NOTICE}"))]),
        ("MPL-2.0", &[("COPYING", &format!("Table sorter for LibreOffice\n{MPL_NOTICE}"))]),
        ("GPL-2.0-or-later", &[("COPYING", &format!("License: GPL\n\n{GPL_NOTICE}"))]),
        ("MIT", &[("LICENSE", &format!("{mit}\nThanks to:\nAnn for the first version"))]),
        ("MIT", &[("LICENSE", mit), ("README", "A licensed copy of Apache OpenOffice runs it.")]),
        ("MIT", &[("LICENSE", &format!("Registered trademarks are the property of their owners.\n\n{mit}"))]),
        ("MIT", &[("license.html", &html)]),
        ("MIT", &[("license.rtf", &rtf)]),
        ("GPL-2.0-or-later", &[("license_en.txt", GPL_NOTICE), ("license_de.txt", GERMAN_NOTICE)]),
        ("Apache-2.0 AND MIT", &[("LICENSE", mit), ("lib/a/LICENSE", apache), ("lib/a/README", "Unlike the GPL.")]),
        (UNKNOWN, &[("LICENSE", mit), ("lib/a/LICENSE", "Licensed under the GPL.")]),
        (UNKNOWN, &[("LICENSE", mit), ("EULA", "Tidy is an extension to sort tables.")]),
        (UNKNOWN, &[("LICENSE", &format!("This extension is for home use.\n\n{mit}"))]),
        (UNKNOWN, &[("LICENSE", &format!("Send the author a postcard if you like it.\n\n{mit}"))]),
        (UNKNOWN, &[("LICENSE", &format!("The icons of this extension\nLicensed under the MIT license.\n\n{mit}"))]),
        (UNKNOWN, &[("LICENSE", &format!("Die Weitergabe der Extension ist untersagt.\n\n{mit}"))]),
        (UNKNOWN, &[("license.html", &html.replace("</p>", "<b>Not for resale.</b>"))]),
        (UNKNOWN, &[("license_en.txt", GPL_NOTICE), ("license_de.txt", &format!("{GERMAN_NOTICE}Verkauf verboten."))]),
        (UNKNOWN, &[("license_en.txt", GPL_NOTICE), ("license_de.txt", &GERMAN_NOTICE.replace("GNU General", "Mozilla"))]),
        (UNKNOWN, &[("license_en.txt", GPL_NOTICE), ("license_de.txt", "Die GPL gilt allein für Schulen.")]),
        (UNKNOWN, &[("license_de.txt", GERMAN_NOTICE)]),
    ]);
}

#[test]
#[rustfmt::skip]
fn later_versions_are_found_wherever_they_are_granted() {
    let gpl = &*text("GPL-2.0-only");
    let header = &*String::from_iter(GPL_NOTICE.lines().map(|line| format!("# {line}\n")));
    let only = "# SPDX-License-Identifier: GPL-2.0-only\n";
    assert_licenses(&[
        ("GPL-2.0-or-later", &[("COPYING", &format!("GNU GPL version 2 or later\n\n{gpl}"))]),
        ("GPL-2.0-or-later", &[("COPYING", gpl), ("main.py", header)]),
        ("GPL-2.0-or-later", &[("COPYING", gpl), ("Main.bas", &header.replace('#', "REM"))]),
        ("GPL-2.0-only", &[("COPYING", gpl), ("main.py", header), ("other.py", only)]),
        ("GPL-2.0-only", &[("COPYING", gpl), ("pythonpath/theirs/a.py", header)]),
        ("GPL-2.0-only", &[("COPYING", gpl), ("main.py", "# After an idea in Foo (GPLv2+)")]),
        ("GPL-2.0-only", &[("COPYING", only), ("main.py", header)]),
        (UNKNOWN, &[("COPYING", gpl), ("README", "Most of it comes with the GPL, 2 or something later.")]),
    ]);
}

#[test]
fn an_audit_says_why_a_licence_is_unknown() {
    let sandbox = Sandbox::new();
    let terms = format!("{MPL_NOTICE}\nNot for resale.");
    let files = [("LICENSE", &*terms), ("EULA", "Pay."), ("README", "Hello.")];
    sandbox.add("a.oxt", &with_files("a", &files));
    sandbox.add("b.oxt", &with_files("b", &[("LICENSE", MPL_NOTICE)]));
    let audit = sandbox.json(0, "audit a.oxt b.oxt");
    let (unknown, known) = (&audit["extensions"][0], &audit["extensions"][1]);
    let reason = "line 1 of `EULA` is not part of a licence or notice that oxtpack knows";
    assert_eq!(unknown["license_reason"], reason);
    let leads = serde_json::json!([
        { "path": "EULA", "seen": [] },
        { "path": "LICENSE", "seen": ["MPL-2.0"] },
    ]);
    assert_eq!(unknown["license_leads"], leads);
    assert!(known["license_reason"].is_null());
    let text = sandbox.ok("oxtpack audit a.oxt b.oxt");
    assert_contains(&text, &format!("a  {reason}\n"));
    assert_contains(&text, "LICENSE: MPL-2.0\n");
}
