//! Cuts, bins and hadrons, applied to the events of a file.

use super::fit::Fit;
use super::particles::Particle;
use super::record::Record;
use crate::error::{Error, Result};
use crate::physics::skip::Skip;
use crate::physics::weight::FullWeight;
use crate::sample::Sample;
use crate::sample::selection::{Selection, Values};
use crate::weigher::Members;

impl Fit {
    /// Refuses a selection that needs what the file has not.
    pub fn check_selection(&self, selection: &Selection) -> Result<()> {
        if !self.source.generator.is_table() {
            return Ok(());
        }
        if !selection.hadrons.is_empty() {
            return Err(Error::setting(
                "`hadrons` needs the final particles, and a table has none. \
                 Weigh the generator's own file",
            ));
        }
        match selection.variables().find(|own| own.1.is_of_lepton()) {
            Some((keyword, variable)) => Err(Error::setting(format!(
                "`{keyword}` has {}, which needs the final lepton, and a table has none. \
                 Weigh the generator's own file",
                variable.name()
            ))),
            None => Ok(()),
        }
    }

    /// Like [`Self::keep`], for a `sample` that the `selection` has prepared. An event outside the
    /// cuts gets its weight too, but does not enter the sample.
    pub fn keep_selected(
        &self,
        sample: &mut Sample,
        place: u64,
        record: &Record,
        particles: &[Particle],
        selection: &Selection,
    ) -> Result<FullWeight> {
        let refusal = |skip: Skip| Error::argument(skip.describe());
        if selection.is_empty() {
            return self.keep(sample, place, record).map_err(refusal);
        }
        let [x, y] = record.bjorken();
        let of_lepton = record.leptonic.unwrap_or([f64::NAN; 3]);
        let values = Values::of_event([x, y, record.event.q2], of_lepton);

        // An event whose x and Q² are unknown might lie within the cuts, so it counts as skipped.
        let is_placed = record.event.error_flag == 0 && x > 0.0 && record.event.q2 > 0.0;
        if is_placed && !selection.passes(&values) {
            return Ok(self.weigh(record, &mut Members::default()));
        }
        let full = self.keep(sample, place, record).map_err(refusal)?;
        if full.weight.status == 0 {
            let wanted =
                (particles.iter()).filter(|own| selection.wants(own.code, own.has_decayed));
            selection.fill(sample, &values, wanted.map(|own| own.variables))?;
        }
        Ok(full)
    }
}
