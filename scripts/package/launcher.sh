#!/bin/sh
# The wiredump command of the packages. It execs Deno, so signals, statuses and open files are the program's own. A
# launcher in Node could not: it would stay in between, forget ignored signals and answer SIGUSR1 with its inspector.

run_on() {
  [ -f "$1" ] && [ -x "$1" ] || return 0
  runtime=$1
  shift
  # Deno does without a cache that it cannot make. So no home is needed, and root never runs what a user has cached.
  export WIREDUMP_INVOKED_AS="${0##*/}" DENO_DIR="${DENO_DIR:-@NO_CACHE@}" DENO_NO_UPDATE_CHECK=1
  # With lazy imports a run reads only the chunks that it uses. Without them, SIGHUP also gets through nohup.
  exec "$runtime" run --no-config --no-lock --no-prompt --unstable-lazy-dynamic-imports --allow-all \
    --preload "$here/preload.js" "$here/cli.js" "$@"
}

# The default path serves a caller whose own has no system folders.
self=$(command -p readlink -f -- "$0") || exit
here=${self%/*}

# The Debian package, and a global install from Git, have Deno beside this file, under the name that the process shows.
run_on "$here/wiredump" "$@"

# npm puts the deno package where Node would find it. If its install script has not run, the executable is only in the
# platform's package.
folder=$here
while [ -n "$folder" ]; do
  folder=${folder%/*}
  package=$folder/node_modules/deno
  [ -d "$package" ] || continue
  for file in "$package/deno" "$package"/node_modules/@deno/*/deno "$package"/../@deno/*/deno; do
    run_on "$file" "$@"
  done
  break
done
echo "wiredump: Deno's executable is missing: install wiredump again, with its optional dependencies" >&2
exit 1
