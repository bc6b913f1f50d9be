# Prints a table of events from beyond one end of every density's range to beyond the other, for
# each flavour and the gluon. It reaches F = 0 and |Delta F/F| > 1, and has no PARL(24).
BEGIN {
    nx = split("3e-7 4e-6 1.3e-5 6e-5 1.2e-4 0.003 0.0999 0.1 0.1199 0.1201 0.4 0.58 0.72 0.78 0.88 0.93 0.98", x)
    nq = split("0.02 0.32 0.38 0.45 0.9 1 2.5 4.9 5 26 9000 2e4 1.1e6 3e6", q2)
    print "lst21 lst22 lst24 lst25 x y w2 q2 nu xp zq phi parl24"
    for (i = 1; i <= nx; i++)
        for (j = 1; j <= nq; j++)
            for (flavour = -6; flavour <= 6; flavour++) {
                w2 = 0.88 + q2[j] * (1 - x[i]) / x[i]
                nu = q2[j] / (1.8766 * x[i])
                partons = flavour ? "1 1 0" : "0.99 0.3 2"
                print 0, 1 + (i + j) % 2, flavour ? 1 : 3, flavour, x[i], 0.6, w2, q2[j], nu, partons, 0
            }
}
