"""The result tables and the records beside them."""
