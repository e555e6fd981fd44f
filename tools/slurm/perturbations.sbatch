#!/usr/bin/env bash
# Perturbs one node in each task of an array, and tabulates its response from a baseline.
#   kt-run --directed --direction in -o base.kt genes.tsv
#   sbatch --array=1-"$(wc -l <nodes.txt)" perturbations.sbatch base.kt nodes.txt \
#       --directed --direction in genes.tsv
# `--direction in` follows a change downstream, to the node's targets. Give both commands the same.
# Line N of nodes.txt is perturbed in perturbed/N.kt, and its response is in perturbed/N.tsv.
# To rank the nodes and list their effects, one kt-screen is far quicker than this array.
#SBATCH --job-name=kt-perturb
#SBATCH --nodes=1
#SBATCH --ntasks=1
#SBATCH --time=01:00:00
#SBATCH --requeue
set -eu

baseline=$1
nodes=$(sed -n "${SLURM_ARRAY_TASK_ID}p" "$2" | tr -d '\r')
shift 2
result=perturbed/$SLURM_ARRAY_TASK_ID
kt-run --resume --perturb "$nodes" -o "$result.kt" "$@"
kt-diff -o "$result.tsv" "$baseline" "$result.kt"
