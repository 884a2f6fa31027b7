//! What the standard library and the office do with a path.

use ruff_python_ast::ExprCall;
use ruff_text_size::Ranged;

use super::calls::Arguments;
use super::term::{GAP, HOME, Term};
use super::{Reach, Search, Tracer, Write};
use crate::base::limits;
use crate::extension::python::{is_among, locate};

/// These give the same path, in another form.
const SAME: &str = "absolute abspath as_posix as_uri decode encode expanduser fileUrlToSystemPath fspath list \
    normcase normpath realpath resolve sorted str systemPathToFileUrl tuple unquote url2pathname urlparse \
    getSystemPathFromFileURL rstrip strip";
/// Each function that writes, with the place of the path among its arguments.
const WRITERS: [(usize, &str); 2] = [
    (
        0,
        "logging.FileHandler logging.basicConfig logging.handlers.RotatingFileHandler \
        logging.handlers.TimedRotatingFileHandler logging.handlers.WatchedFileHandler shelve.open shutil.make_archive",
    ),
    (
        1,
        "os.link os.rename os.replace os.symlink shutil.copy shutil.copy2 shutil.copyfile shutil.copytree \
        shutil.move shutil.unpack_archive urllib.request.urlretrieve",
    ),
];
/// These take a path and a mode.
const OPENERS: &str =
    "open bz2.open codecs.open gzip.open io.open lzma.open tarfile.open zipfile.ZipFile";
const PATH: &[&str] = &["file", "filename", "name", "path", "dst", "database"];

impl Tracer<'_> {
    /// `None` for a function that is not known.
    pub(super) fn library_function(
        &mut self,
        name: &str,
        arguments: &Arguments,
        call: &ExprCall,
    ) -> Option<Term> {
        let argument = |place| arguments.get(place, PATH).cloned().unwrap_or_default();
        let (first, last) = (argument(0), name.rsplit('.').next()?);
        match name {
            "os.path.join" | "pathlib.Path" | "pathlib.PurePath" => {
                return Some(Term::path(&arguments.placed));
            }
            "os.path.dirname" => return Some(first.parent()),
            "os.path.basename" => return Some(first.last_part()),
            "os.path.split" => return Some(Term::list(vec![first.parent(), first.last_part()])),
            "os.path.splitext" => return Some(Term::list(first.stem_and_ending().into())),
            "os.path.exists" | "os.path.isdir" | "os.path.isfile" => {
                return Some(self.exists(&first));
            }
            "os.access" if first.place().is_some() && arguments.at(1).is("os.W_OK") => {
                return Some(Term::Flag(false));
            }
            "glob.glob" | "glob.iglob" => return Some(matches_of(&first)),
            "inspect.currentframe" | "sys._getframe" if arguments.placed.is_empty() => {
                return Some(Term::named("frame"));
            }
            "inspect.getfile" | "inspect.getsourcefile" if first.is("frame") => {
                return Some(self.file_of(self.frame.module));
            }
            "contextlib.suppress" => return Some(Term::named(name)),
            "sys.path.pop" => return Some(Term::named("sys.path")),
            "sys.path.append" | "sys.path.extend" => self.search_in(&first),
            "sys.path.insert" => self.search_in(&arguments.at(1)),
            "site.addsitedir" => {
                self.search_in(&first);
                // Its `.pth` files add more.
                self.search_in(&first.joined(&Term::Unknown));
            }
            // The plan sets the executable bits.
            "os.access" if first.place().is_some() && arguments.at(1).is("os.X_OK") => {
                return Some(self.exists(&first));
            }
            "os.chmod" | "os.remove" | "os.rmdir" | "os.unlink" | "shutil.rmtree" => {
                self.alter(&first, call)
            }
            "os.chdir" => self.working_folder = Some(first),
            "os.mkdir" | "os.makedirs" => self.create(&first, call),
            "sqlite3.connect"
                if !first.spelled().contains("mode=ro") && first.literal() != Some(":memory:") =>
            {
                self.create(&first, call);
                self.read(&first);
                return Some(first);
            }
            "re.search" | "re.match" | "re.split" | "re.findall" if arguments.at(1).is_own() => {
                let text = first.spelled().replace("\\.", ".");
                self.seek(&Term::text(&text), true, call);
            }
            _ if name.starts_with("tempfile.") => {
                self.write(arguments.get(usize::MAX, &["dir"])?, call)
            }
            _ if is_among(OPENERS, name) => self.open(&first, arguments.get(1, &["mode"]), call),
            _ if is_among(SAME, last) => return Some(first),
            _ => {
                let &(place, _) = WRITERS.iter().find(|(_, names)| is_among(names, name))?;
                self.write(&argument(place), call);
            }
        }
        Some(Term::Unknown)
    }

    pub(super) fn library_method(
        &mut self,
        owner: &Term,
        name: &str,
        arguments: &Arguments,
        call: &ExprCall,
    ) -> Term {
        let first = arguments.at(0);
        match (owner, name) {
            (_, "getPackageLocation")
                if first
                    .literal()
                    .is_none_or(|it| Some(it) == self.code.identifier) =>
            {
                return Term::text(&HOME.to_string());
            }
            (Term::Text(_), _) => return self.text_method(owner, name, arguments, call),
            (_, "getSystemPathFromFileURL") => return first,
            (_, "kill") => self.alter(&first, call),
            (_, "createFolder") => self.create(&first, call),
            (
                _,
                "extractall" | "openFileReadWrite" | "openFileWrite" | "storeAsURL" | "storeToURL"
                | "writeFile",
            ) => {
                self.write(&first, call);
            }
            (_, "copy" | "move") if arguments.placed.len() == 2 => {
                self.write(&arguments.at(1), call)
            }
            (_, "load" | "openFileRead" | "parse" | "read") => self.read(&first),
            _ => {}
        }
        Term::Unknown
    }

    /// Of a string, a `Path`, or a connection to a database.
    fn text_method(
        &mut self,
        text: &Term,
        name: &str,
        arguments: &Arguments,
        call: &ExprCall,
    ) -> Term {
        let first = arguments.at(0);
        let is_separator = matches!(first.literal(), Some("/" | "\\"));
        match name {
            _ if is_among(SAME, name) => return text.clone(),
            "format" => return text.filled('{', |it| it == '}', &arguments.placed),
            "join" if let Term::List(items) = &first => {
                return Term::text(
                    &Vec::from_iter(items.iter().map(Term::spelled)).join(text.spelled()),
                );
            }
            "join" => return first.piece(),
            "joinpath" => {
                return Term::path(&[std::slice::from_ref(text), &arguments.placed].concat());
            }
            "with_name" => return text.parent().joined(&first),
            "with_suffix" => {
                return Term::text(
                    &[text.stem_and_ending()[0].spelled(), first.spelled()].concat(),
                );
            }
            "replace"
                if let (Some(old), Some(new)) = (first.literal(), arguments.at(1).literal()) =>
            {
                // With more, it is too long to be kept.
                let most = limits::PATH_BYTES / new.len().max(1) + 1;
                return Term::text(&text.spelled().replacen(old, new, most));
            }
            "glob" | "iterdir" | "rglob" => return matches_of(&text.joined(&first)),
            "exists" | "is_dir" | "is_file" => return self.exists(text),
            "rpartition" if is_separator => {
                return Term::list(vec![text.parent(), first, text.last_part()]);
            }
            "chmod" | "unlink" => self.alter(text, call),
            "mkdir" => self.create(text, call),
            "open" => self.open(text, arguments.get(0, &["mode"]), call),
            "read_bytes" | "read_text" => self.read(text),
            "commit" | "touch" | "write_bytes" | "write_text" => self.write(text, call),
            _ if !text.is_own() => {}
            "endswith" => self.seek(&first, true, call),
            "find" | "rfind" => self.seek(&first, !self.is_slicing, call),
            "index" | "partition" | "rindex" | "rpartition" | "rsplit" | "split" => {
                self.seek(&first, false, call);
                return text.piece();
            }
            "lower" => return text.piece(),
            _ => {}
        }
        Term::Unknown
    }

    /// No user can add a file to a bundled extension.
    fn exists(&self, path: &Term) -> Term {
        match path
            .place()
            .filter(|it| !it.is_in_doubt && !it.path.contains('*'))
        {
            Some(place) => {
                Term::Flag(place.path.is_empty() || self.code.tree.contains(&place.path))
            }
            None => Term::Unknown,
        }
    }

    fn absolute(&self, path: &Term) -> Term {
        match (&self.working_folder, path.literal()) {
            (Some(folder), Some(text)) if !text.contains([':', '~']) => folder.joined(path),
            _ => path.clone(),
        }
    }

    pub(super) fn search_in(&mut self, folders: &Term) {
        if let Term::List(items) = folders {
            return items.iter().for_each(|item| self.search_in(item));
        }
        let folder = self.absolute(folders);
        let place = folder.place();
        let is_known = place.as_ref().is_some_and(|it| !it.is_in_doubt);
        self.trace.searches_unknown |=
            !(is_known || folder.literal().is_some() || folder.is("sys.path"));
        self.trace.searched.extend(place.map(|it| it.path));
    }

    fn open(&mut self, path: &Term, mode: Option<&Term>, call: &ExprCall) {
        match mode
            .and_then(Term::literal)
            .and_then(|mode| mode.split([':', '|']).next())
        {
            Some(mode) if mode.contains(['w', 'a', 'x', '+']) => self.write(path, call),
            _ => self.read(path),
        }
    }

    fn read(&mut self, path: &Term) {
        if self.frame.when.reach == Reach::Nothing {
            return;
        }
        self.trace
            .read
            .extend(self.absolute(path).place().map(|it| it.path));
    }

    /// It writes only if the path is not there.
    fn create(&mut self, path: &Term, call: &ExprCall) {
        if self.exists(&self.absolute(path)) != Term::Flag(true) {
            self.write(path, call);
        }
    }

    /// It changes or removes a file that is there, and saves nothing.
    fn alter(&mut self, path: &Term, call: &ExprCall) {
        if self.exists(&self.absolute(path)) != Term::Flag(false) {
            self.change(path, false, call);
        }
    }

    fn write(&mut self, path: &Term, call: &ExprCall) {
        self.change(path, true, call);
    }

    fn change(&mut self, path: &Term, saves: bool, call: &ExprCall) {
        let path = self.absolute(path);
        if self.meter().hold(128 + path.spelled().len()).is_err() {
            return;
        }
        match path.place() {
            Some(place) => self.trace.writes.push(Write {
                place,
                saves,
                when: self.frame.when,
                at: locate(&self.module().start, call),
            }),
            None => self
                .trace
                .written_elsewhere
                .extend(path.last_part().literal().map(str::to_owned)),
        }
    }

    pub(super) fn seek(&mut self, text: &Term, is_test: bool, code: impl Ranged) {
        let is_of_note = |text: &&str| text.contains(".oxt") || text.contains("uno_packages");
        let Some(text) = text.literal().filter(is_of_note) else {
            return;
        };
        let around = &self.module().start.file_text()[self.frame.range];
        if self
            .meter()
            .work(around.len())
            .and(self.meter().hold(128 + text.len()))
            .is_err()
        {
            return;
        }
        // Whatever it makes of its path for a script URL, the macro is found.
        let makes_url = around.contains(":uno_packages") || around.contains("vnd.sun.star.script");
        if !(makes_url && (is_test || !text.contains(".oxt"))) {
            self.trace.searches.push(Search {
                text: text.to_owned(),
                is_test,
                when: self.frame.when,
                at: locate(&self.module().start, code),
            });
        }
    }
}

fn matches_of(pattern: &Term) -> Term {
    Term::list(vec![Term::text(
        &pattern.spelled().replace(['*', '?'], &GAP.to_string()),
    )])
}
