//! What a generator may use.

/// The bounds on generated programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Profile {
    /// Literals and input values have a magnitude below 2 to this power.
    pub integer_bits: u64,
    /// The parts of the language that may occur.
    pub features: Features,
}

impl Default for Profile {
    fn default() -> Self {
        Self { integer_bits: 256, features: Features::ALL }
    }
}

/// A part of a language that generated programs can do without.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Feature {
    /// Its name in `--features`.
    pub name: &'static str,
    /// What it allows.
    pub description: &'static str,
    pub(crate) bit: u8,
}

impl Feature {
    /// Every language has this one.
    pub(crate) const LAYOUT: Self = Self {
        name: "layout",
        description: "in a campaign: varied layout, spelling and parentheses, and comments",
        bit: 63,
    };
}

/// Declares a module `feature` with one constant per feature, and `feature::ALL`.
macro_rules! features {
    ($($constant:ident = $name:literal $description:literal,)+) => {
        pub(crate) mod feature {
            use $crate::lang::Feature;

            #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
            enum Bit { $($constant,)+ }

            $(pub const $constant: Feature =
                Feature { name: $name, description: $description, bit: Bit::$constant as u8 };)+
            pub const ALL: &[Feature] = &[$($constant,)+ Feature::LAYOUT];
        }
    };
}
pub(crate) use features;

/// Some of one language's [features](super::Language::FEATURES).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features(u64);

/// Why a text is not a list of features.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("there is no feature `{name}`; choose from {choice}, or all, or none")]
pub struct UnknownFeature {
    name: String,
    choice: String,
}

impl Features {
    /// The whole language.
    pub const ALL: Self = Self(u64::MAX);
    /// The core of the language alone.
    pub const NONE: Self = Self(0);

    /// Reads names from `known`, between commas or spaces. `all` and `none` are names too, and
    /// `-name` takes one away. A list that starts by taking one away starts from all.
    pub fn read(text: &str, known: &[Feature]) -> Result<Self, UnknownFeature> {
        let mut chosen = if text.trim_start().starts_with('-') { Self::ALL } else { Self::NONE };
        for word in text.split([',', ' ']).filter(|word| !word.is_empty()) {
            let name = word.trim_start_matches('-').to_ascii_lowercase();
            let bits = match known.iter().find(|feature| feature.name == name) {
                Some(feature) => 1 << feature.bit,
                None if name == "all" => u64::MAX,
                None if name == "none" => 0,
                None => {
                    let choice = crate::base::joined(known.iter().map(|it| it.name), ", ");
                    return Err(UnknownFeature { name: crate::base::abridged(word), choice });
                }
            };
            chosen.0 = if word.starts_with('-') { chosen.0 & !bits } else { chosen.0 | bits };
        }
        Ok(chosen)
    }

    /// Just these.
    pub(crate) const fn of(features: &[Feature]) -> Self {
        match features {
            [] => Self::NONE,
            [first, rest @ ..] => Self(1 << first.bit | Self::of(rest).0),
        }
    }

    /// Those that `other` has too.
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    /// Whether `feature` is among them.
    pub fn has(self, feature: Feature) -> bool {
        self.0 >> feature.bit & 1 == 1
    }
}
