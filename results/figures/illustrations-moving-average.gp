# To draw this again, in its folder: gnuplot illustrations-moving-average.gp
set encoding utf8
set terminal svg size 480,360 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'illustrations-moving-average.svg'
data = 'illustrations-moving-average.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "A fast signal and its moving average, ε = 0.1" at screen 0.5000, screen 0.9611 center noenhanced
set arrow from screen 0.0633, screen 0.0444 to screen 0.1342, screen 0.0444 nohead dt solid lw 1 lc rgb '#0072B2'
set label "solution" at screen 0.1467, screen 0.0444 left noenhanced
set arrow from screen 0.5192, screen 0.0444 to screen 0.5900, screen 0.0444 nohead dt (7,4) lw 2.5 lc rgb '#D55E00'
set label "moving average, window 1" at screen 0.6025, screen 0.0444 left noenhanced

set lmargin at screen 0.1750
set rmargin at screen 0.9667
set bmargin at screen 0.2056
set tmargin at screen 0.9000
set label "t" at screen 0.5708, screen 0.1111 center noenhanced
set label "Fourier coefficient 6 of v2, real part" at screen 0.0271, screen 0.5528 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.2:5.2]
set xtics 1
unset logscale y
set yrange [-0.000279002881:0.00725407491]
set ytics 0.002
plot data index 0 with lines dt solid lw 1 lc rgb '#0072B2', \
  data index 1 with lines dt (7,4) lw 2.5 lc rgb '#D55E00'
unset label
unset arrow
unset multiplot
unset output
