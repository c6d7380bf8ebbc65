<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="lgf-verify" tests="1" failures="1" errors="0" skipped="0">
    <testcase classname="lgf-verify" name="table.csv">
      <failure message="the table is outside the tolerance only by its convention">Table      12 listed points, n = 0:3, m = 0:2
Against    2 * B(n,m) at c = 0.5, alpha = 0.25, order 2
Tolerance  1.19e-11 + 1e-10 |true value| (the default)

Largest absolute error  5.971e-01 at (0, 0)
Largest relative error  5.000e-01 at (1, 1)

          n           m                    table               true value     error   allowed
          0           0   5.9710400997556956e-01   1.1942080199511391e+00  5.97e-01  1.31e-10  fails
          0           1   2.8809390650954886e-01   5.7618781301909772e-01  2.88e-01  6.96e-11  fails
          0           2   1.4425273710164752e-01   2.8850547420329498e-01  1.44e-01  4.08e-11  fails
          1           0   1.3169642882743707e-01   2.6339285765487419e-01  1.32e-01  3.83e-11  fails
          1           1   1.0180299164808469e-01   2.0360598329616947e-01  1.02e-01  3.23e-11  fails

Confirmed with Arb: 10 of the 10 worst entries, and every entry was measured against it.

The table is right except for
  - a constant factor of 1
This command declares that:
  lgf-verify --c 0.5 --alpha 0.25 --scale 1 --json convention.json --junit convention.xml table.csv

The verdict is proved.
FAIL: 12 of 12 entries outside the tolerance (0 with the above allowed for)
</failure>
    </testcase>
  </testsuite>
</testsuites>
