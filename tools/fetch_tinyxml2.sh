#!/bin/sh
# fetch_tinyxml2.sh FOLDER: puts Debian's source of tinyxml2 there, since Debian has no static library of it.
# apt checks the download as usual, and its own settings and lists stay as they are.
set -eu
mkdir -p "$1/apt/sources" "$1/apt/lists/partial"
cd "$1"
for file in /etc/apt/sources.list /etc/apt/sources.list.d/*; do
  [ -f "$file" ] || continue
  sed 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$file" > "apt/sources/${file##*/}"
done
apt() {
  apt-get -qq -o Dir::Etc::SourceList=/dev/null -o Dir::Etc::SourceParts="$PWD/apt/sources" \
    -o Dir::State::Lists="$PWD/apt/lists" -o Dir::Cache="$PWD/apt" -o APT::Sandbox::User="$(id -un)" "$@"
}
apt update
apt source --download-only tinyxml2
tar xf tinyxml2_*.orig.tar.* --strip-components=1
