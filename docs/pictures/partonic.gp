set terminal pngcairo size 1080,660 font "sans,11"
set output "partonic.png"
array colours[4] = ["#0072b2", "#56b4e9", "#e69f00", "#d55e00"]
array processes[3] = ["γ*q → qg", "γ*g → light quarks", "γ*g → charm"]
set multiplot layout 2,3 title "Partonic asymmetries at y = 0.7 and φ = 90°"
set xrange [-1:1]
set yrange [-1:1]
set xlabel "cos ϑ*"
set ylabel "â_{LL}"
set xzeroaxis
set key bottom center
do for [i = 1:2] {
    do for [p = 1:3] {
        set title sprintf("%s,  ŝ = %s GeV²", processes[p], word("15 100", i))
        plot for [j = 1:4] "partonic.txt" index 4 * i + j - 5 using 1:(column(p + 1)) with lines lw 2 lc rgb colours[j] \
            title i + p == 2 ? sprintf("Q² = %s GeV²", word("0.01 1 10 100", j)) : ""
    }
}
