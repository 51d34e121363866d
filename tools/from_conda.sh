#!/bin/sh
# from_conda.sh FOLDER PACKAGE...: installs those from conda-forge into a folder of their own, unless it has them.
set -eu
folder=$(realpath -m "$1")
shift
[ -f "$folder/installed" ] && exit
for manager in micromamba mamba conda; do
  command -v $manager > /dev/null || continue
  $manager create --yes --quiet --prefix "$folder" --override-channels --channel conda-forge "$@"
  exec touch "$folder/installed"
done
echo "This needs $* from conda-forge: install micromamba, mamba or conda, and try again." >&2
exit 1
