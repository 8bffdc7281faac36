//! Places of type `int`, and the ways to store there.

use super::feature::*;
use super::order::*;
use super::{Form, Generator};

/// A template, and the regions that it may lie in.
pub(super) type Place = (&'static str, Regions);

/// Stands for all regions that this program's pointers may lead to.
pub(super) const POINTED: Regions = 0;

const PLACES: &[Form<Place>] = &[
    (&[GLOBALS], ("g", G)),
    (&[POINTERS], ("*p", POINTED)),
    (&[ARRAYS], ("row[$4]", ROW)),
    (&[ARRAYS], ("grid[$2][$2]", GRID)),
    (&[ARRAYS, POINTERS, POINTER_ARITHMETIC], ("*(row + $4)", ROW)),
    (&[POINTERS, MALLOC], ("*heap", HEAP)),
    (&[POINTERS, MALLOC, ARRAYS], ("heap[$4]", HEAP)),
    (&[STRUCTS], ("s.$m", OUTER)),
    (&[STRUCTS], ("whole.$m", OUTER)),
    (&[STRUCTS, POINTERS], ("(*sp).$m", OUTER)),
    (&[STRUCTS, POINTERS, ARROW], ("sp->$m", OUTER)),
    (&[STRUCTS, ARRAYS, GLOBALS], ("many[$2].$m", OUTER)),
    (&[], ("z", Z)),
];

/// `@` is the place. None of these lets a value grow by more than a little.
const STORES: &[Form] = &[
    (&[], "@ = $s"),
    (&[], "@ = $s"),
    (&[INCREMENT], "@++"),
    (&[INCREMENT], "@--"),
    (&[INCREMENT], "++@"),
    (&[INCREMENT], "--@"),
    (&[COMPOUND], "@ += $e % 10"),
    (&[COMPOUND], "@ -= $e % 10"),
    (&[COMPOUND], "@ *= $e % 2"),
    (&[COMPOUND], "@ /= $d"),
    (&[COMPOUND], "@ %= $d"),
    (&[COMPOUND, BITS], "@ ^= $s"),
    (&[COMPOUND, BITS], "@ >>= $4"),
];

impl Generator<'_> {
    pub(super) fn choose_places(&mut self) {
        let regions = self.dice.subset(&[X, PARAMETERS, G, ROW, GRID, HEAP, OUTER]);
        self.pointed = regions.into_iter().fold(Y, |all, region| all | region);
        self.places = [vec![("x", X), ("y", Y)], self.some(PLACES)].concat();
    }

    /// One of the places in scope whose regions `fit`.
    pub(super) fn place(&mut self, fit: impl Fn(&Self, Regions) -> bool) -> Option<Place> {
        let parameters = self.body.function.iter().flat_map(|f| &self.functions[*f]);
        let all = self.places.iter().copied().chain(parameters.map(|it| it.place));
        let mut fitting = Vec::with_capacity(PLACES.len() + 6);
        all.map(|(text, regions)| (text, if regions == POINTED { self.pointed } else { regions }))
            .filter(|(_, regions)| fit(self, *regions))
            .for_each(|place| fitting.push(place));
        (!fitting.is_empty()).then(|| self.dice.pick(&fitting))
    }

    /// The value in some place.
    pub(super) fn load(&mut self, depth: usize) -> Option<String> {
        let (place, regions) = self.place(Self::may_read)?;
        // The load does not wait for the effects of its subscripts.
        let text = self.beside(Footprint { reads: regions, writes: 0 }, |it| it.fill(place, depth));
        self.touched.reads |= regions;
        Some(text)
    }

    /// A value for `p` or `q`.
    pub(super) fn address(&mut self, depth: usize) -> String {
        let place = self.place(|it, regions| regions & !it.pointed == 0);
        format!("&{}", self.fill(place.expect("pointers may lead to y").0, depth))
    }

    /// An assignment, `++` or `--`, without parentheses around it.
    pub(super) fn store(&mut self, (place, regions): Place, depth: usize) -> String {
        let form = self.one(STORES);
        let binds_tighter = matches!(form, "@++" | "@--") && place.starts_with('*');
        let place = if binds_tighter { format!("({place})") } else { place.into() };
        self.storing(regions, &form.replace('@', &place), depth)
    }
}
