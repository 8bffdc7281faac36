//! What every language and machine shares: integers, addresses, code, runs and source text.

mod address;
mod code;
mod dice;
mod input;
mod int;
pub mod limits;
mod linearise;
mod nesting;
mod outcome;
mod refusal;
mod rule;
mod run;
mod source;
mod stack;
pub(crate) mod token;
mod variants;

pub use address::Address;
pub use code::{Call, Code, InstructionSet, Part, Target};
pub use dice::seeded_bytes;
pub use input::{BadValue, Value, read_values};
pub use int::{Division, Int};
pub use limits::Limits;
pub use linearise::{LINEARISATION_RULES, Listing, linearise};
pub use outcome::{Fault, Limit, Outcome, Report, Stop};
pub use refusal::Refusal;
pub use rule::{Rule, RuleSet};
pub use run::{Console, Run};
pub use source::{Name, Node, Source, Span};
pub use token::Tokens;

pub(crate) use code::{Parts, code, each, label};
pub(crate) use dice::Dice;
pub(crate) use input::{EMPTY, is_empty_sign, joined, tape};
pub(crate) use nesting::Nesting;
pub(crate) use rule::{RuleEntry, rules};
pub(crate) use source::abridged;
pub(crate) use stack::grow;
pub(crate) use variants::{Edit, variants};

pub(crate) type Map<K, V> = foldhash::HashMap<K, V>;
pub(crate) type Set<K> = foldhash::HashSet<K>;

/// Declares an option whose values have names on the command line. The first is the default.
macro_rules! editions {
    ($(#[$doc:meta])* $type:ident { $($(#[$each:meta])* $variant:ident = $name:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum $type { $($(#[$each])* $variant,)+ }

        impl $type {
            /// Every value, the default first.
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)+ }
            }
        }

        impl Default for $type {
            fn default() -> Self {
                Self::ALL[0]
            }
        }
    };
}
pub(crate) use editions;
