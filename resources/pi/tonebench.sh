#!/bin/sh
# Under sudo, the command line acts as the pedal: as its user, and on its data. Otherwise it acts on your own.
set -eu
program=/usr/lib/tonebench
set -- "$program/node/bin/node" "$program/bin/tonebench.js" "$@"
if [ "$(id -u)" = 0 ]; then
  export HOME=/var/lib/tonebench TONEBENCH_DATA_DIR=/var/lib/tonebench
  # A container may refuse these, and most commands do not need them.
  prlimit --pid $$ --rtprio=95 --memlock=unlimited 2>/dev/null || true
  set -- setpriv --reuid=tonebench --regid=tonebench --init-groups "$@"
fi
exec "$@"
