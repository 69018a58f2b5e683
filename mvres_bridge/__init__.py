"""Exact multivariate residues, from Python or from Wolfram Language text."""
