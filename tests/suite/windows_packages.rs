//! WiX sources, judged by wixl and by msiexec under wine.

use std::collections::{BTreeMap, BTreeSet};

use crate::linux_packages::{AWKWARD, build_two_releases, with_awkward_files};
use crate::support::*;

/// An installer of somebody else's, which takes in our fragment.
pub const HOST: &str = r#"<Wix xmlns="http://schemas.microsoft.com/wix/2006/wi">
  <Product Id="*" Name="Host" Manufacturer="Host" Version="1.0.0" Language="1033" UpgradeCode="0B1D7A52-41C3-4E0B-8E55-6A0C7F3D9E11">
    <Package Compressed="yes"/><Media Id="1" Cabinet="a.cab" EmbedCab="yes"/>
    <Directory Id="TARGETDIR" Name="SourceDir"><Directory Id="INSTALLLOCATION" Name="Office"/></Directory>
    <Feature Id="All" Level="1"><ComponentGroupRef Id="BundledExtensions"/></Feature>
  </Product>
</Wix>"#;

/// The values of one attribute on each element of one name.
pub fn values(source: &str, element: &str, attribute: &str) -> Vec<String> {
    let start = format!("<{element} ");
    let value = |tag: &str| {
        Some(
            tag.split('>')
                .next()?
                .split_once(&format!("{attribute}=\""))?
                .1
                .split('"')
                .next()?
                .to_owned(),
        )
    };
    source.split(&start).skip(1).filter_map(value).collect()
}

#[test]
fn ids_are_legal_and_unique_and_each_file_has_a_component() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "in/a-b.oxt",
        &with_awkward_files(Oxt::new("a", "1"))
            .file("x-y", "")
            .file("x_y", "")
            .file("x y", ""),
    );
    sandbox.add("in/a_b.oxt", &Oxt::new("b", "1"));
    sandbox.ok("oxtpack build in --name set --format wix-product");
    let source = sandbox.read("dist/set-product.wxs");
    for (element, longest) in [
        ("Directory", 72),
        ("Component", 72),
        ("File", 72),
        ("ComponentGroup", 72),
        ("Feature", 38),
    ] {
        let ids = values(&source, element, "Id");
        assert_eq!(BTreeSet::from_iter(&ids).len(), ids.len());
        let is_legal = |id: &String| {
            id.len() <= longest
                && id.starts_with(|c: char| c.is_ascii_alphabetic())
                && id
                    .chars()
                    .all(|c| c.is_ascii_alphanumeric() || "._".contains(c))
        };
        assert!(!ids.is_empty() && ids.iter().all(is_legal), "{ids:?}");
    }
    let files = sandbox
        .snapshot("dist/share")
        .0
        .into_values()
        .filter(|(_, content)| content.is_some());
    // The product and each extension have one more, for the registry.
    assert_eq!(
        BTreeSet::from_iter(values(&source, "Component", "Guid")).len(),
        files.count() + 3
    );
}

#[test]
fn a_guid_lasts_as_long_as_its_path_and_bitness() {
    let sandbox = Sandbox::new();
    build_two_releases(&sandbox, "--format wix,wix-product");
    sandbox.ok("oxtpack build in2 --name set --format wix --platform windows_x86 --out 32");
    let guids = |out: &str| {
        let source = sandbox.read(&format!("{out}/set.wxs"));
        let ids = values(&source, "Component", "Id").into_iter().zip(values(
            &source,
            "Component",
            "Guid",
        ));
        BTreeMap::from_iter(values(&source, "File", "Source").into_iter().zip(ids))
    };
    let path = "share/extensions/changed/description.xml";
    assert_eq!(guids("1")[path], guids("2")[path]);
    assert_ne!(guids("2")[path].1, guids("32")[path].1);
    // Installers that users have shipped depend on this value.
    assert_eq!(guids("1")[path].1, "3C0B464E-3CA1-5A6B-B34F-DFADE6127DC9");

    let product = |out: &str, attribute| {
        values(
            &sandbox.read(&format!("{out}/set-product.wxs")),
            "Product",
            attribute,
        )
    };
    assert_eq!(
        [product("1", "UpgradeCode"), product("2", "UpgradeCode")],
        [["49AB05FC-64B5-5607-B1B6-100B624EA310"]; 2]
    );
    assert_ne!(product("1", "Id"), product("2", "Id"));
}

#[test]
fn cyrillic_stays_in_the_source_and_wixls_users_are_warned() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "a.oxt",
        &Oxt::sound().title("Словарь").file("слова.dic", ""),
    );
    assert_eq!(
        findings(&sandbox.json(0, "build a.oxt --format wix-product")),
        ["warning wixl-text"; 3]
    );
    let source = sandbox.read("dist/a-product.wxs");
    assert!(source.contains("Title=\"Словарь\"") && source.contains("Name=\"слова.dic\""));
    sandbox.add("a.oxt", &Oxt::sound().title("Wörter").file("é.dic", ""));
    assert_eq!(
        findings(&sandbox.json(0, "build a.oxt --format wix-product")),
        [""; 0]
    );
}

#[test]
#[ignore = "needs wixl"]
fn with_tools_wixl_stops_where_it_would_blank_a_name_that_an_installer_needs() {
    let sandbox = Sandbox::new();
    sandbox.add("in/b.oxt", &Oxt::new("b", "1"));
    for (oxt, inputs, status) in [
        (Oxt::sound().file("слова.dic", ""), "in", 1),
        (Oxt::sound().title("Словарь"), "in/a.oxt", 1),
        (Oxt::sound().publisher("Я"), "in/a.oxt", 1),
        // No dialog shows the title of a feature.
        (Oxt::sound().title("Словарь"), "in", 0),
    ] {
        sandbox.add("in/a.oxt", &oxt);
        sandbox.ok(&format!(
            "oxtpack build {inputs} --name set --format wix-product"
        ));
        let run = sandbox.run("cd dist; wixl -a x64 -o set.msi set-product.wxs 2>&1");
        assert_eq!(
            run.exits(status).stdout.contains("would blank"),
            status == 1
        );
    }
}

#[test]
fn the_fragment_for_wix_4_has_the_same_components() {
    let sandbox = Sandbox::new();
    sandbox.add("a.oxt", &with_awkward_files(Oxt::sound()).file("я", ""));
    sandbox.ok("oxtpack build a.oxt --format wix --out 3");
    sandbox.write("4.toml", "[build]\nwix-version = 4");
    // wixl does not read it, so what wixl would lose does not matter.
    let report = sandbox.json(0, "build a.oxt --format wix --config 4.toml --out 4");
    assert_eq!(findings(&report), [""; 0]);
    let (three, four) = (sandbox.read("3/a.wxs"), sandbox.read("4/a.wxs"));
    for attribute in ["Id", "Guid"] {
        assert_eq!(
            values(&three, "Component", attribute),
            values(&four, "Component", attribute)
        );
    }
    assert_eq!(values(&four, "Component", "Bitness")[0], "always64");
    for name in ["A$$$$anon$$1.class", "!!(loc.x)", "я"] {
        assert_contains(&four, &format!("Name=\"{name}\""));
    }
    sandbox.write("5.toml", "[build]\nwix-version = 5");
    sandbox
        .run("oxtpack build a.oxt --config 5.toml")
        .exits(2)
        .says("4 for WiX 4 and later");
}

#[test]
#[ignore = "needs xmllint, and the schema of WiX 4 in OXTPACK_WIX_SCHEMA"]
fn with_tools_and_data_the_fragment_for_wix_4_fits_its_schema() {
    let schema = std::env::var("OXTPACK_WIX_SCHEMA").expect("OXTPACK_WIX_SCHEMA");
    let sandbox = Sandbox::new();
    sandbox.add(
        "a/",
        &with_awkward_files(Oxt::sound()).file("слова.dic", ""),
    );
    sandbox.mkdir("a/empty");
    // Its patterns have the `\$` of .NET, which XML Schema writes as `$`.
    let schema = std::fs::read_to_string(schema).unwrap();
    sandbox.write("wix4.xsd", schema.replace(r"\$", "$"));
    let validate = "xmllint --nonet --noout --schema wix4.xsd dist/a.wxs";
    for platform in ["windows_x86", "windows_x86_64", "windows_aarch64"] {
        sandbox.ok(&format!(
            "oxtpack build a --format wix --wix-version 4 --platform {platform} && {validate}"
        ));
    }
    // The schema does look at the components.
    sandbox.ok("sed -i s/Bitness=/Win64=/ dist/a.wxs");
    sandbox.run(validate).exits(3).says("Win64");
}

fn compile(sandbox: &Sandbox, out: &str) {
    let run = sandbox
        .run(&format!("cd {out}; wixl -a x64 -o set.msi *-product.wxs"))
        .exits(0);
    assert_eq!(run.stderr, "");
}

#[test]
#[ignore = "needs wixl and msitools"]
fn with_tools_users_text_stays_text() {
    let sandbox = Sandbox::new();
    // Short enough for a feature's title.
    let text = AWKWARD.replace(
        "%{x} %(touch pwned) [x] Привет",
        "[x] !(loc.x) $(var.Dollar) ö€",
    );
    sandbox.add(
        "a.oxt",
        &with_awkward_files(Oxt::sound().title(&text).publisher(&text)),
    );
    assert_eq!(
        findings(&sandbox.json(0, "build a.oxt --format wix-product")),
        [""; 0]
    );
    compile(&sandbox, "dist");
    assert_contains(
        &sandbox.ok("msiinfo export dist/set.msi Feature"),
        &format!("Ext_a\tExtensions\t{text}\t"),
    );
    assert_contains(
        &sandbox.ok("msiinfo export dist/set.msi Property"),
        &format!("Manufacturer\t{text}\r"),
    );
    sandbox.ok("msiextract -C x dist/set.msi");
    assert_eq!(
        sandbox.snapshot("x/LibreOffice/share").contents(),
        sandbox.snapshot("dist/share").contents()
    );
}

#[test]
#[ignore = "needs wixl and msitools"]
fn with_tools_features_are_grouped_titled_and_sorted() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "in/a.oxt",
        &Oxt::new("a", "1").title("Zulu").dictionary("A"),
    );
    sandbox.add("in/b.oxt", &Oxt::new("b", "1").title("Éwé").dictionary("B"));
    sandbox.add(
        "in/c.oxt",
        &Oxt::new("c", "1").title("Legal terms").dictionary("C"),
    );
    sandbox.add(
        "in/d.oxt",
        &Oxt::new("d", "1")
            .title("checker")
            .dictionary("D")
            .python("x"),
    );
    let config = "[[extension]]\nsource = 'in'\n[[extension]]\nsource = 'in/c.oxt'\ngroup = 'Law'\ndefault = false";
    sandbox.write("oxtpack.toml", config);
    sandbox.ok("oxtpack build --format wix-product");
    compile(&sandbox, "dist");
    // The parent, the title and the level, in the order of display.
    let rows = sandbox.ok("msiinfo export dist/set.msi Feature | tail -n +4 | sort -t '\t' -k 5n | cut -f 2,3,6 | tail -n +2");
    let expected = "Extensions\tchecker\t1\nExtensions\tDictionaries\t1\nGroup_Dictionaries\tÉwé\t1\n\
                    Group_Dictionaries\tZulu\t1\nExtensions\tLaw\t1\nGroup_Law\tLegal terms\t1000\n";
    assert_eq!(rows, expected);
}

#[test]
#[ignore = "needs wixl, msitools and wine"]
fn with_tools_an_msi_finds_the_office_installs_upgrades_and_goes() {
    let sandbox = Sandbox::new();
    build_two_releases(&sandbox, "--format wix-product");
    sandbox.add("in3/off.oxt", &Oxt::new("off", "1"));
    sandbox.add("in3/on/", &with_awkward_files(Oxt::new("on", "1")));
    sandbox.mkdir("in3/on/empty");
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'in3/on'\n[[extension]]\nsource = 'in3/off.oxt'\ndefault = false",
    );
    sandbox.ok("oxtpack build --format wix-product --out 3");
    for out in ["1", "2", "3"] {
        compile(&sandbox, out);
    }
    let wine = Wine(&sandbox);
    let folder = |office: &str| format!("wine/drive_c/{office}/share/extensions");
    let assert_holds = |office, release: &str| {
        let expected = sandbox
            .snapshot(&format!("{release}/share/extensions"))
            .contents();
        assert_eq!(sandbox.snapshot(&folder(office)).contents(), expected);
    };

    // With no office, it stops, unless it is told where. An upgrade remembers that place.
    assert_ne!(wine.msiexec("/i 1/set.msi").status, Some(0));
    assert!(!sandbox.exists("wine/drive_c/LibreOffice"));
    let conditions = sandbox.ok("msiinfo export 1/set.msi LaunchCondition");
    assert_contains(
        &conditions,
        "LibreOffice (64-bit) was not found. Install it first",
    );
    sandbox.mkdir("wine/drive_c/Given/program");
    wine.msiexec("/i 1/set.msi 'INSTALLLOCATION=C:\\Given'")
        .exits(0);
    assert_holds("Given", "1");
    wine.msiexec("/i 2/set.msi").exits(0);
    assert_holds("Given", "2");
    wine.msiexec("/x 2/set.msi").exits(0);
    assert!(!sandbox.exists(&folder("Given")));

    wine.register_office("My Office");
    for release in ["1", "2"] {
        wine.msiexec(&format!("/i {release}/set.msi")).exits(0);
        assert_holds("My Office", release);
    }
    assert_ne!(wine.msiexec("/i 1/set.msi").status, Some(0));
    assert_holds("My Office", "2");
    wine.msiexec("/x 2/set.msi").exits(0);
    assert_eq!(sandbox.list("wine/drive_c/My Office"), ["program"]);

    for (selection, name) in [("", "on"), ("ADDLOCAL=Ext_off", "off")] {
        wine.msiexec(&format!("/i 3/set.msi {selection}")).exits(0);
        assert_eq!(
            sandbox.list(&folder("My Office")),
            [name.to_owned(), format!("{name}.oxtpack.json")]
        );
        let expected = sandbox
            .snapshot(&format!("3/share/extensions/{name}"))
            .contents();
        assert_eq!(
            sandbox
                .snapshot(&format!("{}/{name}", folder("My Office")))
                .contents(),
            expected
        );
        wine.msiexec("/x 3/set.msi").exits(0);
    }
}

#[test]
#[ignore = "needs wixl and wine"]
fn with_tools_a_later_year_and_an_equal_version_replace_the_earlier_installer() {
    let sandbox = Sandbox::new();
    let releases = [("a", "2026.1"), ("b", "2027.1"), ("c", "2027.1")];
    for (name, version) in releases {
        sandbox.add(&format!("{name}.oxt"), &Oxt::new(name, "1"));
        sandbox.ok(&format!(
            "oxtpack build {name}.oxt --name set --version {version} --format wix-product --out {name}"
        ));
        compile(&sandbox, name);
    }
    let wine = Wine(&sandbox);
    wine.register_office("Other");
    sandbox.mkdir("wine/drive_c/Office/program");
    let folder = "wine/drive_c/Office/share/extensions";
    let install = |name| wine.msiexec(&format!("/i {name}/set.msi 'INSTALLLOCATION=C:\\Office'"));
    for (name, _) in releases {
        install(name).exits(0);
        assert_eq!(
            sandbox.list(folder),
            [name, &format!("{name}.oxtpack.json")]
        );
    }
    assert_ne!(install("a").status, Some(0));
    assert_eq!(sandbox.list(folder), ["c", "c.oxtpack.json"]);
    wine.msiexec("/x c/set.msi").exits(0);
    assert!(!sandbox.exists(folder));

    // The place is remembered also where only one feature was chosen.
    wine.msiexec("/i a/set.msi 'INSTALLLOCATION=C:\\Office' ADDLOCAL=Ext_a")
        .exits(0);
    wine.msiexec("/i b/set.msi").exits(0);
    assert_eq!(sandbox.list(folder), ["b", "b.oxtpack.json"]);
}
