"""``coughbook claims``: can printed scores come from one confusion matrix?"""

import sys
from dataclasses import replace
from decimal import Decimal
from itertools import chain, islice
from typing import TYPE_CHECKING, Annotated

import typer

from coughbook.cli.data import print_table
from coughbook.errors import CoughbookError

if TYPE_CHECKING:
    from collections.abc import Sequence

    from coughbook.claims import Finding, Score
    from coughbook.claims.matrices import Matches

_LARGEST_CLASS = 1_000_000
_LARGEST_TOTAL = 10_000
_MOST_FOLDS = 100
_MOST_LISTED = 10

Size = Annotated[int | None, typer.Option(metavar="N", help="How many were tested.")]
Percent = Annotated[str | None, typer.Option(metavar="PERCENT")]


def claims(
    chapter: Annotated[
        str | None, typer.Argument(metavar="CHAPTER", help="Or a claims file's path. Default: all.")
    ] = None,
    positives: Size = None,
    negatives: Size = None,
    total: Annotated[
        int | None, typer.Option(metavar="N", help="Both together, if they are not known apart.")
    ] = None,
    accuracy: Percent = None,
    balanced_accuracy: Percent = None,
    sensitivity: Annotated[
        str | None, typer.Option("--sensitivity", "--recall", metavar="PERCENT")
    ] = None,
    specificity: Percent = None,
    precision: Percent = None,
    npv: Percent = None,
    f1: Percent = None,
    mcc: Annotated[str | None, typer.Option(metavar="NUMBER", help="From -1 to 1.")] = None,
    folds: Annotated[
        int | None, typer.Option(metavar="K", help="The scores are means over K stratified folds.")
    ] = None,
) -> None:
    """Check that printed scores fit a confusion matrix.

    Checks a chapter's paper, a claims file, all papers, or the numbers that you give. The digits
    that you type set the rounding. Weighted and macro averages are tried too. The exit status
    is 1 if nothing fits.
    """
    scores = {
        "accuracy": accuracy,
        "balanced_accuracy": balanced_accuracy,
        "sensitivity": sensitivity,
        "specificity": specificity,
        "precision": precision,
        "npv": npv,
        "f1": f1,
        "mcc": mcc,
    }
    typed = {name: text for name, text in scores.items() if text is not None}
    if not typed and {positives, negatives, total, folds} == {None}:
        _print_papers(chapter)
        return
    if chapter is not None:
        raise CoughbookError("Give either a chapter or numbers of your own, not both.")
    if total is not None and positives is None and negatives is not None:
        positives = total - negatives
    elif total is not None and negatives is None and positives is not None:
        negatives = total - positives
    if total is None and None in (positives, negatives):
        raise CoughbookError(
            "Give the size of the test set: --positives and --negatives, or --total."
        )
    if not typed:
        raise CoughbookError("Give at least one score in percent, such as --accuracy 97.87.")
    if positives is None or negatives is None:
        fits = _print_total(total or 0, folds, typed)
    elif total not in (None, positives + negatives):
        raise CoughbookError(f"--positives and --negatives do not add up to --total {total}.")
    else:
        fits = _print_own(positives, negatives, folds, typed)
    raise typer.Exit(not fits)


def _print_papers(chapter: str | None) -> None:
    from coughbook.claims import check_paper
    from coughbook.papers import CHAPTERS, title

    for name in CHAPTERS if chapter is None else [chapter]:
        paper = check_paper(name)
        print(f"{title(name) if name in CHAPTERS else name}\n")
        for table in paper.tables:
            print(f"{table.source}: {table.holds}. {table.status()}")
            print_table([(row.name, row.outcome, row.remark()) for row in table.checks], "  ")
            print(f"  Note: {table.note}\n" if table.note else "")


def _scores(typed: dict[str, str]) -> "Sequence[Score]":
    """The typed scores in percent. Reports often give fractions, even beside percentages."""
    from coughbook.claims import read_scores

    scores = []
    for score in read_scores(typed):
        if (
            score.metric.scale == 100
            and 0 < float(score.text) <= 1
            and "%" not in typed[score.name]
        ):
            said = f"{score.metric.label} {score.text}"
            if score.decimals < 2:
                raise CoughbookError(
                    f"The {said} may be a fraction. Give it in percent, with a % sign."
                )
            score = replace(score, text=f"{Decimal(score.text).scaleb(2):f}")
            print(f"coughbook: the {said} is read as {score.text}%.", file=sys.stderr)
        scores.append(score)
    return scores


def _print_total(total: int, folds: int | None, typed: dict[str, str]) -> bool:
    """Try every number of positives, print what fits, and say whether anything does."""
    from coughbook.claims import matches
    from coughbook.claims.scores import AVERAGES, can_be_averages

    if folds is not None:
        raise CoughbookError("--folds needs --positives and --negatives, not only --total.")
    if not 2 <= total <= _LARGEST_TOTAL:
        raise CoughbookError(f"--total must be from 2 to {_LARGEST_TOTAL:,}; got {total}.")
    scores = _scores(typed)
    for average in ("", *AVERAGES) if can_be_averages(scores) else ("",):
        read = [score.averaged(average) for score in scores]
        if found := [each for p in range(1, total) if (each := matches(p, total - p, read))]:
            break
    else:
        print(f"With {total:,} tested, no matrix fits, however many of them are positive.")
        return False
    count, ends = sum(map(len, found)), dict.fromkeys(f"{found[at].positives:,}" for at in (0, -1))
    fit = "1 matrix fits" if count == 1 else f"{count:,} matrices fit"
    print(f"With {total:,} tested{_how(average)}, {fit}, with {' to '.join(ends)} positives:")
    print_table([str(each).split(", ") for each in islice(chain(*found), _MOST_LISTED)], "  ")
    if count > _MOST_LISTED:
        print(f"  and {count - _MOST_LISTED:,} more")
    if average:
        print(f"\nThe sensitivity behind these averages is {_sensitivities(found)}.")
    return True


def _print_own(positives: int, negatives: int, folds: int | None, typed: dict[str, str]) -> bool:
    """Print the check of the user's numbers, and say whether they fit."""
    from coughbook.claims import Reading, matches

    for option, size in (("--positives", positives), ("--negatives", negatives)):
        if not 1 <= size <= _LARGEST_CLASS:
            raise CoughbookError(f"{option} must be from 1 to {_LARGEST_CLASS:,}; got {size}.")
    if folds is not None and not 2 <= folds <= min(positives, negatives, _MOST_FOLDS):
        raise CoughbookError(
            f"--folds must be from 2 to {_MOST_FOLDS}, and at most the smaller class; got {folds}."
        )
    scores = _scores(typed)
    reading = Reading("typed", positives, negatives, folds=folds or 0)
    plain, *averaged = (each.test(scores) for each in (reading, *reading.as_averages(scores)))
    finding = next((each for each in (plain, *averaged) if each.found), None) or plain.or_nearest()
    print(_verdict(finding))
    listed = finding.shown
    if finding.found > 1:
        listed = tuple(islice(matches(positives, negatives, finding.scores), _MOST_LISTED))
    print_table([str(matrix).split(", ") for matrix in listed], "  ")
    if finding.found > len(listed):
        print(f"  and {finding.found - len(listed):,} more")
    if finding.shown:
        print("\nFor the first:" if finding.found > 1 else "")
        print_table(
            [("metric", "printed", "working", "value", "fits"), *finding.arithmetic()], "  "
        )
    print()
    for each in averaged:
        if each.found or not (each.decided or finding.found):
            print(_hidden(each))
    print(_guessing(finding))
    if not finding.found and not folds:
        print("A mean over folds need not fit one matrix: for such scores, add --folds.")
    return bool(finding.found)


def _verdict(finding: "Finding") -> str:
    reading = finding.reading
    size = f"{reading.positives:,} positives and {reading.negatives:,} negatives"
    size += _how(reading.average)
    if not reading.folds:
        if finding.found:
            return f"With {size}, {finding.result()}:"
        return f"With {size}, no matrix fits. The nearest:"
    means = f"With {size}, means over {reading.folds} stratified folds"
    if finding.found:
        return f"{means} fit. One such set of folds:"
    if finding.decided:
        return f"{means} cannot give these scores."
    return f"{means} are undecided: none were found that fit, and none are ruled out."


def _how(average: str) -> str:
    if not average:
        return ""
    return f", and the scores read as {average} averages over both classes"


def _sensitivities(found: "Sequence[Matches]") -> str:
    """The least and the greatest among these matrices."""
    low = min(each.tp.min() / each.positives for each in found)
    high = max(each.tp.max() / each.positives for each in found)
    return " to ".join(dict.fromkeys([f"{low:.1%}", f"{high:.1%}"]))


def _hidden(finding: "Finding") -> str:
    """The sensitivity that a reading as averages leaves unsaid."""
    from coughbook.claims import Score, matches

    reading = finding.reading
    start = f"As {reading.average} averages, the scores"
    if not finding.decided:
        return f"{start} are undecided."
    if reading.folds:
        sensitivity = finding.value(Score("sensitivity", ""))
        return f"{start} fit folds with a mean sensitivity of {sensitivity:.1%}, and maybe others."
    found = matches(reading.positives, reading.negatives, finding.scores)
    return f"{start} fit a sensitivity of {_sensitivities([found])}."


def _guessing(finding: "Finding") -> str:
    """What it scores to give everyone the larger class."""
    from coughbook.claims import Score
    from coughbook.claims.matrices import Matrix

    positives, negatives = finding.reading.positives, finding.reading.negatives
    answer, matrix = "negative", Matrix(0, positives, 0, negatives)
    if positives > negatives:
        answer, matrix = "positive", Matrix(positives, 0, negatives, 0)
    scores = [Score("accuracy", ""), *(each for each in finding.scores if each.metric.scale == 100)]
    values = {each.metric.label: matrix.value(each) for each in scores}
    said = ", ".join(f"{label} {value:.1%}" for label, value in values.items())
    return f"Always answering {answer} gives: {said}."
