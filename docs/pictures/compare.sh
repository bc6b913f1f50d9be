#!/bin/sh
# Usage, from `make pictures` and within build/pictures: compare.sh SHARED
# Runs real LEPTO, prints chi-squared against COMPASS, SMC and PEPSI, and draws the pictures.
set -eu
shared=$1
here=$(dirname "$0")
unset POLDIS_DATA POLDIS_POLARIZED POLDIS_UNPOLARIZED POLDIS_RESULTS POLDIS_SEED POLDIS_SCHEME POLDIS_ORDER \
    POLDIS_TARGET_MASS POLDIS_NUCLEON_SPINS

run() {
    echo "&run $2 /" | ./bins >"$1.log" 2>&1
}

# join RUN NAME, with rows "XLOW XHIGH X VALUE ERROR" of theirs on standard input.
# Writes RUN-NAME.txt, with the columns X, THEIRS, ERROR, OURS, ERROR, BAND.
join() {
    awk -v name="$2" -v out="$1-$2.txt" '
        NR == FNR { if ($1 == "@" && $2 == name) { value[$3 + 0, $4 + 0] = $5; error[$3 + 0, $4 + 0] = $6; band[$3 + 0, $4 + 0] = $7 }; next }
        (bin = ($1 + 0) SUBSEP ($2 + 0)) in value {
            print $3, $4, $5, value[bin], error[bin], band[bin] > out
            chi2 += ($4 - value[bin]) ^ 2 / ($5 ^ 2 + error[bin] ^ 2)
            points++
        }
        END { printf "%-44s chi2 = %6.1f for %d points\n", out, chi2, points; exit points < 12 }' "$1.log" -
}

# measured FILE. Its last three columns are the value and its statistical and systematic errors.
measured() {
    awk '/^[0-9]/ { print $1, $2, $3, $(NF - 2), sqrt($(NF - 1) ^ 2 + $NF ^ 2) }' "$shared/measured/$1.txt"
}

compass="events=500000, energy=160, cut(1)=0.004, cut(3)=0.1, lst(7)=0, edges=.004,.005,.006,.008,.01,.02,.03,.04,.06,.1,.15,.2,.25,.35,.5,.7"
for scheme in paper matched inclusive; do
    for target in proton:1:1,1 deuteron:2:deuteron; do
        name=compass-$scheme-${target%%:*} nucleons=${target#*:}
        (
            export POLDIS_SCHEME=$scheme POLDIS_NUCLEON_SPINS=${target##*:}
            export POLDIS_POLARIZED="$shared/lhapdf/JAM25-PPDF_proton_nlo" POLDIS_UNPOLARIZED="$shared/lhapdf/JAM25-PDF_proton_nlo"
            run "$name" "$compass, parl(1)=${nucleons%:*}"
        )
        measured "compass_a1_${target%%:*}" | join "$name" inclusive
    done
done

for set in gs:2 grsv:4; do
    for target in proton:1 deuteron:2; do
        name=${set%:*}-${target%:*}
        run "$name" "events=500000, pollst(1)=${set#*:}, parl(1)=${target#*:}"
        for kind in inclusive: hplus:_hplus hminus:_hminus; do
            measured "smc_a1_${target%:*}${kind#*:}" | join "$name" "${kind%:*}"
        done
    done
done

(export POLDIS_SCHEME=inclusive && run gs-inclusive "events=500000")
echo "For the same error on A_1 in SMC's bins, the paper's weight needs so many times the events of inclusive:"
awk '$1 == "@" && $2 == "inclusive" { if (NR == FNR) own[$3] = $6; else printf " %.0f", ($6 / own[$3]) ^ 2 } END { print "" }' \
    gs-inclusive.log gs-proton.log

# As PEPSI was run: no hadrons, showers, soft colour interactions or charm density.
like_pepsi="events=1000000, lst(7)=0, lst(12)=3, lst(34)=0"
run me_off "$like_pepsi, lst(8)=0"
run me_on "$like_pepsi, lst(8)=1"
# The offset depends on the rate of first-order events. PEPSI never calls PYINIT, so its alpha_s has
# JETSET's default Lambda. The two programs split the remnant differently, so that is left out.
(export POLDIS_SCHEME=matched && run me_on-matched "$like_pepsi, lst(8)=1, mstp(3)=1, lst(14)=0")
for case in me_off:all me_on:all me_on:q me_on:qg me_on:qqbar me_on-matched:all me_on-matched:q; do
    awk -v run="${case%%[-:]*}" -v process="${case#*:}" '$1 == run && $2 == process && $4 - $3 < 0.5 { print $3, $4, sqrt($3 * $4), $7, $8 }' \
        "$shared/expected/pepsi.txt" | join "${case%:*}" "${case#*:}"
done
gnuplot "$here/compare.gp"
