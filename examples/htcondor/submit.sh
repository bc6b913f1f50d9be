#!/bin/sh
# Usage: submit.sh PROGRAM TASKS DIRECTORY [FILE...]
#
# Runs an unchanged steering program as an HTCondor DAG, and merges its results into
# DIRECTORY/merged.json. Task N has the seed N and writes DIRECTORY/task-N.json.
# The FILEs are copied to each task's working directory.
# After a failure, run it again: only the tasks without a results file are submitted.
set -eu
if [ $# -lt 3 ] || [ ! -x "$1" ] || ! [ "$2" -ge 1 ] 2>/dev/null; then
    echo "usage: $0 PROGRAM TASKS DIRECTORY [FILE...], with an executable PROGRAM and TASKS >= 1" >&2
    exit 2
fi
poldis=$(command -v poldis) || { echo "$0: the poldis command is not on the PATH" >&2; exit 1; }
poldis=$(realpath "$poldis")
here=$(dirname "$(realpath "$0")")
program=$1
tasks=$2
mkdir -p -- "$3"
directory=$(realpath -- "$3")
shift 3
if [ -e "$directory/tasks.dag.lock" ]; then
    echo "$0: a DAG is still running in $directory. If it is not, remove tasks.dag.lock" >&2
    exit 1
fi
sh "$here/pack.sh" "$directory/input.tar.gz" "$program" "$@"
cd "$directory"
cp "$here/task.sub" "$here/task.sh" "$here/merge.sh" .
ln -sf "$poldis" poldis-command

# A node for each task, since one failed job would remove all the others of its node. The merge is
# the script of a node of its own, which starts only once they have all succeeded.
{
    echo "JOB merge task.sub NOOP"
    echo "SCRIPT POST merge merge.sh $tasks"
    for task in $(seq "$tasks"); do
        [ ! -f "task-$task.json" ] || continue
        echo "JOB task$task task.sub"
        echo "VARS task$task task=\"$task\""
        echo "RETRY task$task 2"
        echo "PARENT task$task CHILD merge"
    done
} >tasks.dag
# The files say what is done, so no rescue DAG is wanted.
condor_submit_dag -force tasks.dag
