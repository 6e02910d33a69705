# To draw this again, in its folder: gnuplot tuned-many-ranks-ranks.gp
set encoding utf8
set terminal svg size 480,360 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'tuned-many-ranks-ranks.svg'
data = 'tuned-many-ranks-ranks.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Predicted speedup, ε = 0.01" at screen 0.5000, screen 0.9611 center noenhanced
set arrow from screen 0.2917, screen 0.0444 to screen 0.3625, screen 0.0444 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.3271, screen 0.0444 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "hmm-triads" at screen 0.3750, screen 0.0444 left noenhanced
set arrow from screen 0.5521, screen 0.0444 to screen 0.6229, screen 0.0444 nohead dt (7,4) lw 1.5 lc rgb '#D55E00'
set label '' at screen 0.5875, screen 0.0444 front point pt 4 ps 1*mark lc rgb '#D55E00'
set label "hmm-tuned" at screen 0.6354, screen 0.0444 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "ranks" at screen 0.5708, screen 0.1111 center noenhanced
set label "modelled speedup over the serial fine solver" at screen 0.0271, screen 0.5528 center rotate by 90 noenhanced
set xrange [1.44956:1724.66]
set logscale x
set xtics ('1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1, '10' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1, '100' 100, '' 200 1, '' 300 1, '' 400 1, '' 500 1, '' 600 1, '' 700 1, '' 800 1, '' 900 1, '1000' 1000, '' 2000 1, '' 3000 1, '' 4000 1, '' 5000 1, '' 6000 1, '' 7000 1, '' 8000 1, '' 9000 1)
set yrange [0.295157:240.613]
set logscale y
set ytics ('0.1' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1, '1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1, '10' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1, '100' 100, '' 200 1, '' 300 1, '' 400 1, '' 500 1, '' 600 1, '' 700 1, '' 800 1, '' 900 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 1.5 lc rgb '#D55E00', \
  data index 1 with points pt 4 ps 1*mark lc rgb '#D55E00'
unset label
unset arrow
unset multiplot
unset output
