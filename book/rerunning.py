# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Rerunning
#
# A chapter is a notebook with parameters. Run it from the checkout, after
# `source .venv/bin/activate`.
#
# ## One chapter
#
# ```sh
# coughbook run tessema2025 --out sweep/0 -p seed 0 -p trials 1 \
#     -p dataset synthetic -p dataset_options people=20,recordings=2 \
#     -p experiments headline -p protocols published,strict
# ```
#
# This writes the executed notebook and the [result files](manual/results.md) to `sweep/0`, and
# prints the verdict. It takes seconds; with no `-p` the whole chapter runs, which takes minutes.
# `-f FILE` reads parameters from YAML, `-p` overrides them, and `--data DIR` sets the data root.
# The executed notebook [can be shared](manual/running.md#sharing-a-page) as it is.
#
# An unknown name, a wrong type or a value out of range stops the run before any work, under plain
# papermill too. Lists are comma-separated. `true` and `false` are read in any letter case.
#
# ## Change the method
#
# Each chapter builds `features` and `pipeline` in plain cells, and hands them to `run.headline`. Edit
# either in a copy of the notebook, and run it in Jupyter or like this:
#
# ```text
# coughbook run my-copy.ipynb --out mine [-p NAME VALUE]...
# ```
#
# The page then shows the paper's claim, our reading and your *variant*, on the same splits and with
# their paired difference. The command prints your variant's scores first, and `report.gather` shows
# them as the run's headline. The variant gets no verdict, and in the result files its `experiment` and
# `model` are `variant`. All other experiments keep the paper's pipeline.
#
# - The copy can be a `.ipynb` or a `.py` file. Edited features are computed afresh in every run.
# - A subclass of the paper, given to `chapter.start`, is a variant too.
# - An experiment under a new name, as in `run.experiment("mine", models, protocols)`, always runs.
# - Changing a parameter makes no variant. The verdict then names the parameter.
#
# ## A sweep
#
# Plain papermill takes the same parameters, with `out_dir` in place of `--out`. Give each run a
# folder of its own. This loop adds two more seeds to the run above. A loop over a setting, such as
# `-p n_selected`, or one loop inside another works in the same way.
#
# ```sh
# for seed in 1 2; do
#     mkdir -p sweep/$seed
#     papermill notebooks/tessema2025.ipynb sweep/$seed/run.ipynb \
#         -p out_dir sweep/$seed -p seed $seed -p trials 1 \
#         -p dataset synthetic -p dataset_options people=20,recordings=2 \
#         -p experiments headline -p protocols published,strict
# done
# ```
#
# One call gathers the folders. In a notebook, its result shows as the table and the plot below.
#
# ```python
# from coughbook import report
#
# sweep = report.gather("sweep", experiment="headline", metric="auc")
# print(sweep)
# sweep.figure.savefig("sweep.png")
# ```

# %% tags=["parameters", "remove-cell"]
data_dir = ""  # every page of the book is given the data root

# %% tags=["remove-input"] mystnb={"image": {"alt": "The AUC under the published and strict protocols for each of three seeds, with intervals."}}
from tempfile import TemporaryDirectory

from coughbook import chapter, papers, report

# The runs above, without the cost of starting three notebooks.
given = {
    "trials": 1,
    "dataset": "synthetic",
    "dataset_options": "people=20,recordings=2",
    "experiments": "headline",
    "protocols": "published,strict",
    "n_jobs": 1,
}
with TemporaryDirectory() as folder:
    for seed in range(3):
        own = {"seed": seed, "out_dir": f"{folder}/{seed}"}
        run = chapter.Run(papers.get("tessema2025", **given, **own))
        run.headline()
        run.finish()
    sweep = report.gather(folder)
sweep

# %% [markdown]
# `gather` takes a folder that holds output folders at any depth, a pattern such as `sweep/seed-*`,
# or a list. `.table` is the table as a data frame, and `.scores` has every score of every run.
#
# | When | What `gather` does |
# |---|---|
# | A parameter differs between runs | It becomes a column. If none tells two runs apart, the folder does. |
# | A run failed, is still going, or has damaged files | It is left out, and named under the table and in `.left_out`. |
# | A notebook was edited | Its row has the variant's scores, and a note names the edit. `experiment="variant"` adds our reading. |
# | Runs differ in chapter or dataset | That becomes a column too, and a note says if the data differs. Nothing is averaged. |
# | One dataset's name stands for different recordings | The column `data` gives the start of each digest. |
# | Any run is on synthetic data | The table and the plot are marked. |
#
# ## Parameters of every chapter
#
# These tables are made from the notebooks when the book is built. The manual explains
# [datasets and their options](manual/getting-data.md), [manifests](manual/own-recordings.md),
# [profiles](manual/running.md#profiles) and [protocols](manual/evaluation.md).

# %% tags=["remove-input"]
report.common_parameters()

# %% [markdown]
# Scores do not depend on `n_jobs`. In `match_on`, `date` means the month.
#
# ## Each chapter's own
#
# A chapter gives the reason for each default under "Our readings".

# %% tags=["remove-input"]
report.chapter_parameters()
