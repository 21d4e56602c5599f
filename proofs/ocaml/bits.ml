(* Coq's positive integers on Zarith's: each is 1, or 2q, or 2q + 1. *)

let twice q = Z.shift_left q 1
let twice_plus_one q = Z.succ (twice q)

let[@inline] cases odd even one n =
  if Z.equal n Z.one then one ()
  else if Z.is_odd n then odd (Z.shift_right n 1)
  else even (Z.shift_right n 1)
