"""Where the data comes from: public databases, users' own addresses and a synthetic example."""
