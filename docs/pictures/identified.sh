#!/bin/sh
# Usage, from `make pictures` and within build/pictures: identified.sh SHARED
# Runs real LEPTO, prints chi-squared of pions and kaons against HERMES and COMPASS, and draws them.
set -eu
shared=$1
export POLDIS_POLARIZED="$shared/lhapdf/JAM25-PPDF_proton_nlo" POLDIS_UNPOLARIZED="$shared/lhapdf/JAM25-PDF_proton_nlo"
unset POLDIS_RESULTS POLDIS_SEED POLDIS_ORDER POLDIS_TARGET_MASS POLDIS_PARTNER

hermes="lepton=-11, energy=27.6, cut(1:4)=.023,.6,0,.85, z=.2,.8, least_xf=.1, edges=.023,.04,.055,.075,.1,.14,.2,.3,.4,.6"
compass="lepton=-13, energy=160, cut(1:4)=.004,.7,.1,.9, z=.2,.85, energies=10,50, edges=.004,.006,.01,.02,.03,.04,.06,.1,.15,.2,.3,.4,.7"

# run EXPERIMENT TARGET SPINS SETTINGS
run() {
    name=$scheme-$1-$2
    echo "&run events=1000000, $4 /" | POLDIS_SCHEME=$scheme POLDIS_NUCLEON_SPINS=$3 ./identified >"$name.log" 2>&1
    # Each hadron gets a file with the columns X, THEIRS, ERROR, OURS, ERROR, BAND.
    awk -v experiment="$1" -v target="$2" -v name="$name" '
        NR == FNR { if ($1 == "@") ours[$2, $3, $4] = $5 " " $6 " " $7; next }
        $2 == experiment && $3 == target {
            for (bin in ours) {
                split(bin, key, SUBSEP)
                if (key[1] == $4 && key[2] <= $5 && $5 < key[3]) print $5, $7, sqrt($8 ^ 2 + $9 ^ 2), ours[bin] > (name "-" $4 ".txt")
            }
        }' "$name.log" "$shared/measured/identified_hadrons.txt"
}

# chi2 LABEL FILE...
chi2() {
    label=$1
    shift
    awk -v label="$label" '{ chi2 += ($2 - $4) ^ 2 / ($3 ^ 2 + $5 ^ 2) }
        END { printf "%-44s chi2 = %6.1f for %d points\n", label, chi2, NR }' "$@"
}

for scheme in paper matched; do
    run HERMES p 1,1 "$hermes, energies=4,13.8"
    run HERMES d deuteron "$hermes, energies=2,15, parl(1)=2"
    run COMPASS p 1,1 "$compass"
    run COMPASS d deuteron "$compass, parl(1)=2"
    for group in HERMES-?-pi HERMES-?-K COMPASS-?-pi COMPASS-?-K; do
        chi2 "$scheme-$group" $scheme-$group?.txt
    done
    chi2 "$scheme, all" $scheme-*-?-*.txt
done
gnuplot "$(dirname "$0")/identified.gp"
