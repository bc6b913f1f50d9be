#!/bin/sh
# Shows that the tests of src/physics_checks.rs notice a wrong sign or factor, without the reference
# data. It makes one edit at a time in a copy of the source, and each must make a test fail.
set -eu
cd "$(dirname "$0")/../.."
root=$PWD
work=$root/build/mutations

# Each edit has three lines: its file in src/physics/ and its name, a text that occurs once in that
# file, and the text that replaces it.
edits() {
    cat <<'END'
coefficients.rs: unpolarized gluon coefficient
    Self::G2 => 0.5 *
    Self::G2 => -0.5 *
coefficients.rs: polarized gluon coefficient
    Self::DeltaG => 0.5 *
    Self::DeltaG => -0.5 *
coefficients.rs: quark coefficient of g1 and F3
    - C_F * (1.0 + z)
    + C_F * (1.0 + z)
coefficients.rs: quark coefficient of FL
    Self::CL => C_F
    Self::CL => -C_F
coefficients.rs: gluon coefficient of FL
    Self::GL => 2.0
    Self::GL => -2.0
asymmetries.rs: target-mass term of F2
    12.0 * k / r5
    -12.0 * k / r5
asymmetries.rs: target-mass term of FL
    8.0 * k / r3
    -8.0 * k / r3
asymmetries.rs: target-mass term of g1
    -x * gamma2 * (2.0 - gamma2)
    x * gamma2 * (2.0 - gamma2)
asymmetries.rs: target-mass term of g2
    1.5 * x * gamma2 / r5
    -1.5 * x * gamma2 / r5
asymmetries.rs: parity-odd term xF3
    - lambda * p * minus
    + lambda * p * minus
asymmetries.rs: parity-odd term gL
    p * y * y]
    -p * y * y]
electroweak.rs: lepton's coupling to the Z
    - charge * sin2_theta
    + charge * sin2_theta
electroweak.rs: quark's coupling to the Z
    (a - e * self.sin2_theta)
    (a + e * self.sin2_theta)
charges.rs: parity-odd term of an event's weight
    (right - left)
    (left - right)
electroweak.rs: helicity that couples to the W
    -f64::from(self.0.signum())
    f64::from(self.0.signum())
electroweak.rs: charge of the W
    (w_charge < 0)
    (w_charge > 0)
END
}

# Prints the file $1 with the text $2 replaced by $3. Fails unless $2 occurs exactly once.
replace() {
    OLD=$2 NEW=$3 awk '
        BEGIN { old = ENVIRON["OLD"] }
        at = index($0, old) {
            rest = substr($0, at + length(old))
            count += index(rest, old) ? 2 : 1
            $0 = substr($0, 1, at - 1) ENVIRON["NEW"] rest
        }
        { print }
        END { exit count != 1 }' "$1"
}

# Runs the checks on the copy, and prints what became of them. Cargo's output goes to the file $1.
outcome() {
    POLDIS_SHARED=$work/nowhere CARGO_PROFILE_TEST_OPT_LEVEL=0 CARGO_INCREMENTAL=1 \
        ${CARGO:-cargo} test --locked --color never --target-dir "$work/target" \
        --lib physics_checks </dev/null >"$1" 2>&1 || true
    if grep -q '^test result: ok\. [1-9]' "$1"; then
        echo passed
    elif grep -q '^test result: FAILED' "$1"; then
        echo failed
    else
        echo "did not run"
    fi
}

rm -rf "$work/source" "$work/logs"
mkdir -p "$work/source/tests" "$work/logs"
cp -R Cargo.lock Cargo.toml build.rs data fortran-shim include src "$work/source"
cp -R tests/support "$work/source/tests"
cd "$work/source"

if [ "$(outcome "$work/logs/unedited")" != passed ]; then
    cat "$work/logs/unedited"
    echo "The checks must pass on the unedited source, and do not." >&2
    exit 1
fi
echo "ok       unedited source: the checks passed"

edits | {
    status=0
    number=0
    while IFS=': ' read -r file name && read -r old && read -r new; do
        number=$((number + 1))
        file=src/physics/$file
        log=$work/logs/$number
        if ! replace "$root/$file" "$old" "$new" >"$file"; then
            echo "WRONG    $name: \"$old\" must occur exactly once in $file"
            status=1
        elif result=$(outcome "$log") && [ "$result" = failed ]; then
            tests=$(sed -n 's/^test physics_checks::\(.*\) \.\.\. FAILED$/\1/p' "$log" | xargs)
            echo "ok       $name: caught by $tests"
        else
            echo "WRONG    $name: the checks $result. See $log"
            status=1
        fi
        cp "$root/$file" "$file"
    done
    exit $status
}
