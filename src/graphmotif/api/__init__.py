"""The public functions on users' own graphs and colours. Import them from `graphmotif`."""
