#!/bin/sh
# One task of submit.sh, on a worker that has only input.tar.gz. Its argument is the task's number.
set -eu
top=$PWD
mkdir input
tar -xzf input.tar.gz -C input
cd input/work
find . ! -type d >../shipped
# shellcheck source=/dev/null
. ../environment
export POLDIS_SEED="$1"
export POLDIS_RESULTS="$top/task-$1.json"
status=0
../program || status=$?

# HTCondor brings back nothing from subdirectories.
if find . ! -type d | grep -vxFf ../shipped >../written; then
    tar -czf "$top/task-$1.tar.gz" -T ../written
fi
# Fortran's STOP gives status 0 even when it gives up.
if [ "$status" = 0 ] && [ ! -f "$POLDIS_RESULTS" ]; then
    echo "the program has ended without calling POLEND" >&2
    status=1
fi
exit "$status"
