# %%
from coughbook import report
from coughbook.report import across
from coughbook.studies import read_reference

reference = read_reference()
across.transfer_summary(reference)

# %%
across.transfer_figure(reference)

# %%
report.folded(
    "Every pair, with intervals", across.transfer_table(reference)
)

# %%
across.overlaps_table(reference)
