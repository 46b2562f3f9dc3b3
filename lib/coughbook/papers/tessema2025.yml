citation: >-
  Tessema, B. A. (2025). Classification of COVID-19 using temporal and spectral features of
  cough sounds.

# What pages call the codes of scores.csv.
words:
  fig3: before tuning
  fig5: after tuning
  gaussian-svm: Gaussian SVM

our_reading: outright that selection and scaling saw the test recordings
other_readings:  # those that prepare a recording as we do come first, and so reuse that work
  - {change: {seed: 1}, words: another sample and other splits}
  - {change: {equations: printed}, words: the equations as printed}
  - {change: {entropy_bins: 32, crossing_threshold: 0.01}, words: coarser entropy and zero crossings}
  - {change: {round_to_16_bits: false}, words: no rounding to 16 bits}
  - {change: {denoise: false}, words: no noise gate}
  - {change: {gate_reduction_db: 24, gate_sensitivity: 12, gate_smoothing: 6, noise_share: 0.3}, words: a harsher noise gate}
  - {change: {select_before_split: false}, words: selection after the split}

written_for: "9f1210e2b0c8"  # the digest of the data that the chapter's findings describe
minutes: 12  # of replicate on two slow cores, once the corpus is loaded
effort:
  quick: {recordings: 20, sources: 10}

sample: {recordings: 2660, positive: 1330, negative: 1330, source: "Dataset collection"}
split: {training: 1862, test: 798, source: "Data splitting and model training"}

# The other nine models' accuracies are printed only in Figs. 3 and 5, which our copy lacks.
scores:
  - {experiment: headline, model: subspace-knn, metric: accuracy, percent: "97.87", source: "Model testing; Fig. 7"}
  - {experiment: headline, model: subspace-knn, metric: sensitivity, percent: "97.90", source: "Model testing; Fig. 7"}
  - {experiment: headline, model: subspace-knn, metric: specificity, percent: "97.85", source: "Model testing; Fig. 7"}
  - {experiment: fig3, model: subspace-knn, metric: accuracy, percent: "96.20", source: "Data splitting and model training; Fig. 3"}
  - {experiment: fig5, model: subspace-knn, metric: accuracy, percent: "96.60", source: "Model optimization and evaluation; Fig. 5"}

t_scores:
  source: Table 1
  values:
    entropy: 13.1056
    peak: 12.0963
    variance: 12.0334
    sd: 8.1304
    rms: 6.4103
    sinad: 5.1056
    snr: 5.0321
    band_power: 4.1932
    skewness: 4.0876
    kurtosis: 4.0031
    mean_frequency: 3.1389
    median_frequency: 3.1204

# Every table of the paper, and the scores in its text. See claims/table_checks.py for the keys.
inventory:
  - source: Table 1
    holds: The t-scores of the chosen features
    unchecked: No confusion matrix gives a t-score.
  - source: Table 2
    holds: The headline accuracy beside those of other work
    unchecked: The other rows are lone accuracies with no size.
    metrics: [accuracy]
    rows:
      - {name: Proposed method, printed: "97.87", repeats: {experiment: headline}}
      - {name: Rahman et al. 2022, printed: "96.50"}
      - {name: Manshouri 2021, printed: "95.86"}
      - {name: Imran et al. 2020, printed: "95.60"}
      - {name: Alkhodari and Khandoker 2020, printed: "94.58"}
      - {name: Tena et al. 2022, printed: "90.00"}
      - {name: Islam et al. 2022, printed: "89.20"}
      - {name: Evangeline et al. 2021, printed: "88.75"}
      - {name: Despotovic et al. 2021, printed: "88.52"}
      - {name: Brown et al. 2020, printed: "80.00"}
      - {name: Rao et al. 2021, printed: "78.30"}
      - {name: Schuller et al. 2020, printed: "73.70"}
  - source: Text on Fig. 3
    holds: The best accuracy on the training part, before tuning
    experiment: fig3
    note: We take the training part to have even classes. An accuracy does not depend on that.
    readings: &training
      - {name: the training part, positives: 931, negatives: 931, stated: true}
      - {name: last zero is padding, positives: 931, negatives: 931, digits: padded}
      - {name: mean over folds, positives: 931, negatives: 931, folds: 10}
  - source: Text on Fig. 5
    holds: The best accuracy on the training part, after tuning
    experiment: fig5
    readings: *training
  - source: Text on Fig. 7
    holds: The headline scores on the test set
    experiment: headline
    readings:
      - {name: even classes, positives: 399, negatives: 399}
      - {name: any classes, total: 798, stated: true}
      - {name: "any classes, last zero is padding", total: 798, digits: padded}
  - source: Figs. 3 to 7
    holds: The other models' accuracies, and three confusion matrices
    unchecked: Our copy has no figures.
