#!/bin/bash
# Runs a command with no network but loopback. It is started in new user, mount and network namespaces.
#
#   sandbox.sh [--share DIR] [--bind FROM TO]... [--hide DIR]... [--as UID GID] -- COMMAND...
set -e

# /usr/share cannot be given a new folder without root, so DIR becomes a copy of it made of mounts.
share() {
  local entry
  for entry in /usr/share/*; do
    if [[ $entry == /usr/share/gjp ]]; then
      continue
    elif [[ -d $entry && ! -L $entry ]]; then
      mount --rbind "$entry" "$1/${entry##*/}"
    fi
  done
  mount --rbind "$1" /usr/share
}

build_path=$PATH
PATH=/usr/sbin:/usr/bin:/sbin:/bin:$PATH
ip link set lo up
while [[ $1 != -- ]]; do
  case $1 in
    --share)
      share "$2"
      shift 2
      ;;
    --bind)
      mount --rbind "$2" "$3"
      shift 3
      ;;
    --hide)
      if [[ -d $2 ]]; then mount -t tmpfs hidden "$2"; fi
      shift 2
      ;;
    --as)
      user=(--map-user="$2" --map-group="$3")
      shift 3
      ;;
  esac
done
shift
# The home may have lain inside another hidden folder.
[[ -d $HOME ]] || mkdir -p "$HOME" 2>/dev/null || true

# Builds do not run as root on a farm, and some tests know. util-linux before 2.38 cannot step down.
if [[ -v user ]] && unshare "${user[@]}" true 2>/dev/null; then
  exec unshare "${user[@]}" env PATH="$build_path" "$@"
fi
exec env PATH="$build_path" "$@"
