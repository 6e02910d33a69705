#!/bin/bash
# Measures the speedup of the tuned run on a real cluster, on up to the tasks of the job. From the
# checkout, after `make -f Makefile.repro build INSTALL=no MPI=`:
#
#   sbatch --account=YOURS --partition=YOURS examples/slurm/scaling.sbatch
#
# Build on the kind of node that runs the job, or add CMAKE_FLAGS=-DAPINT_NATIVE=OFF.
# Open MPI needs srun's plug-in pmix. For MPICH or Intel MPI set SLURM_MPI_TYPE=pmi2.
# `srun --mpi=list` shows those that your cluster has.
#
#SBATCH --job-name=apint-scaling
#SBATCH --ntasks=1250
#SBATCH --hint=nomultithread
#SBATCH --exclusive
#SBATCH --time=00:30:00
set -euo pipefail

apint=${APINT:-build/apint}
descriptor=${DESCRIPTOR:-tuned-many-ranks}
out=apint-results/job-$SLURM_JOB_ID

counts=()
for ((ranks = 16; ranks < SLURM_NTASKS; ranks *= 4)); do counts+=("$ranks"); done

# Each run also finds the reference solution and the best serial method, so that it has its error
# and its net speedup. There is no --checkpoint, since its pauses stop iterations overlapping.
for ranks in "${counts[@]}" "$SLURM_NTASKS"; do
  srun --mpi="${SLURM_MPI_TYPE:-pmix}" --ntasks="$ranks" --distribution=block --cpu-bind=cores \
    --kill-on-bad-exit "$apint" run "$descriptor" --out "$out" --set "name=ranks-$ranks"
done
echo "Results are in $out; \`apint report $out\` makes a page of them."
