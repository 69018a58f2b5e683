(* The rows for all but the last two calls are in version1.jsonl, as the first release wrote them. *)
MultivariateResidue[z1, {z2, (a z1 + z2) (b z1 + z2)}, {z1 -> 0, z2 -> 0}]

MultivariateResidue[χ, {x}, {x -> 0}] (* a remark *)
{1}[[2]]
MultivariateResidue[1, {x}, {x -> 0, y -> 0}]
MultivariateResidue[x, {x^2}, {x -> 0}]
2 + 2
