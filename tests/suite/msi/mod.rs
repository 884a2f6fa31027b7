//! The installer that oxtpack writes itself, judged by msitools, cabextract and osslsigncode.

mod cabinets;
mod choice;
mod machine;
mod neighbours;
mod office;
mod order;
mod wine;

use std::collections::BTreeSet;
use std::fs;

use crate::linux_packages::{AWKWARD, with_awkward_files};
use crate::support::*;
use cabinets::with_every_cut;

const BUILD: &str = "build in --name set --version 1 --format msi,dir";
const MSI: &str = "dist/set-1-x64.msi";

/// Files that end before, at and after the end of a block and of a chunk, and some that are empty
/// or do not shrink.
fn with_every_size(oxt: Oxt) -> Oxt {
    let random = &mut fastrand::Rng::with_seed(1);
    let sizes = [0, 1, 32_767, 32_768, 32_769, 524_288, 0, 1_200_000];
    let oxt = oxt.file("noise", noise(random, 100_001));
    (sizes.into_iter().enumerate()).fold(oxt, |oxt, (index, size)| {
        oxt.file(&format!("sizes/{index}"), prose(random, size))
    })
}

/// The package code, which is the last GUID in the file.
fn package_code(msi: &[u8]) -> &[u8] {
    let is_guid = |it: &&[u8]| (it[0], it[9], it[14], it[37]) == (b'{', b'-', b'-', b'}');
    msi.windows(38).rfind(is_guid).unwrap()
}

/// The given columns of each row, sorted.
fn rows(sandbox: &Sandbox, msi: &str, table: &str, columns: &str) -> Vec<String> {
    let script = format!(
        "msiinfo export {msi} {table} | tail -n +4 | tr -d '\\r' | cut -f {columns} | sort"
    );
    sandbox.ok(&script).lines().map(str::to_owned).collect()
}

#[track_caller]
fn assert_extracts_to_the_tree(sandbox: &Sandbox) {
    sandbox.ok(&format!("rm -rf x; msiextract -C x {MSI}"));
    assert_eq!(
        sandbox.snapshot("x/LibreOffice/share").contents(),
        sandbox.snapshot("dist/share").contents()
    );
}

#[test]
fn the_bytes_depend_on_nothing_but_the_inputs() {
    let sandbox = Sandbox::new();
    sandbox.add("in/a.oxt", &with_every_size(Oxt::sound()));
    sandbox.write("in/b.oxt", with_every_cut(&Oxt::new("b", "1"), 5));
    sandbox.ok(&format!(
        "oxtpack {BUILD} --jobs 1; mkdir again; cp -r in again; cd again
         TZ=Asia/Tokyo oxtpack {BUILD} --jobs 5; cmp {MSI} ../{MSI}"
    ));
}

#[test]
fn any_other_installer_has_another_package_code() {
    let mut codes = BTreeSet::new();
    for (content, config, time) in [
        ("1", "", 1),
        ("2", "", 1),
        ("1", "default = false", 1),
        ("1", "[package]\nvendor = 'Other'", 1),
        ("1", "", 2),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("in/a.oxt", &Oxt::sound().file("f", content));
        sandbox.write(
            "oxtpack.toml",
            format!("[[extension]]\nsource = 'in'\n{config}"),
        );
        sandbox.ok(&format!(
            "SOURCE_DATE_EPOCH={time} oxtpack build --name set --version 1 --format msi"
        ));
        let msi = fs::read(sandbox.path(MSI)).unwrap();
        assert!(
            codes.insert(package_code(&msi).to_vec()),
            "{content} {config} {time}"
        );
    }
}

#[test]
fn text_that_fits_no_code_page_is_a_warning() {
    for (title, name, is_reported) in [
        ("Словарь", "слова", false),
        ("Словарь", "辞書", false),
        ("Wörter", "слова", true),
        ("शब्दकोश", "words", true),
        // Shift JIS would turn this sign into a backslash.
        ("辞書 ¥", "words", true),
    ] {
        let sandbox = Sandbox::new();
        sandbox.add("in/a.oxt", &Oxt::sound().title(title).file(name, ""));
        let expected = is_reported.then_some("warning msi-code-page");
        assert_eq!(
            findings(&sandbox.json(0, BUILD)),
            expected.as_slice(),
            "{title}"
        );
    }
}

#[test]
fn what_an_installer_cannot_hold_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.add("in/a.oxt", &Oxt::sound().file(&"n".repeat(243), ""));
    let build = format!("oxtpack {BUILD}");
    sandbox
        .run(&build)
        .exits(1)
        .says("whose name has over 242 characters");

    // Folders cost a zip nothing, and the two extensions have too many only together.
    let deep = (0..660).map(|index| RawEntry::stored(format!("{index}/{}f", "d/".repeat(49)), ""));
    for name in ["a", "b"] {
        let mut entries = Oxt::new(name, "1").raw();
        entries.extend(deep.clone());
        sandbox.write(&format!("in/{name}.oxt"), raw_zip(&entries));
    }
    sandbox
        .run(&build)
        .exits(1)
        .says("cannot hold over 65535 folders");

    let url = format!("https://example.org/{}", "u".repeat(70_000));
    sandbox.add("c.oxt", &Oxt::sound());
    sandbox.write("oxtpack.toml", format!("[package]\nurl = '{url}'"));
    let run = sandbox.run("oxtpack build c.oxt --config oxtpack.toml --format msi");
    run.exits(2)
        .says("cannot hold the text that begins `https://example.org/");
    assert!(!sandbox.exists("dist"));
}

#[test]
#[ignore = "needs msitools and cabextract"]
fn with_tools_other_programs_unpack_the_tree() {
    let sandbox = Sandbox::new();
    // A cabinet as small as this lies among the small streams.
    for (oxt, spliced) in [
        (Oxt::sound(), 0),
        (with_every_size(with_awkward_files(Oxt::sound())), 40),
    ] {
        sandbox.add("in/a.oxt", &oxt);
        sandbox.write("in/b.oxt", with_every_cut(&Oxt::new("b", "1"), spliced));
        sandbox.ok(&format!("oxtpack {BUILD}"));
        assert_extracts_to_the_tree(&sandbox);
        sandbox.ok(&format!(
            "rm -rf c; msiinfo extract {MSI} files1.cab >a.cab; cabextract -d c a.cab"
        ));
        let sums = |folder| {
            sandbox.ok(&format!(
                "find {folder} -type f -exec md5sum {{}} + | cut -c -32 | sort"
            ))
        };
        assert_eq!(sums("c"), sums("dist/share"));
    }
}

#[test]
#[ignore = "needs msitools"]
fn with_tools_text_survives_in_the_narrowest_code_page() {
    let western = AWKWARD.replace("Привет", "é€");
    for (title, name, code_page) in [
        (western.as_str(), "[ProductName]{é}", "1252"),
        ("Słownik języka", "żółć", "1250"),
        ("Словарь слов", "слова", "1251"),
        ("Λεξικό λέξεων", "λέξεις", "1253"),
        ("מילון עברי", "מילים", "1255"),
        ("พจนานุกรม ไทย", "คำ", "874"),
        // The second bytes of these are a backslash and a bar.
        ("Словарь 辞書", "表ポ", "932"),
        ("汉语 词典", "词", "936"),
        ("한국어 사전", "낱말", "949"),
        ("Wörter Словарь 😀", "शब्द", "65001"),
    ] {
        let sandbox = Sandbox::new();
        let oxt = Oxt::sound().title(title).publisher(title);
        sandbox.add("in/a.oxt", &oxt.file(&format!("{name}/{name}.txt"), name));
        sandbox.ok(&format!("oxtpack {BUILD}"));
        let export = |table| sandbox.ok(&format!("msiinfo export {MSI} {table}"));
        assert_contains(&export("_ForceCodepage"), &format!("\n{code_page}\t"));
        assert_contains(&export("Feature"), &format!("Ext_a\tExtensions\t{title}\t"));
        assert_contains(&export("Property"), &format!("Manufacturer\t{title}\r"));
        assert_extracts_to_the_tree(&sandbox);
        let (encoding, subject) = if code_page == "65001" {
            ("1252", "set")
        } else {
            (code_page, title)
        };
        let summary = sandbox.ok(&format!(
            "msiinfo export {MSI} _SummaryInformation | iconv -f CP{encoding}"
        ));
        assert_contains(&summary, &format!("\n1\t{encoding}\r"));
        assert_contains(&summary, &format!("\n3\t{subject}\r"));
    }
}

#[test]
#[ignore = "needs wixl and msitools"]
fn with_tools_no_control_character_reaches_a_table() {
    let sandbox = Sandbox::new();
    let text = "one\ntwo\tthree\u{7f}\u{9b}";
    sandbox.add("in/a.oxt", &Oxt::sound().title(text).publisher(text));
    sandbox.ok(&format!(
        "oxtpack {BUILD},wix-product; cd dist; wixl -a x64 -o wixl.msi set-product.wxs"
    ));
    for msi in [MSI, "dist/wixl.msi"] {
        for (table, columns, start) in [
            ("Feature", "1,3", "Ext_a"),
            ("Property", "1,2", "ProductName"),
            ("Property", "1,2", "Manufacturer"),
        ] {
            let rows = rows(&sandbox, msi, table, columns);
            let found = rows.iter().find_map(|row| row.strip_prefix(start));
            assert_eq!(found, Some("\tone two three"), "{msi} {start}");
        }
    }
    for setting in [
        "[package]\nsummary",
        "[package]\nvendor",
        "[[extension]]\nsource = 'in'\ngroup",
    ] {
        sandbox.write("c.toml", format!("{setting} = \"one\\ntwo\""));
        let run = sandbox.run(&format!("oxtpack {BUILD} --config c.toml"));
        run.exits(2).says("no line break or control character");
    }
}

#[test]
#[ignore = "needs msitools"]
fn with_tools_each_processor_has_its_own_installer() {
    let sandbox = Sandbox::new();
    sandbox.add("in/a.oxt", &Oxt::sound());
    for (platform, name, template, components, searches) in [
        ("x86", "x86", "Intel", ["0", "4"], ["0", "1", "2"]),
        ("x86_64", "x64", "x64", ["256", "260"], ["16", "17", "18"]),
        (
            "aarch64",
            "arm64",
            "Arm64",
            ["256", "260"],
            ["16", "17", "18"],
        ),
    ] {
        sandbox.ok(&format!("oxtpack {BUILD} --platform windows_{platform}"));
        let msi = format!("dist/set-1-{name}.msi");
        assert_contains(
            &sandbox.ok(&format!("msiinfo suminfo {msi}")),
            &format!("Template: {template};1033"),
        );
        let mut attributes = rows(&sandbox, &msi, "Component", "4");
        attributes.dedup();
        assert_eq!(attributes, components);
        let mut kinds = rows(&sandbox, &msi, "RegLocator", "5");
        kinds.dedup();
        assert_eq!(kinds, searches);
    }
}

#[test]
#[ignore = "needs wixl and msitools"]
fn with_tools_it_says_what_the_compiled_source_says() {
    let sandbox = Sandbox::new();
    sandbox.add(
        "in/a/",
        &Oxt::sound().dictionary("A").file("w.aff", "SET UTF-8\n"),
    );
    sandbox.mkdir("in/a/empty");
    sandbox.add("in/b.oxt", &Oxt::new("b", "1"));
    sandbox.write(
        "oxtpack.toml",
        "[[extension]]\nsource = 'in/a'\n[[extension]]\nsource = 'in/b.oxt'\ndefault = false",
    );
    sandbox.ok("oxtpack build --name set --version 1 --format msi,wix-product; cd dist; wixl -a x64 -o wixl.msi set-product.wxs");
    for (table, columns) in [
        ("Component", "1-4"),
        ("Directory", "1,2"),
        ("Feature", "1-3,6"),
        ("FeatureComponents", "1,2"),
        ("File", "1,2,4,7"),
        ("MsiFileHash", "1-6"),
        ("Registry", "1-6"),
        ("Upgrade", "1-3,7"),
    ] {
        let ours = rows(&sandbox, MSI, table, columns);
        assert!(!ours.is_empty());
        assert_eq!(
            ours,
            rows(&sandbox, "dist/wixl.msi", table, columns),
            "{table}"
        );
    }
    for (table, columns, part) in [
        ("Property", "1,2", "REBOOT\tReallySuppress"),
        ("CustomAction", "3,4", "REINSTALLMODE\tamus"),
        (
            "InstallExecuteSequence",
            "1,3",
            "RemoveExistingProducts\t1501",
        ),
    ] {
        for msi in [MSI, "dist/wixl.msi"] {
            assert_contains(&rows(&sandbox, msi, table, columns).join("\n"), part);
        }
    }
    // Wine does not act on the flag that carries a choice of features over.
    assert_eq!(
        rows(&sandbox, MSI, "Upgrade", "5,7"),
        ["1\tEARLIERRELEASE", "2\tLATERRELEASE", "257\tOTHERRELEASE"]
    );
}

#[test]
#[ignore = "needs msitools, osslsigncode and openssl"]
fn with_tools_it_can_be_signed() {
    let sandbox = Sandbox::new();
    sandbox.add("in/a.oxt", &with_every_size(Oxt::sound()));
    sandbox.ok(&format!(
        "oxtpack {BUILD}
         openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=Test -addext extendedKeyUsage=codeSigning -keyout key -out cert
         osslsigncode sign -certs cert -key key -h sha256 -add-msi-dse -in {MSI} -out signed.msi
         mv signed.msi {MSI}"
    ));
    let verify = format!("osslsigncode verify -CAfile cert -in {MSI}");
    assert_contains(&sandbox.ok(&verify), "Signature verification: ok");
    assert_extracts_to_the_tree(&sandbox);
    sandbox.ok(&format!(
        "LC_ALL=C sed -i s/EARLIERRELEASE/EARLIERRELEASF/ {MSI}"
    ));
    sandbox.run(&verify).exits(1);
}

#[test]
#[ignore = "needs msitools and cabextract"]
fn with_tools_a_hundred_thousand_files_take_two_cabinets_and_share_components() {
    let sandbox = Sandbox::new();
    for name in ["a", "b"] {
        let paths = (0..50_000).map(|index| format!("{}/{name}{index}", index / 1000));
        let oxt = paths.fold(Oxt::new(name, "1"), |oxt, path| oxt.file(&path, &path));
        sandbox.write(&format!("in/{name}.oxt"), raw_zip(&oxt.raw()));
    }
    sandbox.ok("oxtpack build in --name set --version 1 --format msi");
    assert_eq!(
        rows(&sandbox, MSI, "Media", "2,4"),
        ["100008\t#files2.cab", "65535\t#files1.cab"]
    );
    // For each extension, 52 folders, a receipt and a mark; and the location.
    assert_eq!(rows(&sandbox, MSI, "Component", "1").len(), 2 * 54 + 1);
    let files = rows(&sandbox, MSI, "File", "1,3,8");
    assert_eq!(files.len(), 100_008);
    let last = files.iter().find(|row| row.contains("\tb49999\t")).unwrap();
    let id = last.split('\t').next().unwrap();
    sandbox.ok(&format!(
        "for n in 1 2; do msiinfo extract {MSI} files$n.cab >$n.cab; cabextract -qt $n.cab; done"
    ));
    assert_eq!(
        sandbox.ok(&format!("cabextract -qp -F {id} 2.cab")),
        "49/b49999"
    );
}
