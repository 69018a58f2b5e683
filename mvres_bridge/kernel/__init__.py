"""The Wolfram Language evaluator."""
