#!/bin/sh
# Evolves the ancestor under several seeds, and sets each run's commonest genome against it.
#   sh compete.sh FOLDER [RUNS]
set -eu

here=$(dirname "$0")
out=${1:?usage: compete.sh FOLDER [RUNS]}
runs=${2:-6}
ancestor=$here/../ancestor.evo

# Prints the living descendants of the challenger and of the ancestor, summed over four contests,
# and the number of those in which the challenger has more. Each side has two founders.
contest() {
    name=$1 challenger=$2
    evochora sweep "$challenger" "$ancestor" "$ancestor" "$challenger" \
        --at 0,0 --at 160,30 --at 0,60 --at 160,90 --energy 400000 \
        --config "$here/contest.conf" --seeds 101..104 --out "$out/contest-$name" > /dev/null
    awk -F, -v name="$name" '
        NR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
        {
            ours = $column["founder_1"] + $column["founder_4"]
            theirs = $column["founder_2"] + $column["founder_3"]
            challengers += ours; ancestors += theirs; wins += ours > theirs
        }
        END { printf "%-10s %10d %9d %5d\n", name, challengers, ancestors, wins }
    ' "$out/contest-$name/summary.csv"
}

evochora sweep --config "$here/world.conf" --seeds "1..$runs" --out "$out/evolved"

printf '\n%-10s %10s %9s %5s\n' contest challenger ancestor wins
contest control "$ancestor"
for seed in $(seq "$runs"); do
    if evochora extract "$out/evolved/seed-$seed/run.ckpt" > "$out/seed-$seed.evo"; then
        contest "seed-$seed" "$out/seed-$seed.evo"
    fi
done
