# A Slurm cluster with a shared file system: ./run --profile profiles/slurm
executor: slurm
jobs: 100
cores: 8        # the most that one job or group of jobs may ask for
local-cores: 2  # downloads and other light jobs run on the submitting host
retries: 2      # each retry asks for more memory and time
keep-going: true
rerun-incomplete: true
latency-wait: 60
group-components:
  prepare: 8
slurm-init-seconds-before-status-checks: 10
# Without accounting (sacct), add:
# slurm-status-command: squeue
# If your site needs them:
# default-resources:
#   slurm_account: my-account
#   slurm_partition: short
