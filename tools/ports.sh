#!/bin/sh
# ports.sh FOLDER [PORT...]: builds mini in FOLDER with other compilers, and runs its unit tests. It installs what they
# need. The ports are gcc16, libc++ and arm64; the default is all three.
set -eu
root=$(realpath -m "$1")
shift
sudo=$([ "$(id -u)" = 0 ] || echo sudo)
export DEBIAN_FRONTEND=noninteractive

need() {
  dpkg -s "$@" > /dev/null 2>&1 ||
    { $sudo apt-get update -qq && $sudo apt-get install -y -qq --no-install-recommends "$@" > /dev/null; }
}

# Debian's binaries of the libraries are for its own compiler and machine, so each port builds them from source.
for library in tinyxml2 gmp zlib xz-utils libarchive googletest; do
  [ -d "$root/source/$library" ] || tools/fetch_source.sh $library "$root/source/$library"
done

check() { # FOLDER CC CXX EMULATOR
  echo "$3"
  make -s -f tools/libraries.mk SOURCE="$root/source" BUILD="$1" CC="$2" CXX="$3" solver testing
  make -s BUILD="$1" CXX="$3" EMULATOR="$4" CPPFLAGS="-isystem $1/include" LDFLAGS="-L$1/lib" \
    LIBS="-ltinyxml2 -larchive -llzma -lz -lgmp -pthread" "$1/mini.o" unit
}

for port in ${*:-gcc16 libc++ arm64}; do
  case $port in
    gcc16)
      tools/from_conda.sh "$root/conda" gxx=16
      check "$root/gcc16" "$root/conda/bin/gcc" "$root/conda/bin/g++" "env LD_LIBRARY_PATH=$root/conda/lib" ;;
    libc++)
      need clang-19 libc++-19-dev libc++abi-19-dev
      check "$root/libc++" clang-19 "clang++-19 -stdlib=libc++" "" ;;
    arm64)
      need g++-aarch64-linux-gnu qemu-user
      check "$root/arm64" aarch64-linux-gnu-gcc aarch64-linux-gnu-g++ "qemu-aarch64 -L /usr/aarch64-linux-gnu" ;;
    *)
      echo "There is no port '$port'." >&2
      exit 2 ;;
  esac
done
