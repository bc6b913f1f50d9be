#!/bin/sh
# Usage: pack.sh ARCHIVE PROGRAM [FILE...]
#
# Packs all that a worker needs, since HTCondor passes on no variable and no file by itself: the
# program, the FILEs for its working directory, every POLDIS_ variable, and the sets that they name.
set -eu
archive=$1
stage=$(mktemp -d)
trap 'chmod -R u+w "$stage"; rm -rf "$stage"' EXIT
mkdir "$stage/work" "$stage/sets"
cp -- "$2" "$stage/program"
shift 2
[ $# = 0 ] || cp -RL -- "$@" "$stage/work"

# Writes the line that sets the variable $1 to $2, whatever characters that has.
pass() {
    printf "export %s='%s'\n" "$1" "$(printf %s "$2" | sed "s/'/'\\\\''/g")" >>"$stage/environment"
}

# Copies the files of the directory $1 that the directory $2 lacks.
add() {
    mkdir -p "$2"
    for file in "$1"/*; do
        [ ! -f "$file" ] || [ -e "$2/${file##*/}" ] || cp -- "$file" "$2"
    done
}

# Where poldis looks for a set's name, with colons between.
roots=${LHAPDF_DATA_PATH-${LHAPATH-}}
case $roots in
*::) ;;
*) roots=$roots:$(lhapdf-config --datadir 2>/dev/null || true):${CONDA_PREFIX:-/usr/local}/share/LHAPDF:/usr/local/share/LHAPDF:/usr/share/LHAPDF ;;
esac

# Runs the command $2 for each directory in the list $1.
each() {
    rest=$1:
    while [ -n "$rest" ]; do
        [ -z "${rest%%:*}" ] || "$2" "${rest%%:*}"
        rest=${rest#*:}
    done
}

is_set() {
    set -- "$1"/*.info "$1"/*_[0-9][0-9][0-9][0-9].dat
    [ -f "$1" ] && shift $(($# - 1)) && [ -f "$1" ]
}

add_from_root() {
    [ ! -d "$1/$name" ] || add "$1/$name" "$copy"
    [ ! -f "$1/lhapdf.conf" ] || [ -e "${copy%/*}/lhapdf.conf" ] || cp -- "$1/lhapdf.conf" "${copy%/*}"
}

# Packs the set or the parameter file $2, and points the variable $1 to the copy.
pack_set() {
    name=${2%/}
    member=
    case $name in
    *.info) name=$(dirname -- "$name") ;;
    */[0-9] | */[0-9][0-9] | */[0-9][0-9][0-9] | */[0-9][0-9][0-9][0-9])
        [ -e "$name" ] || { member=/${name##*/} && name=${name%/*}; } ;;
    esac
    base=$(basename -- "$(realpath -ms -- "$name")")
    copy=$stage/sets/$1/$base
    mkdir "${copy%/*}"
    if [ -f "$name" ]; then
        cp -- "$name" "$copy"
    elif is_set "$name"; then
        add "$name" "$copy"
        defaults=$(dirname -- "$name")/lhapdf.conf
        [ ! -f "$defaults" ] || cp -- "$defaults" "${copy%/*}"
    else
        each "$roots" add_from_root
        is_set "$copy" || { echo "$0: $1=$2 was not found. Give the set's name or path, not its ID" >&2 && exit 1; }
    fi
    pass "$1" "../sets/$1/$base$member"
}

count=0
copies=
add_data() {
    [ -d "$1" ] || { echo "$0: $1 in POLDIS_DATA is not a directory" >&2 && exit 1; }
    count=$((count + 1))
    add "$1" "$stage/data/$count"
    copies=${copies:+$copies:}../data/$count
}

# The worker's own sets must not stand in for ours.
pass LHAPDF_DATA_PATH ::
for variable in $(awk 'BEGIN { for (name in ENVIRON) if (name ~ /^POLDIS_[A-Z0-9_]+$/) print name }'); do
    value=$(printenv "$variable")
    [ -n "$value" ] || continue
    case $variable in
    POLDIS_SEED | POLDIS_RESULTS) ;;
    POLDIS_POLARIZED | POLDIS_UNPOLARIZED | POLDIS_PARTNER)
        case $value in
        -1 | [0-5] | 1010 | 3039 | 500[56]) pass "$variable" "$value" ;; # built in
        *) pack_set "$variable" "$value" ;;
        esac
        ;;
    POLDIS_DATA)
        each "$value" add_data
        pass POLDIS_DATA "$copies"
        ;;
    *) pass "$variable" "$value" ;;
    esac
done
tar -czf - -C "$stage" . >"$archive"
