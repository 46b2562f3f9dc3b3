"""`Recordings`: the usable recordings of a dataset, and the ones left out."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from coughbook.cache import digest
from coughbook.errors import CoughbookError, TooFewError

SYMPTOM = "symptom_"
"""Columns with this prefix hold 1, 0 or NaN for a symptom or condition."""

SOUNDS = (
    "cough-heavy",
    "cough-shallow",
    "breathing-deep",
    "breathing-shallow",
    "vowel-a",
    "vowel-e",
    "vowel-o",
    "counting-normal",
    "counting-fast",
)
"""The nine sounds of the Coswara corpus."""

REASONS = {
    "repeated_row": "the same file is listed again with the same label",
    "unlabelled": "neither positive nor negative",
    "filtered": "left out by an option of the dataset",
    "missing": "the file is not there",
    "outside_file": "its start or end, in seconds, lies beyond the end of the file",
    "undecodable": "not audio, or damaged",
    "empty": "no samples",
    "too_long": "over 10 minutes",
    "too_short": "under 0.2 seconds",
    "silent": "no sound",
    "conflicting_label": "identical audio appears under both labels",
}
"""Why a recording is left out. The first that applies is given."""


def about_labels(names: Mapping[str, str]) -> str:
    """A sentence on what positive and negative mean, from `Recordings.label_names`."""
    text = f"The labels are those of the column {names['column']}. " if "column" in names else ""
    if "positive" in names:
        positive, negative = (names[side].replace(",", " or ") for side in ("positive", "negative"))
        negative = "any other label" if negative == "rest" else negative
        text += f"Positive means {positive}, and negative means {negative}."
    return text.strip()


def _no_pairs() -> pd.DataFrame:
    types = {"recording": "str", "other": "str", "similarity": "float64", "same_label": "bool"}
    return pd.DataFrame({name: pd.Series(dtype=kind) for name, kind in types.items()})


@dataclass(frozen=True, eq=False, repr=False)
class Recordings:
    """A labelled set of usable recordings.

    ``table`` has one row per recording, indexed by its id, with the columns

    - ``path``, and ``label`` (1 positive, 0 negative);
    - ``subject``: the person, or the recording's id where nobody is named;
    - ``group``: a number shared by recordings tied by a subject, by identical audio or as near
      copies;
    - ``sound``, ``site``, ``date``, ``age``, ``sex``, ``corpus`` and any ``symptom_*``, which
      may be missing;
    - ``split``, only if the dataset has one of its own: ``train`` or ``test``;
    - ``file``, only if recordings are parts of files: the whole file, while ``path`` is the part;
    - ``sample_rate`` (Hz), ``duration`` (s) and ``audio`` (a digest of the decoded samples).

    ``excluded`` has the columns ``recording`` and ``reason``. ``notes`` are sentences on how
    the dataset was read. ``members`` names the datasets of a union.

    ``near_copies`` has a row for each pair in ``table`` that holds the same sound in different
    samples: ``recording``, ``other``, their ``similarity`` (at most 1) and ``same_label``.

    ``covariates`` names the columns of ``table`` that the option of that name chose.
    ``label_names`` has the label's ``column``, ``positive`` and ``negative``, if options gave them.
    ``options`` are all those that the dataset was loaded with.
    """

    name: str
    table: pd.DataFrame
    excluded: pd.DataFrame
    notes: tuple[str, ...] = ()
    members: tuple[str, ...] = ()
    near_copies: pd.DataFrame = field(default_factory=_no_pairs)
    covariates: tuple[str, ...] = ()
    label_names: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, Any] = field(default_factory=dict)
    ids_lost: bool = False
    """Whether it is an excerpt of a named corpus whose subjects only number its recordings."""
    listed: pd.DataFrame = field(default_factory=pd.DataFrame)
    """Every column of the manifest or the corpus's table, used or not, as text by recording."""

    def __post_init__(self) -> None:
        if len(pairs := self.near_copies):  # a part of a dataset keeps the pairs that it holds
            ids = self.table.index
            held = pairs[pairs["recording"].isin(ids) & pairs["other"].isin(ids)]
            object.__setattr__(self, "near_copies", held.reset_index(drop=True))

    def __len__(self) -> int:
        return len(self.table)

    def __repr__(self) -> str:
        return f"<Recordings {self.name}: {self.describe()}>"

    @property
    def labels(self) -> NDArray[np.int64]:
        """1 for a positive recording, 0 for a negative one."""
        return self.table["label"].to_numpy(dtype=np.int64)

    @property
    def corpus(self) -> str | None:
        """The named corpus that all the recordings come from, if there is one."""
        names = self.table["corpus"].unique()
        return names[0] if len(names) == 1 and pd.notna(names[0]) else None

    @property
    def is_synthetic(self) -> bool:
        """Whether any recording is generated."""
        return bool((self.table["corpus"] == "synthetic").any())

    @property
    def is_cough(self) -> pd.Series:
        """For each recording, whether its ``sound`` names a cough or is not given."""
        return self.table["sound"].fillna("cough").str.contains(r"^(?!no[nt]?-).*cough")

    @property
    def is_test(self) -> NDArray[np.bool_]:
        """For each recording, whether it lies in the test part of the dataset's own split."""
        return (self.table.reindex(columns=["split"])["split"] == "test").to_numpy()

    @property
    def has_ids(self) -> bool:
        """Whether any recording names its person."""
        return self.without_subject < len(self)

    @property
    def units(self) -> str:
        """What a page calls the things that ``strict`` keeps apart."""
        return "people" if self.has_ids else "recordings"

    @property
    def without_subject(self) -> int:
        """How many recordings name no subject, and so count as their own."""
        return int(self.named_subjects.isna().sum())

    @property
    def named_subjects(self) -> pd.Series:
        """Each recording's subject; missing where it names nobody."""
        subject = self.table["subject"]
        return subject.mask((subject == self.sources) | self.ids_lost)

    @property
    def sources(self) -> pd.Index:
        """The recording that each row comes from: ``ID`` for ``ID#2``, and else its own id."""
        cut = self.table.index != self.table["subject"]
        return self.table.index.where(~cut, self.table.index.str.replace(r"#\d+$", "", regex=True))

    @property
    def persons(self) -> pd.Series:
        """Whose each recording is: its subject. Copies do not join two subjects.

        A recording that names nobody goes with the rest of its group.
        """
        subject, group = self.table["subject"], self.table["group"].to_numpy()
        named = self.named_subjects
        others = named.groupby(group).transform("first")
        return named.fillna(others).fillna(subject.groupby(group).transform("first"))

    @property
    def recordings_per_person(self) -> pd.Series:
        """For each recording, how many its person has under its label."""
        persons = self.persons
        return persons.groupby([persons.to_numpy(), self.labels]).transform("size")

    def people(self, label: int) -> int:
        """How many people have a recording with this label."""
        return self.persons[self.labels == label].nunique()

    def under_both_labels(self) -> int:
        """How many people have a positive and a negative recording."""
        return self.people(0) + self.people(1) - self.persons.nunique()

    def groups(self, label: int) -> int:
        """How many groups, which a split keeps whole, have a recording with this label."""
        return self.table.loc[self.labels == label, "group"].nunique()

    def on_both_sides(self) -> int:
        """How many independent subjects have recordings in both parts of the dataset's split."""
        groups = self.table["group"]
        return len(set(groups[self.is_test]) & set(groups[~self.is_test]))

    def about_split(self) -> str:
        """Sentences on the dataset's own split, and on whether people lie on both sides of it."""
        text = f"The dataset's own split tests {self.is_test.sum():,} of {len(self):,} recordings."
        if shared := self.on_both_sides():
            who = "People" if self.has_ids else "Sounds, or copies of them,"
            return f"{text} {who} on both sides of it: {shared:,}. Its score may be too high."
        if self.without_subject:
            return f"{text} Without ids we cannot tell whether people lie on both sides of it."
        return f"{text} Nobody lies on both sides of it."

    def summary(self) -> dict[str, Any]:
        """Counts of usable recordings by label, subjects, pairs of near copies and exclusions."""
        counts = self.excluded["reason"].value_counts()
        positive = int(self.labels.sum())
        return {
            "usable": len(self),
            "positive": positive,
            "negative": len(self) - positive,
            "subjects": self.table["subject"].nunique(),
            "near_copies": len(self.near_copies),
            "excluded": {reason: int(counts[reason]) for reason in REASONS if reason in counts},
        }

    def describe(self) -> str:
        """The counts as a phrase, for messages."""
        counts = self.summary()
        left_out = ", ".join(f"{n:,} {reason}" for reason, n in counts["excluded"].items())
        unit = "subjects" if self.has_ids else "no ids; distinct"
        return (
            f"{counts['positive']:,} positive recordings ({unit}: {self.people(1):,}) and "
            f"{counts['negative']:,} negative ({unit}: {self.people(0):,})"
            + (f"; excluded: {left_out}" if left_out else "")
        )

    def describe_people(self) -> str:
        """Their number, or ``no ids``."""
        return f"{self.table['subject'].nunique():,}" if self.has_ids else "no ids"

    def require(self, people: int, purpose: str) -> None:
        """Stop, giving the counts, unless each label has this many independent subjects."""
        fewest = min(self.groups(0), self.groups(1))
        if fewest < people:
            need = f"at least {people} subjects of each label" if fewest else "both labels"
            text = f"{purpose} needs {need}, but {self.name} has {self.describe()}."
            if fewest < min(self.people(0), self.people(1)):
                text += f" Copies of recordings link the subjects, and leave only {fewest}."
            raise TooFewError(text)

    def digest(self) -> str:
        """Changes with the audio, labels or metadata, and not with where the files lie."""
        known = self.table.drop(columns=["path", "file"], errors="ignore")
        return digest(known.to_csv(lineterminator="\n"))

    def subset(self, rows: Any) -> "Recordings":
        """The recordings picked by a boolean mask or by position."""
        return replace(self, table=self.table.iloc[np.asarray(rows)])

    def training_part(self) -> "Recordings":
        """All but the test part of the dataset's own split."""
        return self.subset(~self.is_test)

    def parts(self) -> dict[str, "Recordings"]:
        """The recordings of each dataset in a union, by name; of any other, itself."""
        parts = {}
        for name in self.members:
            own = self.excluded[self.excluded["recording"].str.startswith(f"{name}/")]
            table = self.table[self.table.index.str.startswith(f"{name}/")]
            parts[name] = Recordings(name, table, own, near_copies=self.near_copies)
        return parts or {self.name: self}

    def coughs(self) -> "Recordings":
        """The recordings that are coughs."""
        if len(self) and not self.is_cough.any():
            sounds = ", ".join(self.table["sound"].unique()[:10])
            raise CoughbookError(f"{self.name} has no coughs. Its sounds are: {sounds}.")
        return self.subset(self.is_cough)

    def usual_sample(self) -> "Recordings":
        """The coughs or, if there are none, all the recordings."""
        return self.coughs() if self.is_cough.any() else self

    def balanced_sample(self, per_class: int, *, seed: int = 0) -> "Recordings":
        """As many positives as negatives, at most ``per_class`` of each, drawn at random."""
        self.require(1, "A balanced sample")
        size = min(per_class, *np.bincount(self.labels))
        return self.capped_sample(size, size, seed=seed)

    def thinned(self, most: int, *, seed: int = 0) -> "Recordings":
        """At most this many recordings, drawn at random with the same share of each label."""
        sizes = np.bincount(self.labels, minlength=2) * min(most, len(self)) // max(len(self), 1)
        return self.capped_sample(sizes[1], sizes[0], seed=seed)

    def spread_sample(self, per_class: int, *, seed: int = 0) -> "Recordings":
        """At most this many of each label. Nobody gives a second until everyone has given one."""
        order = np.random.default_rng(seed).permutation(len(self))
        rows = self.table[["label", "group"]].iloc[order].set_axis(order)
        rows = rows.iloc[np.argsort(rows.groupby(["label", "group"]).cumcount(), kind="stable")]
        return self.subset(np.sort(rows.groupby("label").head(per_class).index))

    def capped_sample(self, positives: int, negatives: int, *, seed: int = 0) -> "Recordings":
        """At most this many recordings of each label, drawn at random."""
        rng, drawn = np.random.default_rng(seed), []
        for label, most in enumerate((negatives, positives)):
            rows = np.flatnonzero(self.labels == label)
            drawn.append(rng.choice(rows, min(most, rows.size), replace=False))
        return self.subset(np.sort(np.concatenate(drawn)))
