#!/bin/sh
# Tries each part of a built wiredump that a build could have left out. It captures on loopback, so run it as root.
#
# usage: sh scripts/package/smoke.sh COMMAND
set -eu
wiredump=$1 root=$(cd "$(dirname "$0")/../.." && pwd) scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$root/testdata/sample.pcap" "$root/testdata/lookup.pcap" "$root/examples/lookup_plugin.ts" "$scratch"
cd "$scratch"

# Runs wiredump with the other arguments, and fails unless it succeeds and prints $1.
prints() {
  expected=$1
  shift
  "$wiredump" "$@" >output
  grep -qF -- "$expected" output || { echo "wiredump $*: no \"$expected\" in:" && cat output && exit 1; } >&2
}

prints 'A? www.example.com.' -nr sample.pcap
prints 'GET www.example.com/hello' -nr sample.pcap --requests
prints apple,pear -nr lookup.pcap --plugin lookup_plugin.ts --fields lookup.text
"$wiredump" -nr sample.pcap --flows --parquet flows.parquet
[ "$(tail -c 4 flows.parquet)" = PAR1 ]

# Nothing listens there, so the connection is refused.
knock="curl --silent --noproxy '*' http://127.0.0.1:9/ || true"
if [ "$(uname)" = Linux ]; then
  prints '127.0.0.1.9: Flags [S]' -ni lo --process --while "$knock" tcp port 9
else
  prints '127.0.0.1.9: Flags [S]' -ni lo0 --while "$knock" tcp port 9
fi
echo "$wiredump works"
