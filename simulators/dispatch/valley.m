function mpc = valley
%VALLEY  An invented network of six buses, for trying n4mcl-dispatch.
%   Cheap water power at bus 10 reaches the town at bus 40 through a line that
%   is too small, so the gas plant must run and prices differ from bus to bus.
%   There is a tap changer (30-55), a phase shifter (20-40), a capacitor bank
%   (bus 55), and a unit, a line and a bus that are out of service.
mpc.version = '2';
mpc.baseMVA = 100;

%  bus type   Pd   Qd   Gs   Bs area   Vm   Va baseKV zone  Vmax  Vmin
mpc.bus = [
    10    3    0    0    0    0    1    1    0    225    1  1.06  0.94;
    20    2   30   10    0    0    1    1    0    225    1  1.06  0.94;
    30    1   55   18    0    0    1    1    0    225    1  1.06  0.94;
    40    1  140   45    0    0    1    1    0    225    1  1.06  0.94;
    55    1   42   20  1.5   12    1    1    0     63    1  1.05  0.95;
    60    2   25    8    0    0    1    1    0     63    1  1.05  0.95;
    99    4    7    2    0    0    1    1    0     63    1  1.05  0.95;
];

%  bus   Pg   Qg  Qmax  Qmin   Vg mBase status  Pmax  Pmin
mpc.gen = [
    10  150    0   120   -60    1   100      1   300    20;
    20   80    0    90   -40    1   100      1   160    10;
    40    0    0    50   -50    1   100      0   100     0;
    60   20    0    25   -15    1   100      1    35     0;
];

% from   to      r      x      b rateA rateB rateC ratio angle status angmin angmax
mpc.branch = [
    10   20  0.012  0.085  0.060   150     0     0     0     0      1    -30     30;
    10   30  0.015  0.110  0.080   120     0     0     0     0      1    -30     30;
    10   40  0.014  0.095  0.070    80     0     0     0     0      1    -30     30;
    20   40  0.004  0.120      0   130     0     0     1    -2      1    -30     30;
    30   40  0.020  0.140  0.040     0     0     0     0     0      1   -360    360;
    20   30  0.020  0.150  0.050   100     0     0     0     0      0    -30     30;
    30   55  0.003  0.130      0    70     0     0 0.975     0      1    -30     30;
    55   60  0.060  0.180  0.004    40     0     0     0     0      1      0      0;
    60   99  0.080  0.200      0    20     0     0     0     0      1    -30     30;
];

% model startup shutdown   n     c2    c1    c0
mpc.gencost = [
      2       0        0   3  0.004     9   120;
      2    1500        0   3  0.045    31   300;
      2       0        0   3      0     1     0;
      2       0        0   3  0.110    24    60;
];
