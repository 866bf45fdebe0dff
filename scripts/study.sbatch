#!/bin/sh
#SBATCH --array=1-16
#SBATCH --cpus-per-task=2
#SBATCH --mem=8G
# One shard of a study per array task: sbatch scripts/study.sbatch PROFILE DIR
exec cmpopt study "$1" --out "$2" --threads "$SLURM_CPUS_PER_TASK" \
    --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_MAX"
