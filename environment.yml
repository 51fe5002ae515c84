# conda env create -f environment.yml && conda activate qlib && qlib lab
name: qlib
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      # Brings jupyterlab, numpy, scipy, matplotlib, ipywidgets and, for the tests, nbval.
      - -e .[test]
