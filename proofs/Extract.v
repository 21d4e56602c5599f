(* Writes the checker as OCaml. No theorem covers the three directives below: they are trusted. *)

Require Import ZArith Checker.

(* Both come with Coq. The first maps bool, option, list and pairs to OCaml's own; the second maps
   the integers and their operations to Zarith's. *)
From Coq Require Import ExtrOcamlBasic ExtrOcamlZBigInt.

(* Coq's own gcd works a bit at a time. *)
Extract Constant Z.gcd => "Big_int_Z.gcd_big_int".

Extraction "proved.ml" check.
