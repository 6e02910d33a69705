# To draw this again, in its folder: gnuplot illustrations-probe-one-slice-h4.gp
set encoding utf8
set terminal svg size 720,336 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'illustrations-probe-one-slice-h4.svg'
data = 'illustrations-probe-one-slice-h4.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Fourier coefficient 4 of h: one-slice, ε = 0.01" at screen 0.5000, screen 0.9583 center noenhanced

set lmargin at screen 0.1167
set rmargin at screen 0.4778
set bmargin at screen 0.1488
set tmargin at screen 0.8929
set label "t" at screen 0.2972, screen 0.0476 center noenhanced
set label "real part" at screen 0.0181, screen 0.5208 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.02:0.52]
set xtics 0.1
unset logscale y
set yrange [-0.088324855:0.0778401444]
set ytics 0.05
plot data index 0 with lines dt solid lw 1 lc rgb '#0072B2'
unset label
unset arrow

set lmargin at screen 0.6167
set rmargin at screen 0.9778
set bmargin at screen 0.1488
set tmargin at screen 0.8929
set label "t" at screen 0.7972, screen 0.0476 center noenhanced
set label "imaginary part" at screen 0.5181, screen 0.5208 center rotate by 90 noenhanced
unset logscale x
set xrange [-0.02:0.52]
set xtics 0.1
unset logscale y
set yrange [-0.088324855:0.0778401444]
set ytics 0.05
plot data index 1 with lines dt solid lw 1 lc rgb '#0072B2'
unset label
unset arrow
unset multiplot
unset output
