"""From proteins to instances: prepared inputs, colouring, pruning and feasibility."""
