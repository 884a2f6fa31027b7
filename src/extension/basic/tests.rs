use super::dialog::Dialog;
use super::index::Index;
use super::module::Module;
use super::parser::{Parser, Stop};
use super::{DIALECT, strings};
use crate::base::xml;

fn pick<'a>(random: &mut fastrand::Rng, choices: &[&'a str]) -> &'a str {
    choices[random.usize(..choices.len())]
}

/// Sound statements, some of which only look like the start or the end of a procedure.
fn body(random: &mut fastrand::Rng, depth: usize) -> String {
    #[rustfmt::skip]
    const SIMPLE: &[&str] = &[
        "a = \"Sub X\"", "' End Sub", "Rem Sub X", "a.Sub 1, _\n 2", "If a Then b Else c", "",
    ];
    const BLOCKS: &[(&str, &str)] = &[
        ("If a Then", "End If"),
        ("For a = 1 To 2", "Next"),
        ("Do", "Loop While a"),
        ("Select Case a\nCase 1", "End Select"),
        ("With a", "End With"),
    ];
    let statement = |_| match depth > 0 && random.bool() {
        true => {
            let (opener, closer) = BLOCKS[random.usize(..BLOCKS.len())];
            format!("{opener}\n{}{closer}\n", body(random, depth - 1))
        }
        false => format!("{}\n", pick(random, SIMPLE)),
    };
    (0..3).map(statement).collect()
}

#[test]
fn sound_code_gives_its_procedures_and_a_lost_closer_is_noticed() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let names = Vec::from_iter((0..random.usize(1..5)).map(|number| format!("p{number}")));
        let procedure = |name: &String| {
            let scope = pick(&mut random, &["", "Private ", "public "]);
            let kind = pick(&mut random, &["Sub", "FUNCTION"]);
            let (name, body) = (name.to_uppercase(), body(&mut random, 3));
            format!("{scope}{kind} {name}()\n{body}End {kind}\n")
        };
        let code: String = names.iter().map(procedure).collect();
        assert_eq!(Parser::new(&code).module(), Ok(names), "{code}");

        let mut lines = Vec::from_iter(code.lines());
        let is_closer = |&line: &usize| lines[line].starts_with("End ") || lines[line] == "Next";
        let closers = Vec::from_iter((0..lines.len()).filter(is_closer));
        lines.remove(closers[random.usize(..closers.len())]);
        let broken = lines.join("\n");
        assert!(Parser::new(&broken).module().is_err(), "{broken}");
    }
}

#[test]
fn any_words_end_in_an_answer_within_the_code() {
    let words = "Sub Function End If Then Else For Next Do Loop Select Case With Type Dim As On GoTo \
        Option Compatible Declare Exit a é 1 &H 1e- ( ) , . : := = _ ' \" [ ] # ! $ \n \n \r";
    let words = Vec::from_iter(words.split(' '));
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let mut code = pick(&mut random, &["", "Sub a\n"]).to_owned();
        for _ in 0..random.usize(..12) {
            code += pick(&mut random, &words);
            code += pick(&mut random, &["", " ", " "]);
        }
        if let Err(Stop::Fault { line, .. }) = Parser::new(&code).module() {
            assert!(line <= code.matches('\n').count(), "{code:?}");
        }
    }
}

#[test]
fn deep_nesting_is_not_followed() {
    for opener in ["If a Then ", "Do\n", "a(", "a = (", "With a\n"] {
        let code = format!("Sub a\n{}", opener.repeat(100_000));
        assert_eq!(Parser::new(&code).module(), Err(Stop::TooDeep), "{opener}");
    }
}

#[test]
fn a_fault_is_placed_in_the_file() {
    let file = "<?xml version='1.0'?>\n<module\nxmlns='http://openoffice.org/2000/script'>Sub a\n\
        b = &quot;&quot; &amp; _\n1\n  c = = 1\nEnd Sub</module>";
    let root = xml::parse("a.xba", file.as_bytes(), DIALECT).unwrap();
    let Ok(Module::Faulty(fault)) = Module::read(&root) else {
        panic!("it is taken");
    };
    assert_eq!(
        (fault.at.line(), fault.at.excerpt()),
        (6, ("  c = = 1", 2..9))
    );
}

#[test]
fn a_dialog_or_index_is_refused_at_the_element_that_lacks_something() {
    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..200 {
        let (count, faulty) = (random.usize(1..9), random.usize(..12));
        let lines = |line: &dyn Fn(usize) -> String| String::from_iter((0..count).map(line));
        let refused_line = (faulty < count).then_some(faulty + 2);
        let parse = |file: String| xml::parse("a", file.as_bytes(), DIALECT).unwrap();

        let place = "left='0' top='0' width='1' height='1'";
        let tag = pick(&mut random, &["button", "text", "titledbox", "menulist"]);
        let controls = lines(&|number| match number == faulty {
            true => format!("<{tag} id='{number}'/>\n"),
            false => format!("<{tag} id='{number}' {place}/>\n"),
        });
        let dialog = Dialog::read(&parse(format!(
            "<window xmlns='http://openoffice.org/2000/dialog' id='0' {place}><bulletinboard>\n\
             {controls}</bulletinboard></window>"
        )));
        assert_eq!(dialog.err().map(|refused| refused.at.line()), refused_line);

        let members = lines(&|number| match number == faulty {
            true => "<element xmlns='' name='a'/>\n".to_owned(),
            false => format!("<element name='{number}'/>\n"),
        });
        let index = Index::read(&parse(format!(
            "<library xmlns='http://openoffice.org/2000/library' name='a'>\n{members}</library>"
        )));
        let seen = index.map(|index| index.members.len());
        assert_eq!(
            seen.map_err(|refused| refused.at.line()),
            refused_line.map_or(Ok(count), Err)
        );
    }
}

#[test]
fn a_key_is_read_back_however_it_is_escaped() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..500 {
        let letters = (0..5).map(|_| pick(&mut random, &["a", ".", " ", "=", "é", "я", "\\"]));
        let key = String::from_iter(letters);
        let escape = |character: char| match character {
            'a' | '.' => character.to_string(),
            ' ' | '=' | '\\' if random.bool() => format!("\\{character}"),
            _ => format!("\\u{:04X}", character as u32),
        };
        let written: String = key.chars().map(escape).collect();
        let keys = strings::keys(format!("#a=b\r\n {written} = text").as_bytes());
        assert!(keys.contains(&key) && !keys.contains("#a"), "{written}");
    }
}
