# To draw this again, in its folder: gnuplot eps-1e-1-ranks.gp
set encoding utf8
set terminal svg size 480,392 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'eps-1e-1-ranks.svg'
data = 'eps-1e-1-ranks.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Predicted speedup, ε = 0.1" at screen 0.5000, screen 0.9643 center noenhanced
set arrow from screen 0.1615, screen 0.1224 to screen 0.2323, screen 0.1224 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.1969, screen 0.1224 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "hmm" at screen 0.2448, screen 0.1224 left noenhanced
set arrow from screen 0.1615, screen 0.0816 to screen 0.2323, screen 0.0816 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.1969, screen 0.0816 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "strang-0.1" at screen 0.2448, screen 0.0816 left noenhanced
set arrow from screen 0.1615, screen 0.0408 to screen 0.2323, screen 0.0408 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.1969, screen 0.0408 front point pt 9 ps 1*mark lc rgb '#000000'
set label "strang-0.2" at screen 0.2448, screen 0.0408 left noenhanced
set arrow from screen 0.4219, screen 0.1224 to screen 0.4927, screen 0.1224 nohead dt (9,3,2,3) lw 1.5 lc rgb '#009E73'
set label '' at screen 0.4573, screen 0.1224 front point pt 12 ps 1*mark lc rgb '#009E73'
set label "etdrk4-0.1" at screen 0.5052, screen 0.1224 left noenhanced
set arrow from screen 0.4219, screen 0.0816 to screen 0.4927, screen 0.0816 nohead dt (14,4) lw 1.5 lc rgb '#CC79A7'
set label '' at screen 0.4573, screen 0.0816 front point pt 11 ps 1*mark lc rgb '#CC79A7'
set label "etdrk4-0.2" at screen 0.5052, screen 0.0816 left noenhanced
set arrow from screen 0.4219, screen 0.0408 to screen 0.4927, screen 0.0408 nohead dt solid lw 1.5 lc rgb '#E69F00'
set label '' at screen 0.4573, screen 0.0408 front point pt 6 ps 1*mark lc rgb '#E69F00'
set label "oifs-0.1" at screen 0.5052, screen 0.0408 left noenhanced
set arrow from screen 0.6823, screen 0.1224 to screen 0.7531, screen 0.1224 nohead dt (7,4) lw 1.5 lc rgb '#56B4E9'
set label '' at screen 0.7177, screen 0.1224 front point pt 5 ps 1*mark lc rgb '#56B4E9'
set label "oifs-0.2" at screen 0.7656, screen 0.1224 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.2704
set tmargin at screen 0.9082
set label "ranks" at screen 0.5708, screen 0.1837 center noenhanced
set label "modelled speedup over the serial fine solver" at screen 0.0271, screen 0.5893 center rotate by 90 noenhanced
set xrange [1.61167:186.142]
set logscale x
set xtics ('1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1, '10' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1, '100' 100, '' 200 1, '' 300 1, '' 400 1, '' 500 1, '' 600 1, '' 700 1, '' 800 1, '' 900 1)
set yrange [0.299:5.37718]
set logscale y
set ytics ('0.1' 0.1, '0.2' 0.2, '' 0.3 1, '' 0.4 1, '0.5' 0.5, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1, '1' 1, '2' 2, '' 3 1, '' 4 1, '5' 5, '' 6 1, '' 7 1, '' 8 1, '' 9 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 2 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 2 with points pt 9 ps 1*mark lc rgb '#000000', \
  data index 3 with lines dt (9,3,2,3) lw 1.5 lc rgb '#009E73', \
  data index 3 with points pt 12 ps 1*mark lc rgb '#009E73', \
  data index 4 with lines dt (14,4) lw 1.5 lc rgb '#CC79A7', \
  data index 4 with points pt 11 ps 1*mark lc rgb '#CC79A7', \
  data index 5 with lines dt solid lw 1.5 lc rgb '#E69F00', \
  data index 5 with points pt 6 ps 1*mark lc rgb '#E69F00', \
  data index 6 with lines dt (7,4) lw 1.5 lc rgb '#56B4E9', \
  data index 6 with points pt 5 ps 1*mark lc rgb '#56B4E9'
unset label
unset arrow
unset multiplot
unset output
