# %%
from coughbook.report import across, findings
from coughbook.studies import read_reference

reference = read_reference()
findings.findings_summary(reference)

# %%
findings.findings_figure(reference)

# %%
findings.findings_table(reference)

# %%
across.largest_summary(reference)

# %%
findings.data_limits(reference)
