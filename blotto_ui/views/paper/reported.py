"""The numbers printed in the paper's section V. None of them is ever used in a computation."""

ONE_TYPE_ITERATIONS = 20
ONE_TYPE_SECONDS = 4.243
RANDOM_STARTS = 10
DRAWS_PER_START = 1000
TRIALS = 30
G2_VALUE = -0.53
G2_ITERATIONS = 40
G2_SECONDS = 3251
G3_SECONDS = 11401
G1_SECONDS_BY_C = {3 / 4: 233, 1 / 2: 1029, 1 / 4: 2760, 1 / 16: 94173}
G1_NON_ZERO_AT = 3 / 4
