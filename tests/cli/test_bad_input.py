import shlex

import pytest

LM = "lm --n 100 --p 5 --r2 0.12"
ANOVA = "anova --n 10 --mean 1,2,3"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("lm --n 100 --p 5 --r2 12 --f 3", ["--r2", "'12'", "0.12"]),
        ("lm --n 100 --p 5 --r2 1 --f 3", ["--r2", "below 1"]),
        ("lm --n 100 --p 5 --r2 -0.1 --f 3", ["--r2", "'-0.1'"]),
        ("lm --n 100 --p 5 --adj-r2 -0.9 --f 3", ["--adj-r2", "'-0.9'"]),
        ("lm --n 6 --p 5 --r2 0.5 --f 3", ["--n", "degrees of freedom", "at least 7"]),
        ("lm --n 20 --df 18 --p 5 --r2 0.5 --f 3", ["--df", "at most 14"]),
        ("lm --n 100.5 --p 5 --r2 0.5 --f 3", ["--n", "whole number"]),
        ("lm --n 100 --p 5 --f 3", ["--r2", "--model-f", "missing"]),
        (f"{LM}", ["--f", "--term", "missing"]),
        (f"{LM} --f 2 --m 6", ["--m", "'6'", "--p"]),
        (f"{LM} --t 2 --m 2", ["--m", "--f alone"]),
        (f"{LM} --f nan", ["--f", "finite"]),
        (f"{LM} --t -inf", ["--t", "finite"]),
        (f"{LM} --t 1e999", ["--t", "1e100"]),
        (f"{LM} --t 2 --t 3", ["--t", "single"]),
        (f"{LM} --f 6,200", ["--f", "6200 or 6.200"]),
        (f"{LM} --f 60", ["--f", "more than the whole model", "--r2 0.12"]),
        (f"{LM} --estimate 1", ["--se or --ci"]),
        (f"{LM} --estimate 1 --se 0", ["--se", "above 0"]),
        (f"{LM} --estimate 1 --ci 2,0", ["--ci", "lower one first"]),
        (f"{LM} --term a=1", ["--term", "NAME=ESTIMATE,SE"]),
        (f"{LM} --term a=1,2 --term a=1,3", ["'a'", "repeated"]),
        (f"{LM} --t 2 --alpha0 5", ["--alpha0", "write 0.05"]),
        (f"{LM} --t 2 --fail-on overturn", ["--fail-on", "'overturned'"]),
        (f"{LM} --t 2 --json --format csv", ["--json", "--format"]),
        (f"{LM} --t 2 --output out.xlsx", ["--output", ".csv"]),
        (f"{LM} --t 2 --plot out.gif", ["--plot", ".png"]),
        (f"{LM} examples/savings.yaml", ["Both a file", "--n"]),
        (f"{ANOVA} --sd 1,1", ["--sd", "2 value(s)", "--mean has 3"]),
        (f"{ANOVA} --sd 1,-1,1", ["--sd", "'-1'", "negative"]),
        (f"{ANOVA} --sd 0,0,0", ["--sd", "no variance"]),
        (f"{ANOVA} --sd 1,1,1 --se 1,1,1", ["--sd and --se"]),
        (f"{ANOVA} --sd 1,1,1 --labels a,b,a", ["'a'", "repeated", "--labels"]),
        (f"{ANOVA} --sd 1,1,1 --labels low,mid,high --control lo", ["--control", "'low'"]),
        (f"{ANOVA} --sd 1,1,1 --contrast c=1,1,-1", ["--contrast", "sum to 0"]),
        (f"{ANOVA} --sd 1,1,1 --contrast c=1,-1", ["--contrast", "3 groups"]),
        (f"{ANOVA} --sd 1,1,1 --contrast c=0,0,0", ["--contrast", "differ from 0"]),
        (f"{ANOVA} --sd 1,1,1 --reported-p 3", ["--reported-p", "'3'"]),
        ("anova --n 1 --mean 1,2,3 --sd 1,1,1", ["--n", "degrees of freedom"]),
        ("anova --n 1,007 --mean 1,2 --sd 1,1", ["--n", "'007'"]),
        ("anova --n 5 --mean 1 --sd 1", ["1 group"]),
        ("anova --n 5 --mean 1e99,0,1 --sd 1e-99,1e-99,1e-99", ["same unit"]),
    ],
)
def test_one_message_names_the_flag_the_value_and_the_fix(run, line, words):
    result = run(*shlex.split(line))
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert [word for word in words if word not in result.stderr] == []
