//! The keys of an `.info` file, of a member's head, or of `lhapdf.conf`. Published files are too
//! often invalid YAML to be read as such.

/// The text after `key:`. Of several, the last of the least indented counts, as in YAML: a deeper
/// one is part of a description.
pub fn value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    // The indent of the key's line, and where its value starts.
    let mut found: Option<(usize, usize)> = None;
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let indent = indent(line);
        if let Some((name, _)) = line.split_once(':')
            && name.trim().trim_matches(['"', '\'']) == key
            && found.is_none_or(|(least, _)| indent <= least)
        {
            found = Some((indent, start + name.len() + 1));
        }
        start += line.len();
    }
    let (depth, start) = found?;
    let after = &text[start..];
    let (line, below) = after.split_once('\n').unwrap_or((after, ""));
    let rest = match uncommented(line) {
        "" if indent(below) > depth => below.trim_start(),
        "" => return Some(""),
        _ => after.trim_start(),
    };
    let first_line = uncommented(rest.lines().next().unwrap_or(""));
    Some(match rest.chars().next() {
        Some('[') => rest.find(']').map_or(first_line, |end| &rest[..=end]),
        Some(quote @ ('"' | '\'')) => rest[1..].split(quote).next().unwrap_or("").trim(),
        _ => first_line,
    })
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// A `#` within a word, as in `replicas+#a`, starts no comment.
fn uncommented(line: &str) -> &str {
    let mark = line
        .match_indices('#')
        .find(|&(at, _)| at == 0 || line[..at].ends_with([' ', '\t']));
    line[..mark.map_or(line.len(), |(at, _)| at)].trim()
}

/// What a member's file has above its first `---`.
pub fn head(member: &str) -> &str {
    let lines = member.split_inclusive('\n');
    let head = lines.take_while(|line| line.trim() != "---");
    &member[..head.map(str::len).sum()]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, fuzz_rounds};

    const INFO: &str = "SetDesc: \"A fit.\n  Format: as usual\"\nFormat: lhagrid1 # plain\nErrorType: replicas+#a*#b\n\
        Particle: 211\nParticle: '2212'\nQs: [1,\n  2]\nInterpolator:\n  linear\nEmpty:\n# QMax: 3\n";

    #[test]
    fn values_are_those_of_yaml() {
        let keys = [
            "Format",
            "ErrorType",
            "Particle",
            "Qs",
            "Interpolator",
            "Empty",
        ];
        let values = [
            "lhagrid1",
            "replicas+#a*#b",
            "2212",
            "[1,\n  2]",
            "linear",
            "",
        ];
        assert_eq!(keys.map(|key| value(INFO, key)), values.map(Some));
        assert_eq!(value(INFO, "QMax"), None);
    }

    #[test]
    fn fuzzed_values_are_part_of_the_text() {
        let mut random = Random::new(8);
        for _ in 0..fuzz_rounds(5000) {
            let mutant = random.mutate(INFO);
            let key = random.pick(&[
                "SetDesc",
                "ErrorType",
                "Particle",
                "Qs",
                "Interpolator",
                "Empty",
            ]);
            assert!(
                value(head(&mutant), key).is_none_or(|value| mutant.contains(value)),
                "{mutant}"
            );
        }
    }
}
