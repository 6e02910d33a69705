#!/bin/bash
# Measures the speedup of the tuned run on a real cluster, with up to a rank for each of its 1,250
# slices. From the checkout, after `make -f Makefile.repro build INSTALL=no MPI=`:
#
#   sbatch --account=YOURS --partition=YOURS examples/slurm/scaling.sbatch
#
# Build on the kind of node that runs the job, or add CMAKE_FLAGS=-DAPINT_NATIVE=OFF.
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

# The reference solution would keep all ranks but one waiting; the error against the serial fine
# solution is still measured. There is no --checkpoint, since its pauses stop iterations overlapping.
for ranks in 16 64 256 "$SLURM_NTASKS"; do
  ((ranks <= SLURM_NTASKS)) || continue
  srun --ntasks="$ranks" --distribution=block --cpu-bind=cores --kill-on-bad-exit \
    "$apint" run "$descriptor" --out "$out" \
    --set "name=ranks-$ranks" --set reference=false --set best_serial=false
done
echo "Results are in $out; \`apint report $out\` makes a page of them."
