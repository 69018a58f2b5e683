"""Between the Wolfram tree and the engine, and between the tree and SymPy."""
