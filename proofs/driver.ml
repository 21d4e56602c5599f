(* Reads pairs of an instance and a claim from standard input, as feed.py writes them, and prints
   the proved checker's answer to each. It only builds values: [check] judges them.

   The input is words. A list is its length and then its items. Each word is read in a [let],
   because OCaml does not evaluate arguments from left to right. *)

open Proved

let word () = Scanf.scanf " %s" Fun.id
let unexpected word = failwith ("unexpected word '" ^ word ^ "'")
let integer () = Big_int_Z.big_int_of_string (word ())

(* Coq's type of denominators holds positive integers only. Zarith's would take any. *)
let number () =
  let qnum = integer () in
  let qden = integer () in
  if Big_int_Z.sign_big_int qden <= 0 then failwith "a denominator is not positive";
  { qnum; qden }

let list item =
  let rec read left items =
    if left = 0 then List.rev items else read (left - 1) (item () :: items)
  in
  read (int_of_string (word ())) []

let sparse () = list (fun () -> let j = integer () in (j, number ()))
let row () = let coefficients = sparse () in { coefficients; demand = number () }

let instance binary =
  let p = integer () in
  let costs = list number in
  { binary; p; costs; rows = list row }

let term () =
  let on =
    match word () with "all" -> All | "row" -> Row (integer ()) | other -> unexpected other
  in
  let given =
    match word () with
    | "prefix" -> Prefix (integer ())
    | "listed" -> Listed (list integer)
    | other -> unexpected other
  in
  { on; given; multiplier = number () }

let dual () =
  let order = list integer in
  let terms = list term in
  { order; terms; budget_price = number () }

let node () =
  match word () with
  | "dual" -> DualLeaf (dual ())
  | "infeasible" -> InfeasibleLeaf (list integer)
  | "column" -> ColumnBranch (integer ())
  | "row" -> RowBranch (integer ())
  | "fix" ->
      let d = dual () in
      let zeros = list integer in
      Fix (d, zeros, list integer)
  | "lemma" ->
      let on_columns = sparse () in
      let on_rows = sparse () in
      LemmaNode { on_columns; on_rows; least = number () }
  | other -> unexpected other

let claim () =
  match word () with
  | "ratio" ->
      let x = sparse () in
      let cost = number () in
      let bound = number () in
      Ratio (x, cost, bound, number ())
  | "infeasible" -> Infeasible
  | "violated" -> Violated (sparse ())
  | "miscounted" ->
      let x = sparse () in
      Miscounted (x, number ())
  | "beaten" ->
      let x = sparse () in
      let ratio = number () in
      Beaten (x, ratio, sparse ())
  | other -> unexpected other

let rec answer_all () =
  match word () with
  | "" -> ()
  | ("binary" | "continuous") as domain ->
      let problem = instance (domain = "binary") in
      let what = claim () in
      print_endline (if check problem what (list node) then "accepted" else "rejected");
      answer_all ()
  | other -> unexpected other

let () = answer_all ()
