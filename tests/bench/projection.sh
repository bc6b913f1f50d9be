#!/bin/bash
# Usage, within build/bench: projection.sh SHARED
# Times a whole run of `poldis project`, for 200 bins and a set of 100 members at NLO.
set -eu
. "$(dirname "$0")/sets.sh"
make_set "$1" 100 || { echo "SKIPPED: the projection, for $1 has no LHAPDF6 sets"; exit 0; }

# edges LOW HIGH BINS prints edges that are evenly spaced in the logarithm.
edges() {
    awk -v low="$1" -v high="$2" -v bins="$3" \
        'BEGIN { for (k = 0; k <= bins; k++) printf "%s%.4g", k ? "," : "", low * (high / low) ^ (k / bins) }'
}

TIMEFORMAT='A projection with 100 members takes %R s'
time ../bin/poldis project --energies 18x275 --polarized set100 --partner GRV94-HO --exchange nc --beam e- \
    --bins "x=$(edges 0.01 0.7 20)" --bins "q2=$(edges 1 100 10)" --format csv >projection.csv 2>projection.log
echo "It has $(($(wc -l <projection.csv) - 1)) bins"
