#!/bin/sh
# Runs the experiments of Frost's paper (arXiv:2403.01269), checks its claims and draws its figures.
# Usage: examples/paper.sh FOLDER_OF_THE_COMMANDS OUTPUT_FOLDER
set -eu
datasets=$(cd "$(dirname "$0")/../datasets" && pwd)
PATH=$(cd "$1" && pwd):$PATH
mkdir -p "$2"
cd "$2"
export LC_ALL=C
failures=0

claim() {
    if [ "$2" = "$3" ]; then
        echo "holds: $1"
    else
        echo "FAILS: $1: expected '$3', found '$2'"
        failures=$((failures + 1))
    fi
}

# The first number of that name in a result's run.json, in a printf format.
number() {
    awk -v key="\"$2\":" -v format="$3" '$1 == key { printf format, $2; exit }' "$1/run.json"
}

# The groups of a table's column, in the order of their first nodes: 1,4|2,3
groups() {
    awk -v column="$2" 'NR > 1 {
        if (!($column in place)) place[$column] = ++count
        members[place[$column]] = members[place[$column]] "," $1
    } END { for (i = 1; i <= count; i++) printf "%s%s", (i > 1 ? "|" : ""), substr(members[i], 2) }' "$1"
}

deltas() {
    awk -v format="$2 " '$1 ~ /^(1|2|4|5|8|10|16|20)$/ { printf format, $3 }' "$1/nodes.tsv"
}

# Whether a method's modularity, in a summary of kt-compare, is above a bound.
modular() {
    awk -v method="$2" -v bound="$3" '$1 == method { print ($3 > bound ? "yes" : "no") }' "$1"
}

same() {
    if [ "$1" = "$2" ]; then echo yes; else echo no; fi
}

tree=$datasets/tree31.mtx
leaves=$(seq -s, 16 31)

kt-run --force -k 4 --centrality -o tree.kt "$tree" 2>tree.log
kt-report -q --graph "$tree" --svg tree tree.kt
kt-compare -k 4 --seed 2 --svg tree/four-methods.svg -o tree/four-methods.tsv "$tree" 2>tree-methods.log
claim "the tree takes 16 iterations" "$(number tree.kt iterations %d)" 16
claim "its estimate of the eigenvalue is 2.4" "$(number tree.kt eigenvalue %.10f)" 2.3999999926
claim "the true eigenvalue is 2.4495" "$(number tree.kt centrality_eigenvalue %.4f)" 2.4495
claim "trajectories group nodes by position" "$(groups tree.kt/nodes.tsv 2)" "1,4,5,6,7|2,3|$(seq -s, 8 15)|$leaves"
claim "the inner nodes oscillate most" "$(deltas tree.kt %.7f)" \
    "0.6472200 0.8985839 0.8055289 0.8055289 0.6497558 0.6497558 0.2508511 0.2508511 "
claim "k-means on centrality finds the same groups" "$(groups tree/four-methods.tsv 5)" "$(groups tree.kt/nodes.tsv 2)"
claim "Louvain and LHN group by nearness, and trajectories do not" \
    "$(for method in louvain lhn trajectory; do modular tree-methods.log $method 0.5; done | xargs)" "yes yes no"

kt-run --force -k 4 --perturb 5,6 --factor 5 -o perturbed.kt "$tree" 2>perturbed.log
kt-report -q --graph "$tree" --baseline tree.kt --svg perturbed perturbed.kt
kt-diff -q -o perturbed/response.tsv tree.kt perturbed.kt
claim "perturbing nodes 5 and 6 takes 39 iterations" "$(number perturbed.kt iterations %d)" 39
claim "and ends at 1.784" "$(number perturbed.kt eigenvalue %.10f)" 1.7842565259
claim "it changes the groups" "$(groups perturbed.kt/nodes.tsv 2)" "1,4,7|2,3,8,9,14,15|5,6,$leaves|10,11,12,13"
claim "and raises the oscillation" "$(deltas perturbed.kt %.6f)" \
    "7.933665 9.669380 7.531890 8.591192 4.371780 5.633505 1.767079 2.287442 "

# The paper's own random tree is not published; this is another draw from its model.
attached=$datasets/pa50.mtx
kt-run --force -k 7 -o pa50.kt "$attached" 2>pa50.log
kt-report -q --graph "$attached" --svg pa50 pa50.kt
kt-compare -k 7 --svg pa50/four-methods.svg -o pa50/four-methods.tsv "$attached" 2>pa50-methods.log
claim "on 50 nodes, trajectories and centrality disagree" \
    "$(same "$(groups pa50/four-methods.tsv 2)" "$(groups pa50/four-methods.tsv 5)")" no
claim "there too, only Louvain and LHN group by nearness" \
    "$(for method in louvain lhn trajectory; do modular pa50-methods.log $method 0.3; done | xargs)" "yes yes no"

echo "The figures are in $PWD: tree/, perturbed/ and pa50/."
[ "$failures" -eq 0 ]
