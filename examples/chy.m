(* Planar phi^3 amplitudes from the scattering equations (Cachazo, He and Yuan), as global residues:
   the equations are never solved. The gauge is z[1] = Infinity, z[2] = 1, z[n] = 0. *)

<< MultivariateResidues`

(* Kinematics are the planar invariants X[i, j] = (k_i + ... + k_(j-1))^2. *)
planar[n_, i_, j_] := With[{ends = Sort[Mod[{i, j}, n, 1]]},
  If[MemberQ[{0, 1, n - 1}, ends[[2]] - ends[[1]]], 0, X @@ ends]];
mandelstam[n_, {i_, j_}] := planar[n, i, j + 1] + planar[n, i + 1, j] - planar[n, i, j] - planar[n, i + 1, j + 1];
invariant[n_, legs_] := Total[Map[mandelstam[n, #] &, Subsets[legs, {2}]]];

z[2] = 1;
amplitude[n_] := Module[{equations, integrand},
  (* The polynomial form of the equations. *)
  equations = Table[
    Sum[invariant[n, Prepend[legs, 1]] Times @@ Map[z, legs], {legs, Subsets[Range[2, n - 1], {m}]}],
    {m, n - 3}];
  integrand = Product[z[a] - z[b], {a, 2, n - 1}, {b, a + 2, n - 1}] Product[z[a], {a, 3, n - 2}]/
    (Product[z[a] - z[a + 1], {a, 2, n - 2}] z[n - 1]);
  (-1)^(n - 1) MultivariateResidue[integrand, equations, Table[z[a], {a, 3, n - 1}], {GlobalResidue}]];

(* A Feynman diagram is a triangulation of the polygon with corners i, ..., j. *)
diagrams[i_, j_] := Sum[inner[i, k] inner[k, j], {k, i + 1, j - 1}];
inner[i_, j_] := If[j == i + 1, 1, diagrams[i, j]/X[i, j]];

agrees = Table[
  residue = Expand[amplitude[n]];
  known = Expand[diagrams[1, n]];
  Print[n, " points, global residue: ", InputForm[residue]];
  Print[n, " points, ", Length[known], " diagrams: ", InputForm[known]];
  residue === known,
  {n, 5, 6}];

Print["Agrees: ", And @@ agrees];
