#!/bin/sh
# Usage: submit.sh PROGRAM TASKS DIRECTORY
#
# Runs an unchanged steering program as Slurm job arrays, and merges its results into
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
# Without leading zeros, which the shell would take for octal.
tasks=$(printf %.0f "$2")
mkdir -p "$3"
cd "$3"

# An array's indices must stay below MaxArraySize. So task 2345 is index 345 of the array for the
# thousand 2, or likewise for the largest power of ten that the site allows.
limit=$(scontrol show config | awk '
    $1 == "MaxArraySize" { size = $3 }
    match($0, /max_array_tasks=[0-9]+/) { count = substr($0, RSTART + 16, RLENGTH - 16) + 0 }
    END { print (count && count < size ? count : size) + 0 }')
if [ "$limit" -lt 10 ]; then
    echo "$0: by 'scontrol show config', this Slurm allows no array of 10 tasks" >&2
    exit 1
fi
digits=$((${#limit} - 1))
size=$(printf '1%0*d' "$digits" 0)

arrays=
for block in $(seq 0 $((tasks / size))); do
    first=$((block * size))
    last=$((first + size - 1 < tasks ? first + size - 1 : tasks))
    # As ranges, such as 1-4,7-7.
    missing=$(for task in $(seq $((first > 0 ? first : 1)) "$last"); do
        [ -f "task-$task.json" ] || echo $((task - first))
    done | awk 'NR == 1 { printf "%d", $1 } NR > 1 && $1 > previous + 1 { printf "-%d,%d", previous, $1 }
        { previous = $1 } END { if (NR) print "-" previous }')
    [ -n "$missing" ] || continue
    log='task-%a.log'
    [ "$block" = 0 ] || log=task-$block%${digits}a.log
    array=$(sbatch --parsable --array="$missing" --output="$log" "$here/task.sbatch" "$program" "$first")
    arrays=$arrays:${array%%;*}
    echo "tasks $first + $missing: job $array"
done
set --
[ -z "$arrays" ] || set -- --dependency="afterok$arrays" --kill-on-invalid-dep=yes
merge=$(sbatch --parsable "$@" "$here/merge.sbatch" "$poldis" "$tasks")
echo "merge: job $merge"
