#!/bin/sh
#SBATCH --job-name=poldis-merge
#SBATCH --output=merge.log
# The last step of submit.sh. Its arguments are the poldis command and the number of tasks.
set -eu
# The files are named one by one, not by a pattern, so that a missing one is an error.
seq -f 'task-%.0f.json' "$2" | "$1" merge -o merged.json --replace --from -
"$1" show merged.json
