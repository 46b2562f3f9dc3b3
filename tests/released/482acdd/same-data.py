# %%
from coughbook import report
from coughbook.report import across
from coughbook.studies import read_reference

reference = read_reference()
across.same_data_summary(reference)

# %%
across.same_data_figure(reference)

# %%
across.same_data_table(reference, "strict", "auc") + report.folded(
    "Balanced accuracy, and the matched scores",
    across.same_data_table(reference, "strict", "balanced_accuracy")
    + across.same_data_table(reference, "matched", "auc")
    + across.same_data_table(reference, "matched", "balanced_accuracy"),
)

# %%
across.same_data_table(
    reference, "strict", "auc_difference"
) + report.folded(
    "Balanced accuracy, and the matched scores",
    across.same_data_table(
        reference, "strict", "balanced_accuracy_difference"
    )
    + across.same_data_table(reference, "matched", "auc_difference")
    + across.same_data_table(
        reference, "matched", "balanced_accuracy_difference"
    ),
)
