//! Opens results files of version 1, which have their settings as sentences. Those sentences are
//! part of that format, and must stay as they are here.

use super::version2::Version2;
use crate::sample::bias::Bias;
use crate::sample::conditions::{Conditions, MassiveFusion, RUsed, Scale, SetUsed, TargetUsed};

use crate::physics::r::R;
use crate::sets::identity::Origin;
use crate::weigher::{Caution, Scheme};
use serde_json::Value;
use std::collections::BTreeMap;

type Sentences = BTreeMap<String, String>;

/// The checksum of version 1 is over the keys in their alphabetical order, the strings, and the
/// numbers as floats.
pub fn checksum(results: &Value) -> String {
    fn feed(value: &Value, bytes: &mut Vec<u8>) {
        match value {
            Value::Null | Value::Bool(_) => {}
            Value::Number(number) => {
                bytes.extend((number.as_f64().unwrap_or(0.0) + 0.0).to_le_bytes())
            }
            Value::String(text) => bytes.extend(text.bytes()),
            Value::Array(items) => items.iter().for_each(|item| feed(item, bytes)),
            Value::Object(fields) => {
                let mut fields: Vec<_> = fields.iter().collect();
                fields.sort_by_key(|field| field.0);
                for (key, item) in fields {
                    bytes.extend(key.bytes());
                    feed(item, bytes);
                }
            }
        }
    }
    let mut bytes = Vec::new();
    feed(results, &mut bytes);
    format!("{:016x}", crate::files::text::fingerprint(bytes))
}

/// The number that follows `label`.
fn after<T: std::str::FromStr>(sentence: &str, label: &str) -> Option<T> {
    sentence
        .split_once(label)?
        .1
        .split([' ', ',', ')', '%'])
        .next()?
        .parse()
        .ok()
}

fn set(sentence: &str, fingerprint: &str) -> Option<SetUsed> {
    let (name, origin) = sentence.strip_suffix(')')?.rsplit_once(" (")?;
    let origin = match origin {
        "built in" => Origin::BuiltIn,
        "the authors' grid files" => Origin::AuthorsFiles,
        "the user's parameter file" => Origin::ParameterFile,
        "LHAPDF6" => Origin::Lhapdf,
        "the program's own POLINTL" => Origin::OwnRoutine,
        "all weights are zero" => Origin::Zero,
        "from PDFLIB" => Origin::Pdflib(after(name, "LST(15) = ")?),
        "from LEPTO" => Origin::Lepto([after(name, "LST(15) = ")?, after(name, "LST(16) = ")?]),
        "not needed" => Origin::NotNeeded,
        _ => return None,
    };
    Some(SetUsed {
        name: name.into(),
        origin,
        fingerprint: fingerprint.into(),
    })
}

fn r(sentence: &str) -> Option<RUsed> {
    let starts = [
        ("0", R::Zero),
        ("SLAC R1990", R::Slac),
        ("NMC-97", R::Nmc),
        ("a SUBSTITUTE for BKS-97", R::LowQ2),
    ];
    let choice = starts
        .into_iter()
        .find(|start| sentence.starts_with(start.0))
        .map(|start| RUsed::Choice(start.1));
    choice.or(sentence
        .starts_with("the program's own RPAR")
        .then_some(RUsed::OwnRoutine))
}

fn conditions(settings: &Sentences, generator: &Sentences) -> Option<(Conditions, Vec<Bias>)> {
    let setting = |key: &str| settings.get(key);
    let number = |key: &str| generator.get(key)?.parse::<f64>().ok();
    let unpolarized = setting("unpolarized")?;
    let massive = setting("massive_fusion")?;
    let other_set = unpolarized.strip_suffix(", which is NOT the generator's");
    // Replayed events may have left PARL(1,2) at zero.
    let on_neutrons = number("PARL(1)").is_some_and(|a| a > 0.0) && number("PARL(2)") == Some(0.0);
    let target = after(setting("target")?, "densities averaged, with ")
        .map_or(TargetUsed::Unknown, TargetUsed::Averaged);
    let polarized = set(setting("polarized")?, setting("polarized_fingerprint")?)?;
    let has_neutrons = on_neutrons || target != TargetUsed::Unknown;
    let has_other_r = setting("r")?.ends_with("before POLLST(4) was changed)");
    let is_weak = number("LST(23)").is_some_and(|lst23| lst23 > 1.0);
    let biases = [
        other_set.map(|_| Bias::OtherSet),
        has_other_r.then_some(Bias::RChanged),
        is_weak.then_some(Bias::PhotonWeights),
        (has_neutrons && polarized.origin != Origin::Zero).then_some(Bias::SwappedSea),
    ];
    let conditions = Conditions {
        polarized,
        unpolarized: Some(set(
            other_set.unwrap_or(unpolarized),
            setting("unpolarized_fingerprint")?,
        )?),
        caveats: setting("caveats").into_iter().cloned().collect(),
        r: r(setting("r")?)?,
        target,
        neutrons: None,
        swaps_sea: None,
        nucleon_spins: None,
        massive_fusion: MassiveFusion {
            masses: [after(massive, "m_c = ")?, after(massive, "m_b = ")?],
            scale: if massive.ends_with("s-hat") {
                Scale::SHat
            } else {
                Scale::Q2Plus4m2
            },
        },
        scheme: Scheme::Paper,
        prediction: None,
        generation: None,
        weak: None,
        beam: None,
    };
    Some((conditions, biases.into_iter().flatten().collect()))
}

/// Version 2 has all but the settings in the same form.
pub fn migrate(mut results: Value) -> Result<Version2, String> {
    let sentences = |key: &str| {
        serde_json::from_value::<Sentences>(results[key].clone()).map_err(|e| format!("{key}: {e}"))
    };
    let (conditions, biases) = conditions(&sentences("settings")?, &sentences("generator")?)
        .ok_or("its settings are unknown")?;
    let cautions = Vec::from_iter(
        matches!(conditions.target, TargetUsed::Averaged(_)).then_some(Caution::NoNucleonSpins),
    );
    let fields = results.as_object_mut().ok_or("it has no results")?;
    fields.remove("settings");
    for (key, value) in [
        ("conditions", serde_json::to_value(conditions)),
        ("biases", serde_json::to_value(biases)),
        ("cautions", serde_json::to_value(cautions)),
    ] {
        fields.insert(key.into(), value.map_err(|e| e.to_string())?);
    }
    serde_json::from_value(results).map_err(|e| e.to_string())
}
