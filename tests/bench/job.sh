#!/bin/sh
# Usage, from `make bench-job` and within build/bench: job.sh SHARED
# Prints poldis's share of a whole LEPTO job, as the median of three runs of each kind.
set -eu
. "$(dirname "$0")/sets.sh"

measure() {
    label=$1
    shift
    for _ in 1 2 3; do
        env POLDIS_RESULTS=results.json "$@" ./job >log.txt
        awk '$1 == "@" { v[$2] = $3 }
            END { print v["share"], v["job"], v["polini"], v["polasym"], v["memory"] }' log.txt
    done | sort -g | awk -v label="$label" \
        'NR == 2 { printf "%-26s %8.1f %8.1f %10.2f %12.2f %8.0f\n", label, $1, $2, $3, $4, $5 }'
}

printf '%-26s %8s %8s %10s %12s %8s\n' 'A whole job' 'share %' 'job s' 'POLINI s' 'POLASYM us' MB
for scheme in paper inclusive matched; do
    measure "$scheme" POLDIS_SCHEME=$scheme
done
if make_set "$1" 200; then
    measure 'matched with 200 members' POLDIS_SCHEME=matched POLDIS_POLARIZED=set200
fi
