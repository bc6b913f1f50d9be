#!/bin/sh
# Usage, from `make pictures` and within build/pictures: compare.sh SHARED
# Runs real LEPTO, prints chi-squared against SMC and PEPSI, and draws the pictures.
set -eu
shared=$1
here=$(dirname "$0")
unset POLDIS_DATA POLDIS_POLARIZED POLDIS_UNPOLARIZED POLDIS_RESULTS POLDIS_SEED

run() {
    echo "&run $2 /" | ./bins >"$1.log" 2>&1
}

# join RUN NAME, with rows "XLOW XHIGH X VALUE ERROR" of theirs on standard input.
# Writes RUN-NAME.txt, with the columns X, THEIRS, ERROR, OURS, ERROR.
join() {
    awk -v name="$2" -v out="$1-$2.txt" '
        NR == FNR { if ($1 == "@" && $2 == name) { value[$3 + 0, $4 + 0] = $5; error[$3 + 0, $4 + 0] = $6 }; next }
        (bin = ($1 + 0) SUBSEP ($2 + 0)) in value {
            print $3, $4, $5, value[bin], error[bin] > out
            chi2 += ($4 - value[bin]) ^ 2 / ($5 ^ 2 + error[bin] ^ 2)
            points++
        }
        END { printf "%-32s chi2 = %6.1f for %d points\n", out, chi2, points; exit points != 12 }' "$1.log" -
}

for set in gs:2 grsv:4; do
    for target in proton:1 deuteron:2; do
        name=${set%:*}-${target%:*}
        run "$name" "events=500000, pollst(1)=${set#*:}, parl(1)=${target#*:}"
        for kind in inclusive: hplus:_hplus hminus:_hminus; do
            # The last three columns are the value and its statistical and systematic errors.
            awk '/^[0-9]/ { print $1, $2, $3, $(NF - 2), sqrt($(NF - 1) ^ 2 + $NF ^ 2) }' \
                "$shared/measured/smc_a1_${target%:*}${kind#*:}.txt" | join "$name" "${kind%:*}"
        done
    done
done

# As PEPSI was run: no hadrons, showers, soft colour interactions or charm density.
like_pepsi="events=1000000, lst(7)=0, lst(12)=3, lst(34)=0"
run me_off "$like_pepsi, lst(8)=0"
run me_on "$like_pepsi, lst(8)=1"
for case in me_off:all me_on:all me_on:q me_on:qg me_on:qqbar; do
    awk -v run="${case%:*}" -v process="${case#*:}" '$1 == run && $2 == process { print $3, $4, sqrt($3 * $4), $7, $8 }' \
        "$shared/expected/pepsi.txt" | join "${case%:*}" "${case#*:}"
done
gnuplot "$here/compare.gp"
