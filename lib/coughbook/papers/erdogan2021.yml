citation: >-
  Erdoğan, Y. E. and Narin, A. (2021). COVID-19 detection with traditional and deep features on
  cough acoustic signals. doi:10.1016/j.compbiomed.2021.104765.

# What pages call the codes of scores.csv.
words:
  features=emd: EMD
  features=dwt: DWT
  features=emd+dwt: EMD + DWT
  features=mobilenet-v2: MobileNetV2
  features=resnet50: ResNet50
  selection=none: all features
  selection=relieff: selected by ReliefF
  split=: split by {}
  choices=inside: nothing chosen on the test set
  selected=: selected {} the folds

our_reading: where ReliefF ran, how many features it kept, or which recordings chose C

other_readings:
  - {change: {seconds: 0.8}, words: 0.8 s of each recording}
  - {change: {sample_rate: 16000}, words: a rate of 16 kHz}
  - {change: {denoise: true}, words: a noise gate}
  - {change: {sift_tolerance: 0.05, envelope: pchip}, words: longer sifting with other envelopes}
  - {change: {entropy_threshold: 1, sure_threshold: 1, norm_power: 2}, words: other entropy thresholds}
  - {change: {radius_of: variance}, words: a radius set by the variance}
  - {change: {neighbours: 3}, words: 3 neighbours in ReliefF}
  - {change: {select_before_split: false}, words: ReliefF inside the folds}
  - {change: {percent_kept: "5,75"}, words: 5% or 75% of the features}
  - {change: {kernel: normalised}, words: the normalised kernel}
  - {change: {search_c: false}, words: C fixed at 1}
  - {change: {choose_on_test: false}, words: choices made on inner folds}

written_for: "b04a5e5e9e96"  # the digest of the data that the chapter's findings describe
minutes: 5  # of replicate on two slow cores, once the corpus is loaded
effort:
  full: {sources: 30, repeats: 1, reading_repeats: 1}
  quick: {recordings: 6, sources: 5}

sample: {recordings: 1187, positive: 595, negative: 592, source: "Section 2.1"}

# The paper calls sensitivity recall.
tables:
  - experiment: headline
    source: "Section 3; Table 4"
    metrics: [accuracy, sensitivity, specificity, precision, f1]
    rows:
      - {model: linear-svm, printed: "98.4 99.5 97.3 97.4 98.6"}
  - experiment: table4
    source: Table 4
    metrics: [accuracy, sensitivity, specificity, precision, f1]
    rows:
      - {model: linear-svm, variant: "features=emd;selection=none", printed: "86.0 88.9 83.2 84.0 86.4"}
      - {model: quadratic-svm, variant: "features=emd;selection=none", printed: "84.7 87.5 81.8 82.7 85.1"}
      - {model: cubic-svm, variant: "features=emd;selection=none", printed: "83.7 86.5 80.8 81.8 84.1"}
      - {model: linear-svm, variant: "features=dwt;selection=none", printed: "96.5 97.5 95.5 95.5 96.5"}
      - {model: quadratic-svm, variant: "features=dwt;selection=none", printed: "94.4 96.3 92.6 92.8 94.5"}
      - {model: cubic-svm, variant: "features=dwt;selection=none", printed: "93.9 95.8 91.9 92.2 94.0"}
      - {model: linear-svm, variant: "features=emd+dwt;selection=none", printed: "97.6 98.6 96.5 96.5 97.6"}
      - {model: quadratic-svm, variant: "features=emd+dwt;selection=none", printed: "96.2 97.5 95.0 95.1 96.2"}
      - {model: cubic-svm, variant: "features=emd+dwt;selection=none", printed: "95.3 96.6 93.9 94.1 95.3"}
      - {model: linear-svm, variant: "features=emd;selection=relieff", printed: "89.5 91.6 87.4 87.8 89.7"}
      - {model: quadratic-svm, variant: "features=emd;selection=relieff", printed: "87.3 89.2 85.4 85.9 87.5"}
      - {model: cubic-svm, variant: "features=emd;selection=relieff", printed: "86.5 89.0 84.0 84.7 86.8"}
      - {model: linear-svm, variant: "features=dwt;selection=relieff", printed: "97.2 98.3 96.1 96.2 97.2"}
      - {model: quadratic-svm, variant: "features=dwt;selection=relieff", printed: "98.1 99.0 97.3 97.3 98.2"}
      - {model: cubic-svm, variant: "features=dwt;selection=relieff", printed: "97.0 98.0 96.0 96.0 97.0"}
      - {model: linear-svm, variant: "features=emd+dwt;selection=relieff", printed: "98.4 99.5 97.3 97.4 98.6"}
      - {model: quadratic-svm, variant: "features=emd+dwt;selection=relieff", printed: "98.1 99.3 97.0 97.1 98.2"}
      - {model: cubic-svm, variant: "features=emd+dwt;selection=relieff", printed: "98.0 99.2 96.8 96.9 98.1"}
  - experiment: table5
    source: Table 5
    metrics: [accuracy, sensitivity, specificity, precision, f1]
    rows:
      - {model: linear-svm, variant: "features=mobilenet-v2;selection=none", printed: "82.5 85.6 79.3 80.5 83.0"}
      - {model: quadratic-svm, variant: "features=mobilenet-v2;selection=none", printed: "80.6 84.0 77.3 78.6 81.2"}
      - {model: cubic-svm, variant: "features=mobilenet-v2;selection=none", printed: "80.1 84.0 76.3 77.9 80.8"}
      - {model: linear-svm, variant: "features=resnet50;selection=none", printed: "78.3 81.6 75.1 76.5 79.0"}
      - {model: quadratic-svm, variant: "features=resnet50;selection=none", printed: "86.1 88.2 84.0 84.6 86.4"}
      - {model: cubic-svm, variant: "features=resnet50;selection=none", printed: "84.0 86.1 81.9 82.5 84.3"}
      - {model: linear-svm, variant: "features=mobilenet-v2;selection=relieff", printed: "85.0 88.2 81.8 82.9 85.4"}
      - {model: quadratic-svm, variant: "features=mobilenet-v2;selection=relieff", printed: "86.0 89.4 82.7 83.7 86.4"}
      - {model: cubic-svm, variant: "features=mobilenet-v2;selection=relieff", printed: "87.3 89.9 84.7 85.4 87.6"}
      - {model: linear-svm, variant: "features=resnet50;selection=relieff", printed: "85.2 87.2 83.2 83.8 85.4"}
      - {model: quadratic-svm, variant: "features=resnet50;selection=relieff", printed: "97.4 97.6 97.1 97.2 97.5"}
      - {model: cubic-svm, variant: "features=resnet50;selection=relieff", printed: "97.8 98.5 97.3 97.4 98.0"}

confusion:
  source: "Section 3, on Fig. 8"
  matrices: &matrices
    - {name: "Fig. 8a", model: linear-svm, variant: "features=emd+dwt;selection=relieff", false_positives: 16, false_negatives: 3}
    - {name: "Fig. 8b", model: cubic-svm, variant: "features=resnet50;selection=relieff", false_positives: 17, false_negatives: 9}

best_features:
  source: "Section 3, on Fig. 7"
  emd: [imf1_approximate_entropy, imf3_approximate_entropy, imf4_approximate_entropy]
  dwt: [d1_approximate_entropy, d2_approximate_entropy, d1_log_energy]

# Every table of the paper, and the scores in its text. See claims/table_checks.py for the keys.
inventory:
  - source: Tables 1 to 3
    holds: The features and the kernels
    unchecked: Not results.
  - source: Table 4
    holds: Scores with EMD and DWT features
    experiment: table4
    note: >-
      The best row's F1 of 98.6 also stands in the abstract, the text and Table 6, so it is no slip
      of our copy. Most other rows are printed once, and a digit there could be.
    readings: &readings  # the sizes are from Section 2.1, and the means from Section 2.9
      - &pooled {name: one matrix, positives: 595, negatives: 592, stated: true}
      - {name: mean over folds, positives: 595, negatives: 592, folds: 5, stated: true}
      - {name: class sizes exchanged, positives: 592, negatives: 595}
      - {name: last digit cut off, positives: 595, negatives: 592, digits: cut}
  - source: Table 5
    holds: Scores with deep features
    experiment: table5
    readings: *readings
  - source: Table 6
    holds: The two best rows beside other work
    quoted: true
    unchecked: The other rows have too few scores, or more than two classes.
    note: >-
      We checked the quoted rows as this paper prints them, not against their own papers. For Pahar
      et al. the accuracy is above both sensitivity and specificity, which no matrix gives. Section 4
      has 95% as that accuracy, where the table has it as the specificity.
    metrics: [sensitivity, specificity, accuracy, f1]
    rows:
      - name: Pahar et al. 2020
        metrics: [sensitivity, specificity, accuracy]
        printed: "93.0 95.0 98.0"
        readings: [{name: any size, up_to: 1171, stated: true}]
      - {name: Laguarta et al. 2020, recordings: 5320, metrics: [sensitivity, specificity], printed: "98.5 94.2"}
      - {name: Sharma et al. 2020, recordings: 941, metrics: [accuracy], printed: "67.7"}
      - {name: Mouawad et al. 2020, recordings: 1927, metrics: [accuracy, f1], printed: "97.0 62.0"}
      - {name: Pal and Sankarasubbu 2020, recordings: 150, printed: "96.9 96.8 97.0 97.3"}  # four classes
      - name: Imran et al. 2020
        printed: "96.0 95.2 95.6 95.6"
        readings: [{name: any size, up_to: 543, stated: true}]
      - {name: "This study, EMD and DWT", printed: "99.5 97.3 98.4 98.6", repeats: {experiment: table4, model: linear-svm, variant: "features=emd+dwt;selection=relieff"}}
      - {name: "This study, ResNet50", printed: "98.5 97.3 97.8 98.0", repeats: {experiment: table5, model: cubic-svm, variant: "features=resnet50;selection=relieff"}}
  - source: Text on Fig. 8
    holds: The errors of the two best rows, checked with those rows' scores
    note: The counts come from the text, since our copy has no figures.
    matrices: *matrices
    readings: [*pooled]
