# The size of each release that we know of, for pages that are built without recordings.
#
# A size is given by unit: people, recordings or segments. `total` includes those with neither
# label. What we do not know is left out. `counted: true` means that we counted the release's
# metadata; the others are second-hand. `name` is for pages, where a corpus has several releases.
- corpus: coughvid
  release: v1
  name: COUGHVID v1
  counted: true
  source: A copy of the whole metadata table of Zenodo record 4048312.
  sizes:
    recordings: {total: 20072, positive: 1010, negative: 8562}
- corpus: coughvid
  release: v1 with experts
  name: COUGHVID v1 with experts
  counted: true
  source: >-
    The same table. A recording is positive by self-report or by any expert's diagnosis, as with the
    option expert_positives. The other rows of COUGHVID count self-reports only.
  sizes:
    recordings: {total: 20072, positive: 1428, negative: 8418}
- corpus: coughvid
  release: v2
  name: COUGHVID v2
  counted: false
  source: >-
    Other people's descriptions of the release. The total is from the README of a project that uses
    Zenodo record 4498364.
  sizes:
    recordings: {total: 27550, positive: 1155}
- corpus: coughvid
  release: v3
  name: COUGHVID v3
  counted: false
  source: Other people's descriptions of Zenodo record 7024894.
  sizes:
    recordings: {total: 34434, positive: 1315, negative: 15476}
- corpus: coswara
  release: 4942c97e
  counted: true
  source: >-
    The whole metadata table of github.com/iiscleap/Coswara-Data at 4942c97e. It lists people, who
    each recorded up to nine sounds.
  sizes:
    people: {total: 2746, positive: 681, negative: 1433}
- corpus: coronahack
  release: Kaggle
  counted: false
  source: >-
    Other people's descriptions of its metadata table on Kaggle. It is an early copy of Coswara, and
    lists people too.
  sizes:
    people: {total: 1397, positive: 56}
- corpus: virufy
  release: e42d7e18
  name: Virufy clinical
  counted: true
  source: The labels and file names of github.com/virufy/virufy-data at e42d7e18.
  sizes:
    people: {total: 16, positive: 7, negative: 9}
    recordings: {total: 16, positive: 7, negative: 9}
    segments: {total: 121, positive: 48, negative: 73}
- corpus: virufy
  release: others
  name: Virufy's other releases
  counted: false
  source: >-
    The README of github.com/virufy/covid lists copies of COUGHVID and Coswara, and a clinical set
    from India. By another project's notebook, that set had 62 positive and 7 negative rows and has
    been withdrawn. We could get none of the three.
  sizes:
    recordings: {}
- corpus: kaggle-trial
  release: ad76c0cb
  counted: true
  source: >-
    The table in github.com/oyeeabhishek/CovidCough at ad76c0cb. A file that it lists twice counts
    once.
  sizes:
    recordings: {total: 166, positive: 19, negative: 147}
