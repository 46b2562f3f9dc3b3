# Our copy has the methods and no tables. Its authors and DOI are second-hand.
citation: >-
  Hussain et al. (2024). Cough2COVID-19. doi:10.1038/s41598-024-76639-9.

# What pages call the codes of scores.csv.
words:
  mfcc-mlp: MFCC-MLP
  chroma-mlp: Chroma-MLP
  spectrogram-cnn: Spectrogram-CNN
  best-three: ranker's three, regression
  without=: without {}
  without=mfcc: without MFCC
  without=none: all three branches
  smote=inside: SMOTE inside
  smote=before: SMOTE before the split
  data=: "{}"

our_reading: how it split the data, at least in our partial copy (we take 80/10/10 from others' notes)

other_readings:
  - {change: {denoise: false, trim_db: 60}, words: no noise gate and less trimming}
  - {change: {segment: true}, words: a split by single cough}
  - {change: {test_share: 0.2, validation_folds: 4}, words: a split of 60/20/20}
  - {change: {standardise: false}, words: unscaled inputs}
  - {change: {dropout: 0.5}, words: a dropout of 0.5}
  - {change: {min_epochs: 1}, words: keeping even the first epoch}
  - {change: {learning_rate: 0.0001, batch_size: 16, patience: 20}, words: slower training}

written_for: "eb012fb54fd9"  # the digest of the data that the chapter's findings describe
minutes: 35  # of replicate on two slow cores, once the corpus is loaded
effort:
  full: {sources: 40, repeats: 1, splits: 5, one_fold: true, reading_repeats: 2, curve_repeats: 1}
  quick: {recordings: 16, sources: 5, splits: 2, one_fold: true}

sample: {recordings: 4337, positive: 1550, negative: 2787, source: "Dataset collection"}

corpora:
  source: Dataset collection
  values:  # positive, negative
    coughvid: [651, 660]
    coswara: [185, 1134]
    virufy: [595, 595]
    compare: [119, 398]

# Each is a range over the paper's datasets.
scores:
  - {experiment: headline, model: ensemble, metric: accuracy, percent: "93", percent_high: "98", source: "Ensemble Cough2COVID-19 approach"}
  - {experiment: models, model: mfcc-mlp, metric: accuracy, percent: "83", percent_high: "89", source: "Ensemble Cough2COVID-19 approach"}
  - {experiment: models, model: chroma-mlp, metric: accuracy, percent: "86", percent_high: "89", source: "Ensemble Cough2COVID-19 approach"}
  - {experiment: models, model: spectrogram-cnn, metric: accuracy, percent: "73", percent_high: "86", source: "Ensemble Cough2COVID-19 approach"}
  - {experiment: models, model: ensemble, metric: accuracy, percent: "93", percent_high: "98", source: "Ensemble Cough2COVID-19 approach"}

tables:
  - experiment: models
    source: "CoughFeatureRanker: ranking cough audio features; on a GTX 1060"
    metrics: [seconds_per_epoch, seconds_per_prediction]
    plain: [seconds_per_epoch, seconds_per_prediction]
    rows:
      - {model: ensemble, printed: "1.36 0.00048"}

best_features:
  source: Multi-layer ensemble deep learning
  values: [mfcc, spectrogram, chroma_stft]

# The tables that our copy's text refers to, and its scores. See claims/table_checks.py for the keys.
inventory:
  - source: Table 3
    holds: The sizes of the datasets
    unchecked: Not in our copy. The text gives the same sizes, and they are not results.
  - source: Table 4
    holds: An evaluation of the features
    unchecked: Not in our copy.
  - source: Table 5
    holds: The network's settings
    unchecked: Not in our copy, and not results.
  - source: Any other table
    holds: Unknown
    unchecked: Our copy ends before the results.
  - source: Text on the ensemble
    holds: Ranges of accuracy over the datasets
    unchecked: A range in whole percent names no dataset and no test size.
