//! The flags for cuts, bins and hadrons, which `weigh` and `project` share.

use crate::error::Result;
use crate::sample::selection::Selection;

#[derive(clap::Args)]
#[command(next_help_heading = "Cuts and bins")]
pub struct SelectionFlags {
    /// Count only what lies in this range; either end may be left out. It may be repeated. An event
    /// has the names x, y, q2 and w2, and from the final lepton x_lepton, y_lepton and q2_lepton.
    /// A hadron has z, pt, xf, phi_h, p and eta
    #[arg(long, value_name = "NAME=LOW:HIGH")]
    cut: Vec<String>,
    /// The edges of a variable's bins. It may be given for up to three variables
    #[arg(long, value_name = "NAME=E0,E1,...")]
    bins: Vec<String>,
    /// Make each such hadron an entry: pi+, pi-, K+, K-, h+, h-, D0 and the like, or a PDG code.
    /// Several are parted by commas
    #[arg(long, value_name = "KIND", allow_hyphen_values = true)]
    hadrons: Option<String>,
}

impl SelectionFlags {
    pub fn selection(&self) -> Result<Selection> {
        Selection::parse(&self.cut, &self.bins, self.hadrons.as_deref())
    }
}
