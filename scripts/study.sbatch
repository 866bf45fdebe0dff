#!/bin/sh
#SBATCH --array=1-16
#SBATCH --cpus-per-task=2
#SBATCH --mem=8G
# One shard of a study per array task: sbatch [--array=FIRST-LAST] scripts/study.sbatch PROFILE DIR
#
# The first job notes its array in DIR. A later one, such as `--array=7` to run that task again, keeps to it.
set -eu
: "${2:?give a profile and a folder}"
note=$2/slurm-array
mkdir -p "$2"
if ! test -e "$note"; then
    if test $((SLURM_ARRAY_TASK_MAX - SLURM_ARRAY_TASK_MIN + 1)) -ne "$SLURM_ARRAY_TASK_COUNT"; then
        echo "the first array of a study must have no gaps" >&2
        exit 2
    fi
    # All tasks write the same, and a rename leaves it whole.
    echo "$SLURM_ARRAY_TASK_MIN $SLURM_ARRAY_TASK_MAX" > "$note.$SLURM_ARRAY_TASK_ID"
    mv "$note.$SLURM_ARRAY_TASK_ID" "$note"
fi
read -r first last < "$note"
if test "$SLURM_ARRAY_TASK_ID" -lt "$first" || test "$SLURM_ARRAY_TASK_ID" -gt "$last"; then
    echo "task $SLURM_ARRAY_TASK_ID is not among $first-$last; remove $note to shard afresh" >&2
    exit 2
fi
exec cmpopt study "$1" --out "$2" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$((SLURM_ARRAY_TASK_ID - first + 1))/$((last - first + 1))"
