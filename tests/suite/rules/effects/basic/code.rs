//! What compiles, and what does not.

use super::libraries::MACRO;
use super::{MAIN, module};
use crate::rules::effects::case::{Case, Effect};
use crate::support::*;

/// Statements of a `Sub`.
#[rustfmt::skip]
const SOUND_BODIES: &[&str] = &[
    "a = \"End Sub ' \"\" \" ' End Sub\nREM End Sub",
    "a = 1 + _\n  2 : b = &HFF And Not -a ^ 2 : c$ = #1/2/2020#",
    "If a Then b = 1 : c = 2 Else Exit Sub",
    "If a Then ' why\nElseIf b Then c = 1\nElse If c Then\nEndIf\nEnd If",
    "For Each a In b : Next a\nDo : Exit Do : Loop Until a\nWhile a : Wend",
    "Select Case a\n' first\nCase 1 To 3, Is > 5 : b = 1\nCase Else\nEnd Select",
    "With a.End\n.Next(1).Type = .Print\nShow .b, , c:=2\nEnd With",
    "On Error GoTo Failed\nExit Sub\nFailed: Resume Next",
    "Open a For Input As #1\nLine Input #1, b\nPrint #1, a; b\nGet #1, , a\nClose #1",
    "Dim a(1 To 2) As String * 3, b As New com.sun.star.awt.Point\nReDim Preserve a(5)",
    "Dim name, line, text, [a b]\nname = 1\nline = text",
    "a = Len(Trim(b)",
    "a.\"b\" = 1",
    "#If VBA7 Then\na = 1\n#End If",
];
#[rustfmt::skip]
const FAULTY_BODIES: &[&str] = &[
    "If a Then\nb = 1",
    "If a\nEnd If",
    "If a Then b = 1\nEnd If",
    "If a Then b = 1 End If",
    "If a Then\nElse If b Then\nEnd If",
    "For a = 1 To 2",
    "For a = 1 To 2\nNext b",
    "While a\nEnd While",
    "Do While a\nWend",
    "Select Case a\nCase 1",
    "With a",
    "Exit Function",
    "Exit For",
    "GoTo Nowhere",
    "GoTo",
    "Return a",
    "a = \"open",
    "a = “b”",
    "größe = 1",
    "a = \"b\" c",
    "a += 1",
    "If a == 1 Then b",
    "If a != 1 Then b",
    "a = (1 + 2",
    "a = Len(b))",
    "a = 1 +\n2",
    "a = 1;",
    "// why",
    ".a = 1",
    "Dim a As Integer = 1",
    "Dim a\nDim A%",
    "Dim a As Int",
    "Dim next",
    "Private a",
];

/// What stands before the first procedure.
#[rustfmt::skip]
const SOUND_TOPS: &[&str] = &[
    "Option Explicit\nGlobal a As Long, b()\nPrivate Const C = 1, D$ = \"\"\nDefInt I-K",
    "Type Pair\n a As Long ' first\nEnd Type\nDim b As Pair",
    "Function A\nReDim A(2)\nEnd Function",
    "Declare Sub Beep2 Lib \"a\" (ByVal a As Long)",
    "Option Compatible\nProperty Get A\nEnd Property\nProperty Let A(b)\nEnd Property",
    "Option Compatible\nPublic Enum E\n A = 1\nEnd Enum\nDim größe As Other\n' more _\nof the comment",
    "Option Compatible\nSub A(Optional b As Long = 1, ParamArray c())\nEnd Sub",
    "Option VBASupport 1\nStatic Sub A\nEnd Sub",
];
#[rustfmt::skip]
const FAULTY_TOPS: &[&str] = &[
    "a = 1",
    "Option Strict",
    "Sub A",
    "Sub A\nEnd Function",
    "Sub A\nEnd Sub\nEnd Sub",
    "Sub MAIN\nEnd Sub",
    "Sub A(b c)\nEnd Sub",
    "Sub A(b As String)\nDim b As String\nEnd Sub",
    "Function A(b)\nDim a As Variant\nEnd Function",
    "Sub A(a)\nEnd Sub",
    "Sub A(Optional b = 1)\nEnd Sub",
    "Static Sub A\nEnd Sub",
    "Property Get A\nEnd Property",
    "Type Pair\n a As Long",
];

/// Mismatched ends, which only the older offices let pass.
const SLOPPY_BODIES: &[&str] = &["For a = 1 To 2\nIf a Then\nNext\nNext"];
/// Until it has compiled a module, the office sees no macro between a `Sub` and the next `End Sub`.
const SLOPPY_TOPS: &[&str] = &["Option VBASupport 1\nStatic Sub A\nEnd Function\nSub B\nEnd Sub"];

const SYNTAX: &str = "warning basic-syntax";

fn before_main(code: &str) -> impl Fn(Oxt, &str) -> Oxt + Sync + use<> {
    let content = module(&format!("{code}\n{MAIN}"));
    move |oxt, tag| oxt.file(&format!("{tag}/Code.xba"), &content)
}

pub fn cases() -> Vec<Case> {
    let pieces = |bodies: &[&str], tops: &[&str]| {
        let subs = bodies
            .iter()
            .map(|body| format!("Sub Other\n{body}\nEnd Sub"));
        Vec::from_iter(subs.chain(tops.iter().map(|top| top.to_string())))
    };
    let title = |code: &str| code.replace('\n', " ⏎ ");
    let mut cases = vec![
        MACRO.works(
            "a private macro",
            super::edit("Code.xba", "Function", "Private Function"),
        ),
        MACRO.dead(SYNTAX, "a mistake in another module", |oxt, tag| {
            let second = "<library:element library:name='More'/></library:library>";
            oxt.replace(&format!("{tag}/script.xlb"), "</library:library>", second)
                .file(&format!("{tag}/More.xba"), module("Sub Other"))
        }),
    ];
    for code in pieces(SOUND_BODIES, SOUND_TOPS) {
        cases.push(MACRO.works(&title(&code), before_main(&code)));
    }
    for code in pieces(SLOPPY_BODIES, SLOPPY_TOPS) {
        let case = MACRO.works(&title(&code), before_main(&code));
        cases.push(
            case.finding("note basic-syntax")
                .since((26, 8), Effect::Dead),
        );
    }
    for code in pieces(FAULTY_BODIES, FAULTY_TOPS) {
        cases.push(MACRO.dead(SYNTAX, &title(&code), before_main(&code)));
    }
    cases
}
