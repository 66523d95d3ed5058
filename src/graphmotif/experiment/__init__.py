"""Running solvers on complexes: timed comparison, best matches and their significance."""
