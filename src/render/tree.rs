//! A derivation tree as indented text or on slides. A large one is cut into the parts `D₀`, `D₁`, ….

use super::inference::{infer, notation, slides};
use super::latex::escape;
use crate::base::{Judgement, Map, joined, sort_by_key, subscripted};

/// The levels of a part, as text and on a slide.
const INDENTS: usize = 24;
const LEVELS: usize = 6;
/// The characters that fit across a slide, into one phrase or value, and into a state, which wraps.
const WIDTH: usize = 100;
const PHRASE: usize = 44;
const STATE: usize = 1000;
/// More premises than this are given as a range of parts.
const PREMISES: usize = 12;

/// The judgements at which the parts start, with the premises of each judgement.
struct Parts<'j> {
    all: &'j [Judgement],
    premises: Vec<Vec<usize>>,
    is_cut: Vec<bool>,
    /// It grows while the parts are written, so that neighbours get neighbouring names.
    roots: Vec<usize>,
}

impl<'j> Parts<'j> {
    fn of(all: &'j [Judgement]) -> Self {
        let (mut premises, mut path) = (vec![Vec::new(); all.len()], Vec::<usize>::new());
        for (at, it) in all.iter().enumerate() {
            path.truncate(it.depth);
            path.last().into_iter().for_each(|below| premises[*below].push(at));
            path.push(at);
        }
        Self {
            all,
            premises,
            is_cut: vec![false; all.len()],
            roots: (0..all.len().min(1)).collect(),
        }
    }

    fn name(&mut self, at: usize) -> String {
        self.roots.push(at);
        subscripted('D', self.roots.len() - 1)
    }

    /// `write` gets each part's root, and its name unless it is the whole tree.
    fn each(&mut self, write: impl Fn(&mut Self, usize, Option<String>) -> String) -> Vec<String> {
        let (mut written, is_split) = (Vec::new(), self.is_cut.contains(&true));
        while let Some(root) = self.roots.get(written.len()).copied() {
            written.push(write(self, root, is_split.then(|| subscripted('D', written.len()))));
        }
        written
    }

    fn indented(&mut self, at: usize, level: usize, text: &mut String) {
        let Judgement { rule, context, phrase, result, .. } = &self.all[at];
        let (indent, result) = ("  ".repeat(level), result.as_deref().unwrap_or("?"));
        let is_apart = level > 0 && self.is_cut[at];
        let reason = if is_apart { self.name(at) } else { rule.to_string() };
        *text += &format!("{indent}{context} ⊢ {phrase} ⇓ {result}   by {reason}\n");
        if !is_apart {
            self.premises[at].clone().into_iter().for_each(|it| self.indented(it, level + 1, text));
        }
    }

    /// From the leaves down, sets premises apart until the rest fits a slide.
    fn fit(&mut self) {
        let mut sizes = vec![(0, 0); self.all.len()];
        for (at, it) in self.all.iter().enumerate().rev() {
            let (premises, label) = (&self.premises[at], label(it).len() * 2 / 3);
            for it in premises {
                self.is_cut[*it] = premises.len() > PREMISES || sizes[*it].1 >= LEVELS;
            }
            let above = loop {
                let width = |it: &usize| if self.is_cut[*it] { 6 } else { sizes[*it].0 + 2 };
                let above: usize = premises.iter().take(PREMISES).map(width).sum();
                let widest =
                    premises.iter().filter(|it| !self.is_cut[**it]).max_by_key(|it| sizes[**it].0);
                match widest.filter(|_| above + label > WIDTH) {
                    Some(widest) => self.is_cut[*widest] = true,
                    None => break above,
                }
            };
            let own = 6 + pieces(it).iter().map(|it| it.chars().count()).sum::<usize>();
            let height =
                premises.iter().map(|it| if self.is_cut[*it] { 1 } else { sizes[*it].1 }).max();
            sizes[at] = (own.max(above) + label, 1 + height.unwrap_or(0));
        }
    }

    /// `shown` collects the contexts and results.
    fn stacked(&mut self, at: usize, shown: &mut Vec<String>) -> String {
        let [context, phrase, result] = pieces(&self.all[at]);
        let conclusion = format!(
            "{} $\\vdash$ \\texttt{{{}}} $\\Downarrow$ {}",
            notation(&context),
            escape(&phrase),
            notation(&result),
        );
        shown.extend([context, result]);
        let own = self.premises[at].clone();
        let premise = |it: usize| {
            if self.is_cut[it] { notation(&self.name(it)) } else { self.stacked(it, shown) }
        };
        let mut premises = Vec::from_iter(own.into_iter().map(premise));
        if premises.len() > PREMISES {
            premises.splice(1..premises.len() - 1, ["\\dots".into()]);
        }
        infer(&escape(label(&self.all[at])), &premises.join("\\quad\n"), &conclusion)
    }
}

/// The conclusion above its premises, and then what the names stand for.
pub(crate) fn text(all: &[Judgement], names: &[(String, String)]) -> String {
    let mut parts = Parts::of(all);
    for (at, it) in all.iter().enumerate().skip(1) {
        parts.is_cut[at] = it.depth % INDENTS == 0 && !parts.premises[at].is_empty();
    }
    let mut paragraphs = parts.each(|parts, root, name| {
        let mut text = name.map(|name| name + ":\n").unwrap_or_default();
        parts.indented(root, 0, &mut text);
        text
    });
    paragraphs.push(names.iter().map(|(name, it)| format!("{name} = {it}\n")).collect());
    paragraphs.join("\n")
}

/// Each part has the names that it uses below it, so that a slide can stand alone.
pub(crate) fn latex(all: &[Judgement], names: &[(String, String)]) -> String {
    let names = Map::from_iter(names.iter().map(|(name, it)| (name.as_str(), it.as_str())));
    let mut parts = Parts::of(all);
    parts.fit();
    let each = parts.each(|parts, root, name| {
        let mut shown = Vec::new();
        let tree = parts.stacked(root, &mut shown);
        let mut used = indexmap::IndexMap::new();
        let mut mention = |text: &str| {
            let found = text.split([',', ' ', '⟩']).filter_map(|it| names.get_key_value(it));
            used.extend(found.map(|(name, it)| (*name, *it)));
            Vec::from_iter(used.values().copied())
        };
        // A delayed argument names the environment of its call.
        let meanings = mention(&shown.join(" "));
 mention(&meanings.join(" "));
        let mut used = Vec::from_iter(used);
        sort_by_key(&mut used, |(name, _)| (name.chars().next(), name.len(), *name));
        let legend = used.iter().map(|(name, it)| {
            let words = joined(shortened(it, STATE).split(' ').map(|it| shortened(it, PHRASE)), " ");
            let line = notation(&format!("{name} = {words}"));
            if words.len() <= WIDTH { format!("\\mbox{{{line}}}") } else { format!("\\par {line}\\par") }
        });
        format!(
            "\\fitted{{\\begin{{tabular}}{{@{{}}c@{{}}}}\n{}{tree}\\\\[1ex]\n\\parbox{{\\linewidth}}{{\\centering\\scriptsize {}}}\n\\end{{tabular}}}}\n",
            name.map(|name| notation(&name) + " = ").unwrap_or_default(),
            joined(legend, "\\quad\n"),
        )
    });
    slides(&each.concat())
}

/// The rule's name without its language.
fn label(it: &Judgement) -> &'static str {
    it.rule.name().rsplit('.').next().unwrap_or_default()
}

fn pieces(it: &Judgement) -> [String; 3] {
    [&it.context, &it.phrase, it.result.as_deref().unwrap_or("?")].map(|it| shortened(it, PHRASE))
}

/// At most `most` characters, with a gap in the middle that is between words if it can be.
fn shortened(text: &str, most: usize) -> String {
    let cut = |(at, _): (usize, char)| at;
    if text.chars().nth(most).is_none() {
        return text.into();
    }
    let head = &text[..text.char_indices().nth(most * 2 / 3).map_or(0, cut)];
    let tail = &text[text.char_indices().nth_back(most / 3 - 4).map_or(0, cut)..];
    let head = head.rsplit_once(' ').map_or(head, |it| it.0).trim_end_matches([' ', '…']);
    let tail = tail.split_once(' ').map_or(tail, |it| it.1).trim_start_matches([' ', '…']);
    format!("{head} … {tail}")
}
