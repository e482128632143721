name: extreme-winds
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - ipykernel>=6.17.1
  - ipython>=7.34
  - jupyter_client>=7.4.9
  - jupyter_core>=5.7
  - matplotlib>=3.9
  - mistune>=3.0
  - nbclient>=0.10
  - nbformat>=5.10
  - numpy>=2.0
  - openpyxl>=3.1
  - pandas>=2.2
  - papermill>=2.6
  - pooch>=1.8
  - psutil>=5.9
  - pygments>=2.17
  - pyyaml>=6.0
  - requests>=2.31
  - scipy>=1.16
  - tqdm>=4.66
  # to open the notebooks, and to check them
  - jupyterlab>=4.2
  - nbval
  - pytest
  - pip:
      - latex2mathml>=3.77
      - lmoments3>=1.0.8
      - --editable .
