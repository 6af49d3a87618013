#!/bin/sh
# Builds the package for a unit and installs it there. `make deploy` sets the variables.
# shellcheck disable=SC2029,SC2086 # commands are put together here, and SSH may hold options
set -eu

case $HOST in
  '' | -*) echo "usage: make deploy HOST=user@unit" >&2; exit 2 ;;
esac
case $DESTDIR in
  *\'*) echo "DESTDIR must not hold a quotation mark" >&2; exit 2 ;;
esac

arch=$($SSH "$HOST" dpkg --print-architecture)
case $arch in
  arm64 | armhf | amd64) ;;
  *) echo "$HOST is $arch, and there are packages only for arm64, armhf and amd64" >&2; exit 1 ;;
esac
package=$DIST/tsuji_$arch.deb
make "$package"

# shellcheck disable=SC2016 # these are the unit's to expand
remote=$($SSH "$HOST" 'f=$(mktemp --suffix=.deb) && cat >"$f" && echo "$f"' <"$package")
options=${DESTDIR:+"--root='$DESTDIR' --log='$DESTDIR/var/log/dpkg.log' --force-script-chrootless --force-not-root"}
# With a terminal, sudo can ask for its password.
terminal=$([ -t 0 ] && echo -t || echo -T)
$SSH "$terminal" "$HOST" "
  trap 'rm -f $remote' EXIT
  sudo=\$([ -w '$DESTDIR/var/lib/dpkg' ] || echo sudo)
  PATH=\$PATH:/usr/sbin:/sbin \$sudo dpkg $options --force-confdef --force-confold --install '$remote' &&
    '$DESTDIR/usr/bin/tsuji' --version &&
    if [ -z '$DESTDIR' ] && systemctl --quiet is-enabled tsuji; then systemctl is-active tsuji; fi"
