#!/bin/sh
#SBATCH --job-name=poldis-task
#SBATCH --output=task-%a.log
#SBATCH --requeue
# One task of submit.sh. Its argument is the steering program.
#
# The results file appears whole, in POLEND, or not at all, and the seed depends only on the task's
# number. So a task that is killed and run again gives the very same events, once.
export POLDIS_SEED="$SLURM_ARRAY_TASK_ID"
export POLDIS_RESULTS="task-$SLURM_ARRAY_TASK_ID.json"
exec "$1"
