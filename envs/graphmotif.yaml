# Everything that the workflow needs, for those who prefer conda to ./run. Not tried with conda itself.
#   conda env create --file envs/graphmotif.yaml && conda activate graphmotif && pip install --no-deps .
name: graphmotif
channels: [conda-forge, bioconda, nodefaults]
dependencies:
  - python=3.11
  - blast=2.16.0
  - diamond=2.2.3
  - pip
  - pip:
      - biopython==1.88
      - click==8.5.1
      - cryptography==51.0.1
      - gravis==0.1.0
      - jinja2==3.1.6
      - jsonschema==4.26.0
      - llvmlite==0.50.0
      - matplotlib==3.11.2
      - msgspec==0.23.0
      - networkx==3.6.1
      - numba==0.68.1
      - numpy==2.4.6
      - openpyxl==3.1.5
      - ortools==9.15.6755
      - pandas==3.1.2
      - platformdirs==4.15.1
      - psutil==7.2.2
      - pyhmmer==0.12.3
      - pyyaml==6.0.5
      - requests==2.34.2
      - scipy==1.17.1
      - snakemake[reports]==9.27.1
      - tenacity==9.2.1
      - tqdm==4.70.2
      - urllib3==2.8.1
      - xlsxturbo==1.12.1
      - snakemake-executor-plugin-slurm==2.8.0
