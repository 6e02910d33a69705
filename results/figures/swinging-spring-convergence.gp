# To draw this again, in its folder: gnuplot swinging-spring-convergence.gp
set encoding utf8
set terminal svg size 720,360 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'swinging-spring-convergence.svg'
data = 'swinging-spring-convergence.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Error against iteration, ε = 0.001" at screen 0.5000, screen 0.9611 center noenhanced
set arrow from screen 0.3301, screen 0.0444 to screen 0.3774, screen 0.0444 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.3538, screen 0.0444 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "hmm" at screen 0.3857, screen 0.0444 left noenhanced
set arrow from screen 0.4665, screen 0.0444 to screen 0.5137, screen 0.0444 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.4901, screen 0.0444 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "strang" at screen 0.5221, screen 0.0444 left noenhanced
set arrow from screen 0.6029, screen 0.0444 to screen 0.6501, screen 0.0444 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.6265, screen 0.0444 front point pt 9 ps 1*mark lc rgb '#000000'
set label "oifs" at screen 0.6585, screen 0.0444 left noenhanced

set lmargin at screen 0.1167
set rmargin at screen 0.4778
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "iteration k" at screen 0.2972, screen 0.1111 center noenhanced
set label "error against the fine solution" at screen 0.0181, screen 0.5528 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.52:13.52]
set xtics 5
set yrange [1.55955e-11:1.24071]
set logscale y
set ytics ('' 1e-11 1, '10^{−10}' 1e-10, '' 1e-09 1, '10^{−8}' 1e-08, '' 1e-07 1, '10^{−6}' 1e-06, '' 1e-05 1, '10^{−4}' 0.0001, '' 0.001 1, '10^{−2}' 0.01, '' 0.1 1, '10^{0}' 1)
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
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "iteration k" at screen 0.7972, screen 0.1111 center noenhanced
set label "error against the reference" at screen 0.5181, screen 0.5528 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.52:13.52]
set xtics 5
set yrange [1.55955e-11:1.24071]
set logscale y
set ytics ('' 1e-11 1, '10^{−10}' 1e-10, '' 1e-09 1, '10^{−8}' 1e-08, '' 1e-07 1, '10^{−6}' 1e-06, '' 1e-05 1, '10^{−4}' 0.0001, '' 0.001 1, '10^{−2}' 0.01, '' 0.1 1, '10^{0}' 1)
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
