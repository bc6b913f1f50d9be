#!/bin/sh
# The last step of submit.sh, on the access point. Its argument is the number of tasks.
set -eu
# DAGMan keeps nothing that a script prints.
exec >merge.log 2>&1
# The files are named one by one, not by a pattern, so that a missing one is an error.
seq -f 'task-%.0f.json' "$1" | ./poldis-command merge -o merged.json --replace --from -
./poldis-command show merged.json
