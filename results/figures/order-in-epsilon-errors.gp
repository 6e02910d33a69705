# To draw this again, in its folder: gnuplot order-in-epsilon-errors.gp
set encoding utf8
set terminal svg size 480,440 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'order-in-epsilon-errors.svg'
data = 'order-in-epsilon-errors.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Error at iteration k against ε, with ΔT = √ε" at screen 0.5000, screen 0.9682 center noenhanced
set arrow from screen 0.3032, screen 0.2182 to screen 0.3741, screen 0.2182 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.3386, screen 0.2182 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "k = 0, slope 1.09" at screen 0.3866, screen 0.2182 left noenhanced
set arrow from screen 0.3032, screen 0.1818 to screen 0.3741, screen 0.1818 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.3386, screen 0.1818 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "k = 1, slope 1.77" at screen 0.3866, screen 0.1818 left noenhanced
set arrow from screen 0.3032, screen 0.1455 to screen 0.3741, screen 0.1455 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.3386, screen 0.1455 front point pt 9 ps 1*mark lc rgb '#000000'
set label "k = 2, slope 2.96" at screen 0.3866, screen 0.1455 left noenhanced
set arrow from screen 0.3032, screen 0.1091 to screen 0.3741, screen 0.1091 nohead dt solid lw 1 lc rgb '#808080'
set label "Theorem 1, k = 0: slope 1" at screen 0.3866, screen 0.1091 left noenhanced
set arrow from screen 0.3032, screen 0.0727 to screen 0.3741, screen 0.0727 nohead dt (7,4) lw 1 lc rgb '#808080'
set label "Theorem 1, k = 1: slope 1.5" at screen 0.3866, screen 0.0727 left noenhanced
set arrow from screen 0.3032, screen 0.0364 to screen 0.3741, screen 0.0364 nohead dt (2,3) lw 1 lc rgb '#808080'
set label "Theorem 1, k = 2: slope 2" at screen 0.3866, screen 0.0364 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.3500
set tmargin at screen 0.9182
set label "ε" at screen 0.5708, screen 0.2727 center noenhanced
set label "error against the fine solution" at screen 0.0271, screen 0.6341 center rotate by 90 noenhanced
set xrange [3.40059e-05:0.000717936]
set logscale x
set xtics ('10^{−5}' 1e-05, '2×10^{−5}' 2e-05, '' 3e-05 1, '' 4e-05 1, '5×10^{−5}' 5e-05, '' 6e-05 1, '' 7e-05 1, '' 8e-05 1, '' 9e-05 1, '10^{−4}' 0.0001, '2×10^{−4}' 0.0002, '' 0.0003 1, '' 0.0004 1, '5×10^{−4}' 0.0005, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1)
set yrange [7.82153e-08:0.119387]
set logscale y
set ytics ('10^{−8}' 1e-08, '' 2e-08 1, '' 3e-08 1, '' 4e-08 1, '' 5e-08 1, '' 6e-08 1, '' 7e-08 1, '' 8e-08 1, '' 9e-08 1, '10^{−7}' 1e-07, '' 2e-07 1, '' 3e-07 1, '' 4e-07 1, '' 5e-07 1, '' 6e-07 1, '' 7e-07 1, '' 8e-07 1, '' 9e-07 1, '10^{−6}' 1e-06, '' 2e-06 1, '' 3e-06 1, '' 4e-06 1, '' 5e-06 1, '' 6e-06 1, '' 7e-06 1, '' 8e-06 1, '' 9e-06 1, '10^{−5}' 1e-05, '' 2e-05 1, '' 3e-05 1, '' 4e-05 1, '' 5e-05 1, '' 6e-05 1, '' 7e-05 1, '' 8e-05 1, '' 9e-05 1, '10^{−4}' 0.0001, '' 0.0002 1, '' 0.0003 1, '' 0.0004 1, '' 0.0005 1, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1, '10^{−3}' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '10^{−2}' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1, '10^{−1}' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 2 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 2 with points pt 9 ps 1*mark lc rgb '#000000', \
  data index 3 with lines dt solid lw 1 lc rgb '#808080', \
  data index 4 with lines dt (7,4) lw 1 lc rgb '#808080', \
  data index 5 with lines dt (2,3) lw 1 lc rgb '#808080'
unset label
unset arrow
unset multiplot
unset output
