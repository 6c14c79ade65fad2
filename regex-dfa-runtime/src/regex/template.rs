//! Replacement text with `$1`, `$name`, `${name}` and `$$`.

use core::fmt;
use core::ops::Range;

use super::{Captures, Names, group_number};
use crate::Haystack;

/// Where the pieces of a result go.
pub(crate) type Sink<'a, H> = dyn FnMut(&H) -> fmt::Result + 'a;

impl<const GROUPS: usize, H: Haystack + ?Sized> Captures<'_, GROUPS, H> {
    /// Appends `template` to `out`, with each group that it names filled in; see
    /// [`Replacer`](super::Replacer).
    ///
    /// ```
    /// let mut out = String::new();
    /// regex_dfa_runtime::regex!("(a)(b)").captures("ab").unwrap().expand("$2$1", &mut out);
    /// assert_eq!(out, "ba");
    /// ```
    #[cfg(feature = "alloc")]
    pub fn expand(&self, template: &H, out: &mut H::Owned) {
        let _ = self.fill_in(template, &mut H::appender(out));
    }

    pub(super) fn fill_in(&self, template: &H, sink: &mut Sink<H>) -> fmt::Result {
        fill_in(template, self.names, |number| Some(self.get(number)?.part()), sink)
    }
}

/// Returns `template` if it has no `$`, and so names no group.
pub(crate) fn as_fixed<H: Haystack + ?Sized>(template: &H) -> Option<&H> {
    Some(template).filter(|_| !template.as_ref().contains(&b'$'))
}

/// Writes `template` to `sink`, with each group that it names filled in. `part` gives the text of a
/// group by its number.
pub(crate) fn fill_in<'h, H: Haystack + ?Sized>(
    template: &H,
    names: Names,
    part: impl Fn(usize) -> Option<&'h H>,
    sink: &mut Sink<H>,
) -> fmt::Result {
    let (bytes, mut done) = (template.as_ref(), 0);
    while let Some(dollar) = position(bytes, done, |byte| byte == b'$') {
        let Some((name, end)) = reference(template, dollar + 1) else {
            sink(template.part(done..dollar + 1))?;
            done = dollar + if bytes.get(dollar + 1) == Some(&b'$') { 2 } else { 1 };
            continue;
        };
        sink(template.part(done..dollar))?;
        if let Some(group) = name.parse().ok().or_else(|| group_number(names, name)).and_then(&part)
        {
            sink(group)?;
        }
        done = end;
    }
    sink(template.part(done..bytes.len()))
}

/// The name or number of a group that starts at `at`, perhaps in braces, and the offset after it.
fn reference<H: Haystack + ?Sized>(template: &H, at: usize) -> Option<(&str, usize)> {
    let bytes = template.as_ref();
    let (name, end): (Range<usize>, usize) = if bytes.get(at) == Some(&b'{') {
        let close = position(bytes, at, |byte| byte == b'}')?;
        (at + 1..close, close + 1)
    } else {
        let end = position(bytes, at, |byte| !byte.is_ascii_alphanumeric() && byte != b'_')
            .unwrap_or(bytes.len());
        (at..end, Some(end).filter(|&end| end > at)?)
    };
    Some((template.text(name)?, end))
}

/// The offset of the first `wanted` byte from `from` on.
fn position(bytes: &[u8], from: usize, wanted: impl Fn(u8) -> bool) -> Option<usize> {
    Some(from + bytes.get(from..)?.iter().position(|&byte| wanted(byte))?)
}
