# Four outcomes in three age groups, from Table 1 of Keil et al. (2023), as reanalysed by
# McGough, Witten and Kessler (arXiv:2505.23113).
alpha0: 0.05
analyses:
  - id: CES-D
    groups:
      - {name: "<65", n: 150, mean: 9.33, sd: 7.16}
      - {name: 65-84, n: 449, mean: 7.60, sd: 5.84}
      - {name: 85+, n: 227, mean: 8.79, sd: 5.68}
  - id: Sleep
    groups:
      - {name: "<65", n: 150, mean: 6.65, sd: 0.87}
      - {name: 65-84, n: 449, mean: 6.93, sd: 0.87}
      - {name: 85+, n: 227, mean: 7.07, sd: 1.02}
  - id: MMSE
    groups:
      - {name: "<65", n: 150, mean: 29.31, sd: 1.19}
      - {name: 65-84, n: 449, mean: 28.12, sd: 2.42}
      - {name: 85+, n: 227, mean: 26.14, sd: 4.15}
  - id: MDRS
    groups:
      - {name: "<65", n: 150, mean: 141.5, sd: 2.57}
      - {name: 65-84, n: 449, mean: 139.0, sd: 5.85}
      - {name: 85+, n: 227, mean: 131.6, sd: 14.89}
