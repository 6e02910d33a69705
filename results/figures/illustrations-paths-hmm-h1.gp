# To draw this again, in its folder: gnuplot illustrations-paths-hmm-h1.gp
set encoding utf8
set terminal svg size 720,392 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'illustrations-paths-hmm-h1.svg'
data = 'illustrations-paths-hmm-h1.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "The first parareal iteration: hmm, ε = 0.1" at screen 0.5000, screen 0.9643 center noenhanced
set arrow from screen 0.1750, screen 0.0816 to screen 0.2222, screen 0.0816 nohead dt solid lw 1 lc rgb '#0072B2'
set label "fine, from the coarse solution" at screen 0.2306, screen 0.0816 left noenhanced
set label '' at screen 0.1986, screen 0.0408 front point pt 4 ps 1.4*mark lc rgb '#D55E00'
set label "coarse, k = 0" at screen 0.2306, screen 0.0408 left noenhanced
set label '' at screen 0.5583, screen 0.0816 front point pt 9 ps 1.4*mark lc rgb '#000000'
set label "corrected, k = 1" at screen 0.5903, screen 0.0816 left noenhanced

set lmargin at screen 0.1167
set rmargin at screen 0.4778
set bmargin at screen 0.2296
set tmargin at screen 0.8673
set label "t" at screen 0.2972, screen 0.1429 center noenhanced
set label "real part" at screen 0.0181, screen 0.5485 center rotate by 90 noenhanced
set label "Fourier coefficient 1 of h" at screen 0.2972, screen 0.8980 center noenhanced
unset logscale x
set xrange [-0.048:1.248]
set xtics 0.2
unset logscale y
set yrange [-0.0409731925:0.00999635496]
set ytics 0.01
plot data index 0 with lines dt solid lw 1 lc rgb '#0072B2', \
  data index 1 with points pt 4 ps 1.4*mark lc rgb '#D55E00', \
  data index 2 with points pt 9 ps 1.4*mark lc rgb '#000000'
unset label
unset arrow

set lmargin at screen 0.6167
set rmargin at screen 0.9778
set bmargin at screen 0.2296
set tmargin at screen 0.8673
set label "t" at screen 0.7972, screen 0.1429 center noenhanced
set label "imaginary part" at screen 0.5181, screen 0.5485 center rotate by 90 noenhanced
set label "Fourier coefficient 1 of h" at screen 0.7972, screen 0.8980 center noenhanced
unset logscale x
set xrange [-0.048:1.248]
set xtics 0.2
unset logscale y
set yrange [-0.0040397933:0.00514813616]
set ytics 0.002
plot data index 3 with lines dt solid lw 1 lc rgb '#0072B2', \
  data index 4 with points pt 4 ps 1.4*mark lc rgb '#D55E00', \
  data index 5 with points pt 9 ps 1.4*mark lc rgb '#000000'
unset label
unset arrow
unset multiplot
unset output
