# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Status
#
# ## This build

# %% tags=["parameters", "remove-cell"]
results_dir = ""  # holds the chapters' output folders

# %% tags=["remove-input"]
from coughbook.report.pages.status import build_status, reference_status
from coughbook.studies import read_reference

build_status(results_dir)

# %% [markdown]
# ## The reference results
#
# The findings and the shipped reports come from these runs, which are kept under
# `book/reference/STUDY/DATASET/`. The manual says [how to compute them](manual/reference.md).
#
# The times are by the clock, on one or two cores that other work shared, and a run reuses any features and
# folds that an earlier one cached. They are a record, not a benchmark.

# %% tags=["remove-input"]
reference_status(read_reference())
