#!/bin/sh
# Runs a sweep on Slurm: a job array with a task for each share, then a job that gathers the table.
#
#   sh slurm-sweep.sh SHARES ARGUMENT...
#   sh slurm-sweep.sh 20 --config evochora.conf --seeds 1..100 --out sweep
#
# The arguments are those of `evochora sweep`. The current folder and the `evochora` command (or
# $EVOCHORA) must be visible from every node. Choose a partition, an account and a time limit with
# SBATCH_PARTITION, SBATCH_ACCOUNT and SBATCH_TIMELIMIT, and the cores of a task with $CPUS.
# If tasks run out of time, submit again: each run goes on from its checkpoint.
set -eu
evochora=${EVOCHORA:-evochora}

case ${1:-} in
share)
    shares=$2
    shift 2
    exec "$evochora" sweep "$@" --shard "$SLURM_ARRAY_TASK_ID/$shares" --jobs "$SLURM_CPUS_PER_TASK"
    ;;
gather)
    shift
    exec "$evochora" sweep "$@" --gather
    ;;
'' | 0* | *[!0-9]*)
    echo "usage: sh $0 SHARES ARGUMENT..." >&2
    exit 2
    ;;
esac

shares=$1
shift
# The signal gives a task a minute to save its runs before the time limit.
array=$(sbatch --parsable --job-name=evochora --array="1-$shares" --cpus-per-task="${CPUS:-1}" \
    --signal=B:TERM@60 "$0" share "$shares" "$@")
array=${array%%;*}
# It runs after failures too, and then says how many runs are finished.
gather=$(sbatch --parsable --job-name=evochora-gather --dependency="afterany:$array" "$0" gather "$@")
echo "Job $array runs the $shares shares, and job ${gather%%;*} gathers the table."
