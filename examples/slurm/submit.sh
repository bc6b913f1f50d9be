#!/bin/sh
# Usage: submit.sh PROGRAM TASKS DIRECTORY
#
# Runs an unchanged steering program as a Slurm job array, and merges its results into
# DIRECTORY/merged.json. Task N has the seed N and writes DIRECTORY/task-N.json.
# After a failure, run it again: only the tasks without a results file are submitted.
# sbatch's own variables, such as SBATCH_PARTITION and SBATCH_TIMELIMIT, apply.
set -eu
if [ $# != 3 ] || [ ! -x "$1" ] || ! [ "$2" -ge 1 ] 2>/dev/null; then
    echo "usage: $0 PROGRAM TASKS DIRECTORY, with an executable PROGRAM and TASKS >= 1" >&2
    exit 2
fi
poldis=$(command -v poldis) || { echo "$0: the poldis command is not on the PATH" >&2; exit 1; }
poldis=$(realpath "$poldis")
here=$(dirname "$(realpath "$0")")
program=$(realpath "$1")
tasks=$2
mkdir -p "$3"
cd "$3"

missing=
for task in $(seq "$tasks"); do
    [ -f "task-$task.json" ] || missing=${missing:+$missing,}$task
done
set --
if [ -n "$missing" ]; then
    array=$(sbatch --parsable --array="$missing" "$here/task.sbatch" "$program")
    set -- --dependency="afterok:${array%%;*}" --kill-on-invalid-dep=yes
    echo "tasks $missing: job $array"
fi
merge=$(sbatch --parsable "$@" "$here/merge.sbatch" "$poldis" "$tasks")
echo "merge: job $merge"
