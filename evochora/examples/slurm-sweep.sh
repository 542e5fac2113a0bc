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

# A job gets the command's whole path as an argument, since its PATH may not be ours.
case ${1:-} in
share)
    evochora=$2 shares=$3 cpus=$4
    shift 4
    exec "$evochora" sweep "$@" --shard "$SLURM_ARRAY_TASK_ID/$shares" --jobs "$cpus"
    ;;
gather)
    evochora=$2
    shift 2
    exec "$evochora" sweep "$@" --gather
    ;;
'' | 0* | *[!0-9]*)
    echo "usage: sh $0 SHARES ARGUMENT..." >&2
    exit 2
    ;;
esac

shares=$1 cpus=${CPUS:-1}
shift
evochora=$(command -v "${EVOCHORA:-evochora}") || {
    echo "error: there is no command ${EVOCHORA:-evochora}; name it in \$EVOCHORA" >&2
    exit 2
}
for argument; do
    case $argument in
    --jobs | --jobs=* | --shard | --shard=* | --gather | --dry-run | --help | -h)
        echo "error: leave out $argument: the script divides the work, and \$CPUS gives the cores" >&2
        exit 2
        ;;
    esac
done
# A mistake shows now, and not after the wait in the queue.
"$evochora" sweep "$@" --jobs "$cpus" --dry-run

# The jobs get our environment whatever the site's default, because a configuration may read it.
# The signal gives a task a minute to save its runs before the time limit.
array=$(sbatch --parsable --export=ALL --job-name=evochora --array="1-$shares" \
    --cpus-per-task="$cpus" --signal=B:TERM@60 "$0" share "$evochora" "$shares" "$cpus" "$@")
array=${array%%;*}
# It runs after failures too, and then says how many runs are finished.
gather=$(sbatch --parsable --export=ALL --job-name=evochora-gather --dependency="afterany:$array" \
    "$0" gather "$evochora" "$@")
echo "Job $array runs the $shares shares, and job ${gather%%;*} gathers the table."
