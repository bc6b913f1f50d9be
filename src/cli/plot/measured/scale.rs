//! Scale factors and arithmetic in the name of a column.

/// The name in lower case and without TeX, with `*` for each sign of a product and `^` for a power.
fn formula(name: &str) -> String {
    let mut text = name.to_lowercase().replace(['$', '{', '}'], "");
    for (spellings, plain) in [
        (&["**", "^("][..], "^"),
        (&["\\times", "\\cdot", "×", "·", "⋅"], "*"),
        (&["\\,", "\\;", "\\ ", "~", "in units of"], " "),
        (&["\u{2212}"], "-"),
        (&["10⁻"], "10"),
        (&["10¹"], "10^1"),
        (&["10²"], "10^2"),
        (&["10³"], "10^3"),
        (&["10⁴"], "10^4"),
        (&["x10", "x 10"], "*10"),
        (&["x1e", "x 1e"], "*1e"),
    ] {
        for spelling in spellings {
            text = text.replace(spelling, plain);
        }
    }
    text
}

/// Whether the name is of a sum, product or ratio of several quantities, such as `A1+ETA*A2`.
pub fn is_compound(name: &str) -> bool {
    let text = formula(name);
    let bare = text.split('[').next().unwrap_or("");
    bare.match_indices(['+', '-', '*', '/']).any(|(at, sign)| {
        let is_operand =
            |c: char| c.is_alphabetic() || "\\(".contains(c) || (c.is_numeric() && sign == "+");
        bare[at + 1..].trim_start().starts_with(is_operand)
    })
}

/// A number, which may be written as `10^-2`.
fn number(word: &str) -> Option<f64> {
    let value = word.replace("10^", "1e").parse::<f64>().ok()?;
    value.is_finite().then_some(value)
}

/// What the numbers under this name are to be multiplied by, for a power of ten in it. `None` if
/// it has any other factor.
///
/// Authors write both `A × 10²` and `A × 10⁻²` over an asymmetry that is in hundredths.
pub fn factor(name: &str) -> Option<f64> {
    let mut text = formula(name);
    for sign in ["*", "/", "(", ")", "[", "]", "<", ">", "=", ","] {
        text = text.replace(sign, &format!(" {sign} "));
    }
    let padded = format!("( {text} )");
    let words: Vec<&str> = padded.split_whitespace().collect();
    let mut factor = 1.0;
    for &[before, word, after] in words.windows(3).filter_map(<[_]>::first_chunk) {
        let is_beside = |signs: [&str; 3]| signs.contains(&before) || signs.contains(&after);
        // As in "Q2 > 10".
        if is_beside(["<", ">", "="]) {
            continue;
        }
        let Some(value) = number(word) else {
            let has_unit = word.contains('%') || word.contains("gev");
            if word.contains("10^") || (word.starts_with("10") && !has_unit) {
                return None;
            }
            continue;
        };
        let power = value.log10().abs();
        let is_whole = (power - power.round()).abs() < 1e-9;
        let is_factor = is_beside(["*", "/", "["]) || word.contains(['^', 'e']);
        match (is_factor, is_whole) {
            (true, true) if factor == 1.0 => factor = 10f64.powi(-power.round() as i32),
            // A year, the number of a source of error, or an energy.
            (false, false) => {}
            (false, true) if power < 1.5 || after.starts_with("gev") => {}
            _ => return None,
        }
    }
    Some(factor)
}

pub fn mentions_percent(name: &str) -> bool {
    let text = formula(name);
    ["%", "pct", "percent"].iter().any(|p| text.contains(p))
}

/// Whether an error's label has per cent as its unit, as `sys [%]` has and `stat (68% CL)` has not.
pub fn is_in_percent(name: &str) -> bool {
    let text = formula(name).replace("percent", "%").replace("pct", "%");
    let follows_number = |at: usize| {
        let mut words = text[..at].trim_end().rsplit([' ', '(', '[', ',']);
        words.next().and_then(number).is_some()
    };
    text.match_indices('%').any(|(at, _)| !follows_number(at))
}

/// What turns a value into a plain number. `None` if it has a unit, or a factor that is not clear.
pub fn of_value(name: &str) -> Option<f64> {
    let text = formula(name);
    let unit = text.split_once('[').map_or("", |(_, unit)| unit);
    let unit = unit.trim_matches([']', ' ', '*', '(', ')']);
    let factor = factor(name)?;
    if mentions_percent(name) {
        return (factor == 1.0).then_some(0.01);
    }
    (matches!(unit, "" | "-" | "none") || number(unit).is_some()).then_some(factor)
}
