"""The built-ins, a file for each topic. `registry` says how to write one."""

# In the order of the reference page.
TOPICS = [
    "residues",
    "arithmetic",
    "assignment",
    "symbols",
    "control",
    "scoping",
    "replacing",
    "lists",
    "algebra",
    "simplify",
    "polynomials",
    "matrices",
    "files",
]
