"""Local and global residues with SymPy objects."""

import sympy as sp

from mvres_bridge import find_poles, global_residue, multivariate_residue

x, y, a, b = sp.symbols("x y a b")

# Three lines through the origin, from Rietkerk and Larsen, arXiv:1712.07050.
residue = multivariate_residue(x, [y, (a * x + y) * (b * x + y)], {x: 0, y: 0})
known = -1 / (a * b)
print(f"Three lines: {residue}   known: {known}")

# The residue of the Jacobian counts the zeros, here the 2 * 3 of Bezout's theorem.
factors = [x**2 - a * y, y**3 - b * x**2]
jacobian = sp.Matrix(factors).jacobian([x, y]).det()
count = global_residue(jacobian, factors, [x, y])
print(f"Zeros, with multiplicity: {count}   known: 6")

multiplicities = []
for pole in find_poles(factors, [x, y]):
    multiplicities.append(multivariate_residue(jacobian, factors, pole))
    print(f"  multiplicity {multiplicities[-1]} at {pole}")

print("Agrees:", residue == known and count == sum(multiplicities) == 6)
