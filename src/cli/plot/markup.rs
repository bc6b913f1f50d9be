//! Text with subscripts and superscripts, as SVG.

use crate::quoting::printable;

/// The size of a script, and how far each level stands below the line, in units of the font size.
const SCRIPT: f64 = 0.7;
const SUB: f64 = 0.25;
const SUPER: f64 = -0.4;

/// Each character with its drop below the line.
#[derive(Clone, Default, PartialEq)]
pub struct Text(Vec<(char, f64)>);

/// The script that starts `rest`, and the characters that it takes. Without braces it must be
/// short and follow a symbol, so that `A_LL` has a subscript and `run_12` has none.
fn script<'a>(before: &[(char, f64)], mark: char, rest: &'a [char]) -> Option<(&'a [char], usize)> {
    if rest.first() == Some(&'{') {
        let end = rest.iter().position(|&c| c == '}')?;
        return Some((&rest[1..end], end + 1));
    }
    let is_sign = |c: &&char| mark == '^' && "+-±*".contains(**c);
    let signs = rest.iter().take(1).take_while(is_sign).count();
    let word = rest[signs..].iter().take_while(|c| c.is_alphanumeric());
    let length = signs + word.count();
    let symbol = before
        .iter()
        .rev()
        .take_while(|(c, drop)| c.is_alphanumeric() || *c == '_' || *drop != 0.0);
    let letters = symbol.filter(|(_, drop)| *drop == 0.0).count();
    let fits = if mark == '^' {
        !before.is_empty()
    } else {
        letters == 1 && rest.get(length) != Some(&'_')
    };
    (fits && (1..=3).contains(&length)).then_some((&rest[..length], length))
}

/// An upper estimate of a character's width in the common sans-serif fonts, at the font size 1.
fn width((c, drop): (char, f64)) -> f64 {
    let width = match c {
        ' ' | '.' | ',' | ':' | ';' | '\'' | 'i' | 'j' | 'l' | 'I' => 0.32,
        '(' | ')' | '-' | '/' | 'f' | 'r' | 't' => 0.41,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{2e80}'.. => 1.0,
        'a'..='z' | '0'..='9' | '_' => 0.63,
        _ => 0.78,
    };
    if drop == 0.0 { width } else { SCRIPT * width }
}

impl Text {
    pub fn literal(text: &str) -> Self {
        Self(printable(text).chars().map(|c| (c, 0.0)).collect())
    }

    /// The text with `A_1`, `Q^2`, `h^+` and `p_{T}^{2}` set as scripts.
    pub fn marked(text: &str) -> Self {
        let chars: Vec<char> = printable(text).chars().collect();
        let mut set = Vec::new();
        let mut at = 0;
        while let Some(&c) = chars.get(at) {
            at += 1;
            if matches!(c, '_' | '^')
                && let Some((script, length)) = script(&set, c, &chars[at..])
            {
                let drop = if c == '_' { SUB } else { SUPER };
                let with_minus = |c| if c == '-' { '\u{2212}' } else { c };
                set.extend(script.iter().map(|&c| (with_minus(c), drop)));
                at += length;
            } else {
                set.push((c, 0.0));
            }
        }
        Self(set)
    }

    pub fn and(mut self, more: &Self) -> Self {
        self.0.extend(&more.0);
        self
    }

    pub fn width(&self, size: f64) -> f64 {
        size * self.0.iter().copied().map(width).sum::<f64>()
    }

    /// Lines no wider than `limit`, broken at blanks where there are any.
    pub fn wrapped(&self, size: f64, limit: f64) -> Vec<Self> {
        let mut lines = Vec::new();
        let mut rest = &self.0[..];
        while !rest.is_empty() {
            let widths = rest.iter().scan(0.0, |sum, &c| {
                *sum += size * width(c);
                Some(*sum)
            });
            let room = widths.take_while(|&sum| sum <= limit).count().max(1);
            let blank = rest
                .get(..=room)
                .and_then(|start| start.iter().rposition(|&(c, _)| c == ' '));
            let end = blank.filter(|&blank| blank > 0);
            lines.push(Self(rest[..end.unwrap_or(room)].into()));
            rest = &rest[end.map_or(room, |end| end + 1)..];
        }
        lines
    }

    /// The content of a `text` element. Scripts are moved by `dy`, which every viewer knows.
    pub fn svg(&self, size: f64) -> String {
        let mut svg = String::new();
        let mut level = 0.0;
        for run in self.0.chunk_by(|a, b| a.1 == b.1) {
            let text: String = run.iter().map(|&(c, _)| c).collect();
            let text = text
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;")
                .replace('"', "&quot;");
            let (_, drop) = run[0];
            let step = size * (drop - level);
            svg += &match (drop == 0.0, step == 0.0) {
                (true, true) => text,
                (true, false) => format!("<tspan dy=\"{step:.1}\">{text}</tspan>"),
                _ => format!(
                    "<tspan dy=\"{step:.1}\" font-size=\"{:.1}\">{text}</tspan>",
                    SCRIPT * size
                ),
            };
            level = drop;
        }
        svg
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{Random, fuzz_rounds};

    /// With subscripts in [] and superscripts in <>.
    fn shown(text: &str) -> String {
        let run =
            |run: &[(char, f64)]| match (run.iter().map(|c| c.0).collect::<String>(), run[0].1) {
                (text, SUB) => format!("[{text}]"),
                (text, SUPER) => format!("<{text}>"),
                (text, _) => text,
            };
        Text::marked(text)
            .0
            .chunk_by(|a, b| a.1 == b.1)
            .map(run)
            .collect()
    }

    #[test]
    fn symbols_get_scripts_and_names_do_not() {
        let cases = [
            ("A_1^p and A_LL", "A[1]<p> and A[LL]"),
            (
                "Q^2 (GeV^2), h^+, 10^{-3}",
                "Q<2> (GeV<2>), h<+>, 10<\u{2212}3>",
            ),
            ("p^2_T A_{1,d}", "p<2>[T] A[1,d]"),
        ];
        for (text, expected) in cases {
            assert_eq!(shown(text), expected);
        }
        for name in [
            "NNPDFpol11_100",
            "smc_a1_proton",
            "a_b_c",
            "x_{open",
            "^",
            "A_",
        ] {
            assert_eq!(shown(name), name);
        }
        let svg = "A<tspan dy=\"5.0\" font-size=\"14.0\">1</tspan><tspan dy=\"-5.0\"> &lt;</tspan>";
        assert_eq!(Text::marked("A_1 <").svg(20.0), svg);
    }

    #[test]
    fn fuzzed_text_wraps_within_its_limit_and_opens_no_tag() {
        let mut random = Random::new(4);
        for _ in 0..fuzz_rounds(3000) {
            let text = Text::marked(
                &random.mutate("A_1^{p} of <h^+> & a_very_long_name_without_blanks at Q^2 > 1"),
            );
            let lines = text.wrapped(10.0, 80.0);
            let letters = |text: &Text| text.0.iter().filter(|c| c.0 != ' ').count();
            assert_eq!(lines.iter().map(letters).sum::<usize>(), letters(&text));
            assert!(lines.iter().all(|line| line.width(10.0) < 80.001));
            assert!(
                !text
                    .svg(10.0)
                    .replace("<tspan", "")
                    .replace("</tspan", "")
                    .contains(['<', '\0', '\n'])
            );
        }
    }
}
