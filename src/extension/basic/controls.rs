//! What the office's reader of dialogs knows. Lists are parted by spaces.

pub(crate) struct Control {
    pub tag: &'static str,
    /// The attributes that must be `true` or `false`, besides `FLAGS_OF_ALL`.
    pub flags: &'static str,
    pub choices: &'static [Choice],
}

/// An attribute, and the values that it can have.
pub(crate) type Choice = (&'static str, &'static str);

pub(crate) const FLAGS_OF_ALL: &str = "disabled visible";

const ALIGN: Choice = ("align", "left center right none");
const VALIGN: Choice = ("valign", "top center bottom");
const ORIENTATION: Choice = ("align", "horizontal vertical");
const SELECTION: Choice = ("selectiontype", "none single multi range");
const IMAGE_POSITION: Choice = (
    "image-position",
    "left-top left-center left-bottom right-top right-center right-bottom top-left top-center \
     top-right bottom-left bottom-center bottom-right center",
);
const DATE_FORMAT: Choice = (
    "date-format",
    "system_short system_short_YY system_short_YYYY system_long short_DDMMYY short_MMDDYY \
     short_YYMMDD short_DDMMYYYY short_MMDDYYYY short_YYYYMMDD short_YYMMDD_DIN5008 \
     short_YYYYMMDD_DIN5008",
);
const TIME_FORMAT: Choice = (
    "time-format",
    "24h_short 24h_long 12h_short 12h_long Duration_short Duration_long",
);
const LINE_END: Choice = (
    "lineend-format",
    "carriage-return line-feed carriage-return-line-feed",
);

const fn control(tag: &'static str, flags: &'static str, choices: &'static [Choice]) -> Control {
    Control {
        tag,
        flags,
        choices,
    }
}

#[rustfmt::skip]
pub(crate) const CONTROLS: &[Control] = &[
    control("window", "closeable moveable resizeable withtitlebar hscroll vscroll", &[]),
    control("button", "tabstop default grab-focus multiline checked", &[
        ALIGN, VALIGN, IMAGE_POSITION,
        ("button-type", "standard ok cancel help"), ("image-align", "left top right bottom"),
    ]),
    control("checkbox", "tabstop multiline tristate checked", &[ALIGN, VALIGN, IMAGE_POSITION]),
    control("radio", "tabstop multiline checked", &[ALIGN, VALIGN, IMAGE_POSITION]),
    control("combobox", "tabstop readonly autocomplete spin hide-inactive-selection", &[ALIGN]),
    control("menulist", "tabstop multiselection readonly spin", &[ALIGN]),
    control("text", "tabstop multiline nolabel", &[ALIGN, VALIGN]),
    control("linklabel", "tabstop multiline nolabel", &[ALIGN, VALIGN]),
    control("textfield", "tabstop hard-linebreaks hscroll vscroll multiline readonly", &[ALIGN, VALIGN, LINE_END]),
    control("img", "tabstop scale-image", &[("scale-mode", "none isotropic anisotropic")]),
    control("filecontrol", "tabstop readonly hide-inactive-selection", &[]),
    control("treecontrol", "tabstop rootdisplayed showshandles showsroothandles editable", &[SELECTION]),
    control("table", "tabstop showcolumnheader showrowheader usegridlines", &[VALIGN, SELECTION]),
    control("currencyfield", "tabstop readonly strict-format spin thousands-separator prepend-symbol", &[ALIGN, VALIGN]),
    control("numericfield", "tabstop readonly strict-format spin thousands-separator", &[ALIGN, VALIGN]),
    control("datefield", "tabstop readonly strict-format spin show-century dropdown", &[ALIGN, VALIGN, DATE_FORMAT]),
    control("timefield", "tabstop readonly strict-format spin", &[TIME_FORMAT]),
    control("formattedfield", "tabstop readonly strict-format spin", &[ALIGN]),
    control("patternfield", "tabstop readonly strict-format", &[]),
    control("fixedline", "", &[ORIENTATION]),
    control("scrollbar", "tabstop live-scroll", &[ORIENTATION]),
    control("spinbutton", "tabstop", &[ORIENTATION]),
    control("progressmeter", "", &[]),
    control("titledbox", "", &[]),
    control("frame", "", &[]),
    control("multipage", "withtabs", &[]),
    control("page", "", &[]),
];

/// Of a style.
pub(crate) const FONT: &[Choice] = &[
    ("font-family", "decorative modern roman script swiss system"),
    ("font-pitch", "fixed variable"),
    (
        "font-slant",
        "oblique italic reverse_oblique reverse_italic",
    ),
    ("font-strikeout", "single double bold slash x"),
    ("font-relief", "none embossed engraved"),
    ("font-kerning", "true false"),
    ("font-wordlinemode", "true false"),
    (
        "font-underline",
        "single double dotted dash longdash dashdot dashdotdot smallwave wave doublewave bold \
         bolddotted bolddash boldlongdash bolddashdot bolddashdotdot boldwave",
    ),
];

pub(crate) const EVENTS: &str = "on-performaction on-textchange on-itemstatechange on-focus on-blur \
    on-keydown on-keyup on-mouseover on-mousedrag on-mousemove on-mousedown on-mouseup on-mouseout \
    on-adjustmentvaluechange on-approveaction on-change on-approvereset on-reset on-submit \
    on-approveupdate on-update on-load on-startreload on-reload on-startunload on-unload \
    on-confirmdelete on-approverowchange on-rowchange on-approvecursormove on-cursormove \
    on-supplyparameter on-error";
