# A regression as a paper prints it: R's LifeCycleSavings data (Belsley, Kuh and Welsch, 1980),
# sr ~ pop15 + pop75 + dpi + ddpi.
id: savings
n: 50
p: 4
r2: 0.3385
tests:
  - {name: ddpi, estimate: 0.4097, se: 0.1962}
  - {name: pop15, estimate: -0.4612, se: 0.1446}
  - {name: age structure, f: 6.02, m: 2}
