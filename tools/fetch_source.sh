#!/bin/sh
# fetch_source.sh PACKAGE FOLDER: puts Debian's source of a library there, for a build that Debian has no binary for.
# apt checks the download as usual, and its own settings and lists stay as they are.
set -eu
mkdir -p "$2/apt/sources" "$2/apt/lists/partial"
cd "$2"
for file in /etc/apt/sources.list /etc/apt/sources.list.d/*; do
  [ -f "$file" ] || continue
  sed 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$file" > "apt/sources/${file##*/}"
done
apt() {
  tool=$1
  shift
  apt-$tool -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$PWD/apt/sources" \
    -o Dir::State::Lists="$PWD/apt/lists" -o Dir::Cache="$PWD/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}
apt get update
# A mirror may lack the source of the newest version.
for version in $(apt cache showsrc "$1" | sed -n 's/^Version: //p' | sort -rV); do
  apt get source --download-only "$1=$version" && break
done
tar xf "$(ls "$1"_*.orig.tar.* | grep -v 'asc$')" --strip-components=1
