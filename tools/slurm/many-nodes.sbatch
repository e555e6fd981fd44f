#!/usr/bin/env bash
# The trajectories on many nodes, one rank each. kt-cluster can follow in a job on one node; or
# drop --no-cluster below, and the ranks share that too.
#   sbatch --nodes=16 --cpus-per-task=64 many-nodes.sbatch -o huge.kt huge.mtx
# The graph and the result must lie on a file system that all the nodes share.
#SBATCH --job-name=kt-mpi
#SBATCH --ntasks-per-node=1
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu

# `srun --mpi=list` shows what your site has.
srun --mpi="${SLURM_MPI_TYPE:-pmix}" --cpus-per-task="${SLURM_CPUS_PER_TASK:-1}" --kill-on-bad-exit \
    kt-run-mpi --resume --no-cluster "$@"
