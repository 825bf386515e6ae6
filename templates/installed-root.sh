#!/bin/bash
# Runs a command with ROOT as its root folder. It is started in new user, mount, network and process namespaces,
# so every process that the command starts ends with this script.
#
#   installed-root.sh ROOT [FOLDER]... -- COMMAND...
#
# Each FOLDER of this machine is shown read-only below ROOT/.system.
set -e

root=$1
shift
command_path=$PATH
PATH=/usr/sbin:/usr/bin:/sbin:/bin
ip link set lo up
while [[ $1 != -- ]]; do
  mount --rbind "$1" "$root/.system$1"
  mount -o remount,bind,ro "$root/.system$1"
  shift
done
shift
mount --rbind /dev "$root/dev"
mount --rbind /sys "$root/sys"
# A container that masks parts of /proc does not allow a new one.
mount -t proc proc "$root/proc" 2>/dev/null || mount --rbind /proc "$root/proc"

# Some programs refuse to run as root. util-linux before 2.38 cannot change to another user.
enter=(unshare --map-user=1000 --map-group=1000 --root="$root")
"${enter[@]}" /bin/true 2>/dev/null || enter=(chroot "$root")

# The pipe also waits for a program that was started in the background. dd keeps endless output from filling the memory.
"${enter[@]}" env -C "$HOME" PATH="$command_path" "$@" </dev/null 2>&1 | {
  dd bs=512 count=20000 status=none
  cat >/dev/null
}
exit "${PIPESTATUS[0]}"
