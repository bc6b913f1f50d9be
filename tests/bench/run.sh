#!/bin/sh
# Usage, from `make bench` and within build/bench: run.sh SHARED
# Runs the benchmarks. Each result becomes a line "RUN KEY VALUE".
set -eu
shared=$1
. "$(dirname "$0")/sets.sh"
if [ -d "$shared/events" ]; then
    set -- "$shared"/events/*.txt
else
    echo "The recorded LEPTO events are absent: using the stand-in generator's, and skipping LHAPDF6." >&2
    ./record >/dev/null
    set -- "$PWD/events.txt"
fi

measure() {
    name=$1
    shift
    "$@" >log.txt
    sed -n "s/^@/$name/p" log.txt
}

(cd ../regress/grids && SWITCH=2 ../../bench/legacy-reference "$@") >reference.txt
sed -n 's/^@/reference/p' reference.txt
for switch in 2 -1 0 1 3 4 5; do
    measure "switch$switch" env SWITCH=$switch ./legacy "$@"
done
measure arrays ./arrays "$@"
measure stand_in ./structm "$@"
[ ! -x structm-pdflib ] || measure pdflib ./structm-pdflib "$@"

for count in 1 100; do
    make_set "$shared" $count || exit 0
    for scheme in paper inclusive matched; do
        measure "$scheme$count" env SWITCH=2 POLDIS_SCHEME=$scheme POLDIS_POLARIZED="set$count" \
            POLDIS_RESULTS=results.json ./legacy "$@"
    done
done
