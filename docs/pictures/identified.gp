set terminal pngcairo size 1200,1000 font "sans,11"
set output "identified.png"
set logscale x
set xrange [0.004:0.7]
set yrange [-0.45:1.1]
set xlabel "x"
set ylabel "A_1"
set xzeroaxis
set bars 0.5
# The key stands where HERMES has no panels.
set key at screen 0.85, screen 0.42 Left reverse samplen 2

set multiplot layout 4,4
do for [run in "COMPASS-p COMPASS-d HERMES-p HERMES-d"] {
    do for [k = 1:4] {
        # HERMES identified no kaons on protons.
        if (run eq "HERMES-p" && k > 2) {
            set multiplot next
            continue
        }
        file(scheme) = scheme."-".run."-".word("pi+ pi- K+ K-", k).".txt"
        named(text) = run eq "COMPASS-p" && k == 1 ? text : ""
        set title run[1:strlen(run) - 2].", ".word("π^+ π^- K^+ K^-", k).(run[strlen(run):] eq "p" ? " on protons" : " on deuterons")
        plot file("matched") using 1:($4 - $6):($4 + $6) with filledcurves lc rgb "#a6d2ec" title named("Density uncertainty"), \
            file("matched") using 1:4 with lines lw 1.5 lc rgb "#0072b2" title named("JAM25, matched"), \
            file("paper") using 1:4 with lines lw 1.5 dt 2 lc rgb "#d55e00" title named("JAM25, paper"), \
            file("matched") using 1:2:3 with yerrorbars pt 7 ps 0.7 lc rgb "black" title named("Measured")
    }
}
unset multiplot
