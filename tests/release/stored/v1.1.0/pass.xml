<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="lgf-verify" tests="1" failures="0" errors="0" skipped="0">
    <testcase classname="lgf-verify" name="table.npy">
      <system-out>Table      12 entries in an array, n = 0:3, m = 0:2
Against    B(n,m) at c = 0.5, alpha = 0.25, order 2
Tolerance  5.97e-12 + 1e-10 |true value| (the default)

Largest absolute error  4.163e-17 at (1, 1)
Largest relative error  4.738e-16 at (3, 1)

          n           m                    table               true value     error   allowed
          1           1   1.0180299164808469e-01   1.0180299164808473e-01  4.16e-17  1.62e-11
          1           0   1.3169642882743707e-01   1.3169642882743710e-01  2.78e-17  1.91e-11
          2           0   3.7132773941560455e-02   3.7132773941560469e-02  1.39e-17  9.68e-12
          0           2   1.4425273710164752e-01   1.4425273710164749e-01  2.78e-17  2.04e-11
          1           2   6.7955636888729284e-02   6.7955636888729298e-02  1.39e-17  1.28e-11

Confirmed with Arb: 10 of the 10 worst entries, and every entry was measured against it.

The verdict is proved.
PASS: no entry of 12 is outside the tolerance
</system-out>
    </testcase>
  </testsuite>
</testsuites>
