#!/bin/sh
#SBATCH --job-name=poldis-task
#SBATCH --output=task-%a.log
#SBATCH --requeue
# One task of submit.sh. Its arguments are the steering program, and the task that index 0 stands for.
#
# The results file appears whole, in POLEND, or not at all, and the seed depends only on the task's
# number. So a task that is killed and run again gives the very same events, once.
task=$((${2:-0} + SLURM_ARRAY_TASK_ID))
export POLDIS_SEED="$task"
export POLDIS_RESULTS="task-$task.json"
"$1" || exit
# Fortran's STOP gives status 0 even when it gives up.
[ -f "$POLDIS_RESULTS" ] || { echo "$1 has ended without calling POLEND" >&2; exit 1; }
