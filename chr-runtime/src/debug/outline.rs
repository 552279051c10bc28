//! What the debugger knows of a program's source.

/// Records, each a tag and fields. Heads, guards and variables belong to the rule before them.
///
/// | Tag | Fields |
/// |---|---|
/// | `events` | None: the code has probes |
/// | `site` | Where an error can arise, in words |
/// | `constraint` | Signature; `hidden` or nothing |
/// | `rule` | Name; place; [`RuleKind`]; the rule that it counts as; file; first line; last line |
/// | `head` | Store; `removed` or nothing; `passive` or nothing; text |
/// | `guard`, `variable` | Text |
/// | `file` | Name; text |
pub type Records<'a> = &'a [&'a [&'a str]];

#[derive(Debug, Default)]
pub(crate) struct Outline {
    pub has_probes: bool,
    pub sites: Vec<String>,
    /// The signature of each store's constraints, and whether the compiler made them up.
    pub constraints: Vec<(String, bool)>,
    pub rules: Vec<Rule>,
    pub files: Vec<(String, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RuleKind {
    Stated,
    /// A special case of a stated rule, which shows only if it fires.
    Variant,
    /// It drops a constraint that is in the store already.
    Duplicate,
    Label,
    /// Only its removals show.
    Hidden,
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: String,
    pub place: String,
    pub kind: RuleKind,
    pub counts_as: usize,
    pub file: String,
    pub lines: [usize; 2],
    pub heads: Vec<Head>,
    pub guard: Vec<String>,
    pub variables: Vec<String>,
}

#[derive(Debug)]
pub(crate) struct Head {
    pub store: usize,
    pub removed: bool,
    pub passive: bool,
    pub text: String,
}

impl std::fmt::Display for Rule {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{} ({})", self.name, self.place)
    }
}

impl Outline {
    pub fn read(records: Records) -> Outline {
        let (mut outline, number) = (Outline::default(), |text: &str| text.parse().unwrap_or(0));
        for &record in records {
            match (record, outline.rules.last_mut()) {
                (["events"], _) => outline.has_probes = true,
                (&["site", text], _) => outline.sites.push(text.into()),
                (&["constraint", signature, mark], _) => {
                    outline.constraints.push((signature.into(), !mark.is_empty()))
                }
                (&["file", name, text], _) => outline.files.push((name.into(), text.into())),
                (&["head", store, removed, passive, text], Some(rule)) => rule.heads.push(Head {
                    store: number(store),
                    removed: !removed.is_empty(),
                    passive: !passive.is_empty(),
                    text: text.into(),
                }),
                (&["guard", text], Some(rule)) => rule.guard.push(text.into()),
                (&["variable", name], Some(rule)) => rule.variables.push(name.into()),
                (&["rule", name, place, kind, counts_as, file, first, last], _) => outline.rules.push(Rule {
                    name: name.into(),
                    place: place.into(),
                    kind: match kind {
                        "Stated" => RuleKind::Stated,
                        "Variant" => RuleKind::Variant,
                        "Duplicate" => RuleKind::Duplicate,
                        "Label" => RuleKind::Label,
                        _ => RuleKind::Hidden,
                    },
                    counts_as: number(counts_as),
                    file: file.into(),
                    lines: [first, last].map(number),
                    heads: Vec::new(),
                    guard: Vec::new(),
                    variables: Vec::new(),
                }),
                _ => {}
            }
        }
        outline
    }

    /// The rules that the source has, with their numbers.
    pub fn stated(&self) -> impl Iterator<Item = (usize, &Rule)> + Clone {
        self.rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| matches!(rule.kind, RuleKind::Stated | RuleKind::Label))
    }
}
