citation: >-
  Albadr, M. A. A., Tiun, S., Ayob, M. and AL-Dhief, F. T. (2022). Particle swarm
  optimization-based extreme learning machine for COVID-19 detection.
  doi:10.1007/s12559-022-10063-x.

# What pages call the codes of scores.csv.
words:
  # The paper does not list its 90 recordings, so ours are never the same.
  reproduced: replicated on other recordings
  not reproduced: not replicated on other recordings
  pso-elm: PSO-ELM
  nn: one-layer network
  rf: random forest
  xgboost: XGBoost
  scenario=breathing-deep: deep breathing
  scenario=breathing-shallow: shallow breathing
  scenario=all-breaths: all breaths
  scenario=cough-heavy: heavy cough
  scenario=cough-shallow: shallow cough
  scenario=all-coughs: all coughs
  scenario=counting-fast: fast counting
  scenario=counting-normal: normal counting
  scenario=all-counts: all counting
  scenario=vowel-a: vowel a
  scenario=vowel-e: vowel e
  scenario=vowel-o: vowel o
  scenario=all-vowels: all vowels
  hidden=: "{} units"
  hidden=test: best on the test set
  hidden=validation: chosen by validation
  fitness=training: training error (Eq. 3)
  fitness=validation: validation error
  fitness=test: test error (a what-if)
  split=: split by {}

our_reading: which recordings chose the best of its 11 sizes

other_readings:
  - {change: {seed: 1}, words: another sample and other splits}
  - {change: {pre_emphasis: 0, mel_bands: 40}, words: no pre-emphasis and 40 filters}
  - {change: {first_coefficient: 1}, words: no loudness term}
  - {change: {summary: median}, words: the median over frames}
  - {change: {summary: "mean,sd"}, words: the mean and SD over frames}
  - {change: {scale_inputs: false}, words: unscaled inputs}
  - {change: {choose_on_test: false}, words: a size chosen by validation}
  - {change: {fitness: validation}, words: the validation error as fitness}
  - {change: {fitness_floor: 0}, words: a swarm led by rounding noise}

written_for: "eb012fb54fd9"  # the digest of the data that the chapter's findings describe
minutes: 5  # of replicate on two slow cores, once the corpus is loaded
effort:
  full: {sources: 25, repeats: 1}
  quick: {recordings: 8, sources: 6}

sample: {recordings: 90, positive: 45, negative: 45, source: "Table 2, heavy cough"}
split: {training: 62, test: 28, correct: 27, source: "Tables 6 and 9, heavy cough"}

per_class:
  source: Table 2
  values:
    breathing-deep: 39
    breathing-shallow: 39
    all-breaths: 78
    cough-heavy: 45
    cough-shallow: 45
    all-coughs: 90
    counting-fast: 42
    counting-normal: 45
    all-counts: 87
    vowel-a: 43
    vowel-e: 43
    vowel-o: 41
    all-vowels: 127

hidden_units:
  source: Table 9
  values:
    breathing-deep: 150
    breathing-shallow: 300
    all-breaths: 250
    cough-heavy: 400
    cough-shallow: 550
    all-coughs: 200
    counting-fast: 150
    counting-normal: 350
    all-counts: 150
    vowel-a: 100
    vowel-e: 100
    vowel-o: 150
    all-vowels: 200

# The paper calls sensitivity recall, and F1 the F-measure.
tables:
  - experiment: headline
    source: "Table 9, heavy cough"
    metrics: [accuracy, precision, sensitivity, specificity, f1, g_mean]
    rows:
      - {model: pso-elm, printed: "96.43 93.33 100.00 92.86 96.55 96.61"}
  - experiment: table9
    source: Table 9
    metrics: [tp, tn, fp, fn, accuracy, precision, sensitivity, specificity, f1, g_mean, seconds]
    plain: [tp, tn, fp, fn, seconds]
    rows:
      - {model: pso-elm, variant: scenario=breathing-deep, printed: "11 12 0 1 95.83 100.00 91.67 100.00 95.65 95.74 119.8567"}
      - {model: pso-elm, variant: scenario=breathing-shallow, printed: "10 12 0 2 91.67 100.00 83.33 100.00 90.91 91.29 119.5190"}
      - {model: pso-elm, variant: scenario=all-breaths, printed: "22 19 4 1 89.13 84.62 95.65 82.61 89.80 89.96 132.7839"}
      - {model: pso-elm, variant: scenario=cough-heavy, printed: "14 13 1 0 96.43 93.33 100.00 92.86 96.55 96.61 128.3579"}
      - {model: pso-elm, variant: scenario=cough-shallow, printed: "14 12 2 0 92.86 87.50 100.00 85.71 93.33 93.54 127.9549"}
      - {model: pso-elm, variant: scenario=all-coughs, printed: "26 22 5 1 88.89 83.87 96.30 81.48 89.66 89.87 176.8013"}
      - {model: pso-elm, variant: scenario=counting-fast, printed: "12 13 0 1 96.15 100.00 92.31 100.00 96.00 96.08 124.2523"}
      - {model: pso-elm, variant: scenario=counting-normal, printed: "13 14 0 1 96.43 100.00 92.86 100.00 96.30 96.36 125.7110"}
      - {model: pso-elm, variant: scenario=all-counts, printed: "24 22 4 2 88.46 85.71 92.31 84.62 88.89 88.95 174.0120"}
      - {model: pso-elm, variant: scenario=vowel-a, printed: "13 12 1 0 96.15 92.86 100.00 92.31 96.30 96.36 107.1898"}
      - {model: pso-elm, variant: scenario=vowel-e, printed: "13 12 1 0 96.15 92.86 100.00 92.31 96.30 96.36 108.1326"}
      - {model: pso-elm, variant: scenario=vowel-o, printed: "12 11 1 0 95.83 92.31 100.00 91.67 96.00 96.08 106.6515"}
      - {model: pso-elm, variant: scenario=all-vowels, printed: "28 35 3 10 82.89 90.32 73.68 92.11 81.16 81.58 198.1815"}
  - experiment: table10
    source: Table 10
    metrics: [tp, tn, fp, fn, accuracy, precision, sensitivity, specificity, f1, g_mean, seconds]
    plain: [tp, tn, fp, fn, seconds]
    rows:
      - {model: elm, variant: scenario=breathing-deep, printed: "6 10 2 6 66.67 75.00 50.00 83.33 60.00 61.24 0.5236"}
      - {model: nn, variant: scenario=breathing-deep, printed: "8 7 5 4 62.50 61.54 66.67 58.33 64.00 64.05 21.5222"}
      - {model: rf, variant: scenario=breathing-deep, printed: "6 9 3 6 62.50 66.67 50.00 75.00 57.14 57.74 3.3139"}
      - {model: elm, variant: scenario=breathing-shallow, printed: "7 10 2 5 70.83 77.78 58.33 83.33 66.67 67.36 0.5218"}
      - {model: nn, variant: scenario=breathing-shallow, printed: "10 6 6 2 66.67 62.50 83.33 50.00 71.43 72.17 24.5918"}
      - {model: rf, variant: scenario=breathing-shallow, printed: "9 7 5 3 66.67 64.29 75.00 58.33 69.23 69.44 3.3163"}
      - {model: elm, variant: scenario=all-breaths, printed: "18 12 11 5 65.22 62.07 78.26 52.17 69.23 69.70 0.9417"}
      - {model: nn, variant: scenario=all-breaths, printed: "16 11 12 7 58.70 57.14 69.57 47.83 62.75 63.05 33.4789"}
      - {model: rf, variant: scenario=all-breaths, printed: "17 11 12 6 60.87 58.62 73.91 47.83 65.38 65.82 3.8154"}
      - {model: elm, variant: scenario=cough-heavy, printed: "11 10 4 3 75.00 73.33 78.57 71.43 75.86 75.91 0.6609"}
      - {model: nn, variant: scenario=cough-heavy, printed: "11 6 8 3 60.71 57.89 78.57 42.86 66.67 67.45 22.4395"}
      - {model: rf, variant: scenario=cough-heavy, printed: "10 9 5 4 67.86 66.67 71.43 64.29 68.97 69.01 3.6511"}
      - {model: elm, variant: scenario=cough-shallow, printed: "8 10 4 6 64.29 66.67 57.14 71.43 61.54 61.72 0.6421"}
      - {model: nn, variant: scenario=cough-shallow, printed: "6 11 3 8 60.71 66.67 42.86 78.57 52.17 53.45 22.6169"}
      - {model: rf, variant: scenario=cough-shallow, printed: "7 9 5 7 57.14 58.33 50.00 64.29 53.85 54.01 3.7370"}
      - {model: elm, variant: scenario=all-coughs, printed: "19 16 11 8 64.81 63.33 70.37 59.26 66.67 66.76 1.0641"}
      - {model: nn, variant: scenario=all-coughs, printed: "18 14 13 9 59.26 58.06 66.67 51.85 62.07 62.22 34.6208"}
      - {model: rf, variant: scenario=all-coughs, printed: "19 14 13 8 61.11 59.38 70.37 51.85 64.41 64.64 4.1569"}
      - {model: elm, variant: scenario=counting-fast, printed: "8 10 3 5 69.23 72.73 61.54 76.92 66.67 66.90 0.5920"}
      - {model: nn, variant: scenario=counting-fast, printed: "4 11 2 9 57.69 66.67 30.77 84.62 42.11 45.29 28.5440"}
      - {model: rf, variant: scenario=counting-fast, printed: "9 8 5 4 65.38 64.29 69.23 61.54 66.67 66.71 4.3687"}
      - {model: elm, variant: scenario=counting-normal, printed: "11 8 6 3 67.86 64.71 78.57 57.14 70.97 71.30 0.6178"}
      - {model: nn, variant: scenario=counting-normal, printed: "14 6 8 0 71.43 63.64 100.00 42.86 77.78 79.77 25.1147"}
      - {model: rf, variant: scenario=counting-normal, printed: "10 8 6 4 64.29 62.50 71.43 57.14 66.67 66.82 4.4511"}
      - {model: elm, variant: scenario=all-counts, printed: "16 17 9 10 63.46 64.00 61.54 65.38 62.75 62.76 1.0476"}
      - {model: nn, variant: scenario=all-counts, printed: "16 17 9 10 63.46 64.00 61.54 65.38 62.75 62.76 37.9394"}
      - {model: rf, variant: scenario=all-counts, printed: "12 19 7 14 59.62 63.16 46.15 73.08 53.33 53.99 4.8791"}
      - {model: elm, variant: scenario=vowel-a, printed: "6 11 2 7 65.38 75.00 46.15 84.62 57.14 58.83 0.4631"}
      - {model: nn, variant: scenario=vowel-a, printed: "7 8 5 6 57.69 58.33 53.85 61.54 56.00 56.04 26.5335"}
      - {model: rf, variant: scenario=vowel-a, printed: "8 6 7 5 53.85 53.33 61.54 46.15 57.14 57.29 3.3466"}
      - {model: elm, variant: scenario=vowel-e, printed: "7 9 4 6 61.54 63.64 53.85 69.23 58.33 58.54 0.4873"}
      - {model: nn, variant: scenario=vowel-e, printed: "9 8 5 4 65.38 64.29 69.23 61.54 66.67 66.71 30.6789"}
      - {model: rf, variant: scenario=vowel-e, printed: "5 10 3 8 57.69 62.50 38.46 76.92 47.62 49.03 3.1672"}
      - {model: elm, variant: scenario=vowel-o, printed: "10 5 7 2 62.50 58.82 83.33 41.67 68.97 70.01 0.4789"}
      - {model: nn, variant: scenario=vowel-o, printed: "9 4 8 3 54.17 52.94 75.00 33.33 62.07 63.01 22.5454"}
      - {model: rf, variant: scenario=vowel-o, printed: "7 7 5 5 58.33 58.33 58.33 58.33 58.33 58.33 3.1421"}
      - {model: elm, variant: scenario=all-vowels, printed: "25 22 16 13 61.84 60.98 65.79 57.89 63.29 63.34 1.5370"}
      - {model: nn, variant: scenario=all-vowels, printed: "22 21 17 16 56.58 56.41 57.89 55.26 57.14 57.15 53.8420"}
      - {model: rf, variant: scenario=all-vowels, printed: "29 17 21 9 60.53 58.00 76.32 44.74 65.91 66.53 4.5728"}  # the G-mean is printed as a fraction, 0.6653
  - experiment: table11
    source: Table 11
    metrics: [tp, tn, fp, fn, accuracy, precision, sensitivity, specificity, f1, g_mean, seconds]
    plain: [tp, tn, fp, fn, seconds]
    rows:
      - {model: lstm, variant: scenario=breathing-deep, printed: "8 11 1 4 79.17 88.89 66.67 91.67 76.19 76.98 116.448"}
      - {model: xgboost, variant: scenario=breathing-deep, printed: "10 7 5 2 70.83 66.67 83.33 58.33 74.07 74.54 63.124"}
      - {model: lstm, variant: scenario=breathing-shallow, printed: "8 9 3 4 70.83 72.73 66.67 75.00 69.57 69.63 113.005"}
      - {model: xgboost, variant: scenario=breathing-shallow, printed: "8 9 3 4 70.83 72.73 66.67 75.00 69.57 69.63 65.930"}
      - {model: lstm, variant: scenario=all-breaths, printed: "17 11 12 6 60.87 58.62 73.91 47.83 65.38 65.82 128.850"}
      - {model: xgboost, variant: scenario=all-breaths, printed: "14 15 8 9 63.04 63.63 60.87 65.22 62.22 62.24 85.102"}
      - {model: lstm, variant: scenario=cough-heavy, printed: "10 11 3 4 75.00 76.92 71.43 78.57 74.07 74.12 112.323"}
      - {model: xgboost, variant: scenario=cough-heavy, printed: "10 8 6 4 64.29 62.50 71.43 57.14 66.67 66.82 55.048"}
      - {model: lstm, variant: scenario=cough-shallow, printed: "7 9 5 7 57.14 58.33 50.00 64.29 53.85 54.01 114.679"}
      - {model: xgboost, variant: scenario=cough-shallow, printed: "13 8 6 1 75.00 68.42 92.86 57.14 78.79 79.71 58.063"}
      - {model: lstm, variant: scenario=all-coughs, printed: "17 18 9 10 64.81 65.38 62.96 66.67 64.15 64.16 127.551"}
      - {model: xgboost, variant: scenario=all-coughs, printed: "16 18 9 11 62.96 64.00 59.26 66.67 61.54 61.58 82.043"}
      - {model: lstm, variant: scenario=counting-fast, printed: "8 9 4 5 65.38 66.67 61.54 69.23 64.00 64.05 117.751"}
      - {model: xgboost, variant: scenario=counting-fast, printed: "9 8 5 4 65.38 64.29 69.23 61.54 66.67 66.71 60.707"}
      - {model: lstm, variant: scenario=counting-normal, printed: "10 8 6 4 64.29 62.50 71.43 57.14 66.67 66.82 115.631"}
      - {model: xgboost, variant: scenario=counting-normal, printed: "8 10 4 6 64.29 66.67 57.14 71.43 61.54 61.72 58.609"}
      - {model: lstm, variant: scenario=all-counts, printed: "11 23 3 15 65.38 78.57 42.31 88.46 55.00 57.66 126.962"}
      - {model: xgboost, variant: scenario=all-counts, printed: "15 16 10 11 59.62 60.00 57.69 61.54 58.82 58.83 90.167"}
      - {model: lstm, variant: scenario=vowel-a, printed: "6 10 3 7 61.54 66.67 46.15 76.92 54.55 55.47 101.736"}
      - {model: xgboost, variant: scenario=vowel-a, printed: "8 7 6 5 57.69 57.14 61.54 53.85 59.26 59.30 61.645"}
      - {model: lstm, variant: scenario=vowel-e, printed: "6 11 2 7 65.38 75.00 46.15 84.62 57.14 58.83 103.035"}
      - {model: xgboost, variant: scenario=vowel-e, printed: "6 10 3 7 61.54 66.67 46.15 76.92 54.55 55.47 60.859"}
      - {model: lstm, variant: scenario=vowel-o, printed: "7 8 4 5 62.50 63.64 58.33 66.67 60.87 60.93 98.829"}
      - {model: xgboost, variant: scenario=vowel-o, printed: "7 9 3 5 66.67 70.00 58.33 75.00 63.64 63.90 59.786"}
      - {model: lstm, variant: scenario=all-vowels, printed: "26 20 18 12 60.53 59.09 68.42 52.63 63.41 63.59 133.452"}
      - {model: xgboost, variant: scenario=all-vowels, printed: "22 24 14 16 60.53 61.11 57.89 63.16 59.46 59.48 120.183"}

test_per_class:
  source: Tables 5 to 8
  values: &tested
    scenario=breathing-deep: 12
    scenario=breathing-shallow: 12
    scenario=all-breaths: 23
    scenario=cough-heavy: 14
    scenario=cough-shallow: 14
    scenario=all-coughs: 27
    scenario=counting-fast: 13
    scenario=counting-normal: 14
    scenario=all-counts: 26
    scenario=vowel-a: 13
    scenario=vowel-e: 13
    scenario=vowel-o: 12
    scenario=all-vowels: 38

# Every table of the paper. See claims/table_checks.py for the keys.
inventory:
  - source: Table 1
    holds: Results of other work
    unchecked: Each is a lone score with no size.
    metrics: [accuracy]
    rows:
      - {name: "[17], cough", metrics: [auc], printed: "0.72"}
      - {name: "[18], speech", printed: "88.60"}
      - {name: "[19], cough", metrics: [specificity], printed: "94.2"}
      - {name: "[20], cough", metrics: [precision], printed: "80.00"}
      - {name: "[20], breath", metrics: [precision], printed: "69.00"}
      - {name: "[21], speech", printed: "92.00"}
      - {name: "[21], cough", printed: "92.85"}
      - {name: "[21], overall", printed: "88.00"}
      - {name: "[22], cough", printed: "97.00"}
      - {name: "[22], vowel", printed: "99.00"}
      - {name: "[23], cough", printed: "97.00"}
      - {name: "[23], breath", printed: "98.20"}
      - {name: "[23], speech", printed: "88.20"}
  - source: Tables 2 to 8
    holds: Sample sizes and settings
    unchecked: Not results. Tables 5 to 8 give the test sizes that the checks use.
  - source: Table 9
    holds: Counts and scores of PSO-ELM
    experiment: table9
    readings: &readings
      - {name: the test set, positives: *tested, negatives: *tested, stated: true}
      - {name: last digit cut off, positives: *tested, negatives: *tested, digits: cut}
  - source: Table 10
    holds: Counts and scores of ELM, NN and RF
    experiment: table10
    readings: *readings
    note: >-
      In our copy, the G-mean of RF on all vowels reads 0.6653, in a column of percentages. We check
      it as 66.53.
  - source: Table 11
    holds: Counts and scores of LSTM and XGBoost
    experiment: table11
    readings: *readings
    note: The precision of XGBoost on all breaths is printed only once, so our copy may have misread it.
  - source: Table 12
    holds: The accuracies of Table 9 beside those of other work
    unchecked: The other rows are lone accuracies with no size.
    metrics: [accuracy]
    rows:
      - {name: "PSO-ELM, all-breaths", printed: "89.13", repeats: {experiment: table9, variant: scenario=all-breaths}}
      - {name: "SVM [46], all-breaths", printed: "81.50"}
      - {name: "RF [47], all-breaths", printed: "75.17"}
      - {name: "CNN [48], all-breaths", printed: "70.37"}
      - {name: "RF [50], all-breaths", printed: "86.79"}
      - {name: "PSO-ELM, all-coughs", printed: "88.89", repeats: {experiment: table9, variant: scenario=all-coughs}}
      - {name: "SVM [46], all-coughs", printed: "85.70"}
      - {name: "RF [47], all-coughs", printed: "70.69"}
      - {name: "CNN [49], all-coughs", printed: "88.48"}
      - {name: "Ensemble [51], all-coughs", printed: "77.10"}
      - {name: "PSO-ELM, breathing-deep", printed: "95.83", repeats: {experiment: table9, variant: scenario=breathing-deep}}
      - {name: "SVM [46], breathing-deep", printed: "62.30"}
      - {name: "BI-ATGRU [52], breathing-deep", printed: "94.50"}
      - {name: "PSO-ELM, breathing-shallow", printed: "91.67", repeats: {experiment: table9, variant: scenario=breathing-shallow}}
      - {name: "SVM [46], breathing-shallow", printed: "62.20"}
      - {name: "PSO-ELM, cough-heavy", printed: "96.43", repeats: {experiment: table9, variant: scenario=cough-heavy}}
      - {name: "SVM [46], cough-heavy", printed: "72.30"}
      - {name: "PSO-ELM, cough-shallow", printed: "92.86", repeats: {experiment: table9, variant: scenario=cough-shallow}}
      - {name: "SVM [46], cough-shallow", printed: "74.10"}
      - {name: "PSO-ELM, counting-fast", printed: "96.15", repeats: {experiment: table9, variant: scenario=counting-fast}}
      - {name: "SVM [46], counting-fast", printed: "73.50"}
      - {name: "PSO-ELM, counting-normal", printed: "96.43", repeats: {experiment: table9, variant: scenario=counting-normal}}
      - {name: "SVM [46], counting-normal", printed: "72.50"}
      - {name: "PSO-ELM, vowel-a", printed: "96.15", repeats: {experiment: table9, variant: scenario=vowel-a}}
      - {name: "SVM [46], vowel-a", printed: "59.30"}
      - {name: "PSO-ELM, vowel-e", printed: "96.15", repeats: {experiment: table9, variant: scenario=vowel-e}}
      - {name: "SVM [46], vowel-e", printed: "68.20"}
      - {name: "PSO-ELM, vowel-o", printed: "95.83", repeats: {experiment: table9, variant: scenario=vowel-o}}
      - {name: "SVM [46], vowel-o", printed: "69.20"}
