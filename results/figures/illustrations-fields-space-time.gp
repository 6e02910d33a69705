# To draw this again, in its folder: gnuplot illustrations-fields-space-time.gp
set encoding utf8
set terminal svg size 840,352 dynamic font 'Helvetica,12' background 'white' dashlength 1
mark = 0.75
set output 'illustrations-fields-space-time.svg'
data = 'illustrations-fields-space-time.dat'
set minussign
set format '%h'
set format cb '% h'
unset key
set grid lt 1 lw 0.5 lc rgb '#e2e2e2'
set tics scale 0.7, 0.35
set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')
set multiplot
set label "Fields: space-time, ε = 0.1" at screen 0.5000, screen 0.9602 center noenhanced

set lmargin at screen 0.0667
set rmargin at screen 0.2643
set bmargin at screen 0.1420
set tmargin at screen 0.8523
set label "x" at screen 0.1655, screen 0.0455 center noenhanced
set label "t" at screen 0.0214, screen 0.4972 center rotate by 90 noenhanced
set label "v1" at screen 0.1655, screen 0.8864 center noenhanced
set xrange [-0.0490874:6.2341]
set yrange [-0.0025:0.5025]
set cbrange [-0.968938:0.968938]
set xtics autofreq
set ytics autofreq
unset grid
set tics front
set cbtics offset -0.6
set colorbox user origin screen 0.2714, screen 0.1420 size screen 0.0107, screen 0.7102
plot data index 0 matrix using (0.000000e+00 + 9.817477e-02*$1):(0.000000e+00 + 5.000000e-03*$2):3 with image
unset label
unset arrow

set lmargin at screen 0.4000
set rmargin at screen 0.5976
set bmargin at screen 0.1420
set tmargin at screen 0.8523
set label "x" at screen 0.4988, screen 0.0455 center noenhanced
set label "t" at screen 0.3548, screen 0.4972 center rotate by 90 noenhanced
set label "v2" at screen 0.4988, screen 0.8864 center noenhanced
set xrange [-0.0490874:6.2341]
set yrange [-0.0025:0.5025]
set cbrange [-0.291954:0.291954]
set xtics autofreq
set ytics autofreq
unset grid
set tics front
set cbtics offset -0.6
set colorbox user origin screen 0.6048, screen 0.1420 size screen 0.0107, screen 0.7102
plot data index 1 matrix using (0.000000e+00 + 9.817477e-02*$1):(0.000000e+00 + 5.000000e-03*$2):3 with image
unset label
unset arrow

set lmargin at screen 0.7333
set rmargin at screen 0.9310
set bmargin at screen 0.1420
set tmargin at screen 0.8523
set label "x" at screen 0.8321, screen 0.0455 center noenhanced
set label "t" at screen 0.6881, screen 0.4972 center rotate by 90 noenhanced
set label "h" at screen 0.8321, screen 0.8864 center noenhanced
set xrange [-0.0490874:6.2341]
set yrange [-0.0025:0.5025]
set cbrange [-0.995529:0.995529]
set xtics autofreq
set ytics autofreq
unset grid
set tics front
set cbtics offset -0.6
set colorbox user origin screen 0.9381, screen 0.1420 size screen 0.0107, screen 0.7102
plot data index 2 matrix using (0.000000e+00 + 9.817477e-02*$1):(0.000000e+00 + 5.000000e-03*$2):3 with image
unset label
unset arrow
unset multiplot
unset output
