usage:
  mandatory-flags:
    desc: Install the package first, with `pip install .` in a clone, as the rules import it.
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
  report: true
