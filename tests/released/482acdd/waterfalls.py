# %%
from coughbook.report import findings, leaks
from coughbook.studies import read_reference

reference = read_reference()
own = findings.homes(reference)
leaks.waterfalls_figure(reference, own)

# %%
(
    leaks.waterfalls_table(reference, own, "auc")
    + leaks.waterfalls_table(reference, own, "balanced_accuracy")
)

# %%
largest = leaks.on_dataset(reference, "covid19-cough")
leaks.waterfalls_figure(reference, largest)

# %%
(
    leaks.waterfalls_table(reference, largest, "auc")
    + leaks.waterfalls_table(reference, largest, "balanced_accuracy")
)
