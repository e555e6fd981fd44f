#!/usr/bin/env bash
# Perturbs one node in each task of an array, and tabulates its response from a baseline.
#   kt-run --directed -o base.kt genes.tsv
#   sbatch --array=1-"$(wc -l <nodes.txt)" perturbations.sbatch base.kt nodes.txt --directed genes.tsv
# Line N of nodes.txt is perturbed in perturbed/N.kt, and its response is in perturbed/N.tsv.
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
