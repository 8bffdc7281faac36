//! Whose file is whose, in a download from Moodle or ILIAS.
//!
//! Moodle has `Full Name_123_assignsubmission_file/x`, or the same with `_` for `/`. ILIAS has
//! `Sheet/Abgaben/Last_First_login_123/x`.

use indexmap::IndexMap;

use super::roster::{Entry, words};
use crate::base::{Map, sort_by};

/// The files in each student's folder, by its name. A path that ends in `/` is an empty folder.
pub(crate) fn by_folder<'p>(paths: &[&'p str]) -> IndexMap<&'p str, Vec<usize>> {
    let is_hidden = |part: &str| {
        part.starts_with('.') && part != ".." && part != "."
            || matches!(part, "__MACOSX" | "Thumbs.db" | "desktop.ini")
    };
    let mut shown = Vec::from_iter(
        paths.iter().enumerate().filter(|(_, path)| !path.split('/').any(is_hidden)),
    );
    // A zip may also list the folders that are not empty.
    let mut sorted = Vec::from_iter(shown.iter().map(|(_, path)| **path));
    sort_by(&mut sorted, Ord::cmp);
    let is_filled = |folder: &str| {
        sorted
            .get(sorted.partition_point(|it| *it <= folder))
            .is_some_and(|it| it.starts_with(folder))
    };
    shown.retain(|(_, path)| !path.ends_with('/') || !is_filled(path));
    // What lies above the students' folders is the same for all, or else one of ILIAS's.
    let above =
        |path: &'p str| path.trim_end_matches('/').rsplit_once('/').map(|it| it.0.split('/'));
    let shared = |path| {
        let pairs = above(path)?.zip(above(shown[0].1)?);
        Some(pairs.take_while(|(own, first)| own == first).count())
    };
    let shared = match shown.iter().map(|(_, path)| shared(path).unwrap_or(0)).min().unwrap_or(0) {
        // A lone file is named by its folder, if that is not the download itself.
        depth @ 2.. if shown.len() == 1 && !shown[0].1.ends_with('/') => depth - 1,
        depth => depth,
    };
    let has_submissions =
        |path: &str| path.split('/').any(|it| matches!(it, "Abgaben" | "Submissions"));
    let is_from_ilias = shown.iter().any(|(_, path)| has_submissions(path));
    let mut folders = IndexMap::<_, Vec<_>>::new();
    for (at, path) in shown.into_iter().filter(|(_, path)| !is_from_ilias || has_submissions(path))
    {
        let mut parts = path.split('/');
        let owner = parts
            .clone()
            .find_map(|part| Some(&part[..part.find("_assignsubmission_")?]))
            .or_else(|| match is_from_ilias {
                true => parts.find(|it| matches!(*it, "Abgaben" | "Submissions")).and(parts.next()),
                false => parts.nth(shared),
            });
        if let Some(owner) = owner.filter(|it| !it.is_empty()) {
            folders.entry(owner).or_default().extend((!path.ends_with('/')).then_some(at));
        }
    }
    folders
}

/// Finds the students that a folder's name may mean.
pub(crate) struct Index<'e> {
    entries: &'e [Entry],
    identifiers: Map<Vec<String>, Vec<usize>>,
    /// The words of each name, sorted.
    names: Map<Vec<String>, Vec<usize>>,
}

fn sorted(mut words: Vec<String>) -> Vec<String> {
    sort_by(&mut words, Ord::cmp);
    words
}

impl<'e> Index<'e> {
    pub(crate) fn of(entries: &'e [Entry]) -> Self {
        let mut it = Self { entries, identifiers: Map::default(), names: Map::default() };
        for (at, Entry { student, .. }) in entries.iter().enumerate() {
            let name = words(&student.name);
            for words in student.identifiers.iter().map(|it| words(it)).filter(|it| *it != name) {
                let known = it.identifiers.entry(words).or_default();
                known.extend((known.last() != Some(&at)).then_some(at));
            }
            it.names.entry(sorted(name)).or_default().push(at);
        }
        it
    }

    /// The surest sign counts. More than one student means that it cannot be told.
    pub(crate) fn find(&self, folder: &str) -> Vec<usize> {
        let bare = folder.rsplit_once('.').map_or(folder, |it| it.0);
        let whole = [folder, bare].map(words);
        // The number at the end is the platform's own, and no matriculation number.
        let (number, rest) =
            whole[0].split_last().filter(|(last, _)| last.parse::<u64>().is_ok()).unzip();
        let rest = rest.unwrap_or_default();
        let identified = |words: &[String]| self.identifiers.get(words).cloned();
        // A name does not count for someone who is known to have another number or login.
        let named = |words: &[String], contradicts: fn(&String) -> bool| {
            let mut all = self.names.get(&sorted(words.to_vec()))?.clone();
            all.retain(|at| !self.entries[*at].student.identifiers.iter().any(contradicts));
            Some(all)
        };
        let is_login = |it: &String| !it.contains(['@', ' ']) && it.contains(char::is_alphabetic);
        // In ILIAS the login follows the name.
        let splits = || (2..rest.len().min(12)).map(|at| rest.split_at(at));
        let own = self.entries.iter().position(|it| it.stem.eq_ignore_ascii_case(bare));
        own.map(|at| vec![at])
            .or_else(|| whole.iter().find_map(|it| identified(it).or_else(|| named(it, |_| false))))
            .or_else(|| identified(&["participant".into(), number?.clone()]))
            .or_else(|| named(rest, |it| it.starts_with("participant ")))
            .or_else(|| splits().find_map(|(_, login)| identified(login)))
            .or_else(|| {
                splits()
                    .filter(|_| folder.matches('_').count() >= 3)
                    .rev()
                    .find_map(|(name, _)| named(name, is_login))
            })
            .unwrap_or_default()
    }
}
