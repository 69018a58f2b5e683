(* ::Package:: *)

(* MultivariateResidues`, computed by mvres-bridge (MIT licence).

   It has the calls of the package by Kasper J. Larsen and Robbert Rietkerk (arXiv:1701.01040) and shares
   no code with it. One Python process, `mvres serve`, answers all calls. *)

BeginPackage["MultivariateResidues`"];

MultivariateResidue::usage = "MultivariateResidue[h, {f1, ..., fn}, {z1 -> p1, ..., zn -> pn}] gives the residue of h dz1 ... dzn/(f1 ... fn) at a pole.
MultivariateResidue[h, {f1, ...}, {z1, ...}, {{p1, ...}, ...}] gives a residue for each point.
MultivariateResidue[h, {f1, ...}, {z1, ...}, {GlobalResidue}] gives the sum over all finite poles.
MultivariateResidue[h, {f1, ...}, {z1, ...}, All] gives a rule pole -> residue for each isolated pole.";
GlobalResidue::usage = "{GlobalResidue}, in the place of the poles, asks MultivariateResidue for the sum over all of them.";
GlobalResidueTheoremCPn::usage = "GlobalResidueTheoremCPn[h, {f1, ...}, {z1, ...}] gives {groups, {poles, residues}} for each way to group the divisors in projective space, with coordinates w[i]. Each list of residues sums to 0.";
MultivariatePoles::usage = "MultivariatePoles[{f1, ...}, {z1, ...}] gives the isolated common zeros of the fi.";
ResiduePartitions::usage = "ResiduePartitions[h, {f1, ..., fm}, {z1 -> p1, ..., zn -> pn}] gives groups -> residue for each way to multiply the fi into n groups that have an isolated zero at the point.";
CheckInput::usage = "CheckInput is the symbol that messages about the input of a residue belong to.";
FindMinimumDelta::usage = "FindMinimumDelta is an option of MultivariateResidue. It is True or False, and has no effect here.";
$MultiResInputChecks::usage = "$MultiResInputChecks can be set, and has no effect here: the input is always checked.";
$MultiResInternalChecks::usage = "$MultiResInternalChecks can be set, and has no effect here.";
$MultiResUseSingular::usage = "$MultiResUseSingular can be set, and has no effect here.";
$MultiResSingularPath::usage = "$MultiResSingularPath can be set, and has no effect here.";
$MultiResCommand::usage = "$MultiResCommand is the list of the program and its arguments that starts the engine.";

(* Mathematica has these in System`. A host that lacks one gets it here. *)
{MonomialOrder, Lexicographic, DegreeLexicographic, DegreeReverseLexicographic,
 CoefficientDomain, RationalFunctions, Rationals, InexactNumbers};

Begin["MultivariateResidues`Bridge`"];

$MultiResCommand = {"mvres", "serve"};
$MultiResInputChecks = True;
$MultiResInternalChecks = True;
$MultiResUseSingular = False;
$MultiResSingularPath = "/usr/bin/Singular";

$defaults = {Method -> Automatic, MonomialOrder -> Lexicographic,
  CoefficientDomain -> RationalFunctions, FindMinimumDelta -> True};
Options[MultivariateResidue] = $defaults;
Options[GlobalResidueTheoremCPn] = $defaults;
Options[ResiduePartitions] = $defaults;


(* ::Section:: *)
(*Messages*)

(* The slot takes the engine's own account. *)
CheckInput::num = "Nothing to compute. `1`";
CheckInput::den = "A variable is missing. `1`";
CheckInput::ideal = "No residue is defined here. `1`";
CheckInput::poles = "Bad list of poles. `1`";
MultivariateResidue::mthd = "Bad option. `1`";
MultivariateResidue::mono = "Bad option. `1`";
MultivariateResidue::cdom = "Bad option. `1`";
MultivariateResidue::find = "Bad option. `1`";
MultivariateResidue::sing = "`1`";
MultivariateResidue::fun = "The engine cannot expand `1` in a denominator factor. Put its Taylor polynomial in its place.";
MultivariateResidue::value = "A factor vanishes at `1` only through the value of one of `2`, which the engine takes for parameters. Write them with radicals or Root.";
MultivariateResidue::start = "The engine could not be started as `1`. Run mvres install-wl again, or set $MultiResCommand.";
MultivariateResidue::died = "The engine, started as `1`, ended without an answer. The next call starts it again.";

(* A tag of the engine that is not ours, such as General::limit, goes to MultivariateResidue. *)
relay[tag_String, text_String] := With[
  {symbol = owner[tag], name = Last[StringSplit[tag, "::"]]},
  If[Head[MessageName[symbol, name]] === MessageName, MessageName[symbol, name] = "`1`"];
  Message[MessageName[symbol, name], text]];

owner[tag_] := Switch[First[StringSplit[tag, "::"]],
  "CheckInput", CheckInput,
  "GlobalResidueTheoremCPn", GlobalResidueTheoremCPn,
  "MultivariatePoles", MultivariatePoles,
  "ResiduePartitions", ResiduePartitions,
  _, MultivariateResidue];

fail[] := Throw[$Failed, failure];


(* ::Section:: *)
(*The process*)

(* DistributeDefinitions and Save copy $process to kernels in which it means nothing, or another process. *)
startedQ[] := Head[$process] === ProcessObject && $parent === $ProcessID;

stop[] := (
  If[startedQ[], Quiet[KillProcess[$process]]];
  $process = None;
  $waiting = False);

(* Loading again ends the process of the earlier load. *)
stop[];

(* Mathematica puts its own libraries on LD_LIBRARY_PATH, and Python must not load them. *)
start[] := (
  stop[];
  $started = $MultiResCommand;
  $parent = $ProcessID;
  $process = Quiet[StartProcess[$MultiResCommand,
    ProcessEnvironment -> Association @@ DeleteCases[GetEnvironment[], HoldPattern["LD_LIBRARY_PATH" -> _]]]];
  If[Head[$process] =!= ProcessObject,
    Message[MultivariateResidue::start, $MultiResCommand]; fail[]]);

(* A process that still owes an answer to an aborted call would give it to the next one. *)
readyQ[] := startedQ[] && ! $waiting && $started === $MultiResCommand && ProcessStatus[$process] === "Running";

(* End work that nobody waits for. Only WithCleanup (version 12.2) sees TimeConstrained too. *)
SetAttributes[abortable, HoldFirst];
abortable[work_] := If[Names["System`WithCleanup"] === {},
  CheckAbort[work, stop[]; Abort[]],
  WithCleanup[work, If[$waiting, stop[]]]];

transmit[line_] := Module[{reply},
  abortable[
    $waiting = True;
    reply = Quiet[WriteLine[$process, line]; ReadLine[$process]];
    $waiting = False];
  reply];

replyQ[reply_] := StringQ[reply] && StringMatchQ[reply, "{\"result\"" ~~ ___];

exchange[line_] := Module[{reply = None},
  If[readyQ[], reply = transmit[line]];
  If[! replyQ[reply], start[]; reply = transmit[line]];
  If[! replyQ[reply], stop[]; Message[MultivariateResidue::died, $MultiResCommand]; fail[]];
  reply];

(* Gives {result, {{tag, text}, ...}}. The strings of the JSON reply come in a fixed order: "result", the
   result, "messages", four for each message, "printed". Only their Unicode escapes differ from ours. *)
ask[code_String] := Module[{request, strings},
  request = StringReplace["$HistoryLength = 0; " <> code, {"\\" -> "\\\\", "\"" -> "\\\""}];
  strings = StringCases[exchange["{\"code\": \"" <> request <> "\"}"],
    RegularExpression["\"(?:[^\"\\\\]++|\\\\.)*+\""]];
  strings = ToExpression[StringReplace[#, {"\\\\" -> "\\\\", "\\u" -> "\\:"}]] & /@ strings;
  {strings[[2]], Table[{strings[[k + 1]], strings[[k + 3]]}, {k, 4, Length[strings] - 4, 4}]}];


(* ::Section:: *)
(*Expressions on their way out and back*)

(* Only what the engine understands as Mathematica does keeps its name. Any other symbol gets a new one,
   so neither its context nor a built-in of the same name matters, and no definition travels. *)
$constants = Alternatives[Pi, E, EulerGamma, Catalan, GoldenRatio, Degree, Indeterminate, $Failed, $Aborted,
  Null, True, False, All, Automatic, GlobalResidue, Method, MonomialOrder, Lexicographic, DegreeLexicographic,
  DegreeReverseLexicographic, CoefficientDomain, RationalFunctions, Rationals, InexactNumbers, FindMinimumDelta];
$structures = Alternatives[Plus, Times, Power, List, Rule, RuleDelayed, Equal, Subscript, DirectedInfinity, Slot];
$unary = Alternatives[Log, Sin, Cos, Tan, Cot, Sec, Csc, Sinh, Cosh, Tanh, Coth, Sech, Csch, Sinc, ArcSin,
  ArcCos, ArcTan, ArcSinh, ArcCosh, ArcTanh, Gamma, LogGamma, Factorial, HarmonicNumber, Zeta, Erf, Erfi,
  ProductLog, SinIntegral, EllipticK, EllipticE];
$binary = Alternatives[Pochhammer, Binomial, Beta];
$indexed = Alternatives[PolyGamma, PolyLog, BesselJ, BesselI];

knownQ[e_] := With[{head = Head[e], count = Length[e]},
  MatchQ[head, $structures] || (count == 1 && MatchQ[head, $unary]) ||
    (count == 2 && (MatchQ[head, $binary] || (MatchQ[head, $indexed] && IntegerQ[First[e]])))];

undefinedQ[s_Symbol] := Context[s] =!= "System`" && DeleteCases[Attributes[s], Temporary] === {} &&
  DownValues[s] === {} && UpValues[s] === {};
undefinedQ[_] := False;

(* The text of an expression. `leaf` gives that of each symbol and of each call that the engine lacks. *)
write[n_Integer, _] := ToString[n, InputForm];
write[x_Real, _] := ToString[FullForm[x]];
write[q_Rational, leaf_] := applied["Rational", {Numerator[q], Denominator[q]}, leaf];
write[z_Complex, leaf_] := applied["Complex", {Re[z], Im[z]}, leaf];
write[s_String, _] := ToString[FullForm[s]];
write[s_Symbol, leaf_] := If[MatchQ[s, $constants], SymbolName[s], leaf[s]];
write[e_, leaf_] := Which[
  Head[e] === Root && Head[First[e]] === Function && Length[First[e]] == 1,
    "Root[" <> applied["Function", {e[[1, 1]]}, leaf] <> "," <> write[e[[2]], leaf] <> "]",
  AtomQ[e], leaf[e],
  knownQ[e], applied[SymbolName[Head[e]], List @@ e, leaf],
  undefinedQ[Head[e]], applied[leaf[Head[e]], List @@ e, leaf],
  True, leaf[e]];

applied[name_, args_, leaf_] :=
  StringJoin[name, "[", Take[Flatten[{write[#, leaf], ","} & /@ args], Max[2 Length[args] - 1, 0]], "]"];

leaves[e_] := Union[Flatten[Last[Reap[write[e, (Sow[#, leaves]; "") &], leaves]]]];

(* The calls that the engine lacks and that hold a variable. *)
foreign[e_, variables_] :=
  Select[leaves[e], ! MemberQ[variables, #] && ! FreeQ[#, Alternatives @@ variables] &];

(* The names sort as their meanings do, among themselves and beside w, which fixes the order of results. *)
newName[e_, {k_}] := Which[
  MatchQ[e, s_Symbol /; Context[s] <> SymbolName[s] === "Global`w"], "w",
  OrderedQ[{e, w}], "mvres" <> IntegerString[k, 10, 6],
  True, "xmvres" <> IntegerString[k, 10, 6]];

read[text_] := Block[{$Context = "MultivariateResidues`Wire`", $ContextPath = {"System`"}}, ToExpression[text]];

(* The projective coordinates are Global`w[i], unless that symbol is in use. *)
coordinate[] := If[ToExpression["OwnValues[Global`w] === {} && DownValues[Global`w] === {}"],
  Symbol["Global`w"], \[FormalW]];

(* Beside a decimal, a constant that the engine lacks must be a decimal too, or it would pass for a parameter. *)
prepared[args_] := Module[{exact, decimals},
  exact = args /. a : (_AlgebraicNumber | HoldPattern[Root[_List, ___]]) :> RootReduce[a];
  decimals = Cases[exact, x : (_Real | _Complex) /; InexactNumberQ[x], Infinity];
  If[decimals === {}, exact,
    exact /. (# -> N[#, Max[20, Precision /@ decimals]] & /@ Select[leaves[exact], NumericQ])]];

compute[function_, args_] := Module[{ready = prepared[args], meanings, names, rules, result, messages},
  meanings = leaves[ready];
  names = MapIndexed[newName, meanings];
  rules = Dispatch[Thread[meanings -> names]];
  {result, messages} = ask[applied[SymbolName[function], ready, Replace[#, rules] &]];
  If[messages =!= {},
    rules = Thread[names -> (ToString[#, InputForm] & /@ meanings)];
    relay[First[#], StringReplace[Last[#], rules]] & /@ messages];
  read[result] /. HoldPattern[Root[f_, k_, 0]] :> Root[f, k] /.
    Append[Thread[(read /@ names) -> meanings], read["w"] :> coordinate[]]];

finiteQ[e_] := FreeQ[e, Indeterminate | _DirectedInfinity];


(* ::Section:: *)
(*Numerators that only Mathematica can differentiate*)

(* The residue of an undefined function is a differential operator, which is applied to h here. *)
byOperator[function_, {h_, rest__}, variables_] := Module[{z, local, numerator},
  z = Array[place, Length[variables]];
  local = h /. Thread[variables -> z];
  compute[function, {numerator @@ variables, rest}] /. {
    Derivative[orders__][numerator][point__] :> derivative[local, z, {orders}, {point}, h],
    numerator[point__] :> derivative[local, z, 0 & /@ z, {point}, h]}];

differentiate[e_, z_, orders_] := Fold[D[#1, #2] &, e, Transpose[{z, orders}]];

derivative[local_, z_, orders_, point_, h_] := Module[{at = Thread[z -> point], values, radicands, t, jet},
  values = Quiet[{local, differentiate[local, z, orders]} /. at];
  radicands = Cases[local, (Power[u_, Except[_Integer]] | Log[u_]) /; ! FreeQ[u, place] :> u, {0, Infinity}];
  Which[
    Head[First[values]] === DirectedInfinity, singular[h, point],
    finiteQ[values] && ! MemberQ[Quiet[Together[radicands /. at]], 0 | 0.], Last[values],
    (* The singularity is removable if the series along every line is one polynomial. *)
    True,
    jet = Quiet[Together[Normal[Series[local /. Thread[z -> point + t z], {t, 0, Total[orders] + 2}]]]];
    If[! (finiteQ[jet] && PolynomialQ[jet, Append[z, t]]), singular[h, point]];
    differentiate[jet /. t -> 1, z, orders] /. Thread[z -> 0]]];

singular[h_, point_] := (
  Message[MultivariateResidue::sing,
    "The numerator " <> ToString[h, InputForm] <> " has no Taylor series at " <> ToString[point, InputForm] <> "."];
  fail[]);

(* A residue that vanishes must be the literal 0. *)
tidy[values_List] := tidy /@ values;
tidy[Rule[key_, value_]] := key -> tidy[value];
tidy[value_] := If[FreeQ[value, _Real], Factor[Together[value]], value];


(* ::Section:: *)
(*The calls*)

variablesOf[list_List] := Replace[list, (Rule | RuleDelayed)[z_, _] :> z, {1}];
variablesOf[_] := {};

checkFactors[factors_, variables_] := With[{found = foreign[factors, variables]},
  If[found =!= {}, Message[MultivariateResidue::fun, First[found]]; fail[]]];

pointsOf[rules : {(_Rule | _RuleDelayed) ..}, ___] := {Last /@ rules};
pointsOf[variables_List, points_List, ___] := Select[points, ListQ[#] && Length[#] == Length[variables] &];
pointsOf[___] := {};

poleQ[factors_, variables_, point_] :=
  Quiet[And @@ (TrueQ[PossibleZeroQ[#]] & /@ (factors /. Thread[variables -> point]))];

(* The engine gives 0 where it sees no pole, and it does not know that CubeRoot[a]^3 is a. *)
checkZero[factors_, variables_, points_] := Module[{hidden, masks, missed},
  hidden = Select[leaves[{factors, points}], ! undefinedQ[#] && ! MemberQ[variables, #] &];
  masks = Thread[hidden -> Array[place, Length[hidden]]];
  missed = If[hidden === {}, {},
    Select[points, poleQ[factors, variables, #] && ! poleQ[factors /. masks, variables, # /. masks] &]];
  If[missed =!= {}, Message[MultivariateResidue::value, First[missed], hidden]; fail[]]];

(* The engine checks the options. Of two values for one, it takes the first. *)
residues[function_, h_, factors_, third_, rest___] := Catch[
  Module[{variables = variablesOf[third], args, result},
    args = Join[{h, factors, third, rest}, Complement[Options[function], $defaults]];
    checkFactors[factors, variables];
    result = If[foreign[h, variables] === {} || ListQ[h],
      compute[function, args],
      tidy[byOperator[function, args, variables]]];
    If[! finiteQ[result],
      Message[MultivariateResidue::sing, "With the definitions of this session, the residue is not finite."];
      fail[]];
    If[result === {} || MemberQ[Flatten[{result}], 0], checkZero[factors, variables, pointsOf[third, rest]]];
    result],
  failure];

MultivariateResidue[h_, factors_, third_, rest___] := residues[MultivariateResidue, h, factors, third, rest];
ResiduePartitions[h_, factors_, third_, rest___] := residues[ResiduePartitions, h, factors, third, rest];
GlobalResidueTheoremCPn[h_, factors_, third_, rest___] :=
  residues[GlobalResidueTheoremCPn, h, factors, third, rest];
MultivariatePoles[factors_, variables_] := Catch[
  checkFactors[factors, variablesOf[variables]];
  compute[MultivariatePoles, {factors, variables}],
  failure];

End[];

EndPackage[];
