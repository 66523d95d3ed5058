# A workstation: ./run --profile profiles/local
cores: all
resources:
  mem_mb: 8000  # jobs that run together ask for at most this; raise it if you have more
retries: 1
keep-going: true
rerun-incomplete: true
