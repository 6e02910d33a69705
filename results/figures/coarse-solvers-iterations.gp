# To draw this again, in its folder: gnuplot coarse-solvers-iterations.gp
set encoding utf8
set terminal svg size 480,392 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'coarse-solvers-iterations.svg'
data = 'coarse-solvers-iterations.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Iterations to an update of 1e-6, ε = 0.01" at screen 0.5000, screen 0.9643 center noenhanced
set arrow from screen 0.1381, screen 0.1224 to screen 0.2090, screen 0.1224 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.1735, screen 0.1224 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "HMM" at screen 0.2215, screen 0.1224 left noenhanced
set arrow from screen 0.1381, screen 0.0816 to screen 0.2090, screen 0.0816 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.1735, screen 0.0816 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "Strang (2 diverged)" at screen 0.2215, screen 0.0816 left noenhanced
set arrow from screen 0.1381, screen 0.0408 to screen 0.2090, screen 0.0408 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.1735, screen 0.0408 front point pt 9 ps 1*mark lc rgb '#000000'
set label "ETDRK4" at screen 0.2215, screen 0.0408 left noenhanced
set arrow from screen 0.5521, screen 0.1224 to screen 0.6229, screen 0.1224 nohead dt (9,3,2,3) lw 1.5 lc rgb '#009E73'
set label '' at screen 0.5875, screen 0.1224 front point pt 12 ps 1*mark lc rgb '#009E73'
set label "OIFS (1 diverged)" at screen 0.6354, screen 0.1224 left noenhanced
set arrow from screen 0.5521, screen 0.0816 to screen 0.6229, screen 0.0816 nohead dt (14,4) lw 1.5 lc rgb '#CC79A7'
set label '' at screen 0.5875, screen 0.0816 front point pt 11 ps 1*mark lc rgb '#CC79A7'
set label "averaged OIFS" at screen 0.6354, screen 0.0816 left noenhanced
set label '' at screen 0.5875, screen 0.0408 front point pt 2 ps 1.3*mark lw 1.8 lc 'black'
set label "diverged (at the top)" at screen 0.6354, screen 0.0408 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.2704
set tmargin at screen 0.9082
set label "coarse step ΔT" at screen 0.5708, screen 0.1837 center noenhanced
set label "iterations" at screen 0.0271, screen 0.5893 center rotate by 90 noenhanced
set label '' at first 0.32, graph 1.00 front point pt 2 ps 1.3*mark lw 1.8 lc rgb '#D55E00'
set label '' at first 0.64, graph 1.00 front point pt 2 ps 1.3*mark lw 1.8 lc rgb '#D55E00'
set label '' at first 0.64, graph 0.96 front point pt 2 ps 1.3*mark lw 1.8 lc rgb '#009E73'
set xrange [0.00812252:0.787932]
set logscale x
set xtics ('0.001' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '0.01' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1, '0.1' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1)
unset logscale y
set yrange [2.4:18.6]
set ytics 5
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 2 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 2 with points pt 9 ps 1*mark lc rgb '#000000', \
  data index 3 with lines dt (9,3,2,3) lw 1.5 lc rgb '#009E73', \
  data index 3 with points pt 12 ps 1*mark lc rgb '#009E73', \
  data index 4 with lines dt (14,4) lw 1.5 lc rgb '#CC79A7', \
  data index 4 with points pt 11 ps 1*mark lc rgb '#CC79A7'
unset label
unset arrow
unset multiplot
unset output
