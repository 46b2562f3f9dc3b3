# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # The data
#
# A cough detector learns whatever separates the two labels. If the positives were recorded in
# another month, on another line or for a longer time, it can learn that. This page shows what is in
# each dataset, and what differs with the label before anyone listens.

# %% tags=["parameters", "remove-cell"]
data_dir = ""  # the data root
n_jobs = -1  # processes that check the audio; -1 for all cores

# %% tags=["remove-input"]
from IPython.display import display

from coughbook import report

report.usage_table(data_dir)

# %% [markdown]
# [Getting data](manual/getting-data.md) says how to add a corpus to your build. A release
# can be much smaller than the data that a paper describes.
#
# ## The audit of our five datasets
#
# Can a score on these recordings be trusted? This is what [`coughbook audit`](manual/audit.md) says of
# each dataset behind the book's findings. The audit names a field, such as the site or the duration,
# if that field alone predicts the label of people that the model has not seen.
#
# The two *controls* are `metadata`, which hears no sound, and `background`, which hears only the
# quietest fifth of each recording. "MFCC regression" is our plain baseline, a logistic regression on the
# mean and SD of 13 [MFCCs](primer.ipynb). `coswara-cough-heavy` has lost its ids. Its manifest only
# numbers the recordings, so we do not know how many people made them.

# %% tags=["remove-input"]
from coughbook.audit import reference_audits
from coughbook.studies import read_reference

reference_audits(read_reference())

# %% [markdown]
# ## Can a reader draw samples of the papers' sizes?

# %% tags=["remove-input"]
from coughbook.report.pages.samples import samples_section

samples_section()

# %% [markdown]
# The authors may have had data that we do not know of, such as another release or recordings shared in
# private. A paper may also count pieces cut from recordings. So a “no” means only that the same sample
# cannot be drawn from that release as it is.
#
# A “yes” means only that the release lists enough, before any unusable recording is dropped. We compare
# people with people where a paper counts them, and otherwise take whichever unit the release has most of.
#
# ## The datasets in this build
#
# Everything here is counted from the files at hand, which may be only part of a corpus. The further
# an AUC lies from 0.5, in either direction, the more a field gives the label away. An AUC sees only
# a trend, so look at the histograms too.

# %% tags=["remove-input"] mystnb={"image": {"alt": "Histograms of the duration and, where known, the date of one dataset's recordings, by label."}}
for part in report.dataset_survey(data_dir, n_jobs=n_jobs):
    display(part)

# %% [markdown]
# ## The corpora
#
# The labels are the collectors' own. coughbook does not check or change them.

# %% tags=["remove-input"]
report.corpus_facts()
