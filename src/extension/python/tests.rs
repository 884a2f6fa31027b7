use super::*;

#[test]
fn a_script_url_finds_any_global_name() {
    let source = b"from m import taken\ndef main(): pass\ndef hidden():\n def inner(): pass\n\
        if __name__ == '__main__':\n def test(): pass\ng_exportedScripts = (main,)\n";
    for found in ["main", "hidden", "taken", "main(1, 2)"] {
        assert_eq!(defines(source, found), Some(true), "{found}");
    }
    for absent in ["Main", "inner", "test"] {
        assert_eq!(defines(source, absent), Some(false), "{absent}");
    }
    assert_eq!(defines(b"from m import *", "main"), None);
    assert_eq!(defines(b"def main(): print 1", "main"), None);
}
