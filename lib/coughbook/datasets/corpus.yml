# What is known of each named corpus. The keys are the fields of Corpus, Release and Item in
# corpus.py. A release's `items` may also name a list of git blob hashes in corpora/.
coughvid:
  title: COUGHVID
  citation: Orlandic, Teijeiro and Atienza (2021). The COUGHVID crowdsourcing dataset.
    Scientific Data 8, 156.
  licence: CC BY 4.0
  labels: {COVID-19: 1, healthy: 0}
  label_source: Self-reported. Symptomatic people without a diagnosis are left out.
  subjects: "Not given, and some people recorded several times. Recordings with the same place, age
    and sex, each within ten minutes of the one before, stay together. This finds only some repeats."
  confounders: Symptoms, age and sex say something about the label without any sound.
  markers: [metadata_compiled.csv, "????????-????-????-????-????????????.json"]
  releases:
    v3:
      url: https://zenodo.org/records/7024894/files/{}?download=1
      items:
        - parts: {public_dataset_v3.zip: "md5:7c6cdf184748a2600538c331ba0ba718"}
      size: 2_297_542_075
      room: 5_743_855_187
    v1:
      url: https://zenodo.org/records/4048312/files/{}?download=1
      items:
        - parts: {public_dataset.zip: "md5:5c30a8b00c8bb7783a2c15a48cb8ea9e"}
      size: 951_442_487
      room: 2_378_606_217

coswara:
  title: Coswara
  citation: "Sharma et al. (2020). Coswara: a database of breathing, cough, and voice sounds for
    COVID-19 diagnosis. arXiv:2005.10548."
  licence: CC BY 4.0
  labels: &statuses {positive_mild: 1, positive_moderate: 1, positive_asymp: 1, healthy: 0}
  label_source: &reported Self-reported. Exposed, recovered and otherwise ill people are left out.
  subjects: An id for each submission, with up to nine sounds. The column rU marks 63 of the 2,746 as
    from a returning user, but not their earlier id. So a few people can lie on both sides of a split.
  confounders: Healthy people mostly recorded early and positive ones later, so the date alone
    nearly gives the label. So do symptoms.
  markers: [combined_data.csv]
  aliases: {sex: [g], age: [a]}
  releases:
    4942c97e:
      url: https://raw.githubusercontent.com/iiscleap/Coswara-Data/4942c97e31de7180a93d17f2e7530a9c543cfd50/{}
      items: coswara.sha1
      size: 13_000_000_000
      room: 30_000_000_000

coronahack:
  title: CoronaHack
  citation: Corona Hack Respiratory Sound Dataset, on Kaggle; the recordings are Coswara's
    (Sharma et al. 2020).
  licence: See its Kaggle page; Coswara is CC BY 4.0
  labels: *statuses
  label_source: *reported
  subjects: Coswara's participant id, with up to nine sounds each.
  confounders: As Coswara, with far fewer positives. It shares its people with Coswara, so one is
    no test of a model trained on the other.
  markers: [Corona-Hack-Respiratory-Sound-Metadata.csv]
  draws_on: [coswara]
  access: It needs a Kaggle account. Download it from
    https://www.kaggle.com/datasets/praveengovi/coronahack-respiratory-sound-dataset and unpack it
    into {folder}.

virufy:
  title: Virufy
  citation: "Chaudhari et al. (2020). Virufy: global applicability of crowdsourced and clinical
    datasets for AI detection of COVID-19 from cough. arXiv:2011.13320."
  licence: CC BY-NC-SA 4.0; no redistribution; cite the paper
  labels: {positive: 1, negative: 0}
  label_source: A PCR test in a hospital.
  subjects: The patient's number in the file name. Each recording is cut into segments.
  confounders: "There are very few patients, and all of a patient's segments come from one
    recording: a split by segment tests on sound that training has all but heard."
  markers: [labels.csv]
  aliases: {label: [corona_test]}
  releases:
    e42d7e18:
      url: https://github.com/virufy/virufy-data/archive/{}
      items:
        - parts: {e42d7e189831e91859424cbd11b84dfa85485c34.zip: ""}
          keep: [clinical, LICENSE]
      size: 4_000_000
      room: 8_000_000
      contents: 4fb5ad9ada6db6f1de1464ce42d2057b7e29ea14c073386f3cb34b10b3416d21

kaggle-trial:
  title: Kaggle trial set
  citation: The data of a Kaggle notebook on COVID-19 cough classification, as copied in
    github.com/oyeeabhishek/CovidCough.
  licence: "None stated: do not redistribute"
  labels: {covid: 1, not_covid: 0}
  label_source: The positives are recordings from Virufy and Coswara. The negatives are named like
    excerpts of online videos, and no test is recorded for them.
  subjects: "From the file name: a Virufy patient, a Coswara participant or a video."
  confounders: The two labels come from different sources, and the sampling rate alone tells them
    apart. Always answering negative is right most of the time.
  markers: [cough_trial_extended.csv]
  draws_on: [virufy, coswara]
  releases:
    ad76c0cb:
      url: https://github.com/oyeeabhishek/CovidCough/archive/{}
      items:
        - parts: {ad76c0cbb753dd4c026d349b4ad6c1c3ea2f80f9.zip: ""}
          keep: [cough_trial_extended.csv, trial_covid]
      size: 250_000_000
      room: 500_000_000
      contents: ffac2c7c89544e3757af4055d1007ccc5d9c2a1ad8a7d7a3e2b586dad187a751

compare:
  title: ComParE 2021 (cough)
  citation: "Schuller et al. (2021). The INTERSPEECH 2021 Computational Paralinguistics Challenge:
    COVID-19 cough, COVID-19 speech, escalation & primates. arXiv:2102.13468."
  licence: By agreement with the challenge's organisers
  labels: {positive: 1, negative: 0}
  label_source: As the organisers give them.
  confounders: The label files give no person, site or symptom, so none can be checked, and a
    person with several recordings can lie on both sides of a split.
  markers: [lab/train.csv]
  access: Ask the organisers of the INTERSPEECH 2021 Computational Paralinguistics Challenge for
    the COVID-19 cough sub-challenge, and put its dist folder into {folder}.

covid19-cough:
  title: covid19-cough
  citation: The covid19-cough project, github.com/covid19-cough/dataset.
  licence: CC0
  labels: {"true": 1, "false": 0}
  label_source: A PCR test, confirmed by a laboratory for some positives and by their own word for
    the rest. Negatives are described as healthy.
  confounders: Most positives came through a call centre at 8 kHz and most negatives through
    Telegram at 48 kHz. Duration differs with the label too.
  markers: [metadata.json]
  aliases: {site: [source]}
  releases:
    cf494aec:
      url: https://github.com/covid19-cough/dataset/archive/{}
      items:
        - parts: {cf494aec6d4f57f201fb22113ca634171f62440f.zip: ""}
          keep: [metadata.json, raw, LICENSE]
      size: 22_000_000
      room: 44_000_000
      contents: 4dc4522104c2bc8dfd8d268a0d4725013ae8177b55fa49c2ba864151a2478a55

synthetic:
  title: Synthetic cohort
  citation: Generated by coughbook.
  licence: MIT
  labels: {planted disease: 1, none: 0}
  label_source: Drawn at random, half of each.
  subjects: Each generated person has a voice of their own and several recordings.
  confounders: The site, an 8 kHz telephone or a 16 kHz app, follows the label as far as the option
    confound says.
  markers: []
  access: It is generated when it is first used.
