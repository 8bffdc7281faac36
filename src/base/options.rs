//! Enums whose values have a name or a spelling, and the options that several modules share.

/// Declares an enum whose values have stable names.
macro_rules! named {
    ($(#[$doc:meta])* $type:ident { $($(#[$each:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type { $($(#[$each])* $variant,)+ }

        impl $type {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// The name on the command line and in JSON.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }
    };
}
pub(crate) use named;

/// Like `named!`, for an option. Its first value is the default.
macro_rules! editions {
    ($(#[$doc:meta])* $type:ident $values:tt) => {
        $crate::base::named! { $(#[$doc])* $type $values }

        impl Default for $type {
            fn default() -> Self {
                Self::ALL[0]
            }
        }

        impl $crate::base::Setting for $type {
            fn choices(&self) -> Vec<&'static str> {
                Self::ALL.iter().map(|it| it.name()).collect()
            }

            fn get(&self) -> std::option::Option<String> {
                Some(self.name().into())
            }

            fn set(&mut self, value: &str) -> Result<(), String> {
                let found = Self::ALL.iter().find(|it| it.name().eq_ignore_ascii_case(value));
                *self = *found.ok_or_else(|| format!("choose from {}", self.choices().join(", ")))?;
                Ok(())
            }
        }
    };
}
pub(crate) use editions;

/// Declares an enum of operators, each of which prints as its spelling.
macro_rules! spellings {
    ($(#[$doc:meta])* $type:ident { $($variant:ident = $spelling:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type { $(#[doc = concat!("`", $spelling, "`")] $variant,)+ }

        impl $type {
            #[allow(dead_code, reason = "not every user needs the list")]
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)+];

            /// How it is written.
            pub fn spelling(self) -> &'static str {
                match self { $(Self::$variant => $spelling,)+ }
            }
        }

        impl From<$type> for &'static str {
            fn from(it: $type) -> Self {
                it.spelling()
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.spelling())
            }
        }
    };
}
pub(crate) use spellings;

/// Like `named!`, with a sentence for each value, which it prints as.
macro_rules! reasons {
    ($(#[$doc:meta])* $type:ident { $($variant:ident = $name:literal $sentence:literal,)+ }) => {
        $crate::base::named! {
            $(#[$doc])*
            #[derive(PartialOrd, Ord, Hash)]
            $type { $(#[doc = concat!("`", $name, "`: ", $sentence, ".")] $variant = $name,)+ }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self { $(Self::$variant => $sentence,)+ })
            }
        }
    };
}
pub(crate) use reasons;

editions! {
    /// When a function's arguments are evaluated.
    Strategy {
        /// Once, before the call (*strikt*).
        Value = "value",
        /// Each time that the parameter is used (*nicht-strikt*).
        Name = "name",
    }
}
