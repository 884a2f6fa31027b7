//! Wine, with a prefix in the sandbox.

use super::{Run, Sandbox};

/// A Windows of its own, whose server is ended with it.
pub struct Wine<'a>(pub &'a Sandbox);

impl Wine<'_> {
    /// Wine's own programs outlive a command, and would hold a pipe open. The server is told to stay,
    /// so that no command meets it as it ends. Debian's wine has no preloader, so a heap that is placed
    /// at random now and then covers an address that a process needs to start.
    pub fn run(&self, command: &str) -> Run {
        let settings = "WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml=;winemenubuilder.exe=d'";
        (self.0).run(&format!(
            "export WINEPREFIX=\"$PWD/wine\" {settings}
            mkdir -p wine; wineserver -p >/dev/null 2>&1 || true
            trap 'tail -n 5 wine.log >&2' EXIT; setarch -R {command} >wine.log 2>&1"
        ))
    }

    /// Under `HKLM\SOFTWARE`. `name` is `/ve`, or `/v` and a name.
    pub fn set_value(&self, key: &str, name: &str, value: &str) {
        let command = format!(r"wine reg add 'HKLM\SOFTWARE\{key}' {name} /d '{value}' /f");
        self.run(&command).exits(0);
    }

    /// Makes the least that an installer takes for an office, in this folder of `C:`.
    pub fn register_office(&self, folder: &str) {
        let program = format!(r"C:\{folder}\program");
        self.set_value(r"LibreOffice\UNO\InstallPath", "/ve", &program);
        self.0.mkdir(&format!("wine/drive_c/{folder}/program"));
    }

    pub fn msiexec(&self, arguments: &str) -> Run {
        self.run(&format!("wine msiexec {arguments} /qn"))
    }
}

impl Drop for Wine<'_> {
    fn drop(&mut self) {
        self.run("sh -c 'wineserver -k; wineserver -w'");
    }
}
