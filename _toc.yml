format: jb-book
root: book/index
parts:
  - caption: Findings
    chapters:
      - file: book/routes
      - file: book/planted-signal
      - file: book/same-data
      - file: book/transfer
      - file: book/waterfalls
      - file: book/printed-numbers
      - file: book/context
  - caption: Replications
    chapters:
      - file: book/data
      - glob: notebooks/*
      - file: book/own-model
  - caption: Course
    chapters:
      - file: book/primer
      - file: book/instructors
      - file: book/glossary
  - caption: Manual
    chapters:
      - file: book/manual/running
      - file: book/rerunning
      - file: book/manual/getting-data
      - file: book/manual/replicating
      - file: book/manual/own-recordings
      - file: book/manual/tables
      - file: book/manual/near-copies
      - file: book/manual/audit
      - file: book/manual/own-study
      - file: book/manual/answer
      - file: book/manual/evaluation
      - file: book/manual/what-ifs
      - file: book/manual/intervals
      - file: book/manual/results
      - file: book/manual/claims
      - file: book/manual/python
      - file: book/manual/detectors
      - file: book/manual/reference
      - file: book/manual/clusters
      - file: book/manual/speed
      - file: book/manual/adding-a-paper
      - file: book/manual/api
      - file: book/manual/development
  - caption: About
    chapters:
      - file: book/status
      - file: book/bibliography
