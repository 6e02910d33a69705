# To draw this again, in its folder: gnuplot speedup-against-epsilon-growth.gp
set encoding utf8
set terminal svg size 480,424 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'speedup-against-epsilon-growth.svg'
data = 'speedup-against-epsilon-growth.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Modelled speedup against ε, t ≤ 1" at screen 0.5000, screen 0.9670 center noenhanced
set arrow from screen 0.3032, screen 0.1887 to screen 0.3741, screen 0.1887 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.3386, screen 0.1887 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "the paper\0047s formula" at screen 0.3866, screen 0.1887 left noenhanced
set arrow from screen 0.3032, screen 0.1509 to screen 0.3741, screen 0.1509 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.3386, screen 0.1509 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "measured costs" at screen 0.3866, screen 0.1509 left noenhanced
set arrow from screen 0.3032, screen 0.1132 to screen 0.3741, screen 0.1132 nohead dt (2,3) lw 1.5 lc rgb '#000000'
set label '' at screen 0.3386, screen 0.1132 front point pt 9 ps 1*mark lc rgb '#000000'
set label "pipelined" at screen 0.3866, screen 0.1132 left noenhanced
set arrow from screen 0.3032, screen 0.0755 to screen 0.3741, screen 0.0755 nohead dt (9,3,2,3) lw 1.5 lc rgb '#009E73'
set label '' at screen 0.3386, screen 0.0755 front point pt 12 ps 1*mark lc rgb '#009E73'
set label "pipelined, over best serial" at screen 0.3866, screen 0.0755 left noenhanced
set arrow from screen 0.3032, screen 0.0377 to screen 0.3741, screen 0.0377 nohead dt solid lw 1 lc rgb '#808080'
set label "predicted growth, ν = 5" at screen 0.3866, screen 0.0377 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.3255
set tmargin at screen 0.9151
set label "ε" at screen 0.5708, screen 0.2453 center noenhanced
set label "modelled speedup" at screen 0.0271, screen 0.6203 center rotate by 90 noenhanced
set xrange [0.000707946:1.41254]
set logscale x
set xtics ('0.0001' 0.0001, '' 0.0002 1, '' 0.0003 1, '' 0.0004 1, '' 0.0005 1, '' 0.0006 1, '' 0.0007 1, '' 0.0008 1, '' 0.0009 1, '0.001' 0.001, '' 0.002 1, '' 0.003 1, '' 0.004 1, '' 0.005 1, '' 0.006 1, '' 0.007 1, '' 0.008 1, '' 0.009 1, '0.01' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1, '0.1' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1, '1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1)
set yrange [0.0461814:32.2016]
set logscale y
set ytics ('0.01' 0.01, '' 0.02 1, '' 0.03 1, '' 0.04 1, '' 0.05 1, '' 0.06 1, '' 0.07 1, '' 0.08 1, '' 0.09 1, '0.1' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1, '1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1, '10' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00', \
  data index 2 with lines dt (2,3) lw 1.5 lc rgb '#000000', \
  data index 2 with points pt 9 ps 1*mark lc rgb '#000000', \
  data index 3 with lines dt (9,3,2,3) lw 1.5 lc rgb '#009E73', \
  data index 3 with points pt 12 ps 1*mark lc rgb '#009E73', \
  data index 4 with lines dt solid lw 1 lc rgb '#808080'
unset label
unset arrow
unset multiplot
unset output
