//! POLEND's results file.

use super::blocks::Leptou;
use super::host::Host;
use crate::error::Result;
use crate::quoting::printable;
use crate::sample::results::Results;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The results file that this process wrote last, and the id of its sample.
#[derive(Default)]
pub struct Written(Option<(PathBuf, String)>);

impl Written {
    pub fn store(&mut self, host: &impl Host, results: &Results, path: &Path) -> Result<()> {
        let (id, shown) = (&results.runs[0].id, |path: &Path| {
            printable(&path.display().to_string())
        });
        // An earlier sample of this program makes way, but is not lost.
        if self
            .0
            .as_ref()
            .is_some_and(|earlier| earlier.0 == path && earlier.1 != *id)
        {
            let numbered = |n: u32| PathBuf::from(format!("{}.{n}", path.display()));
            if let Some(kept) = (1..)
                .map(numbered)
                .find(|kept| !kept.exists())
                .filter(|kept| std::fs::rename(path, kept).is_ok())
            {
                host.print(&format!(
                    "POLEND: the previous sample's results are kept in {}",
                    shown(&kept)
                ));
            }
        }
        if let Err(error) = results.write(path) {
            let spares = [PathBuf::from("."), std::env::temp_dir()]
                .map(|directory| directory.join(format!("poldis-{id}.json")));
            let saved = spares.iter().find(|spare| results.write(spare).is_ok());
            return Err(saved.map_or(error.clone(), |spare| {
                error.with_mend(&format!(
                    "The results are saved in {} instead",
                    spare.display()
                ))
            }));
        }
        host.print(&format!("POLEND: results written to {}", shown(path)));
        self.0 = Some((path.into(), id.clone()));
        Ok(())
    }
}

/// The inputs in /LEPTOU/ that shape a sample, so that only like jobs are merged.
pub fn generator_settings(block: &Leptou) -> BTreeMap<String, String> {
    // Not those for printing, frames or the integration of PARL(23).
    let switches = [
        2, 7, 8, 9, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 23, 33, 34, 35, 36,
    ];
    // PARL(21) is 2 P·k, which is an input unless LST(17) lets the beams vary.
    let parameters = 1..=20 + usize::from(block.lst(17).get() == 0);
    let cuts = (1..)
        .zip(&block.cut)
        .map(|(k, cut)| (format!("CUT({k})"), format!("{:?}", cut.get())));
    cuts.chain(switches.map(|k| (format!("LST({k})"), block.lst(k).get().to_string())))
        .chain(parameters.map(|k| (format!("PARL({k})"), format!("{:?}", block.parl(k) as f32))))
        .collect()
}
