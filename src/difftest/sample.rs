//! Generated test cases for fuzzers and property tests.

use arbitrary::{Arbitrary, Unstructured};

use super::Tested;
use crate::lang::{Case, Profile, configure::variants};

/// The syntax tree of a language.
pub trait Syntax: Sized {
    type Language: Tested<Program = Self>;
}

macro_rules! syntax {
    ($($module:ident: $language:ty,)+) => {$(
        impl Syntax for <$language as crate::Language>::Program {
            type Language = $language;
        }
    )+};
}
crate::each_language!(syntax);

/// A test case together with options that are drawn too.
///
/// For a language's default options, [`Case`] itself implements [`arbitrary::Arbitrary`]. With the
/// feature `quickcheck`, both also implement `quickcheck::Arbitrary`, with shrinking.
#[derive(Clone)]
#[non_exhaustive]
pub struct Sample<L: Tested> {
    /// The edition and the other options.
    pub language: L,
    /// A program that is well-formed under them, and its input.
    pub case: Case<L::Program>,
}

impl<L: Tested> Sample<L> {
    /// The language under each combination of its options.
    pub fn languages() -> Vec<L> {
        variants()
    }
}

/// Prints the program as text.
impl<L: Tested> std::fmt::Debug for Sample<L> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { language, case } = self;
        write!(f, "{language:?} on {:?}\n{}", case.input, language.print(&case.program))
    }
}

/// More bytes than any generator uses.
const BYTES: usize = 4096;

fn generate<L: Tested>(language: &L, u: &mut Unstructured) -> arbitrary::Result<Case<L::Program>> {
    Ok(language.generate(u.bytes(u.len().min(BYTES))?, &Profile::default()))
}

impl<'a, P: Syntax> Arbitrary<'a> for Case<P> {
    fn arbitrary(u: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        generate(&P::Language::default(), u)
    }
}

impl<'a, L: Tested> Arbitrary<'a> for Sample<L> {
    fn arbitrary(u: &mut Unstructured<'a>) -> arbitrary::Result<Self> {
        let language = u.choose(&Self::languages())?.clone();
        Ok(Self { case: generate(&language, u)?, language })
    }
}

#[cfg(feature = "quickcheck")]
mod properties {
    use quickcheck::{Arbitrary, Gen};

    use super::{BYTES, Case, Sample, Syntax, Tested, Unstructured};
    use crate::difftest::smaller;

    fn drawn<T: for<'a> arbitrary::Arbitrary<'a>>(g: &mut Gen) -> T {
        // Some programs get few bytes, as a fuzzer's do.
        let mut bytes = vec![0; *g.choose(&[BYTES, BYTES, BYTES, 300, 40]).unwrap_or(&BYTES)];
        crate::base::seeded_bytes(u64::arbitrary(g), u64::arbitrary(g), &mut bytes);
        T::arbitrary(&mut Unstructured::new(&bytes)).expect("any bytes will do")
    }

    impl<P: Syntax + Clone + 'static> Arbitrary for Case<P> {
        fn arbitrary(g: &mut Gen) -> Self {
            drawn(g)
        }

        fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
            Box::new(smaller(&P::Language::default(), self))
        }
    }

    impl<L: Tested> Arbitrary for Sample<L> {
        fn arbitrary(g: &mut Gen) -> Self {
            drawn(g)
        }

        fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
            let (language, cases) = (self.language.clone(), smaller(&self.language, &self.case));
            Box::new(cases.map(move |case| Self { language: language.clone(), case }))
        }
    }
}
