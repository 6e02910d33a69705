# To draw this again, in its folder: gnuplot eps-1e-2-ranks.gp
set encoding utf8
set terminal svg size 480,408 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'eps-1e-2-ranks.svg'
data = 'eps-1e-2-ranks.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Predicted speedup, ε = 0.01" at screen 0.5000, screen 0.9657 center noenhanced
set arrow from screen 0.2079, screen 0.1569 to screen 0.2787, screen 0.1569 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.2433, screen 0.1569 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "hmm" at screen 0.2913, screen 0.1569 left noenhanced
set arrow from screen 0.2079, screen 0.1176 to screen 0.2787, screen 0.1176 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.2433, screen 0.1176 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "strang-0.04" at screen 0.2913, screen 0.1176 left noenhanced
set arrow from screen 0.2079, screen 0.0784 to screen 0.2787, screen 0.0784 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.2433, screen 0.0784 front point pt 9 ps 1*mark lc rgb '#000000'
set label "strang-0.05" at screen 0.2913, screen 0.0784 left noenhanced
set arrow from screen 0.2079, screen 0.0392 to screen 0.2787, screen 0.0392 nohead dt (9,3,2,3) lw 1.5 lc rgb '#009E73'
set label '' at screen 0.2433, screen 0.0392 front point pt 12 ps 1*mark lc rgb '#009E73'
set label "etdrk4-0.04" at screen 0.2913, screen 0.0392 left noenhanced
set arrow from screen 0.5521, screen 0.1569 to screen 0.6229, screen 0.1569 nohead dt (14,4) lw 1.5 lc rgb '#CC79A7'
set label '' at screen 0.5875, screen 0.1569 front point pt 11 ps 1*mark lc rgb '#CC79A7'
set label "etdrk4-0.05" at screen 0.6354, screen 0.1569 left noenhanced
set arrow from screen 0.5521, screen 0.1176 to screen 0.6229, screen 0.1176 nohead dt solid lw 1.5 lc rgb '#E69F00'
set label '' at screen 0.5875, screen 0.1176 front point pt 6 ps 1*mark lc rgb '#E69F00'
set label "oifs-0.04" at screen 0.6354, screen 0.1176 left noenhanced
set arrow from screen 0.5521, screen 0.0784 to screen 0.6229, screen 0.0784 nohead dt (7,4) lw 1.5 lc rgb '#56B4E9'
set label '' at screen 0.5875, screen 0.0784 front point pt 5 ps 1*mark lc rgb '#56B4E9'
set label "oifs-0.05" at screen 0.6354, screen 0.0784 left noenhanced
set arrow from screen 0.5521, screen 0.0392 to screen 0.6229, screen 0.0392 nohead dt (2,3) lw 1.5 lc rgb '#666666'
set label '' at screen 0.5875, screen 0.0392 front point pt 8 ps 1*mark lc rgb '#666666'
set label "strang-0.04-long" at screen 0.6354, screen 0.0392 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.2990
set tmargin at screen 0.9118
set label "ranks" at screen 0.5708, screen 0.2157 center noenhanced
set label "modelled speedup over the serial fine solver" at screen 0.0271, screen 0.6054 center rotate by 90 noenhanced
set xrange [1.27759:24460.2]
set logscale x
set xtics ('1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1, '10' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1, '100' 100, '' 200 1, '' 300 1, '' 400 1, '' 500 1, '' 600 1, '' 700 1, '' 800 1, '' 900 1, '1000' 1000, '' 2000 1, '' 3000 1, '' 4000 1, '' 5000 1, '' 6000 1, '' 7000 1, '' 8000 1, '' 9000 1, '10000' 10000, '' 20000 1, '' 30000 1, '' 40000 1, '' 50000 1, '' 60000 1, '' 70000 1, '' 80000 1, '' 90000 1)
set yrange [0.167367:7.1436]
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
  data index 6 with points pt 5 ps 1*mark lc rgb '#56B4E9', \
  data index 7 with lines dt (2,3) lw 1.5 lc rgb '#666666', \
  data index 7 with points pt 8 ps 1*mark lc rgb '#666666'
unset label
unset arrow
unset multiplot
unset output
