# To draw this again, in its folder: gnuplot tuned-few-ranks-convergence.gp
set encoding utf8
set terminal svg size 720,360 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'tuned-few-ranks-convergence.svg'
data = 'tuned-few-ranks-convergence.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Error against iteration, ε = 0.01" at screen 0.5000, screen 0.9611 center noenhanced
set arrow from screen 0.3146, screen 0.0444 to screen 0.3618, screen 0.0444 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.3382, screen 0.0444 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "oifs-averaged-1" at screen 0.3701, screen 0.0444 left noenhanced
set arrow from screen 0.5347, screen 0.0444 to screen 0.5819, screen 0.0444 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.5583, screen 0.0444 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "oifs-averaged-2" at screen 0.5903, screen 0.0444 left noenhanced

set lmargin at screen 0.1167
set rmargin at screen 0.4778
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "iteration k" at screen 0.2972, screen 0.1111 center noenhanced
set label "error against the fine solution" at screen 0.0181, screen 0.5528 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.08:2.08]
set xtics 1
set yrange [1.46311e-06:0.0201973]
set logscale y
set ytics ('10^{−6}' 1e-06, '' 2e-06 1, '' 3e-06 1, '' 4e-06 1, '' 5e-06 1, '' 6e-06 1, '' 7e-06 1, '' 8e-06 1, '' 9e-06 1, '10^{−5}' 1e-05, '' 2e-05 1, '' 3e-05 1, '' 4e-05 1, '' 5e-05 1, '' 6e-05 1, '' 7e-05 1, '' 8e-05 1, '' 9e-05 1, '10^{−4}' 0.0001, '' 0.0002 1, '' 0.0003 1, '' 0.0004 1, '' 0.0005 1, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1, '10^{−3}' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '10^{−2}' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00'
unset label
unset arrow

set lmargin at screen 0.6167
set rmargin at screen 0.9778
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "iteration k" at screen 0.7972, screen 0.1111 center noenhanced
set label "error against the reference" at screen 0.5181, screen 0.5528 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.08:2.08]
set xtics 1
set yrange [1.46311e-06:0.0201973]
set logscale y
set ytics ('10^{−6}' 1e-06, '' 2e-06 1, '' 3e-06 1, '' 4e-06 1, '' 5e-06 1, '' 6e-06 1, '' 7e-06 1, '' 8e-06 1, '' 9e-06 1, '10^{−5}' 1e-05, '' 2e-05 1, '' 3e-05 1, '' 4e-05 1, '' 5e-05 1, '' 6e-05 1, '' 7e-05 1, '' 8e-05 1, '' 9e-05 1, '10^{−4}' 0.0001, '' 0.0002 1, '' 0.0003 1, '' 0.0004 1, '' 0.0005 1, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1, '10^{−3}' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '10^{−2}' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1)
plot data index 2 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 2 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 3 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 3 with points pt 4 ps 1*mark lc rgb '#D55E00'
unset label
unset arrow
unset multiplot
unset output
