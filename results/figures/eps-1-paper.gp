# To draw this again, in its folder: gnuplot eps-1-paper.gp
set encoding utf8
set terminal svg size 720,376 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'eps-1-paper.svg'
data = 'eps-1-paper.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Error against iteration, ε = 1" at screen 0.5000, screen 0.9628 center noenhanced
set arrow from screen 0.1099, screen 0.0851 to screen 0.1571, screen 0.0851 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.1335, screen 0.0851 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "asymptotic parareal, ΔT = 0.3, t ≤ 18" at screen 0.1654, screen 0.0851 left noenhanced
set arrow from screen 0.1099, screen 0.0426 to screen 0.1571, screen 0.0426 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.1335, screen 0.0426 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "standard parareal, ΔT = 0.3, t ≤ 18" at screen 0.1654, screen 0.0426 left noenhanced
set arrow from screen 0.5347, screen 0.0851 to screen 0.5819, screen 0.0851 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.5583, screen 0.0851 front point pt 9 ps 1*mark lc rgb '#000000'
set label "standard parareal, ΔT = 0.4, t ≤ 32" at screen 0.5903, screen 0.0851 left noenhanced

set lmargin at screen 0.1167
set rmargin at screen 0.4778
set bmargin at screen 0.2394
set tmargin at screen 0.9043
set label "iteration k" at screen 0.2972, screen 0.1489 center noenhanced
set label "error against the fine solution" at screen 0.0181, screen 0.5718 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.2:5.2]
set xtics 1
set yrange [2.90174e-05:1.24806]
set logscale y
set ytics ('10^{−5}' 1e-05, '' 2e-05 1, '' 3e-05 1, '' 4e-05 1, '' 5e-05 1, '' 6e-05 1, '' 7e-05 1, '' 8e-05 1, '' 9e-05 1, '10^{−4}' 0.0001, '' 0.0002 1, '' 0.0003 1, '' 0.0004 1, '' 0.0005 1, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1, '10^{−3}' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '10^{−2}' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1, '10^{−1}' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1, '10^{0}' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 2 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 2 with points pt 9 ps 1*mark lc rgb '#000000'
unset label
unset arrow

set lmargin at screen 0.6167
set rmargin at screen 0.9778
set bmargin at screen 0.2394
set tmargin at screen 0.9043
set label "iteration k" at screen 0.7972, screen 0.1489 center noenhanced
set label "error against the reference" at screen 0.5181, screen 0.5718 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.2:5.2]
set xtics 1
set yrange [2.90174e-05:1.24806]
set logscale y
set ytics ('10^{−5}' 1e-05, '' 2e-05 1, '' 3e-05 1, '' 4e-05 1, '' 5e-05 1, '' 6e-05 1, '' 7e-05 1, '' 8e-05 1, '' 9e-05 1, '10^{−4}' 0.0001, '' 0.0002 1, '' 0.0003 1, '' 0.0004 1, '' 0.0005 1, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1, '10^{−3}' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '10^{−2}' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1, '10^{−1}' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1, '10^{0}' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1)
plot data index 3 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 3 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 4 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 4 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 5 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 5 with points pt 9 ps 1*mark lc rgb '#000000'
unset label
unset arrow
unset multiplot
unset output
