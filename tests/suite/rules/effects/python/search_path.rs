//! Code that adds to `sys.path`.

use super::*;

const WHEEL: &str = "import sys, pathlib
sys.path.insert(0, str(pathlib.Path(__file__).resolve().parent / 'lib' / 'a.whl'))
import TAG";
const EACH_WHEEL: &str = "import glob, os, sys
for wheel in glob.glob(os.path.join(os.path.dirname(__file__), 'lib', '*.whl')): sys.path.append(wheel)
import TAG";
const FOLDER: &str = "import os, sys
def add(name): sys.path.append(os.path.dirname(__file__) + os.sep + name)
add('lib')
import TAG";

fn wheel(
    top: &'static str,
    ending: &'static str,
    content: &'static str,
) -> impl Fn(Oxt, &str) -> Oxt + Sync {
    move |oxt, tag| {
        let archive = Oxt::sound().file(&format!("{tag}{ending}"), content).zip();
        with(top, &[])(oxt, tag).file("lib/a.whl", archive)
    }
}

#[rustfmt::skip]
pub fn cases() -> Vec<Case> {
    const IMPORT: &str = "warning python-import";
    vec![
        ACTIVE.works("a module in an added wheel", wheel(WHEEL, ".py", "import json")),
        ACTIVE.dead(IMPORT, "a module that an added wheel lacks", wheel(WHEEL, "2.py", "")),
        ACTIVE.dead(IMPORT, "an added wheel that needs another", wheel(EACH_WHEEL, ".py", "import absent_library")),
        ACTIVE.dead("warning python-native-module", "a native module in an added wheel", wheel(WHEEL, ".abi3.so", "")),
        ACTIVE.works("a module in an added folder", with(FOLDER, &[("lib/TAG.py", "")])),
        ACTIVE.dead(IMPORT, "a module beside an added folder", with(FOLDER, &[("libs/TAG.py", "")])),
        ACTIVE.works("a wheel that is added in an unknown way", wheel(
            "import sys\nsys.path.append(eval('__file__')[:-7] + 'lib/a.whl')\nimport TAG", ".py", "")),
    ]
}
