#!/bin/bash
# Runs a command with no network but loopback. It is started in new user, mount and network namespaces.
#
#   sandbox.sh [--bind FROM TO]... [--view VIEW DIR]... [--hide DIR]... [--as UID GID] -- COMMAND...
set -e

# Only root can add to a system folder, so VIEW takes the place of DIR. Each folder that both have is mounted in VIEW.
view() {
  local entry name
  for entry in "$2"/*; do
    name=${entry##*/}
    if [[ $entry != /usr/share/gjp && -d $entry && ! -L $entry && -d $1/$name && ! -L $1/$name ]]; then
      echo "${entry// /\\040} ${1// /\\040}/${name// /\\040} none rbind"
    fi
  done >"$1.$$.fstab"
  # One call, since starting mount for each of a hundred folders takes half a second.
  mount --all --fstab "$1.$$.fstab"
  mount --rbind "$1" "$2"
}

build_path=$PATH
PATH=/usr/sbin:/usr/bin:/sbin:/bin:$PATH
ip link set lo up
while [[ $1 != -- ]]; do
  case $1 in
    --view)
      view "$2" "$3"
      shift 3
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
