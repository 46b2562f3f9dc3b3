# title: Where are the weights?
# kind: write a function
# minutes: 15
# goals:
#   - follow an image's shape through convolution and pooling
#   - compare the size of a network with the size of its data

# %% task
# In the spectrogram branch, each convolution keeps the height and width and gives one channel for each
# filter. The pooling after it halves the height and the width, rounding down. The last result is
# flattened into a dense layer, in which each unit has a weight for every input, and a bias.
#
# Count that layer's parameters. What share of the ensemble's 1,710,593 are they?

# %% setup
from coughbook.papers.hussain2024 import NETWORKS

branches, head = NETWORKS["ensemble"]
image = branches[1]
print(image)


# %% starter
def dense_size(height: int, width: int, filters: tuple, units: int) -> int:
    """The parameters of the dense layer after the convolutions."""
    return 0


# %% run
count = dense_size(128, 40, image.filters, image.dense[0])
print(f"{count:,} parameters, or {count / 1_710_593:.0%} of the ensemble")


# %% solution
def dense_size(height: int, width: int, filters: tuple, units: int) -> int:
    """The parameters of the dense layer after the convolutions."""
    for _ in filters:
        height, width = height // 2, width // 2
    return (height * width * filters[-1] + 1) * units


# %% explanation
# Three poolings leave 16 × 5 cells of 64 channels, and (16 × 5 × 64 + 1) × 256 = 1,310,976. That is 77%
# of the ensemble. The whole has about 400 parameters for each of the paper's 4,337 recordings,
# so a good fit to the training examples says nothing. Only held-out scores do.

# %% check
from coughbook.course import expect, number

got = number(dense_size(4, 4, (3,), 10), "The count")
expect(
    got != 120,
    "You have the weights, but not all the parameters. What else has each unit?",
)
expect(
    got == 130,
    f"For a 4 × 4 image, one convolution of 3 filters and 10 units you gave {got:g}, "
    "not 130. How many numbers are left after the pooling?",
)
expect(
    dense_size(16, 8, (5, 3), 10) == 250,
    "One convolution is right, but two are not. Each has a pooling after it, and "
    "only the last one's channels reach the dense layer.",
)
expect(
    dense_size(11, 7, (5, 3), 10) == 70,
    "Even sizes are right, but odd ones are not. Pooling rounds down.",
)

# %% evidence
from coughbook import papers
from coughbook.models.branched import build_branched

network = build_branched(branches, ((39,), (128, 40), (12,)), head, 0.3)
sizes = [layer.count_params() for layer in network.layers]
assert count == max(sizes) == 1_310_976
assert sum(sizes) == 1_710_593
assert round(count / sum(sizes), 2) == 0.77
corpora = papers.get("hussain2024").claims.facts["corpora"]["values"]
assert sum(corpora["compare"]) == 517
assert round(sum(sizes) / 517, -2) == 3300


# %% mistake: What else has each unit
def dense_size(height: int, width: int, filters: tuple, units: int) -> int:
    shrink = 2 ** len(filters)
    return (height // shrink) * (width // shrink) * filters[-1] * units


# %% mistake: rounds down
def dense_size(height: int, width: int, filters: tuple, units: int) -> int:
    return (height * width * filters[-1] // 4 ** len(filters) + 1) * units
