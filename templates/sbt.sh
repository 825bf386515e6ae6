#!/bin/bash
# Starts sbt's launcher. Written by gjp-wizard in place of sbt's own script, which may download programs
# and makes a copy of the JDK's classes. It takes the same option files and the usual options.
set -f

options_in() {
  [ ! -f "$1" ] || sed -e 's/\r$//' -e '/^[[:space:]]*#/d' "$1"
}

# shellcheck disable=SC2206,SC2207 # These lists are split at spaces, as sbt's own script splits them.
java_options=(-Dfile.encoding=UTF-8 -Xss4M ${JAVA_OPTS-} $(options_in .jvmopts))
# shellcheck disable=SC2046,SC2086
set -- $(options_in .sbtopts) ${SBT_OPTS-} "$@"
commands=()
while [ $# -gt 0 ]; do
  case $1 in
    -D* | -X*) java_options+=("$1") ;;
    -J*) java_options+=("${1#-J}") ;;
    -mem | --mem) java_options+=("-Xmx$2m") && shift ;;
    -sbt-version | --sbt-version) java_options+=("-Dsbt.version=$2") && shift ;;
    -no-colors | --no-colors) java_options+=(-Dsbt.log.noformat=true) ;;
    --color=* | --supershell=*) java_options+=("-Dsbt.${1#--}") ;;
    -batch | --batch) exec </dev/null ;;
    -v | -verbose | --verbose | --server) ;;
    *) commands+=("$1") ;;
  esac
  shift
done
exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" "${java_options[@]}" -jar "$(dirname "$0")/sbt-launch.jar" "${commands[@]}"
