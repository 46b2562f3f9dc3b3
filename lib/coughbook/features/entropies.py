"""Nine measures of one component of a signal: three moments and six "entropies"."""

import numpy as np
from numpy.typing import ArrayLike

from coughbook.audio import as_signal
from coughbook.features.regularity import approximate_entropy

MEASURES = (
    "sd",
    "mean",
    "rms",
    "shannon_entropy",
    "log_energy",
    "threshold_entropy",
    "sure_entropy",
    "norm_entropy",
    "approximate_entropy",
)

ZERO = 1e-10
"""What counts as zero in a component of a z-normalised signal. Digital silence leaves rounding
errors there, whose logarithms would differ from one machine to the next."""


def component_measures(
    y: ArrayLike,
    *,
    threshold: float = 0.2,
    sure_threshold: float = 3.0,
    norm_power: float = 1.1,
    radius: float = 0.2,
    radius_of: str = "sd",
) -> dict[str, float]:
    """Nine measures of ``y``, with the first five entropies as MATLAB's ``wentropy`` has them.

    - Shannon: −Σ x² ln x². Log energy: Σ ln x². A sample within 10⁻¹⁰ of 0 adds nothing.
    - Threshold: the count of |x| > ``threshold``. Norm: Σ |x|^``norm_power``.
    - SURE: n − 2 count(|x| ≤ p) + Σ min(x², p²), with p the ``sure_threshold``.
    - Approximate: with ``radius`` times the ``sd`` or the ``variance``; 0 if ``y`` is flat.

    The first five are sums, so they grow with the length. All nine are always finite.
    """
    signal = as_signal(y)
    size = np.abs(signal)
    energy = size[size > ZERO] ** 2
    logs = np.log(energy)
    sd = float(signal.std(ddof=1))
    alike = radius * {"sd": sd, "variance": sd**2}[radius_of]
    values = (
        sd,
        signal.mean(),
        np.sqrt(np.mean(size**2)),
        -np.sum(energy * logs),
        logs.sum(),
        np.sum(size > threshold),
        size.size
        - 2 * np.sum(size <= sure_threshold)
        + np.sum(np.minimum(size, sure_threshold) ** 2),
        np.sum(size**norm_power),
        approximate_entropy(signal, radius=alike) if np.ptp(signal) > ZERO else 0,
    )
    return dict(zip(MEASURES, map(float, values), strict=True))
