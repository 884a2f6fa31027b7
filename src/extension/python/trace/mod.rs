//! Follows the extension's own path through its code, to see what is done with it.
//!
//! It goes through the modules as Python would, takes both ways at each choice, and enters the
//! extension's own functions. Then it does the same for each function that the office may call.

mod calls;
mod expressions;
mod library;
mod statements;
mod term;

use std::cell::OnceCell;
use std::collections::{BTreeSet, HashMap, HashSet, VecDeque};

use ruff_python_ast::{StmtFunctionDef, Suite};
use ruff_text_size::TextRange;

use super::{Module, Role, chains};
use crate::base::xml::Location;
use crate::diagnostic::Meter;
use crate::source::Tree;
pub(crate) use term::Place;
use term::Term;

/// The code of one interpreter.
pub(crate) struct Code<'a> {
    pub tree: &'a Tree,
    pub identifier: Option<&'a str>,
    pub modules: Vec<(&'a Module, Role)>,
    /// The place among those of each name that can be imported.
    pub names: HashMap<&'a str, usize>,
    /// The macros that a script URL names.
    pub offered_macros: &'a HashSet<String>,
}

/// What the code does with its own path.
#[derive(Default)]
pub(crate) struct Trace {
    /// What it adds to `sys.path`.
    pub searched: BTreeSet<String>,
    /// It adds something that cannot be worked out.
    pub searches_unknown: bool,
    pub writes: Vec<Write>,
    pub read: HashSet<String>,
    /// The names of the files that it writes in other folders.
    pub written_elsewhere: HashSet<String>,
    pub searches: Vec<Search>,
}

pub(crate) struct Write {
    pub place: Place,
    /// It puts content there.
    pub saves: bool,
    pub when: When,
    pub at: Location,
}

/// A search for a text in the path of the extension.
pub(crate) struct Search {
    pub text: String,
    /// The code only asks whether it is there.
    pub is_test: bool,
    pub when: When,
    pub at: Location,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct When {
    pub reach: Reach,
    pub is_conditional: bool,
    pub is_caught: bool,
}

/// What leads to some code.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Reach {
    Load,
    /// A call from the office.
    Call,
    /// Only the office's list of macros.
    List,
    Nothing,
}

/// The names of a module, a class or one call. The first scopes are those of the modules.
#[derive(Default)]
struct Scope<'a> {
    names: HashMap<&'a str, Term>,
    outer: Option<usize>,
    /// Of a class.
    bases: Vec<Term>,
}

struct Function<'a> {
    definition: &'a StmtFunctionDef,
    module: usize,
    outer: usize,
    class: Option<usize>,
    results: HashMap<(Vec<Term>, When), Term>,
}

/// The code that is running.
#[derive(Clone)]
struct Frame {
    module: usize,
    scope: usize,
    /// The class whose body it is, or whose method.
    class: Option<usize>,
    /// Of its function or module.
    range: TextRange,
    when: When,
    result: Term,
}

struct Tracer<'a> {
    code: &'a Code<'a>,
    syntax: &'a [OnceCell<Suite>],
    scopes: Vec<Scope<'a>>,
    functions: Vec<Function<'a>>,
    /// The function or class that each definition has made, by its module and range.
    defined: HashMap<(usize, TextRange), usize>,
    /// The functions that are called from outside: surely at the front, and perhaps at the back.
    pending: VecDeque<(Term, When)>,
    /// The classes whose methods are among those.
    exposed: HashSet<usize>,
    /// Those that have been made for such a call.
    constructed: HashSet<usize>,
    /// The methods that are called on unknown objects.
    called: HashSet<&'a str>,
    /// After `os.chdir`.
    working_folder: Option<Term>,
    frame: Frame,
    /// A loop is taken item by item, so those within it are not.
    is_unrolling: bool,
    /// The bounds of a slice are being worked out.
    is_slicing: bool,
    depth: usize,
    trace: Trace,
}

impl When {
    fn surely(reach: Reach) -> Self {
        Self {
            reach,
            is_conditional: false,
            is_caught: false,
        }
    }

    fn perhaps(reach: Reach) -> Self {
        Self {
            is_conditional: true,
            ..Self::surely(reach)
        }
    }
}

impl Trace {
    pub(crate) fn of(code: &Code) -> Self {
        let syntax = Vec::from_iter(code.modules.iter().map(|_| OnceCell::new()));
        let mut tracer = Tracer {
            code,
            syntax: &syntax,
            scopes: Vec::from_iter(code.modules.iter().map(|_| Scope::default())),
            functions: Vec::new(),
            defined: HashMap::new(),
            pending: VecDeque::new(),
            exposed: HashSet::new(),
            constructed: HashSet::new(),
            called: HashSet::new(),
            working_folder: None,
            frame: Frame {
                module: 0,
                scope: 0,
                class: None,
                range: TextRange::default(),
                when: When::surely(Reach::Load),
                result: Term::Nothing,
            },
            is_unrolling: false,
            is_slicing: false,
            depth: 0,
            trace: Self::default(),
        };
        let all = || code.modules.iter().enumerate();
        for (module, _) in all().filter(|(_, (_, role))| *role != Role::Imported) {
            tracer.load(module);
        }
        for (module, _) in all().filter(|(_, (_, role))| *role == Role::Script) {
            tracer.expose_macros(module);
        }
        tracer.call_pending();
        for (module, _) in all() {
            tracer.frame.when = When::surely(Reach::Nothing);
            tracer.load(module);
        }
        tracer.call_the_rest();
        tracer.trace
    }
}

impl<'a> Tracer<'a> {
    fn module(&self) -> &'a Module {
        self.code.modules[self.frame.module].0
    }

    fn meter(&self) -> Meter<'a> {
        self.code.tree.budget.on(self.module().start.path())
    }

    /// Runs a module, the first time that it is imported.
    fn load(&mut self, module: usize) {
        if self.syntax[module].get().is_some() {
            return;
        }
        let source = self.code.modules[module].0;
        let text = source.start.file_text();
        let frame = Frame {
            module,
            scope: module,
            class: None,
            range: TextRange::up_to(ruff_text_size::TextSize::of(text)),
            ..self.frame.clone()
        };
        let outer = std::mem::replace(&mut self.frame, frame);
        let is_paid = self
            .meter()
            .work(super::COST_OF_A_TOKEN.1 * source.tokens)
            .is_ok();
        let body = self.syntax[module].get_or_init(|| {
            let parsed = is_paid.then(|| ruff_python_parser::parse_module(text).ok());
            let mut body = parsed
                .flatten()
                .map(|it| it.into_syntax().body)
                .unwrap_or_default();
            chains::flatten(&mut body);
            body
        });
        self.run(body);
        self.frame = outer;
    }
}
