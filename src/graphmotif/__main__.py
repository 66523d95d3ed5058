from graphmotif.cli import main

main(prog_name="graphmotif")
