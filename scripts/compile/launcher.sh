#!/bin/sh
# wiredump, with the Deno that runs it. The first run unpacks both into a private cache, and every run then execs them.
# What follows the script is data.
build=@BUILD@ runtime_size=@RUNTIME_SIZE@ program_size=@PROGRAM_SIZE@ script_size=@SCRIPT_SIZE@

# Whether only root and we can change these files in the current folder, the folder itself, and every folder above it.
# Others may write in a folder above if it is sticky, like /tmp, since they cannot replace what is ours there.
is_private() {
  above=$PWD
  while [ -n "$above" ]; do
    above=${above%/*}
    set -- "$@" "$above/"
  done
  listing=$(LC_ALL=C ls -ldn -- . "$@") || return
  while read -r mode _ owner rest; do
    [ "$owner" = 0 ] || [ "$owner" = "$user" ] || return
    case $mode:$rest in
      d????????[tT]*:*/) ;;
      [!d-]* | ?????w* | ????????w*) return 1 ;;
    esac
  done <<EOF
$listing
EOF
}

# Each run unpacks under a name of its own and renames that into place, so two first runs cannot spoil each other.
unpack() {
  tail -c "+$(($1 + 1))" <&3 | head -c "$2" >"$3.$$" && [ "$(wc -c <"$3.$$")" -eq "$2" ] &&
    chmod 500 "$3.$$" && mv -f "$3.$$" "$3" || { rm -f "$3.$$"; return 1; }
}

# Prints the true path of the cache below $1, which it makes if need be. Run it in a subshell.
prepare() {
  case $0 in /*) self=$0 ;; *) self=$PWD/$0 ;; esac
  case $1 in /*) ;; *) return 1 ;; esac
  umask 077
  if [ ! -d "$1/$build" ]; then
    # Under sudo, HOME may be someone else's, and nothing should be made there.
    nearest=$1
    while [ ! -d "$nearest/" ]; do nearest=${nearest%/*}; done
    cd -P "$nearest/" && { [ -k . ] || is_private; } && mkdir -p "$1/$build" || return
  fi
  cd -P "$1/$build" || return
  if [ ! -f wiredump.js ] || [ ! -f wiredump ]; then
    is_private && mkdir -p cache && unpack "$script_size" "$runtime_size" wiredump 3<"$self" &&
      unpack $((script_size + runtime_size)) "$program_size" wiredump.js 3<"$self" || return
  fi
  is_private wiredump wiredump.js cache && [ -x wiredump ] && echo "$PWD"
}

user=$(id -u)
for root in "${WIREDUMP_CACHE-}" "${XDG_CACHE_HOME:-${HOME-.}/.cache}/wiredump" "${TMPDIR:-/tmp}/wiredump-$user"; do
  if [ -n "$root" ] && cache=$(prepare "$root" 2>/dev/null); then
    export WIREDUMP_INVOKED_AS="${0##*/}" DENO_DIR="$cache/cache" DENO_NO_UPDATE_CHECK=1 DENO_NO_PACKAGE_JSON=1
    exec "$cache/wiredump" run --no-config --no-lock --no-prompt @PERMISSIONS@ "$cache/wiredump.js" "$@"
  fi
done
echo "wiredump: cannot unpack: no cache folder has room, allows execution and is writable by this user alone" >&2
echo "Set WIREDUMP_CACHE to such a folder, or check that $0 is whole." >&2
exit 1
