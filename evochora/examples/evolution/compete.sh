#!/bin/sh
# Evolves the ancestor under several seeds, and sets each run's commonest genome against it.
#   sh compete.sh FOLDER [RUNS]
set -eu

here=$(dirname "$0")
out=${1:?usage: compete.sh FOLDER [RUNS]}
runs=${2:-6}
ancestor=$here/../ancestor.evo

# Runs two founders of each of two programs against one another, under three seeds.
meet() {
    evochora sweep "$2" "$3" "$3" "$2" --at 0,0 --at 160,30 --at 0,60 --at 160,90 --energy 400000 \
        --config "$here/contest.conf" --seeds 101..103 --out "$out/$1" > /dev/null
}

# The two swap places, so that neither gains from where it starts. Prints the living descendants
# of each, summed over the six contests, and how many of those the challenger won.
contest() {
    meet "$1-first" "$out/$1.evo" "$ancestor"
    meet "$1-second" "$ancestor" "$out/$1.evo"
    awk -F, -v name="$1" '
        FNR == 1 { for (i = 1; i <= NF; i++) column[$i] = i; next }
        {
            outer = $column["founder_1"] + $column["founder_4"]
            inner = $column["founder_2"] + $column["founder_3"]
            ours = NR == FNR ? outer : inner
            theirs = outer + inner - ours
            challengers += ours; ancestors += theirs; wins += ours > theirs
        }
        END { printf "%-8s %10d %9d %5d\n", name, challengers, ancestors, wins }
    ' "$out/$1-first/summary.csv" "$out/$1-second/summary.csv"
}

evochora sweep --config "$here/world.conf" --seeds "1..$runs" --out "$out/evolved"

printf '\n%-8s %10s %9s %5s\n' run challenger ancestor wins
for seed in $(seq "$runs"); do
    if evochora extract "$out/evolved/seed-$seed/run.ckpt" > "$out/seed-$seed.evo"; then
        contest "seed-$seed"
    fi
done
