#!/usr/bin/env bash
# One node, in as many turns as the time limit makes it take.
#   sbatch --cpus-per-task=32 --mem=64G one-node.sbatch -o big.kt big.mtx
#SBATCH --job-name=kt
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@120
set -u

# Slurm signals this script two minutes before the limit. kt-run then saves its work and stops.
kt-run --resume "$@" &
job=$!
stopped=false
trap 'stopped=true; kill -USR1 "$job"' USR1
wait "$job"
status=$?
if $stopped; then
    wait "$job" && exit 0
    scontrol requeue "$SLURM_JOB_ID"
    exit 1
fi
exit "$status"
