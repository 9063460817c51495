"""Inputs and small views of results that several test modules share."""

CESD = {"n": [150, 449, 227], "mean": ["9.33", "7.60", "8.79"], "sd": ["7.16", "5.84", "5.68"]}
CESD_FLAGS = ["--n", "150,449,227", "--mean", "9.33,7.60,8.79", "--sd", "7.16,5.84,5.68"]
OVERTURNED = ["lm", "--n", "100", "--p", "5", "--r2", "0.12", "--f", "6.2"]


def codes(analysis):
    return [note.code for note in analysis.notes]


def message(analysis, code):
    return " ".join(note.message for note in analysis.notes if note.code == code)


def numbers(analysis):
    """Each group as "n mean spread", with the digits as read and "se" before an SE."""
    assert analysis.groups, analysis.notes
    return [f"{g.n} {g.mean.text} {'se' * g.spread_is_se}{g.spread.text}" for g in analysis.groups]
