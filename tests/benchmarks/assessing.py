"""`assess --features` on 10,000 generated recordings by 1,024 columns, after `data check`."""

import numpy as np
import pandas as pd
import soundfile

from coughbook.datasets.synthetic.sounds import RATE, Voice, utter
from coughbook.parallel import parallel_map
from tests.benchmarks.trees import KEPT, today

ROWS, COLUMNS = 10_000, 1024
HOME = KEPT / "assessing"


def _write(number):
    rng = np.random.default_rng(number)
    voice = Voice.draw(rng, female=number % 2 == 0, illness=0)
    signal = voice.room_noise * rng.standard_normal(3 * RATE)
    cough = utter(voice, "cough-heavy", rng)[: 2 * RATE]
    signal[RATE // 2 :][: cough.size] += cough
    soundfile.write(HOME / f"{number}.wav", signal, RATE)


def generate():
    """Sounds of 3 s, two to a person. The columns are correlated, as an encoder's are."""
    HOME.mkdir(parents=True, exist_ok=True)
    parallel_map(_write, range(ROWS), n_jobs=-1, label="Generating", batch=64)
    rng, person = np.random.default_rng(0), np.arange(ROWS) // 2
    label, names = (person % 4 == 0).astype(int), [f"{n}.wav" for n in range(ROWS)]
    known = {"age": 20 + person % 50 + 5 * label, "sex": np.where(person % 3, "f", "m")}
    table = pd.DataFrame({"path": names, "label": label, "subject": person, **known})
    table.to_csv(HOME / "manifest.csv", index=False)
    hidden = rng.normal(size=(ROWS, COLUMNS))
    hidden[:, :50] += 0.2 * label[:, None]
    mixing = rng.normal(size=(COLUMNS, COLUMNS)) / np.arange(1, COLUMNS + 1)[:, None] ** 0.5
    pd.DataFrame(hidden @ mixing, table["path"], dtype="f4").to_csv(HOME / "features.csv")


if __name__ == "__main__":
    if not (HOME / "features.csv").exists():
        generate()
    tree, words = today(), [HOME, "--features", HOME / "features.csv", "--out", "{out}/result"]
    tree.once("assess-check", ["-m", "coughbook", "data", "check", HOME])
    print(tree.once("assess", ["-m", "coughbook", "assess", *words], cache="assess-check"))
