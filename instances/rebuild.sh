#!/bin/sh
# Write the worst-case instances, every certificate and pairs.txt again.
set -eu
cd "$(dirname "$0")"
: > pairs.txt

certify() {
    instance=$1 certificate=${1%.*}.cert.json
    shift
    covercert solve "$instance" -o "$certificate" "$@" > /dev/null
    echo "$instance $certificate" >> pairs.txt
}

worst() {
    covercert generate "$1" --size "$2" -o "worst-cases/$1.json"
    certify "worst-cases/$1.json" --algorithm "$3"
}

certify examples/factories.json --algorithm primal-dual
certify examples/demands.csv --algorithm enumerate
certify examples/forcing.json --algorithm forcing-knapsack
certify examples/outliers.json --algorithm partial-enumerate
certify examples/needs-a-tree.json --algorithm enumerate
certify examples/triangle.json --algorithm forcing-knapsack

worst paths 4 forcing-knapsack
worst hub-last 6 row-by-row
worst shared-rows 30 primal-dual
worst many-copies 10 enumerate
worst nearly-enough 1000 enumerate
worst overshoot 10 partial-primal-dual
worst copies-and-outlier 10 partial-enumerate
worst thin-spread 1000 lp-rounding
worst integrality-gap 5 lp-rounding
worst own-columns 6 cheapest-rows

certify errata/cheapest-column.json --algorithm partial-enumerate
certify errata/empty-cover.json --algorithm partial-enumerate
certify errata/met-row.json --algorithm partial-enumerate
certify errata/empty-guess.json --algorithm enumerate
certify errata/one-row.json --algorithm row-by-row
certify errata/empty-rows.json --algorithm cheapest-rows
certify errata/no-row-needed.json --algorithm lp-rounding
certify errata/self-loop.json --algorithm forcing-knapsack

# Exit code 4 is this one's verdict, so it stays out of pairs.txt.
covercert solve errata/infeasible.json -o errata/infeasible.cert.json > /dev/null || test $? = 4
