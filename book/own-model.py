# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Your own model
#
# This notebook is a template. Copy `book/own-model.ipynb`, put in your features and your
# classifier, and it takes them through the same [protocols](manual/evaluation.md) as the five
# papers. There is no claim to compare with, so there is no verdict.

# %% tags=["parameters"]
dataset = "auto"  # a dataset's name, or the path of a manifest
dataset_options = ""  # the dataset's own options
data_dir = ""  # the data root
profile = "quick"  # full has more repeats, and uses every recording
# Any of published, strict, matched, shuffled, metadata, background:
protocols = "all"
seed = 0
n_jobs = 1  # processes; -1 for all cores, if the data or model is large
out_dir = ""  # where the result files go; empty writes none

# %% [markdown]
# ## Features and a classifier
#
# A feature function gets one mono signal and its sampling rate, and gives a dict, a number or a
# 1-D array. This one evens out the volume and takes eleven statistics of the waveform. For a paper's
# features, pass its chapter's name, such as `"albadr2022"`, in the function's place.
#
# Any scikit-learn classifier or pipeline will do. Put every step that learns from data, such as a
# scaler, inside the pipeline.

# %%
from sklearn.ensemble import ExtraTreesClassifier

from coughbook import assess, features, report


def measure(signal, rate):
    return features.waveform_features(signal / abs(signal).max())


run = assess(ExtraTreesClassifier(30), measure, notebook=globals())
report.verdict(run) + report.data_section(run)

# %% [markdown]
# ## The waterfall
#
# Here `published` is a 70/30 split by recording, the usual first try. It fits and chooses
# everything on the training set already, so the next two steps change nothing. If people have several
# recordings, a clear fall at `strict` suggests that the model was recognising them. One at `matched`
# suggests that it was hearing the site, sex or age.

# %% mystnb={"image": {"alt": "AUC and balanced accuracy at each step from a split by recording to the matched protocol."}}
report.waterfall_figure(run)

# %% [markdown]
# ## The controls
#
# Two controls show what can be scored without the cough: `metadata` hears no
# sound, and `background` only the quietest fifth of each recording. With `out_dir`, the page
# `assess.html` [answers](manual/answer.md) whether your model knows more than they do.

# %%
report.controls(run) + report.protocols_table(run)

# %% mystnb={"image": {"alt": "ROC curves under the published, strict, metadata, background and shuffled protocols."}}
report.roc_figure(run)

# %% [markdown]
# ## What a leaky evaluation would score
#
# Give `assess` the argument `experiments="all,routes"`, and `report.routes_figure(run)` shows what your
# model scores after [practices](routes.ipynb) such as augmenting before the split, with real labels and
# with shuffled ones. This shows what a practice can yield. We do not say or suggest that any paper's
# authors used one.
#
# ## From a terminal
#
# ```sh
# papermill book/own-model.ipynb mine.ipynb -p out_dir mine \
#     -p dataset synthetic -p dataset_options people=20,recordings=2
# ```
#
# This writes the [result files](manual/results.md) to `mine`. Add any of the other
# [parameters of every chapter](rerunning.ipynb) to the first cell, or settings of your own: they
# are recorded with the results, so you can sweep them. [From Python](manual/python.md) has the
# details.

# %%
report.closing(run)
