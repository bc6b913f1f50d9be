//! POLEND's results file.

use super::blocks::Leptou;
use super::host::Host;
use crate::error::Result;
use crate::files::atomic::move_aside;
use crate::quoting::shown;
use crate::sample::Combination;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

/// The results file that this process wrote last, and the id of its sample.
#[derive(Default)]
pub struct Written {
    path: PathBuf,
    id: String,
}

impl Written {
    /// Writes the results of the sample `id`.
    pub fn store(
        &mut self,
        host: &impl Host,
        run: &Combination,
        id: &str,
        path: &Path,
    ) -> Result<()> {
        // An earlier sample of this program makes way, but is not lost.
        if self.path == path
            && self.id != id
            && let Some(kept) = move_aside(path)
        {
            let kept = shown(&kept);
            host.print(&format!(
                "POLEND: the previous sample's results are kept in {kept}"
            ));
        }
        if let Err(error) = run.write(path) {
            for directory in [PathBuf::from("."), std::env::temp_dir()] {
                let spare = directory.join(format!("poldis-{id}.json"));
                if run.write(&spare).is_ok() {
                    let mend = format!("The results are saved in {} instead", spare.display());
                    return Err(error.with_mend(&mend));
                }
            }
            return Err(error);
        }
        host.print(&format!("POLEND: results written to {}", shown(path)));
        self.path = path.into();
        self.id = id.into();
        Ok(())
    }
}

/// The inputs in /LEPTOU/ that shape a sample, so that only like jobs are merged.
pub fn generator_settings(block: &Leptou) -> BTreeMap<String, String> {
    let mut settings = BTreeMap::new();
    for (k, cut) in (1..).zip(&block.cut) {
        settings.insert(format!("CUT({k})"), format!("{:?}", cut.get()));
    }
    // The switches for printing, frames and the integration of PARL(23) do not shape it.
    for k in [2, 7, 8, 9, 23].into_iter().chain(11..=20).chain(33..=36) {
        settings.insert(format!("LST({k})"), block.lst(k).get().to_string());
    }
    // PARL(21) is 2 P·k, which is an input unless LST(17) lets the beams vary.
    let last = if block.lst(17).get() == 0 { 21 } else { 20 };
    for k in 1..=last {
        settings.insert(format!("PARL({k})"), format!("{:?}", block.parl(k) as f32));
    }
    settings
}
