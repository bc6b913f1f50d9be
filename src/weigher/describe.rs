//! What a weigher is using, in words: for the log, and as the settings of a results file.

use super::Weigher;
use crate::quoting::printable;
use std::collections::BTreeMap;
use std::fmt;

impl Weigher {
    pub(crate) fn describe_r(&self) -> &'static str {
        if self.rules.own_r.is_some() { "the program's own RPAR" } else { self.rules.r.describe() }
    }

    /// All that must agree between samples that are merged. No value depends on a path.
    pub(crate) fn settings(&self) -> BTreeMap<String, String> {
        let (polarized, partner) = (&self.polarization.polarized.identity, &self.polarization.partner.identity);
        let rules = &self.rules;
        let target = match rules.neutron_share {
            Some(share) => format!("densities averaged, with {:.2}% neutrons", 100.0 * share),
            None => "proton or neutron by LST(22)".into(),
        };
        let scale = if rules.scale_q2_4m2 { "Q2 + 4 m^2" } else { "s-hat" };
        let [charm, bottom] = rules.masses;
        let mut settings = vec![
            ("polarized", polarized.describe()),
            ("polarized_fingerprint", format!("{:016x}", polarized.fingerprint)),
            ("unpolarized", partner.describe()),
            ("unpolarized_fingerprint", format!("{:016x}", partner.fingerprint)),
            ("r", self.describe_r().into()),
            ("target", target),
            ("massive_fusion", format!("m_c = {charm:.4} GeV, m_b = {bottom:.4} GeV, densities at {scale}")),
        ];
        let caveats = [&polarized.caveats[..], &partner.caveats].concat();
        settings.extend((!caveats.is_empty()).then(|| ("caveats", caveats.join("; "))));
        settings.into_iter().map(|(key, value)| (key.into(), value)).collect()
    }
}

/// The sets, where they were found, and R, a line each.
impl fmt::Display for Weigher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (polarized, partner) = (&self.polarization.polarized, &self.polarization.partner);
        let sets = [("polarized", &polarized.identity, polarized.ensemble()), ("unpolarized", &partner.identity, None)];
        for (role, identity, ensemble) in sets {
            let caveat: String = identity.caveats.iter().map(|caveat| format!(": {caveat}")).collect();
            writeln!(f, "{role} set: {}", printable(&format!("{}{caveat}", identity.describe())))?;
            if let Some(place) = &identity.place {
                writeln!(f, "  read from {}", printable(place))?;
            }
            if let Some(ensemble) = ensemble {
                writeln!(f, "  {}", ensemble.describe())?;
            }
        }
        write!(f, "R: {}", self.describe_r())
    }
}

impl fmt::Debug for Weigher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.settings()).finish()
    }
}
