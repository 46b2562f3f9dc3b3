# %% tags=["parameters"]
results_dir = ""  # holds the chapters' output folders

# %%
from coughbook.report.reference import build_status, reference_status

from coughbook.studies import read_reference

build_status(results_dir)

# %%
reference_status(read_reference())
