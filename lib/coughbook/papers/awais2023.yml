citation: >-
  Awais, M., Bhuva, A., Bhuva, D., Fatima, S. and Sadiq, T. (2023). Optimized DEC: an effective
  cough detection framework using optimal weighted features-aided deep ensemble classifier for
  COVID-19. doi:10.1016/j.bspc.2023.105026.

# What pages call the codes of scores.csv.
words:
  dhoa-odec: DHOA-ODEC
  choa-odec: ChOA-ODEC
  slno-odec: SLnO-ODEC
  cmbo-odec: CMBO-ODEC
  mcmbo-odec: MCMBO-ODEC
  random-odec: random search
  dhoa: DHOA
  choa: ChOA
  slno: SLnO
  cmbo: CMBO
  mcmbo: MCMBO
  ensemble: untuned ensemble
  mcdm: MCDM
  gmm-ubm: GMM-UBM
  sampling-rate: sampling rate alone
  features=: "{}"
  features=mfcc: MFCC
  features=optimal: optimised ten
  cost=error: error rate
  cost=inverse: 1 / accuracy

our_reading: how much it held out, at least in our copy (we take a quarter)

other_claims:
  - {percent: "96", source: the abstract}

other_readings:
  - {change: {cost: inverse}, words: a search that minimises 1 / accuracy}
  - {change: {score_all: true}, words: every file scored by cross-validation}
  - {change: {feature_order: reversed}, words: the features in reverse order}
  - {change: {feature_order: shuffled}, words: the features in random order}
  - {change: {components: 3, spline_degree: 2}, words: another decomposition}
  - {change: {weighting: scaled}, words: features multiplied by the weight}
  - {change: {renew_n: true}, words: the optimiser's N renewed in each iteration}
  - {change: {validation_folds: 2}, words: half of the training part validating}
  - {change: {learning_rate: 0.001, dnn_epochs: 100, rbf_hidden: 40}, words: other network settings}

written_for: "db16ba28daf7"  # the digest of the data that the chapter's findings describe
minutes: 60  # of replicate on two slow cores, once the corpus is loaded
effort:
  full: {sources: 40, repeats: 1, splits: 5, one_fold: true, curve_repeats: 1}
  quick: {recordings: 8, sources: 6}

# Dataset 1 is COUGHVID, and its claims stand beside any other data too. Dataset 2 is kaggle-trial.
default_corpus: coughvid
sample: {recordings: 25000, source: "Section 3.2: almost 25,000"}
sizes: {kaggle-trial: 166, source: "Not stated; the corpus's number of files"}

one_hot:
  source: Our own, from the scores of Tables 2 to 4
  counts: {coughvid: [16224, 32448], kaggle-trial: [166, 166]}

tables:
  - experiment: table2
    corpus: coughvid
    source: "Table 2, Dataset 1"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: ensemble, variant: features=mfcc, printed: "90.99071 91.0318 90.97017 83.44539 9.02983 8.968195 90.97017 16.55461 87.07367 0.803584"}
      - {model: ensemble, variant: features=spectral, printed: "90.99893 91.07495 90.96092 83.4378 9.03907 8.925049 90.96092 16.5622 87.08926 0.803819"}
      - {model: ensemble, variant: features=statistical, printed: "91.87007 91.87007 91.87007 84.96266 8.12993 8.129931 91.87007 15.03734 88.28146 0.82219"}
      - {model: ensemble, variant: features=fused, printed: "93.95957 93.94107 93.96881 88.62077 6.03118 6.058925 93.96881 11.37923 91.2034 0.866953"}
      - {model: mcmbo-odec, variant: features=optimal, printed: "97.9292 97.94694 97.9066 98.35078 2.093398 2.053064 97.9066 1.649223 98.14844 0.958006"}
  - experiment: table3
    corpus: coughvid
    source: "Table 3, Dataset 1"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: dhoa-odec, printed: "91.6831 91.67899 91.68516 84.64603 8.31484 8.321006 91.68516 15.35397 88.02225 0.818204"}
      - {model: choa-odec, printed: "91.61119 91.54956 91.64201 84.5602 8.35798 8.450444 91.64201 15.4398 87.91619 0.816581"}
      - {model: slno-odec, printed: "93.86095 93.87944 93.8517 88.41867 6.14829 6.120562 93.8517 11.58133 91.06726 0.864872"}
      - {model: cmbo-odec, printed: "93.3432 93.36169 93.33395 87.50433 6.6660 6.638314 93.33395 12.49567 90.33816 0.853728"}
      - {model: mcmbo-odec, printed: "97.9292 97.94694 97.9066 98.35078 2.093398 2.053064 97.9066 1.649223 98.14844 0.958006"}
  - experiment: headline
    corpus: coughvid
    source: "Table 3, Dataset 1"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: mcmbo-odec, printed: "97.9292 97.94694 97.9066 98.35078 2.093398 2.053064 97.9066 1.649223 98.14844 0.958006"}
  - experiment: table4
    corpus: coughvid
    source: "Table 4, Dataset 1"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: cnn, printed: "88.97313 89.07791 88.92073 80.0797 11.07927 10.92209 88.92073 19.92021 84.33953 0.761236"}
      - {model: dnn, printed: "90.34763 90.31681 90.36304 82.4128 9.636958 9.683185 90.36304 17.58718 86.18398 0.789858"}
      - {model: lstm, printed: "91.05646 91.05646 91.05646 83.58132 8.94354 8.94354 91.05646 16.41867 87.15891 0.804905"}
      - {model: rbf, printed: "94.05408 94.03353 94.06435 88.79059 5.935651 5.966469 94.06435 11.20941 91.33689 0.868991"}
      - {model: ensemble, printed: "94.21022 94.24926 94.19071 89.02538 5.809295 5.75074 94.19071 10.97462 91.56287 0.872434"}
      - {model: mcmbo-odec, printed: "97.9292 97.94694 97.9066 98.35078 2.093398 2.053064 97.9066 1.649223 98.14844 0.958006"}
  - experiment: table7
    corpus: coughvid
    source: "Table 7, Dataset 1"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: mcdm, printed: "93.69369 93.51351 93.78378 88.26531 6.216216 6.486486 93.78378 11.73469 90.81365 0.861018"}
      - {model: gmm-ubm, printed: "94.77477 94.59459 94.86486 90.20619 5.135135 5.405405 94.86486 9.793814 92.34828 0.88442"}
      - {model: hmm, printed: "95.67568 95.67568 95.67568 91.70984 4.324324 4.324324 95.67568 8.290155 93.65079 0.904209"}
      - {model: mcmbo-odec, printed: "97.83784 97.83784 97.83784 95.7672 2.162162 2.162162 97.83784 4.232804 96.79144 0.951737"}
  - experiment: table7
    corpus: coughvid
    source: "Table 6, Dataset 1"
    metrics: [seconds]
    plain: [seconds]
    rows:
      - {model: mcdm, printed: "55.5484"}
      - {model: gmm-ubm, printed: "55.3257"}
      - {model: hmm, printed: "58.4865"}
      - {model: mcmbo-odec, printed: "50.5337"}
  - experiment: table2
    corpus: kaggle-trial
    source: "Table 2, Dataset 2"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: ensemble, variant: features=mfcc, printed: "91.26506 91.56627 90.96386 91.01796 9.03614 8.433735 90.96386 8.982036 91.29129 0.825316"}
      - {model: ensemble, variant: features=spectral, printed: "90.66265 90.36145 90.96386 90.90909 9.03614 9.638554 90.96386 9.090909 90.63444 0.813268"}
      - {model: ensemble, variant: features=statistical, printed: "91.86747 92.16867 91.56627 91.61677 8.43373 7.831325 91.56627 8.383234 91.89189 0.837365"}
      - {model: ensemble, variant: features=fused, printed: "93.9759 93.9759 93.9759 93.9759 6.024096 6.024096 93.9759 6.024096 93.9759 0.879518"}
      - {model: mcmbo-odec, variant: features=optimal, printed: "97.93761 97.92566 97.94528 96.83348 2.054719 2.074343 97.94528 3.166521 97.37651 0.956817"}
  - experiment: table3
    corpus: kaggle-trial
    source: "Table 3, Dataset 2"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: dhoa-odec, printed: "91.86747 91.56627 92.16867 92.12121 7.83132 8.433735 92.16867 7.878788 91.8429 0.837365"}
      - {model: choa-odec, printed: "91.26506 90.96386 91.56627 91.51515 8.43373 9.036145 91.56627 8.484848 91.23867 0.825316"}
      - {model: slno-odec, printed: "94.27711 93.9759 94.57831 94.54545 5.42168 6.024096 94.57831 5.454545 94.25982 0.885558"}
      - {model: cmbo-odec, printed: "93.37349 93.37349 93.37349 93.37349 6.626506 6.626506 93.37349 6.626506 93.37349 0.86747"}
      - {model: mcmbo-odec, printed: "97.93761 97.92566 97.94528 96.83348 2.054719 2.074343 97.94528 3.166521 97.37651 0.956817"}
  - experiment: headline
    corpus: kaggle-trial
    source: "Table 3, Dataset 2"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: mcmbo-odec, printed: "97.93761 97.92566 97.94528 96.83348 2.054719 2.074343 97.94528 3.166521 97.37651 0.956817"}
  - experiment: table4
    corpus: kaggle-trial
    source: "Table 4, Dataset 2"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: cnn, printed: "88.25301 88.55422 87.95181 88.0239 12.04819 11.44578 87.95181 11.97605 88.28829 0.765074"}
      - {model: dnn, printed: "91.26506 92.16867 90.36145 90.53254 9.638554 7.831325 90.36145 9.467456 91.34328 0.825436"}
      - {model: lstm, printed: "91.26506 90.36145 92.16867 92.0245 7.831325 9.638554 92.16867 7.97546 91.18541 0.825436"}
      - {model: rbf, printed: "93.9759 93.9759 93.9759 93.9759 6.024096 6.024096 93.9759 6.024096 93.9759 0.879518"}
      - {model: ensemble, printed: "94.27711 93.9759 94.57831 94.54545 5.421687 6.024096 94.57831 5.454545 94.25982 0.885558"}
      - {model: mcmbo-odec, printed: "97.93761 97.92566 97.94528 96.83348 2.054719 2.074343 97.94528 3.166521 97.37651 0.956817"}
  - experiment: table7
    corpus: kaggle-trial
    source: "Table 7, Dataset 2"
    metrics: [accuracy, sensitivity, specificity, precision, fpr, fnr, npv, fdr, f1, mcc]
    plain: [mcc]
    rows:
      - {model: mcdm, printed: "93.6747 93.9759 93.37349 93.41317 6.626506 6.024096 93.37349 6.586826 93.69369 0.87351"}
      - {model: gmm-ubm, printed: "94.57831 94.57831 94.57831 94.57831 5.421687 5.421687 94.57831 5.421687 94.57831 0.891566"}
      - {model: hmm, printed: "95.18072 95.18072 95.18072 95.18072 4.819277 4.819277 95.18072 4.819277 95.18072 0.903614"}
      - {model: mcmbo-odec, printed: "98.19277 98.19277 98.19277 98.19277 1.807229 1.807229 98.19277 1.807229 98.19277 0.963855"}
  - experiment: table7
    corpus: kaggle-trial
    source: "Table 6, Dataset 2"
    metrics: [seconds]
    plain: [seconds]
    rows:
      - {model: mcdm, printed: "59.5367"}
      - {model: gmm-ubm, printed: "58.6844"}
      - {model: hmm, printed: "61.6432"}
      - {model: mcmbo-odec, printed: "53.0563"}

# Every table of the paper. See claims/table_checks.py for the keys. The paper gives no test size,
# so no reading is its own: the sizes are ours, from the denominators of its scores.
inventory:
  - source: Table 1
    holds: Other work, in words
    unchecked: It has no numbers.
  - source: Table 2, Dataset 1
    holds: Scores by kind of feature
    experiment: table2
    corpus: coughvid
    note: >-
      Many FPRs in Tables 2 to 4 have one digit fewer than their neighbours, and fit only if that
      digit was cut off. Our copy may have lost it.
    readings: &first
      - {name: "one-hot, three classes", positives: 16224, negatives: 32448}
      - {name: "one-hot, three classes, last digit cut off", positives: 16224, negatives: 32448, digits: cut}
      - &any {name: "any size, last digit cut off", up_to: 25000, digits: cut}
  - source: Table 2, Dataset 2
    holds: Scores by kind of feature
    experiment: table2
    corpus: kaggle-trial
    readings: &second
      - {name: "one-hot, two classes", positives: 166, negatives: 166}
      - {name: "one-hot, two classes, last digit cut off", positives: 166, negatives: 166, digits: cut}
      - *any
  - {source: "Table 3, Dataset 1", holds: Scores by optimiser, experiment: table3, corpus: coughvid, readings: *first}
  - {source: "Table 3, Dataset 2", holds: Scores by optimiser, experiment: table3, corpus: kaggle-trial, readings: *second}
  - {source: "Table 4, Dataset 1", holds: Scores by classifier, experiment: table4, corpus: coughvid, readings: *first}
  - {source: "Table 4, Dataset 2", holds: Scores by classifier, experiment: table4, corpus: kaggle-trial, readings: *second}
  - source: Table 5
    holds: A formula for the running time
    unchecked: It has no numbers.
  - source: Table 6
    holds: Running times
    unchecked: No confusion matrix gives a time.
  - source: Table 7, Dataset 1
    holds: Scores beside other methods
    experiment: table7
    corpus: coughvid
    readings:
      - {name: "one-hot, three classes", positives: 185, negatives: 370}
      - *any
  - {source: "Table 7, Dataset 2", holds: Scores beside other methods, experiment: table7, corpus: kaggle-trial, readings: *second}
  - source: Table 8
    holds: A value for each configuration of each optimiser
    unchecked: The paper does not say what the values measure.
    values:  # Dataset 1, then Dataset 2, each by configuration
      dhoa: ["1.00327 1.00003 1.00008", "1.00543 1.00015 1.00020"]
      choa: ["1.00011 1.00086 1.00231", "1.00171 1.00251 1.00287"]
      slno: ["1.00202 1.00277 1.00543 1.00526 1.00270", "1.00324 1.00547 1.00831 1.00743 1.00433"]
      cmbo: ["1.00241 1.0045 1.00672 1.01733", "1.00435 1.00578 1.00853 1.02897"]
      mcmbo: ["1.00482 1.0055 1.01524 1.03052", "1.00743 1.00854 1.03425 1.04045"]
  - source: Abstract
    holds: An accuracy of 96% and a precision of 92%
    unchecked: They name no dataset and no size. No column of the proposed model rounds to them.
  - source: Figs. 8 to 15
    holds: Scores by number of folds and by share of training data
    unchecked: Our copy has no figures.
  - source: Text on Tables 2 to 4 and 7
    holds: The proposed model's gains over its rivals
    unchecked: No confusion matrix gives a gain. We compare them with the tables' scores instead.
  - source: Text on Figs. 8, 11, 12 and 15
    holds: The proposed model's gains over its rivals
    unchecked: The scores behind them are only in the figures, which our copy lacks.

# The proposed model's gains over its rivals, each printed with a % sign. See claims/gains.py for
# the keys. What is under `ours` is our reading, and not in the paper's sentence.
gains:
  - source: Section 6.3
    about: Fig. 8b
    setting: 3 folds
    corpus: coughvid
    metric: f1
    printed: {dhoa-odec: "6", choa-odec: "4.3", slno-odec: "2.08", cmbo-odec: "1.04"}
  - source: Section 6.4
    about: Fig. 11c
    setting: 2 folds
    corpus: kaggle-trial
    metric: mcc
    printed: {cnn: "21", dnn: "26", lstm: "22", rbf: "11", ensemble: "8"}
  - source: Section 6.5
    about: Fig. 12a
    corpus: coughvid
    metric: accuracy
    printed: {dhoa-odec: "8.7", choa-odec: "10.4", slno-odec: "6.4", cmbo-odec: "5.6"}
  - source: Section 6.6
    about: Fig. 15e
    setting: 35% for training
    corpus: kaggle-trial
    metric: precision
    printed: {cnn: "14", dnn: "13.4", lstm: "13", rbf: "10.7", ensemble: "7.52"}
  - source: Section 6.7
    about: Table 2
    metric: fpr
    printed: {features=mfcc: "1.43", features=spectral: "1.43", features=statistical: "1.2", features=fused: "0.62"}
    ours: {experiment: table2, corpus: coughvid, formula: multiple}  # Dataset 2 implies much the same
  - source: Section 6.8
    about: Table 3
    corpus: coughvid
    metric: sensitivity
    printed: {dhoa-odec: "4.76", choa-odec: "4.9", slno-odec: "2.5", cmbo-odec: "3.05"}
    ours: {experiment: table3, formula: of proposed}
  - source: Section 6.9
    about: Table 4
    corpus: kaggle-trial
    metric: specificity
    printed: {cnn: "8.74", dnn: "6.24", lstm: "4.37", rbf: "2.5", ensemble: "1.87"}
    ours: {experiment: table4, formula: of proposed}
  - source: Section 7
    corpus: kaggle-trial
    metric: accuracy
    printed: {cnn: "8.7", dnn: "5.6", lstm: "5.6", rbf: "2.8", ensemble: "2.5"}
    ours: {about: Table 4, experiment: table4, formula: of proposed}  # the table with these rivals
  - source: Section 6.12
    about: Table 7
    printed: {mcdm: "10.5", gmm-ubm: "7.6", hmm: "5.2"}
    ours: {experiment: table7, corpus: coughvid, metric: mcc, formula: of rival}  # no other fits
