(* The two-loop slashed box, from Rietkerk and Larsen, arXiv:1712.07050.
   Five factors in three variables: the residue depends on how they are grouped. *)

<< MultivariateResidues`

vars = {z1, z2, z3};
factors = {z1, 1 - z1 - z2, z2, z3, 1 - z1 - z2 - \[Chi] z1 + \[Chi] z1 z3};

f1 = z1 (1 - z1 - z2);
f2 = z2 z3;
f3 = 1 - z1 - z2 - \[Chi] z1 + \[Chi] z1 z3;
residue = MultivariateResidue[1, {f1, f2, f3}, {z1 -> 0, z2 -> 1, z3 -> 0}];
known = (1 + \[Chi])/\[Chi];
Print["Residue at (0, 1, 0): ", InputForm[residue], "   known: ", InputForm[known]];

(* A pole is an isolated zero of three of the factors. *)
poles = Union @@ Map[MultivariatePoles[#, vars] &, Subsets[factors, {3}]];
Do[
  Print["Pole ", InputForm[pole], ":"];
  Do[Print["  ", InputForm[grouping]], {grouping, ResiduePartitions[1, factors, Thread[vars -> pole]]}],
  {pole, poles}];

(* With the poles at infinity, the residues of each grouping must sum to zero. *)
relations = GlobalResidueTheoremCPn[1, {f1, f2, f3}, vars];
sums = Union[Map[Together[Total[#[[2, 2]]]] &, relations]];
Print["Sums over the poles, for ", Length[relations], " groupings in CP^3: ", sums, "   known: {0}"];

Print["Agrees: ", Together[residue - known] === 0 && sums === {0}];
