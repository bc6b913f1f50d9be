# Turns the lines of run.sh into the report of `make bench`.
{ v[$1, $2] = $3 + 0 }

function set(run, label) {
    printf "%-22s %8.1f %8.2f %9.2f %10.1f %11.0f %9.1f\n", label, v[run, "polasym"], v[run, "polasym"] / v[run, "pow"],
        v[run, "polasym"] / v[run, "pow"] / (v["switch2", "polasym"] / v["switch2", "pow"]), v[run, "polini"], v[run, "first_pass"], v[run, "memory"]
}

END {
    printf "%-22s %8s %8s %9s %10s %11s %9s\n", "POLASYM", "ns", "pow()s", "/default", "POLINI ms", "1st pass ns", "MB"
    set("switch2", "GS-96 LO, the default")
    split("-1 0 1 3 4 5", switches)
    split("unpolarized,internal SU(6),GS-95,GS-96 NLO,GRSV-96 LO,GRSV-96 NLO", names, ",")
    for (k = 1; k <= 6; k++) set("switch" switches[k], names[k])
    set("reference", "Fortran reference")
    split("paper inclusive matched", schemes)
    for (k = 1; k <= 3; k++) {
        if (!((schemes[k] 1, "polasym") in v)) continue
        set(schemes[k] 1, schemes[k] ", 1 member")
        set(schemes[k] 100, schemes[k] ", 100 members")
    }
    printf "\npow() takes %.1f ns. POLASYM is %.1f times as fast as the reference.\n", v["switch2", "pow"], v["reference", "polasym"] / v["switch2", "polasym"]
    printf "The array call takes %.1f ns an event: %.2f times as fast as POLASYM.\n", v["arrays", "array"], v["arrays", "polasym"] / v["arrays", "array"]
    printf "Two threads are %.2f times as fast as one, with the same weights.\n", v["arrays", "one_thread"] / v["arrays", "two_threads"]
    printf "STRUCTM for GRV-94 LO takes %.1f ns", v["stand_in", "structm"]
    if (("pdflib", "structm") in v) printf ": %.1f times as fast as PDFLIB's", v["pdflib", "structm"] / v["stand_in", "structm"]
    printf ".\n\n%-8s %12s %12s %14s\n", "events", "POLASYM ns", "array ns", "process MB"
    for (k = 6; k <= 8; k++)
        printf "%-8s %12.1f %12.1f %14.1f\n", "1e" k, v["arrays", "polasym_1e" k], v["arrays", "array_1e" k], v["arrays", "memory_1e" k]
}
