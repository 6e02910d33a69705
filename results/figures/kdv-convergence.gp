# To draw this again, in its folder: gnuplot kdv-convergence.gp
set encoding utf8
set terminal svg size 720,376 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'kdv-convergence.svg'
data = 'kdv-convergence.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Error against iteration, ε = 0.01" at screen 0.5000, screen 0.9628 center noenhanced
set arrow from screen 0.2122, screen 0.0851 to screen 0.2594, screen 0.0851 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.2358, screen 0.0851 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "hmm" at screen 0.2678, screen 0.0851 left noenhanced
set arrow from screen 0.2122, screen 0.0426 to screen 0.2594, screen 0.0426 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.2358, screen 0.0426 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "strang (diverged at k = 0)" at screen 0.2678, screen 0.0426 left noenhanced
set arrow from screen 0.5347, screen 0.0851 to screen 0.5819, screen 0.0851 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.5583, screen 0.0851 front point pt 9 ps 1*mark lc rgb '#000000'
set label "oifs" at screen 0.5903, screen 0.0851 left noenhanced
set label '' at screen 0.5583, screen 0.0426 front point pt 2 ps 1.3*mark lw 1.8 lc 'black'
set label "diverged (at the top)" at screen 0.5903, screen 0.0426 left noenhanced

set lmargin at screen 0.1167
set rmargin at screen 0.4778
set bmargin at screen 0.2394
set tmargin at screen 0.9043
set label "iteration k" at screen 0.2972, screen 0.1489 center noenhanced
set label "error against the fine solution" at screen 0.0181, screen 0.5718 center rotate by 90 noenhanced
set label '' at first 0, graph 1.00 front point pt 2 ps 1.3*mark lw 1.8 lc rgb '#D55E00'
unset logscale x
set xrange [-0.2:5.2]
set xtics 1
set yrange [2.18219e-12:0.236433]
set logscale y
set ytics ('10^{−12}' 1e-12, '' 1e-11 1, '10^{−10}' 1e-10, '' 1e-09 1, '10^{−8}' 1e-08, '' 1e-07 1, '10^{−6}' 1e-06, '' 1e-05 1, '10^{−4}' 0.0001, '' 0.001 1, '10^{−2}' 0.01, '' 0.1 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 1 with points pt 9 ps 1*mark lc rgb '#000000'
unset label
unset arrow

set lmargin at screen 0.6167
set rmargin at screen 0.9778
set bmargin at screen 0.2394
set tmargin at screen 0.9043
set label "iteration k" at screen 0.7972, screen 0.1489 center noenhanced
set label "error against the reference" at screen 0.5181, screen 0.5718 center rotate by 90 noenhanced
set label '' at first 0, graph 1.00 front point pt 2 ps 1.3*mark lw 1.8 lc rgb '#D55E00'
unset logscale x
set xrange [-0.2:5.2]
set xtics 1
set yrange [2.18219e-12:0.236433]
set logscale y
set ytics ('10^{−12}' 1e-12, '' 1e-11 1, '10^{−10}' 1e-10, '' 1e-09 1, '10^{−8}' 1e-08, '' 1e-07 1, '10^{−6}' 1e-06, '' 1e-05 1, '10^{−4}' 0.0001, '' 0.001 1, '10^{−2}' 0.01, '' 0.1 1)
plot data index 2 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 2 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 3 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 3 with points pt 9 ps 1*mark lc rgb '#000000'
unset label
unset arrow
unset multiplot
unset output
