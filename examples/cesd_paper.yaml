# The first CES-D comparison of Keil et al. (2023), twice. docs/method.md explains the difference.
analyses:
  # Three groups give a screen with 2 degrees of freedom: selective p = 0.040.
  - id: calibrated
    groups:
      - {name: "<65", n: 150, mean: 9.33, sd: 7.16}
      - {name: 65-84, n: 449, mean: 7.60, sd: 5.84}
      - {name: 85+, n: 227, mean: 8.79, sd: 5.68}
    pairs: ["<65 vs 65-84"]
  # The paper's Table 2 gives the same R-squared and t to a screen with p = 3: 0.118.
  - id: as in the paper
    n: 826
    p: 3
    r2: 0.014059792
    tests:
      - {name: "<65 vs 65-84", t: 3.027833}
