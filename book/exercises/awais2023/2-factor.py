# title: Work out N
# kind: write a function
# minutes: 15
# goals:
#   - turn a printed equation into code
#   - find out how an optimiser depends on the units of its cost

# %% task
# MCMBO moves a cat from *x* to *x* + *u* (*m* − *N* *x*), which heads for the mouse *m* only if *N* = 1.
# Eq. 22 takes the point midway between the least and the greatest cost, squares it, multiplies by the
# size of the population, and rounds. Write it.
#
# With ten members, for which error rates is *N* = 1? What if the cost is 1 / accuracy?

# %% setup
import numpy as np
import pandas as pd

from coughbook import report

errors = np.arange(5, 50, 5) / 100


# %% starter
def factor(costs: np.ndarray) -> int:
    """N, for a population with these costs."""
    return 1


# %% run
rows = pd.DataFrame({"error rate of all ten": errors})
rows["N for the error"] = [factor(np.full(10, e)) for e in errors]
rows["N for 1 / accuracy"] = [
    factor(np.full(10, 1 / (1 - e))) for e in errors
]
report.table(rows, "Eq. 22 under two costs.")


# %% solution
def factor(costs: np.ndarray) -> int:
    """N, for a population with these costs."""
    midway = (costs.min() + costs.max()) / 2
    return round(len(costs) * midway**2)


# %% explanation
# 10 *e*² rounds to 1 for a midway error *e* from 0.23 to 0.38. A better population has *N* = 0, and a
# worse one 2 or more. With 1 / accuracy every cost is at least 1, so *N* is at least 10.
#
# The two costs put all candidates in the same order, and yet they give different searches. A method
# like this is not fully described until its cost is.

# %% check
from coughbook.course import expect, number

got = number(factor(np.full(10, 0.6)), "N")
expect(
    got == 4,
    f"For ten costs of 0.6 you gave {got:g}, not 4. Square before you multiply, and "
    "round to the nearest whole number at the end.",
)
expect(
    factor(np.full(20, 0.6)) == 7,
    "Ten members are right, but twenty are not. Take the size from the costs.",
)
expect(
    factor(np.array([0.2, 1.4, 0.1, 0.1, 0.2, 0.1, 0.1, 0.2])[::-1] + 0.1)
    == 6,
    "Equal costs are right, but unequal ones are not. Only two of the costs matter.",
)

# %% evidence
from coughbook.search import modified_factor

ones = [e for e in range(101) if factor(np.full(10, e / 100)) == 1]
assert ones == list(range(23, 39))
assert factor(np.ones(10)) == 10 <= rows["N for 1 / accuracy"].min()
assert factor(errors) == modified_factor(errors)


# %% mistake: Only two of the costs
def factor(costs: np.ndarray) -> int:
    return round(len(costs) * costs.mean() ** 2)
