# Femoral neck bone density of 7,135 men by survey cycle, adjusted for age: Table 1 of McGough,
# Witten and Kessler (arXiv:2505.23113). Summaries of CDC NHANES 2005-2014, made by `fscreen fit`.
analyses:
  # The paper's screen: all four means are zero.
  - id: means are zero
    p: 4
    df: 7130
    model_f: 6477.61
    tests: &pairs
      - {name: 2007-08 vs 2005-06, estimate: -0.00368647, se: 0.00459927}
      - {name: 2009-10 vs 2005-06, estimate: -0.00327983, se: 0.00456740}
      - {name: 2013-14 vs 2005-06, estimate: -0.01982056, se: 0.00490034}
      - {name: 2009-10 vs 2007-08, estimate: 0.00040665, se: 0.00422353}
      - {name: 2013-14 vs 2007-08, estimate: -0.01613408, se: 0.00457961}
      - {name: 2013-14 vs 2009-10, estimate: -0.01654073, se: 0.00454684}
  # The usual screen: the four means are equal.
  - id: means are equal
    p: 3
    df: 7130
    model_f: 6.806667
    tests: *pairs
