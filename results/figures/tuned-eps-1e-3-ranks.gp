# To draw this again, in its folder: gnuplot tuned-eps-1e-3-ranks.gp
set encoding utf8
set terminal svg size 480,360 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'tuned-eps-1e-3-ranks.svg'
data = 'tuned-eps-1e-3-ranks.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Predicted speedup, ε = 0.001" at screen 0.5000, screen 0.9611 center noenhanced
set arrow from screen 0.4289, screen 0.0444 to screen 0.4997, screen 0.0444 nohead dt solid lw 1.5 lc rgb '#0072B2'
set label '' at screen 0.4643, screen 0.0444 front point pt 7 ps 1*mark lc rgb '#0072B2'
set label "hmm-tuned" at screen 0.5122, screen 0.0444 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "ranks" at screen 0.5708, screen 0.1111 center noenhanced
set label "modelled speedup over the serial fine solver" at screen 0.0271, screen 0.5528 center rotate by 90 noenhanced
set xrange [1.46582:1364.42]
set logscale x
set xtics ('1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1, '10' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1, '100' 100, '' 200 1, '' 300 1, '' 400 1, '' 500 1, '' 600 1, '' 700 1, '' 800 1, '' 900 1, '1000' 1000, '' 2000 1, '' 3000 1, '' 4000 1, '' 5000 1, '' 6000 1, '' 7000 1, '' 8000 1, '' 9000 1)
set yrange [0.493597:370.992]
set logscale y
set ytics ('0.1' 0.1, '' 0.2 1, '' 0.3 1, '' 0.4 1, '' 0.5 1, '' 0.6 1, '' 0.7 1, '' 0.8 1, '' 0.9 1, '1' 1, '' 2 1, '' 3 1, '' 4 1, '' 5 1, '' 6 1, '' 7 1, '' 8 1, '' 9 1, '10' 10, '' 20 1, '' 30 1, '' 40 1, '' 50 1, '' 60 1, '' 70 1, '' 80 1, '' 90 1, '100' 100, '' 200 1, '' 300 1, '' 400 1, '' 500 1, '' 600 1, '' 700 1, '' 800 1, '' 900 1)
plot data index 0 with lines dt solid lw 1.5 lc rgb '#0072B2', \
  data index 0 with points pt 7 ps 1*mark lc rgb '#0072B2'
unset label
unset arrow
unset multiplot
unset output
