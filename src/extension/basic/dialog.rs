//! An `.xdl` file. One mistake in it loses the whole dialog.

use std::collections::{HashMap, HashSet};

use super::controls::{CONTROLS, Control, EVENTS, FLAGS_OF_ALL, FONT};
use super::{
    Refused, SCRIPT, attribute, located, require_choice, require_name, require_no_children,
    required,
};
use crate::base::xml::Element;
use crate::extension::Located;

const DIALOG: &str = "http://openoffice.org/2000/dialog";

/// What a dialog refers to.
#[derive(Default)]
pub(crate) struct Dialog {
    /// The URLs that its events call, without their scheme.
    pub scripts: Vec<Located<String>>,
    /// The macros that events in the old form call. Basic looks for these in several places.
    pub old_macros: Vec<Located<String>>,
    pub images: Vec<Located<String>>,
    /// The keys of its translated labels.
    pub strings: Vec<Located<String>>,
}

impl Dialog {
    pub(crate) fn read(root: &Element) -> Result<Self, Refused> {
        require_name(root, DIALOG, &["window"])?;
        let mut reader = Reader::default();
        reader.element(root, &mut HashSet::new())?;
        Ok(reader.dialog)
    }
}

/// The elements that one can hold, besides events.
fn children_of(tag: &str) -> Vec<&'static str> {
    let controls = CONTROLS.iter().map(|control| control.tag);
    let on_a_board = controls
        .filter(|tag| !matches!(*tag, "window" | "radio"))
        .chain(["bulletinboard", "radiogroup"]);
    match tag {
        "window" => vec!["styles", "bulletinboard"],
        "styles" => vec!["style"],
        "bulletinboard" => on_a_board.collect(),
        "titledbox" => on_a_board.chain(["title", "radio"]).collect(),
        "frame" => vec!["bulletinboard", "title"],
        "multipage" | "page" => vec!["bulletinboard"],
        "radiogroup" => vec!["radio"],
        "combobox" | "menulist" => vec!["menupopup"],
        "menupopup" => vec!["menuitem"],
        _ => Vec::new(),
    }
}

/// The attribute whose text the office shows. A control whose type was changed may keep another.
fn label_attribute(tag: &str) -> Option<&'static str> {
    match tag {
        "window" | "page" => Some("title"),
        "button" | "checkbox" | "radio" | "combobox" | "menuitem" | "text" | "linklabel"
        | "textfield" | "filecontrol" | "patternfield" | "fixedline" | "title" => Some("value"),
        _ => None,
    }
}

fn is_event(element: &Element) -> bool {
    let name = &element.name;
    name.is(SCRIPT, "event") || name.is(SCRIPT, "listener-event") || name.is(DIALOG, "event")
}

#[derive(Default)]
struct Reader<'a> {
    dialog: Dialog,
    styles: HashMap<&'a str, &'a Element>,
}

impl<'a> Reader<'a> {
    /// `ids` are those of the controls in the same container.
    fn element(&mut self, element: &'a Element, ids: &mut HashSet<&'a str>) -> Result<(), Refused> {
        let tag = element.name.local();
        let control = CONTROLS.iter().find(|control| control.tag == tag);
        if let Some(control) = control {
            self.control(element, control, ids)?;
        } else if tag == "style" {
            let id = required(element, DIALOG, "style-id")?;
            self.styles.entry(id).or_insert(element);
        }
        self.references(element);

        let mut own_ids = HashSet::new();
        let inner_ids = match tag {
            "window" | "frame" | "multipage" | "page" => &mut own_ids,
            _ => ids,
        };
        let (known, mut events) = (children_of(tag), HashSet::new());
        for child in &element.children {
            if control.is_some() && is_event(child) {
                self.event(child, &mut events)?;
            } else if control.is_some() && child.name.local() == "event" {
                require_name(child, SCRIPT, &["event"])?;
            } else {
                require_name(child, DIALOG, &known)?;
                self.element(child, inner_ids)?;
            }
        }
        Ok(())
    }

    fn control(
        &self,
        element: &'a Element,
        control: &Control,
        ids: &mut HashSet<&'a str>,
    ) -> Result<(), Refused> {
        let id = required(element, DIALOG, "id")?;
        if !ids.insert(id) {
            let cause = format!("two controls have the id `{id}`");
            return Err(Refused::new(element, cause));
        }
        for measure in ["left", "top", "width", "height"] {
            required(element, DIALOG, measure)?;
        }
        for flag in control.flags.split(' ').chain(FLAGS_OF_ALL.split(' ')) {
            require_choice(element, DIALOG, flag, "true false")?;
        }
        for (name, choices) in control.choices {
            require_choice(element, DIALOG, name, choices)?;
        }
        let has_font = !matches!(
            control.tag,
            "img" | "scrollbar" | "spinbutton" | "progressmeter"
        );
        let style = attribute(element, DIALOG, "style-id").and_then(|id| self.styles.get(id));
        if let Some(style) = style.filter(|_| has_font) {
            for (name, choices) in FONT {
                require_choice(style, DIALOG, name, choices)?;
            }
        }
        Ok(())
    }

    fn references(&mut self, element: &Element) {
        let urls = ["src", "image-src"].map(|name| attribute(element, DIALOG, name));
        let images = urls.into_iter().flatten().map(|url| located(url, element));
        self.dialog.images.extend(images);
        // The editor numbers its keys. Any other `&` may be meant as text.
        let is_numbered = |key: &&str| {
            let number = key.split_once('.').map(|(number, _)| number.parse::<u32>());
            matches!(number, Some(Ok(_)))
        };
        let label = label_attribute(element.name.local());
        let text = label.and_then(|name| attribute(element, DIALOG, name));
        let key = text.and_then(|text| text.strip_prefix('&'));
        let strings = key.filter(is_numbered).map(|key| located(key, element));
        self.dialog.strings.extend(strings);
    }

    /// `seen` are the earlier events of the same control.
    fn event(&mut self, event: &'a Element, seen: &mut HashSet<&'a str>) -> Result<(), Refused> {
        require_no_children(event)?;
        if event.name.is(DIALOG, "event") {
            required(event, DIALOG, "listener-type")?;
            return required(event, DIALOG, "event-method").map(drop);
        }
        if event.name.local() == "event" {
            let name = required(event, SCRIPT, "event-name")?;
            if !EVENTS.split(' ').any(|known| known == name) {
                let refused = Refused::new(event, format!("there is no event `{name}`"));
                return Err(refused.suggesting(name, EVENTS.split(' ')));
            }
            if !seen.insert(name) {
                let cause = format!("the control has the event `{name}` twice");
                return Err(Refused::new(event, cause));
            }
        } else {
            required(event, SCRIPT, "listener-type")?;
            required(event, SCRIPT, "listener-method")?;
        }
        self.script(event)
    }

    fn script(&mut self, event: &Element) -> Result<(), Refused> {
        let language = required(event, SCRIPT, "language")?;
        let code = required(event, SCRIPT, "macro-name")?;
        require_choice(event, SCRIPT, "language", "Script StarBasic UNO VBAInterop")?;
        match (language, code.split_once(':').unwrap_or(("", code))) {
            ("StarBasic", (_, name)) => self.dialog.old_macros.push(located(name, event)),
            // The code that shows the dialog handles these.
            ("VBAInterop", _) | (_, ("vnd.sun.star.UNO", _)) => {}
            (_, ("vnd.sun.star.script", url)) => self.dialog.scripts.push(located(url, event)),
            _ => {
                return Err(Refused {
                    help: Some(
                        "begin it with `vnd.sun.star.script:` or `vnd.sun.star.UNO:`".into(),
                    ),
                    ..Refused::new(event, format!("`{code}` is not the URL of a script"))
                });
            }
        }
        Ok(())
    }
}
