"""The chapter's parameters."""

from dataclasses import dataclass

from coughbook.chapter import Parameters, experiments_setting, profile_setting
from coughbook.features import imagenet
from coughbook.papers.erdogan2021.features import Features, Scalogram
from coughbook.settings import setting


@dataclass(frozen=True, kw_only=True)
class ErdoganParameters(Scalogram, Features, Parameters):
    """The common parameters, those of `Features` and `Scalogram`, and these."""

    experiments: str = experiments_setting("table4", "table5", "people", "selection")
    positives: int = setting(595, "Most positive recordings.", low=5)
    negatives: int = setting(592, "Most negative recordings.", low=5)
    networks: str = setting(
        "mobilenet-v2,resnet50", "Networks to run.", choices=tuple(imagenet.NETWORKS), many=True
    )
    colours: str = setting("jet", "The scalogram's colours.", choices=("jet", "viridis", "gray"))
    fine_tune: bool = setting(False, "Train the networks on the labels for Table 5.")
    epochs: int = profile_setting("Of fine-tuning.", quick=1, full=30, high=1000)
    batch_size: int = setting(10, "Of fine-tuning.", low=1, high=1024)
    learning_rate: float = setting(0.0001, "Of fine-tuning.", low=0, high=1)
    neighbours: int = setting(10, "ReliefF's neighbours of each label.", low=1, high=1000)
    percent_kept: str = setting("10,25,50", "Numbers of features to try, in percent.", many=True)
    select_before_split: bool = setting(True, "Run ReliefF before the published folds.")
    kernel: str = setting("plain", "Table 3's kernel.", choices=("plain", "normalised"))
    search_c: bool = setting(True, "Search for C; false fixes it at 1.")
    c_values: int = profile_setting("Values of C.", quick=4, full=500, high=500)
    choose_on_test: bool = setting(True, "Under published, report the best candidate's folds.")
    max_iterations: int = profile_setting("Of the SVM.", quick=10**5, full=10**6, high=10**9)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.whole_numbers("percent_kept", 1, 100)
