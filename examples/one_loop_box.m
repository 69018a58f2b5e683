(* The quadruple cut of the massless one-loop box.
   A momentum is a 2 x 2 matrix, and its square is the determinant. *)

<< MultivariateResidues`

k1 = {{1, 0}, {0, 0}};
k2 = {{0, 0}, {0, s}};
k3 = {{t/s, t/s}, {-s - t, -s - t}};
k4 = -k1 - k2 - k3;
kinematics = Map[Together[Det[#]] &, {k1, k2, k3, k4, k1 + k2, k2 + k3}];
Print["k1^2, ..., k4^2, s, t: ", kinematics];

l = {{l11, l12}, {l21, l22}};
propagators = Map[Det, {l, l - k1, l - k1 - k2, l + k4}];
cut = MultivariateResidue[1, propagators, Flatten[l], All];
Do[Print["Pole ", InputForm[First[pole]], " with residue ", InputForm[Last[pole]]], {pole, cut}];

known = {-1/(s t), 1/(s t)};
Print["Known, with the matrix entries as variables: ", InputForm[known]];
Print["Agrees: ", kinematics === {0, 0, 0, 0, s, t} && Sort[Map[Last, cut]] === Sort[known]];
