# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What each pipeline can hear
#
# A low score could be the fault of our rebuild. So we plant a signal in real coughs, and see how
# strong it must be before each pipeline finds it. Such a test is called a *positive control*.

# %% tags=["remove-input"]
from coughbook import papers, report
from coughbook.report.pages import planted
from coughbook.report.pages.status import computed, outdated
from coughbook.studies import read_reference

reference = read_reference()
runs = [run for run in reference.records if run[0] == "planted-signal"]
text = """
**All five pipelines find a boost of 12 dB in one band,** with strict AUCs of {planted-signal model=FIVE boost=12
strict auc}. Most of them miss a natural signal, the sex of the person coughing. So they could miss a faint
sign of a disease too.
""".replace("FIVE", ",".join(papers.CHAPTERS))
(
    outdated(reference, runs)
    + report.prose(reference, text)
    + planted.limits_table(reference)
)

# %% tags=["remove-input"] mystnb={"image": {"alt": "Strict AUC of the five pipelines and the two baselines, in a panel for each boost and one for sex. The folded table below has the values."}}
planted.planted_figure(reference)

# %% tags=["remove-input"]
report.folded("The values", planted.planted_table(reference))

# %% [markdown]
# ## The test
#
# We ignore the COVID-19 labels, and call a random half of the people positive. In their recordings we
# boost one band of frequencies, and then restore the loudness (RMS). The gain in dB is a bell curve
# around 1,500 Hz, with an SD of half an octave. A boost of 6 dB doubles the amplitude at its centre.
#
# Each pipeline and [baseline](same-data.ipynb) is scored on five `strict` folds. It *detects* a boost
# if the 95% interval of its AUC lies above 0.5. Its *limit of detection* is the smallest boost that
# it detects, along with all larger ones. At 0 dB there is nothing to find.
#
# Sex is a natural control. There the recordings are unaltered, and the label is female or male.
#
# ## How to read this
#
# - **This is no evidence about COVID-19.** The labels are ours.
# - A pipeline that detects the boost can learn from these recordings. It may still miss another kind
#   of sign. One that misses sex here could miss an equally faint sign of a disease.
# - The boost covers the whole recording, as another microphone would.
# - The labels and folds are drawn once, so a limit can be off by a step. More recordings would lower
#   it.

# %% tags=["remove-input"]
computed(reference, runs)
