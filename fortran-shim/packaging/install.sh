#!/bin/sh
# Usage, from `make install`: install.sh VERSION, with POLDIS_PREFIX and POLDIS_DESTDIR set.
set -eu
version=$1
here=$(dirname "$0")
case $POLDIS_PREFIX in
/*) prefix=$POLDIS_PREFIX ;;
\~/*) prefix=$HOME/${POLDIS_PREFIX#??} ;;
*) prefix=$PWD/$POLDIS_PREFIX ;;
esac
root=$POLDIS_DESTDIR$prefix

install -d "$root/bin" "$root/include" "$root/lib/pkgconfig" "$root/lib/cmake/poldis" "$root/share/poldis"
install build/bin/poldis "$root/bin"
install -m 644 build/include/* "$root/include"
install -m 644 build/lib/libpoldis*.a "$root/lib"
install build/lib/libpoldis.so.0 "$root/lib"
ln -sf libpoldis.so.0 "$root/lib/libpoldis.so"
# The parameter files of the polarized sets, to copy and edit. The library does not read them.
install -m 644 data/gs*.txt data/grsv*.txt "$root/share/poldis"

{
    printf 'prefix=%s\n' "$(printf '%s' "$prefix" | sed 's/[\\ "#'\'']/\\&/g')"
    sed "s/@VERSION@/$version/" "$here/poldis.pc.in"
} >"$root/lib/pkgconfig/poldis.pc"
install -m 644 "$here/poldis-config.cmake" "$root/lib/cmake/poldis"
sed "s/@VERSION@/$version/" "$here/poldis-config-version.cmake.in" >"$root/lib/cmake/poldis/poldis-config-version.cmake"
printf 'poldis %s is installed in %s\n' "$version" "$root"
