#!/bin/sh
# usage: package.sh NFPM VERSION ARCH PROGRAM OUTPUT, from the top of the checkout
set -eu
nfpm=$1 version=$2 ARCH=$3 program=$4 output=$5

# dpkg orders packages by version. Without a tag, the commit's time does that.
case $version in
  v[0-9]* | [0-9]*.*) version=${version#v} ;;
  *) version=0~$(TZ=UTC git log -1 --format=%cd --date=format-local:%Y%m%d%H%M%S 2>/dev/null || echo 0).$version ;;
esac
PACKAGE_VERSION=$(echo "$version" | sed -E 's/-(alpha|beta|rc)/~\1/; s/-/+/g')

STAGE=$(mktemp -d)
trap 'rm -r "$STAGE"' EXIT
cp "$program" "$STAGE/tsuji"
# The examples get the service's address and folder, and their model's path, so that each can be copied into place.
for example in examples/*.toml; do
  sed -e "s|^listen = .*|$(grep '^listen = ' systemd/tsuji.toml)|" \
    -e 's|^model = "\(.*\.txt\)"|model = "/usr/share/tsuji/examples/\1"|' \
    -e "s|^data = .*|$(grep '^data = ' systemd/tsuji.toml)|" "$example" >"$STAGE/${example##*/}"
done

export ARCH PACKAGE_VERSION STAGE
"$nfpm" package --config systemd/debian/nfpm.yaml --packager deb --target "$output"
