#!/bin/sh
# From `make test-slurm`, as root: starts a one-node Slurm in a network namespace that has only
# loopback, and runs examples/slurm on it. Its daemons end with this script's process namespace.
set -eu
root=$PWD
program=$root/build/slurm/inclusive
PATH=$root/build/bin:/usr/sbin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"
ip link set lo up
# The resolver gives Slurm no IPv4 address while 127.0.0.1 is the only one.
ip address add 127.0.0.2/8 dev lo

host=$(hostname -s)
export SLURM_CONF="$work/slurm.conf"
cat >slurm.conf <<END
ClusterName=test
SlurmctldHost=$host(127.0.0.1)
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
SelectType=select/cons_tres
MaxArraySize=10
MpiDefault=none
MailProg=/bin/true
NodeName=$host NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=all Nodes=ALL Default=YES State=UP
END
mungekey --create --keyfile munge.key
munged --force --key-file "$work/munge.key" --socket "$work/munge.socket" --pid-file "$work/munge.pid" \
    --log-file "$work/munge.log" --seed-file "$work/munge.seed"
slurmctld -D >slurmctld.log 2>&1 &
slurmd -D >slurmd.log 2>&1 &

await() {
    for _ in $(seq 1200); do
        eval "$1" 2>/dev/null && return
        sleep 0.1
    done
    echo "gave up waiting for: $1" >&2
    tail ./*.log >&2
    exit 1
}
await 'sinfo -h -o %t | grep -q idle'
sinfo --version

echo "Eleven tasks, in two arrays, of which the second is killed while it generates:"
"$root/examples/slurm/submit.sh" "$program" 11 batch
await 'grep -q POLINI batch/task-2.log'
scancel --full --signal=KILL "$(squeue -h -r -n poldis-task -o %i | grep '_2$')"
await '[ -z "$(squeue -h)" ]'
ls batch
if [ -e batch/task-2.json ] || [ -e batch/merged.json ]; then
    echo "the killed task or the merge has left a file" >&2
    exit 1
fi

echo "The same command again, after the last task's file has been lost too:"
rm batch/task-11.json
"$root/examples/slurm/submit.sh" "$program" 11 batch
await '[ -z "$(squeue -h)" ]'
head -n 22 batch/merge.log
grep -q POLDIS_SEED=10 batch/task-10.log

for seed in $(seq 11); do
    POLDIS_SEED=$seed POLDIS_RESULTS=direct-$seed.json "$program" >/dev/null
done
poldis merge -o direct.json direct-*.json
poldis show direct.json >direct.txt
poldis show batch/merged.json | diff direct.txt -
echo "The merged result is that of eleven undisturbed runs."
