(* Reads values from standard input as words.py writes them, and prints numbers. It only copies.

   A list is its length and then its items. Each word is read in a [let], because OCaml does not
   evaluate arguments from left to right. *)

module Zarith = Z
open Proved

let word () = Scanf.scanf " %s" Fun.id
let unexpected word = failwith ("unexpected word '" ^ word ^ "'")
let integer () = Zarith.of_string (word ())

(* Coq's type of denominators holds positive integers only. Zarith's would take any. *)
let number () =
  match List.map Zarith.of_string (String.split_on_char '/' (word ())) with
  | [ qnum ] -> { qnum; qden = Zarith.one }
  | [ qnum; qden ] when Zarith.sign qden > 0 -> { qnum; qden }
  | _ -> failwith "a denominator is not positive"

let show value =
  let { qnum; qden } = cancel value in
  Zarith.to_string qnum ^ "/" ^ Zarith.to_string qden

let list item =
  let rec read left items =
    if left = 0 then List.rev items else read (left - 1) (item () :: items)
  in
  read (int_of_string (word ())) []

let sparse () = list (fun () -> let j = integer () in (j, number ()))
let row () = let coefficients = sparse () in { coefficients; demand = number () }

(* Each question begins with an instance, and is answered in one line. *)
let rec answer_all answer =
  match word () with
  | "" -> ()
  | ("binary" | "continuous") as domain ->
      let p = integer () in
      let costs = list number in
      let rows = list row in
      let problem = { binary = (domain = "binary"); p; costs; rows } in
      print_endline (String.concat " " (answer problem));
      answer_all answer
  | other -> unexpected other
