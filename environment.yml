# From the checkout: conda env create --file environment.yml && conda activate coughbook
# It does not check the platform first. For that, run: python install.py --check
name: coughbook
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[dev]
