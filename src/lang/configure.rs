//! From options as data to a compiler, and back.

use crate::base::{BadOption, Options, Settings, abridged};

/// What has fields that options set.
pub trait Configurable: Clone {
    /// The fields, by the names of their options.
    fn settings(&mut self) -> Settings<'_>;
}

/// `it` with each of `options` set. `owner` names it, as in `C0 and AM0`.
pub(crate) fn set<C: Configurable>(
    mut it: C,
    options: &Options,
    owner: &str,
) -> Result<C, BadOption> {
    set_each(it.settings(), options, owner).map(|()| it)
}

fn set_each(mut settings: Settings, options: &Options, owner: &str) -> Result<(), BadOption> {
    for (name, value) in options.iter() {
        let Some((_, setting)) = settings.iter_mut().find(|(known, _)| *known == name) else {
            return Err(BadOption(format!("{owner} have no use for --{}", abridged(name))));
        };
        let refusal =
            |why| BadOption(format!("{owner} have no {name} `{}`; {why}", abridged(value)));
        setting.set(value).map_err(refusal)?;
    }
    Ok(())
}

/// The value of each setting.
pub(crate) fn options(it: &impl Configurable) -> Options {
    let add = |options: Options, (name, setting): (_, &mut dyn crate::base::Setting)| {
        options.with_any(name, setting.get())
    };
    it.clone().settings().into_iter().fold(Options::default(), add)
}

/// The values of an option, if `it` has that.
pub(crate) fn choices(it: &impl Configurable, name: &str) -> Option<Vec<&'static str>> {
    it.clone().settings().iter().find(|(it, _)| *it == name).map(|(_, setting)| setting.choices())
}

/// Each of them, and `it` with that value.
pub(crate) fn each_choice<C: Configurable>(it: &C, name: &str) -> Vec<(&'static str, C)> {
    let with =
        |value| Some((value, set(it.clone(), &Options::default().with(name, value), "").ok()?));
    choices(it, name).into_iter().flatten().filter_map(with).collect()
}

/// Every combination of the choices.
pub(crate) fn variants<C: Configurable + Default>() -> Vec<C> {
    let names = Vec::from_iter(C::default().settings().into_iter().map(|(name, _)| name));
    names.into_iter().fold(vec![C::default()], |all, name| {
        let more = Vec::from_iter(all.iter().flat_map(|it| each_choice(it, name)).map(|it| it.1));
        if more.is_empty() { all } else { more }
    })
}

/// The options in which `theirs` departs from `ours`.
pub(crate) fn departure<C: Configurable>(ours: &C, theirs: &C) -> Options {
    options(theirs).unlike(&options(ours))
}
