#!/usr/bin/env bash
# Runs the job scripts under a Slurm of one node, started here on loopback. It needs root, and
# `tools/bootstrap packages slurm mpi`. Usage: tests/slurm.sh BUILD_FOLDER
set -euo pipefail
scripts=$(cd "$(dirname "$0")/../tools/slurm" && pwd)
PATH=$(cd "$1" && pwd):$PATH:/usr/sbin
work=$(mktemp -d)
trap 'jobs -p | xargs -r kill; wait; rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

export SLURM_CONF=$work/slurm.conf OMPI_MCA_btl=self,vader OMPI_MCA_pml=ob1
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=16817
SlurmdPort=16818
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket,cred_expire=5
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/affinity
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=node Default=YES
END
mkdir state spool
(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" --pid-file="$work/munge.pid" \
    --seed-file="$work/munge.seed" 2>munge.log &

await() {
    for _ in $(seq 600); do
        if "$@" >/dev/null 2>&1; then return; fi
        sleep 0.2
    done
    echo "slurm: gave up waiting for: $*" >&2
    tail ./*.log ./*.out >&2
    exit 1
}
node_is_idle() { [ "$(sinfo -h -o %t)" = idle ]; }
queue_is_empty() { [ -z "$(squeue -h)" ]; }
same_result() { diff -r -x run.json "$1" "$2"; }

await test -S munge.socket
slurmctld -D 2>slurmctld.log &
slurmd -D -N node 2>slurmd.log &
await node_is_idle
kt-gen pa -n 100000 -o graph.mtx
kt-run -q -o plain.kt graph.mtx

echo "slurm: one node, signalled, requeued and resumed"
job=$(sbatch --parsable --cpus-per-task=1 "$scripts/one-node.sbatch" -o one.kt graph.mtx)
await grep -q 'iterating: done' "slurm-$job.out"
scancel --batch --signal=USR1 "$job"
await queue_is_empty
grep 'stopped on request' "slurm-$job.out"
grep 'resumed after column' "slurm-$job.out"
grep -q '"threads": 1' one.kt/run.json
same_result one.kt plain.kt

echo "slurm: an array of perturbations"
kt-gen pa -n 500 -o small.mtx
kt-run -q -o base.kt small.mtx
printf '5\n6,7\n9\n' >nodes.txt
sbatch --array=1-3 "$scripts/perturbations.sbatch" base.kt nodes.txt small.mtx
await queue_is_empty
kt-run -q --perturb 6,7 -o second.kt small.mtx
kt-diff -q base.kt second.kt | cmp - perturbed/2.tsv

echo "slurm: two ranks under srun"
sbatch --nodes=1 --ntasks-per-node=2 "$scripts/many-nodes.sbatch" -o many.kt graph.mtx
await queue_is_empty
await grep -q '"ranks": 2' many.kt/run.json
kt-cluster -q many.kt
same_result many.kt plain.kt
echo "slurm: all three scripts gave the results of plain runs"
