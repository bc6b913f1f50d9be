# Runs the cases of cases.txt, from the top directory: "run.sh reference" or "run.sh original".
# rules.mk builds the programs first, and sets SHARED, ORIGINAL_GRIDS and ORIGINAL_TOLERANCE.
set -u
mode=$1
top=$PWD
build=$top/build/regress

absolute() {
    case $1 in
        /*) printf '%s\n' "$1" ;;
        *) printf '%s\n' "$top/$1" ;;
    esac
}

# steer PROGRAM SIDE: runs a steering program in the case's directory, and keeps SIDE.out and SIDE.log.
steer() {
    printf '%s\n' "$strict $a $z $reset" "$pollst /" | "$1" > "$2.log" 2>&1 &&
        mv polpar.out "$2.out" 2>> "$2.log" && return
    printf '%-24s FAILS: %s stopped\n' "$name" "${1#"$top"/}"
    tail -n 5 "$2.log" | sed 's/^/    /'
    return 1
}

# run_case PROGRAM DIRECTORY ROW...: compares PROGRAM with libpoldis on a row of cases.txt.
# The status is 1 for a difference, and 2 for any other failure.
run_case() (
    program=$1 directory=$2 name=$3 from=$4 events=$5 a=$7 z=$8 reset=$9
    shift 9
    pollst=$*
    case $from in
        made) data=$build ;;
        lepto) data=$shared ;;
    esac
    rm -rf "$directory" && mkdir -p "$directory" && cd "$directory" || exit 2
    ln -s "${grids:-$data/grids}"/* . || exit 2
    rm -f events.txt polpar.out expected.* libpoldis.* compare.log
    ln -s "$data/events/$events.txt" events.txt || exit 2
    steer "$program" expected && steer "$build/steer-libpoldis" libpoldis || exit 2
    printf '%s\n' "$name" "$strict $tolerances" | "$build/compare" 2> compare.log
    status=$?
    grep -v '^STOP' compare.log
    [ $status = 0 ] && rm expected.out libpoldis.out
    exit $status
)

# seeded SEED CASE: succeeds if that case finds the error that seeds/SEED.sed makes in the reference.
seeded() {
    printf '\nSeeded error: %s\n' "$(sed -n 's/^# //p' "tests/regress/seeds/$1.sed")"
    run_case "$build/seeded/steer-$1" "$build/seeded/$1" $(grep "^$2 " tests/regress/cases.txt)
    if [ $? = 1 ]; then
        echo 'It was caught.'
    else
        echo 'It was NOT caught.'
        return 1
    fi
}

shared=$(absolute "$SHARED")
[ -d "$shared/events" ] && [ -d "$shared/grids" ] || shared=
grids=
if [ "$mode" = reference ]; then
    strict=T tolerances='1e-10 1e-5'
else
    strict=F tolerances="$ORIGINAL_TOLERANCE $ORIGINAL_TOLERANCE"
    if ! printf '%s\n' "$ORIGINAL_TOLERANCE" | grep -Eqx '([0-9]+\.?[0-9]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?'; then
        echo "ORIGINAL_TOLERANCE is \"$ORIGINAL_TOLERANCE\", but must be a number such as 1e-4" >&2
        exit 2
    fi
    if [ -n "$ORIGINAL_GRIDS" ]; then
        grids=$(absolute "$ORIGINAL_GRIDS")
        if [ ! -d "$grids" ]; then
            echo "ORIGINAL_GRIDS is \"$ORIGINAL_GRIDS\", but must be a directory" >&2
            exit 2
        fi
    fi
fi

echo "libpoldis against the $mode: largest differences, absolute up to 1 and relative above"
printf '%-24s%8s%8s%12s%12s\n' case events used 'slots 1-3' 'slots 4-40' '(tolerance)' '' '' $tolerances
cases=0 failures=0
while read -r name from events scope settings; do
    case $name in '' | '#'*) continue ;; esac
    [ "$from" = lepto ] && [ -z "$shared" ] && continue
    [ "$mode" = original ] && [ "$scope" != paper ] && continue
    cases=$((cases + 1))
    run_case "$build/steer-$mode" "$build/cases/$name" "$name" "$from" "$events" "$scope" $settings ||
        failures=$((failures + 1))
done < tests/regress/cases.txt
[ -n "$shared" ] || echo "Skipped the recorded LEPTO samples: $SHARED has no events/ and grids/."

if [ $failures != 0 ]; then
    echo "$failures of $cases cases failed. Their files are in build/regress/cases."
    exit 1
fi
echo "All $cases cases agree."
if [ "$mode" = reference ]; then
    seeded misprint charm && seeded x-for-xi defaults
fi
