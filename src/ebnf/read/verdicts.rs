//! Whether bare `[ ]` and `{ }` are notation or terminals. Each pair is judged by what it holds and
//! where it stands. A pair that shows nothing follows those that do. With `::=`, all are notation
//! unless one cannot be.

use super::form::{Kind::*, Layout, Lexeme, RawRule};
use super::rules::{ARROWS, is_postfix};
use crate::base::Set;

/// No block or index starts with one of these, but the rest of a list or an optional part does.
const JOINTS: &[&str] = &[
    ",", ";", "+", "-", "*", "/", "=", ":=", "&&", "||", "else", "elif", "elsif", "extends",
    "comma",
];
/// How the names end that stand before an index, and those that are one.
const INDEXED: &[&str] =
    &["id", "ident", "identifier", "name", "var", "variable", "type", "exp", "expr", "expression"];
const INDICES: &[&str] =
    &["exp", "expr", "expression", "index", "size", "int", "integer", "num", "number", "literal"];

struct Pair {
    rule: usize,
    from: usize,
    to: usize,
    has_bar: bool,
    is_curly: bool,
    /// Whether no blank follows the opening bracket.
    is_tight: bool,
    is_notation: Option<bool>,
}

/// What the rules say of their names, and of the file's style.
struct Evidence<'s> {
    lists: Set<&'s str>,
    /// Each name with each symbol that is a whole alternative of it.
    units: Set<[&'s str; 2]>,
    has_end_words: bool,
    is_start_used: bool,
    /// What brackets are if nothing shows it.
    default: bool,
    by_letters: bool,
}

fn is_bar(it: &Lexeme) -> bool {
    it.is(Meta, &["|"])
}

fn is_among(it: &Lexeme, words: &[&str]) -> bool {
    matches!(it.kind, Word | Symbol) && words.iter().any(|word| it.text.eq_ignore_ascii_case(word))
}

fn is_named(it: &Lexeme, holds: impl Fn(&str) -> bool) -> bool {
    it.is_name() && it.text.len() < 100 && holds(&it.text.to_lowercase())
}

fn is_plural(it: &Lexeme) -> bool {
    is_named(it, |name| name.ends_with('s') || name.ends_with("list"))
}

/// Whether the last word of a name such as `int_expr` or `IntExpr` is one of these.
fn ends_in(it: &Lexeme, words: &[&str]) -> bool {
    let is_end = |word: &&str| {
        let parts =
            it.text.len().checked_sub(word.len()).and_then(|at| it.text.split_at_checked(at));
        parts.is_some_and(|(stem, end)| {
            end.eq_ignore_ascii_case(word)
                && (!stem.ends_with(char::is_alphabetic)
                    || stem.ends_with(char::is_lowercase) && end.starts_with(char::is_uppercase))
        })
    };
    it.is_name() && words.iter().any(is_end)
}

/// A bracket without a partner in its rule is a pair with itself.
fn pairs(rule: usize, side: &[Lexeme]) -> Vec<Pair> {
    let (mut open, mut found) = (Vec::<(usize, bool)>::new(), Vec::new());
    for (at, it) in side.iter().enumerate().filter(|it| matches!(it.1.kind, Symbol | Meta)) {
        match it.text {
            "(" if it.kind == Meta => open.push((at, false)),
            "[" | "{" => open.push((at, false)),
            "|" => open.last_mut().into_iter().for_each(|it| it.1 = true),
            ")" if it.kind == Symbol => {}
            ")" | "]" | "}" => {
                let fits = |(from, _): &mut (usize, bool)| {
                    matches!([side[*from].text, it.text], ["(", ")"] | ["[", "]"] | ["{", "}"])
                };
                let (from, has_bar) = open.pop_if(fits).unwrap_or((at, false));
                found.push((from, at, has_bar));
            }
            _ => {}
        }
    }
    found.extend(open.into_iter().map(|(at, _)| (at, at, false)));
    found.retain(|it| side[it.0].kind == Symbol);
    let pair = |(from, to, has_bar): (usize, usize, bool)| {
        let is_curly = "{}".contains(side[from].text);
        let is_tight = side.get(from + 1).is_some_and(|next| side[from].touches(next));
        Pair { rule, from, to, has_bar, is_curly, is_tight, is_notation: None }
    };
    found.into_iter().map(pair).collect()
}

impl Evidence<'_> {
    fn judge(&self, pair: &Pair, RawRule { left, right, .. }: &RawRule) -> Option<bool> {
        let &Pair { from, to, is_curly, .. } = pair;
        let before = from.checked_sub(1).map(|at| &right[at]).filter(|it| !is_bar(it));
        let after = right.get(to + 1).filter(|it| !is_bar(it));
        let is_whole = before.is_none() && after.is_none();
        if from == to {
            return is_whole.then_some(false);
        }
        let inner = &right[from + 1..to];
        let (Some(first), Some(last)) = (inner.first(), inner.last()) else { return Some(false) };
        let follows = |words| before.is_some_and(|it| is_among(it, words));
        let precedes = |words| after.is_some_and(|it| is_among(it, words));
        let is_own = |it: &Lexeme| it.is_name() && it.text == left[0].text;

        // As notation, these would repeat a list, or an option or repetition.
        let is_idle = is_curly
            && (inner.iter().all(|it| it.is_name() && self.lists.contains(it.text))
                || last.text == "*" && is_postfix(right, to - 1)
                || first.is(Symbol, &["{"]) && last.is(Symbol, &["}"]));
        let is_repeated = after.is_some()
            && is_postfix(right, to + 1)
            && right.get(to + 2).is_none_or(|it| !it.is_name() || !right[to + 1].touches(it));
        if is_bar(first) && inner.len() == 1 || is_bar(first) && is_bar(last) {
            return Some(false);
        } else if self.by_letters {
            return is_idle.then_some(false);
        } else if pair.has_bar || is_repeated {
            return Some(true);
        }

        let goes_on = is_among(first, JOINTS) && (inner.len() > 1 || ",;+-".contains(first.text))
            || is_curly
                && inner.len() < 3
                && !is_own(last)
                && before.is_some_and(|it| it.is_name() && it.text == last.text);
        let is_block = is_curly
            && !self.has_end_words
            && (follows(&[")", "else", "try"]) || follows(&["do"]) && precedes(&["while"]));
        let is_index = !is_curly
            && inner.len() == 1
            && (before.is_some_and(is_own) || !is_own(first))
            && ends_in(first, INDICES)
            && before.is_some_and(|it| is_own(it) || ends_in(it, INDEXED));
        // Braces in braces repeat what stands in a block.
        let is_nested = is_curly && (follows(&["{"]) || follows(&["}"]) && precedes(&["}"]));
        // Among other alternatives, as in `stmt = … | { stmts }`.
        let is_compound = is_curly
            && is_whole
            && right.len() > 3
            && inner.len() == 1
            && (is_own(first) || is_plural(first));
        let is_bounded = follows(&["begin", "return", "(", ";"]) || precedes(&["end"]);
        let is_program = is_whole && pair.rule == 0 && is_curly;
        if goes_on || is_nested && !is_idle {
            Some(true)
        } else if is_idle || is_block || is_index || is_compound {
            Some(false)
        } else {
            (self.default && (is_bounded || is_program)).then_some(true)
        }
    }

    /// Whether no author can have meant the pair as notation.
    fn excludes_notation(&self, pair: &Pair, RawRule { left, right, .. }: &RawRule) -> bool {
        let &Pair { from, to, is_curly, .. } = pair;
        let Some(inner @ [first, ..]) = right.get(from + 1..to) else { return true };
        if pair.is_notation != Some(false) {
            return false;
        }
        let before =
            |back: usize| from.checked_sub(back).map(|at| &right[at]).filter(|it| !is_bar(it));
        let after = right.get(to + 1).filter(|it| !is_bar(it));
        let follows = |words| before(1).is_some_and(|it| is_among(it, words));
        let precedes = |words| after.is_some_and(|it| is_among(it, words));
        // As in `id | id [ e ]` and `e ::= e [ e ]`.
        let is_needless = before(2).is_none()
            && after.is_none()
            && before(1).is_some_and(|it| {
                it.text == left[0].text && it.kind == left[0].kind
                    || self.units.contains(&[left[0].text, it.text])
            });
        if is_needless || is_bar(first) {
            return true;
        } else if !is_curly {
            return precedes(&["=", ":="]);
        }
        let is_list = inner.iter().all(|it| it.is_name() && self.lists.contains(it.text));
        let is_doubled = first.text == "{" || right[to - 1].text == "*";
        let is_whole = before(1).is_none() && after.is_none();
        let has_keyword = || {
            let mut near = right[..from].iter().rev().take(20).take_while(|it| !is_bar(it));
            near.any(|it| is_among(it, &["if", "while", "for", "switch"]))
        };
        // Nothing else would show where the body ends.
        let is_body = follows(&[")"])
            && (after.is_none() || precedes(&["else", "["]))
            && (is_list || has_keyword());
        is_doubled || is_body || is_list && is_whole && (pair.rule > 0 || self.is_start_used)
    }

    /// For a pair that shows nothing, in a file where none of its kind is notation.
    fn needs_terminals(&self, pair: &Pair, rule: &RawRule) -> bool {
        let words: &[&str] = match pair.is_curly {
            true if self.has_end_words => &[],
            true => &["block", "compound"],
            false => &["array", "index", "subscript"],
        };
        is_named(&rule.left[0], |name| words.iter().any(|it| name.contains(it)))
    }
}

/// The one verdict that all of these have.
fn common<'p>(pairs: impl Iterator<Item = &'p Pair>) -> Option<Option<bool>> {
    let mut verdicts = pairs.filter_map(|it| it.is_notation);
    let first = verdicts.next()?;
    Some(verdicts.all(|it| it == first).then_some(first))
}

impl<'s> Layout<'s> {
    /// Marks the `[ ]` and `{ }` that are notation, and says whether any are and whether any are not.
    pub(super) fn judge_brackets(&mut self, definer: &str, by_letters: bool) -> [bool; 2] {
        let is_end = |it: &Lexeme| {
            it.kind != Angled
                && is_named(it, |word| {
                    word.starts_with("end") || ["fi", "od", "done"].contains(&word)
                })
        };
        let has_end_words = self.right_sides().any(is_end);
        let units = self.rules.iter().flat_map(|rule| {
            let units = rule.right.split(is_bar).filter(|it| it.len() == 1);
            units.map(|it| [rule.left[0].text, it[0].text])
        });
        let (units, default) = (units.collect(), !ARROWS.contains(&definer));
        let is_start_used = self.right_sides().any(|it| it.text == self.rules[0].left[0].text);
        let evidence = Evidence {
            lists: self.lists(),
            units,
            has_end_words,
            is_start_used,
            default,
            by_letters,
        };
        let rules = self.rules.iter().enumerate();
        let mut all = Vec::from_iter(rules.flat_map(|(at, rule)| pairs(at, &rule.right)));
        let quotes = ["[", "{"].map(|sign| self.right_sides().any(|it| it.is(Quoted, &[sign])));
        for pair in &mut all {
            let is_quoted = quotes[usize::from(pair.is_curly)];
            pair.is_notation =
                evidence.judge(pair, &self.rules[pair.rule]).or(is_quoted.then_some(true));
        }

        let of_kind = [false, true].map(|it| common(all.iter().filter(|p| p.is_curly == it)));
        let filled = || all.iter().filter(|it| it.to > it.from + 1);
        let spacing = [false, true].map(|it| common(filled().filter(|p| p.is_tight == it)));
        // Who writes out the empty word, and shows no bracket as notation, writes plain BNF.
        let is_plain = self.right_sides().filter(|it| it.kind == Epsilon).count() > 1;
        // With `::=` they are notation, until one pair cannot be.
        let are_notation = definer == "::="
            && !all.iter().any(|it| evidence.excludes_notation(it, &self.rules[it.rule]));
        let mut doubts = Vec::new();
        let (mut seen, mut notes) = ([None, None], Vec::new());
        for pair in &all {
            let rule = &mut self.rules[pair.rule];
            let [own, other] = [pair.is_curly, !pair.is_curly].map(|it| of_kind[usize::from(it)]);
            let is_notation = pair.is_notation.unwrap_or_else(|| match (own, other) {
                _ if spacing == [Some(Some(false)), Some(Some(true))] => pair.is_tight,
                (Some(Some(verdict)), _) => verdict,
                (Some(None), _) => !evidence.needs_terminals(pair, rule),
                (None, _) if evidence.needs_terminals(pair, rule) => false,
                (None, Some(verdict)) => verdict.unwrap_or(true),
                (None, None) => default && (pair.is_tight || !is_plain),
            });
            if are_notation && !is_notation {
                let message = "these brackets are read as EBNF, but may be terminals; quote them, or see `--brackets terminals`";
                doubts.push((rule.right[pair.from].span, message.into()));
            }
            let is_notation = is_notation || are_notation;
            seen[usize::from(is_notation)] = Some(());
            if is_notation {
                (rule.right[pair.from].kind, rule.right[pair.to].kind) = (Meta, Meta);
            }
            if pair.is_notation.is_none() || !is_notation {
                let reading = if is_notation { "EBNF" } else { "terminals" };
                let message = format!("these brackets are read as {reading}, and some others not");
                notes.push((rule.right[pair.from].span, message));
            }
        }
        let [terminals, notation] = seen.map(|it| it.is_some());
        self.remark_on_each(doubts.into_iter());
        if terminals && notation {
            self.remark_on_each(notes.into_iter());
        }
        [notation, terminals]
    }

    /// The names that stand for any number of something.
    fn lists(&self) -> Set<&'s str> {
        let names = self.names();
        let is_item = |it: &Lexeme| it.kind == Angled || it.kind == Word && names.contains(it.text);
        let mut lists = Set::default();
        for RawRule { left, right, .. } in &self.rules {
            let is_own = |it: &Lexeme| it.is_name() && it.text == left[0].text;
            let recurs = |it: &&[Lexeme]| match it {
                [a, b] | [a, _, b] => is_item(a) && is_item(b) && is_own(a) != is_own(b),
                _ => false,
            };
            let all = Vec::from_iter(right.split(is_bar));
            let is_starred = right.last().is_some_and(|it| it.text == "*")
                && is_postfix(right, right.len() - 1)
                && (right.len() == 2 || right[0].text == "(");
            let is_list = match all[..] {
                [a, b] if recurs(&a) && b.len() < 3 || recurs(&b) && a.len() < 3 => true,
                _ => is_starred || is_plural(&left[0]) && right.iter().any(is_own),
            };
            lists.extend(is_list.then_some(left[0].text));
        }
        lists
    }
}
