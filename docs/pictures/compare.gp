set logscale x
set xrange [0.003:0.8]
set xlabel "x"
set xzeroaxis
set key top left Left reverse
set bars 0.5

set terminal pngcairo size 1000,420 font "sans,11"
set output "compass.png"
set ylabel "A_1"
set yrange [-0.1:1]
set multiplot layout 1,2
do for [k = 1:2] {
    target = word("proton deuteron", k)
    set title "160 GeV muons on ".target."s"
    file(scheme) = "compass-".scheme."-".target."-inclusive.txt"
    plot file("inclusive") using 1:($4 - $6):($4 + $6) with filledcurves lc rgb "#a6d2ec" title "Density uncertainty", \
        file("inclusive") using 1:4 with lines lw 1.5 lc rgb "#0072b2" title "JAM25 at NLO, inclusive", \
        file("matched") using 1:4 with lines lw 1.5 dt 2 lc rgb "#d55e00" title "JAM25 at NLO, matched", \
        file("inclusive") using 1:2:3 with yerrorbars pt 7 ps 0.8 lc rgb "black" \
            title "COMPASS, Phys. Lett. ".(k == 1 ? "B690 (2010) 466" : "B769 (2017) 34")
}
unset multiplot

smc = 'plot "gs-".file using 1:4 with lines lw 2 lc rgb "#0072b2" title "GS-96 LO, set A", \
    "grsv-".file using 1:4 with lines lw 2 dt 2 lc rgb "#d55e00" title "GRSV-96 LO, standard", \
    "gs-".file using 1:2:3 with yerrorbars pt 7 ps 0.8 lc rgb "black" title credit'
set yrange [-0.2:1]

set terminal pngcairo size 1000,420 font "sans,11"
set output "inclusive.png"
credit = "SMC, Phys. Rev. D58 (1998) 112001"
set multiplot layout 1,2
do for [target in "proton deuteron"] {
    set title "Inclusive, ".target
    file = target."-inclusive.txt"
    eval smc
}
unset multiplot

set terminal pngcairo size 1000,780 font "sans,11"
set output "hadrons.png"
credit = "SMC, Phys. Lett. B420 (1998) 180"
set yrange [-0.5:1.7]
set multiplot layout 2,2
do for [k = 1:2] {
    do for [target in "proton deuteron"] {
        set title word("Positive Negative", k)." hadrons with z > 0.2, ".target
        file = target."-".word("hplus hminus", k).".txt"
        eval smc
    }
}
unset multiplot

set terminal pngcairo size 1150,720 font "sans,11"
set output "pepsi.png"
array titles[5] = ["Matrix elements off", "On: QCD Compton", "On: photon-gluon fusion", "On: leading-order class", "On: all events"]
set ylabel "A_{LL}"
set multiplot layout 2,3
do for [k = 1:5] {
    set title titles[k]
    set yrange [(k == 3 ? -0.2 : 0):(k == 2 || k == 3 ? 0.22 : 0.13)]
    file = word("me_off-all me_on-qg me_on-qqbar me_on-q me_on-all", k).".txt"
    plot file using 1:4 with lines lw 2 lc rgb "#0072b2" title "LEPTO, paper", \
        for [n = 4:k > 3 ? 4 : 0] "me_on-matched-".(k == 4 ? "q" : "all").".txt" using 1:4 with lines lw 2 dt 2 lc rgb "#d55e00" title "LEPTO, matched", \
        file using 1:2:3 with yerrorbars pt 7 ps 0.8 lc rgb "black" title "PEPSI"
}
