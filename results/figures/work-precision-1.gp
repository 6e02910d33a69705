# To draw this again, in its folder: gnuplot work-precision-1.gp
set encoding utf8
set terminal svg size 720,360 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'work-precision-1.svg'
data = 'work-precision-1.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Work and precision, ε = 1, t ≤ 18" at screen 0.5000, screen 0.9611 center noenhanced
set arrow from screen 0.0283, screen 0.0444 to screen 0.0756, screen 0.0444 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.0519, screen 0.0444 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "strang, order 2.0" at screen 0.0839, screen 0.0444 left noenhanced
set arrow from screen 0.2671, screen 0.0444 to screen 0.3143, screen 0.0444 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.2907, screen 0.0444 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "etdrk4, order 4.0" at screen 0.3226, screen 0.0444 left noenhanced
set arrow from screen 0.5058, screen 0.0444 to screen 0.5531, screen 0.0444 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.5294, screen 0.0444 front point pt 9 ps 1*mark lc rgb '#000000'
set label "oifs, order 4.0" at screen 0.5614, screen 0.0444 left noenhanced
set arrow from screen 0.7446, screen 0.0444 to screen 0.7918, screen 0.0444 nohead dt (9,3,2,3) lw 1.5 lc rgb '#009E73'
set label '' at screen 0.7682, screen 0.0444 front point pt 12 ps 1*mark lc rgb '#009E73'
set label "odeint" at screen 0.8001, screen 0.0444 left noenhanced

set lmargin at screen 0.1167
set rmargin at screen 0.4778
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "wall time (s)" at screen 0.2972, screen 0.1111 center noenhanced
set label "error against the reference" at screen 0.0181, screen 0.5528 center rotate by 90 noenhanced
set xrange [3.65151e-05:0.0405795]
set logscale x
set xtics ('10^{−5}' 1e-05, '' 2e-05 1, '' 3e-05 1, '' 4e-05 1, '' 5e-05 1, '' 6e-05 1, '' 7e-05 1, '' 8e-05 1, '' 9e-05 1, '10^{−4}' 0.0001, '' 0.0002 1, '' 0.0003 1, '' 0.0004 1, '' 0.0005 1, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1, '10^{−3}' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '10^{−2}' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1)
set yrange [2.99002e-12:1.47865]
set logscale y
set ytics ('10^{−12}' 1e-12, '' 1e-11 1, '10^{−10}' 1e-10, '' 1e-09 1, '10^{−8}' 1e-08, '' 1e-07 1, '10^{−6}' 1e-06, '' 1e-05 1, '10^{−4}' 0.0001, '' 0.001 1, '10^{−2}' 0.01, '' 0.1 1, '10^{0}' 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 2 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 2 with points pt 9 ps 1*mark lc rgb '#000000', \
  data index 3 with lines dt (9,3,2,3) lw 1.5 lc rgb '#009E73', \
  data index 3 with points pt 12 ps 1*mark lc rgb '#009E73'
unset label
unset arrow

set lmargin at screen 0.6167
set rmargin at screen 0.9778
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "evaluations of N" at screen 0.7972, screen 0.1111 center noenhanced
set label "error against the reference" at screen 0.5181, screen 0.5528 center rotate by 90 noenhanced
set xrange [87.1513:99138]
set logscale x
set xtics ('10^{1}' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1, '10^{2}' 100, '' 200 1, '' 300 1, '' 400 1, '' 500 1, '' 600 1, '' 700 1, '' 800 1, '' 900 1, '10^{3}' 1000, '' 2000 1, '' 3000 1, '' 4000 1, '' 5000 1, '' 6000 1, '' 7000 1, '' 8000 1, '' 9000 1, '10^{4}' 10000, '' 20000 1, '' 30000 1, '' 40000 1, '' 50000 1, '' 60000 1, '' 70000 1, '' 80000 1, '' 90000 1)
set yrange [2.99002e-12:1.47865]
set logscale y
set ytics ('10^{−12}' 1e-12, '' 1e-11 1, '10^{−10}' 1e-10, '' 1e-09 1, '10^{−8}' 1e-08, '' 1e-07 1, '10^{−6}' 1e-06, '' 1e-05 1, '10^{−4}' 0.0001, '' 0.001 1, '10^{−2}' 0.01, '' 0.1 1, '10^{0}' 1)
plot data index 4 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 4 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 5 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 5 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 6 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 6 with points pt 9 ps 1*mark lc rgb '#000000', \
  data index 7 with lines dt (9,3,2,3) lw 1.5 lc rgb '#009E73', \
  data index 7 with points pt 12 ps 1*mark lc rgb '#009E73'
unset label
unset arrow
unset multiplot
unset output
