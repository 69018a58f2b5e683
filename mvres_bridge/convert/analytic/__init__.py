"""Elementary and special functions: their values, derivatives and series, and residues that hold them."""
