//! Works out the addends of a [`Template`].

use regex_dfa_format::kernels::Template;

use super::numbers::bytes;

/// Writes a [`Template`], given the ASCII ranges at each offset of each template, and [`Template::lengths`].
pub fn template(templates: &[Vec<&[(u32, u32)]>], lengths: &[u8]) -> Vec<u8> {
    let ranges = templates.iter().flatten().map(|class| class.len()).max().unwrap_or(0);
    let mut addends = Vec::new();
    for classes in templates {
        for range in 0..ranges {
            let bounds = classes.iter().map(|class| class[range.min(class.len() - 1)]);
            addends.extend(bounds.clone().map(|(low, _)| (0x80 - low) as u8));
            addends.extend(bounds.map(|(_, high)| (0x7F - high) as u8));
        }
    }
    let (width, templates) = (lengths.len() - 1, templates.len());
    bytes(|out| Template { width, templates, ranges, lengths, addends: &addends }.write(out))
}

#[cfg(test)]
mod tests {
    use regex_dfa_format::wire::Reader;

    use super::*;

    #[test]
    fn round_trip() {
        let table =
            template(&[[&[(0x30, 0x39), (0x61, 0x66)][..], &[(0x2D, 0x2D)]].into()], &[0, 0, 1]);
        let template = Template::read(&mut Reader(&table));
        let (low, high) = template.rows(0, 1);
        assert_eq!(
            (template.width, template.lengths, template.check()),
            (2, &[0, 0, 1][..], Ok(()))
        );
        assert_eq!([low, high, high + 1].map(|at| template.addends[at]), [0x1F, 0x19, 0x52]);
    }
}
