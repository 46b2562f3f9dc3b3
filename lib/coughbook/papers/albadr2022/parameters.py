"""The chapter's parameters."""

from dataclasses import dataclass

from coughbook.chapter import Parameters, experiments_setting, profile_setting
from coughbook.errors import CoughbookError
from coughbook.papers.albadr2022.features import Features, Frames
from coughbook.settings import setting

SCENARIOS = {
    "breathing-deep": ("breathing-deep",),
    "breathing-shallow": ("breathing-shallow",),
    "all-breaths": ("breathing-deep", "breathing-shallow"),
    "cough-heavy": ("cough-heavy",),
    "cough-shallow": ("cough-shallow",),
    "all-coughs": ("cough-heavy", "cough-shallow"),
    "counting-fast": ("counting-fast",),
    "counting-normal": ("counting-normal",),
    "all-counts": ("counting-fast", "counting-normal"),
    "vowel-a": ("vowel-a",),
    "vowel-e": ("vowel-e",),
    "vowel-o": ("vowel-o",),
    "all-vowels": ("vowel-a", "vowel-e", "vowel-o"),
}
TABLES = {"table9": ("pso-elm",), "table10": ("elm", "nn", "rf"), "table11": ("lstm", "xgboost")}
FITNESSES = ("training", "validation", "test")


@dataclass(frozen=True, kw_only=True)
class AlbadrParameters(Frames, Features, Parameters):
    """The common parameters, those of `Features` and `Frames`, and these."""

    experiments: str = experiments_setting(*TABLES, "swarm", "sizes", "fitness", "pooled")
    scenarios: str = setting(
        "all", "Scenarios of the tables.", choices=("all", *SCENARIOS), many=True
    )
    cap_sample: bool = setting(True, "Draw no more recordings than Table 2 has.")
    test_share: float = setting(0.3, "Share held out under published.", low=0.05, high=0.5)
    scale_inputs: bool = setting(True, "Scale each feature to [−1, 1] by the training set.")
    hidden_sizes: str = setting(
        "100,150,200,250,300,350,400,450,500,550,600", "Hidden units to try.", many=True
    )
    choose_on_test: bool = setting(True, "Under published, report the size that tests best.")
    fitness: str = setting(
        "training", "The recordings whose error guides the swarm.", choices=FITNESSES
    )
    fitness_error: str = setting(
        "rmse", "The error on validation or test recordings.", choices=("rmse", "rate")
    )
    fitness_floor: float = setting(1e-8, "A smaller fitness counts as zero.", low=0, high=1)
    particles: int = profile_setting("Of the swarm.", quick=20, full=50, high=1000)
    iterations: int = profile_setting("Of the swarm.", quick=10, full=100, high=10**4)
    nn_iterations: int = profile_setting("Of L-BFGS.", quick=20, full=200, high=10**5)
    trees: int = setting(100, "Of the forest and of XGBoost.", low=1, high=10_000)
    lstm_units: int = setting(64, "Size of the LSTM's state.", low=1, high=1024)
    lstm_epochs: int = profile_setting("Of the LSTM.", quick=3, full=30, high=1000)

    def __post_init__(self) -> None:
        super().__post_init__()
        self.whole_numbers("hidden_sizes", 1, 10_000)
        if self.particles == 1:
            raise CoughbookError("particles must be at least 2, or 0 for the profile's number.")
