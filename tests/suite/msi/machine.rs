//! A machine under wine, and the installers that are tried on it.

use super::rows;
use crate::support::*;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Maker {
    Oxtpack,
    Wixl,
}

pub struct Machine<'a> {
    pub sandbox: &'a Sandbox,
    pub wine: Wine<'a>,
    pub maker: Maker,
}

pub fn with_each_maker(test: impl Fn(&Machine)) {
    Maker::Oxtpack.test(&test);
    Maker::Wixl.test(&test);
}

impl Maker {
    /// The office is registered in `C:\Office`.
    pub fn test(self, test: impl Fn(&Machine)) {
        println!("with the installers of {self:?}");
        let sandbox = &Sandbox::new();
        let wine = Wine(sandbox);
        wine.register_office("Office");
        test(&Machine {
            sandbox,
            wine,
            maker: self,
        });
    }
}

impl Machine<'_> {
    /// Makes `<name>.msi`.
    pub fn build(&self, name: &str, arguments: &str) {
        let build = format!("oxtpack build --out out/{name} {arguments}");
        self.sandbox.ok(&match self.maker {
            Maker::Oxtpack => format!("{build} --format msi; cp out/{name}/*.msi {name}.msi"),
            Maker::Wixl => format!(
                "{build} --format wix-product; cd out/{name}; wixl -a x64 -o ../../{name}.msi *.wxs"
            ),
        });
    }

    #[track_caller]
    pub fn install(&self, name: &str, properties: &str) {
        (self.wine.msiexec(&format!("/i {name}.msi {properties}"))).exits(0);
    }

    #[track_caller]
    pub fn remove(&self, name: &str) {
        self.wine.msiexec(&format!("/x {name}.msi")).exits(0);
    }

    /// Silent, wine shows no message. Its trace ends with the condition that failed.
    #[track_caller]
    pub fn refuses(&self, name: &str, properties: &str, message: &str) {
        let command = format!("env WINEDEBUG=+msi wine msiexec /i {name}.msi {properties} /qn");
        // 1603 in one byte.
        self.wine.run(&command).exits(67);
        let trace = (self.sandbox).ok("grep -a 'EvaluateCondition.* 0 <- ' wine.log | tail -1");
        let trace = trace.replace(r#"\""#, "\"");
        let conditions = rows(
            self.sandbox,
            &format!("{name}.msi"),
            "LaunchCondition",
            "1,2",
        );
        let mut conditions = conditions.iter().filter_map(|row| row.split_once('\t'));
        let failed = conditions.find(|(condition, _)| trace.contains(condition));
        assert_contains(failed.expect(&trace).1, message);
    }

    /// The directories in that office that hold an extension.
    pub fn extensions(&self, office: &str) -> Vec<String> {
        let folder = format!("wine/drive_c/{office}/share/extensions");
        let found = self.sandbox.ok(&format!(
            "if cd '{folder}'; then find . -name {DESCRIPTION} | cut -d / -f 2 | sort; fi"
        ));
        found.lines().map(str::to_owned).collect()
    }

    /// Leaves in the registry only what an oxtpack without ranks noted of the package `set`.
    pub fn forget_all_but_location(&self, location: &str) {
        self.wine
            .run(r"wine reg delete 'HKLM\SOFTWARE\oxtpack' /f")
            .exits(0);
        (self.wine).set_value(r"oxtpack\set", "/v InstallLocation", location);
    }
}
