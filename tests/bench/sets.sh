# Shared by the benchmarks' scripts: a clean environment, and LHAPDF6 sets of any size.
for name in $(env | sed -n 's/^\(POLDIS_[A-Z0-9_]*\)=.*/\1/p'); do
    unset "$name"
done

# make_set SHARED COUNT makes the directory setCOUNT, from links to the five members at hand. Each
# link is loaded anew. It fails if the reference data is absent.
make_set() {
    source=$1/lhapdf/NNPDFpol11_100/NNPDFpol11_100
    [ -f "$source.info" ] || return 1
    rm -rf "set$2" && mkdir "set$2"
    sed "s/^NumMembers:.*/NumMembers: $2/" "$source.info" >"set$2/set.info"
    for k in $(seq 0 $(($2 - 1))); do
        ln -s "${source}_000$((k % 5)).dat" "set$2/set_$(printf %04d "$k").dat"
    done
}
