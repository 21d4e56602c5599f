(* The thesis's symbols as programs, which walk the entries of a row and not all columns. *)

Require Export Sparse Runs.

Section Rates.
Context {I : instance} {T : tables}.

Definition row_entries i := coefficients (get row_of i).
Definition demand_of i := demand (get row_of i).

(* b_i(S) *)
Definition lack i (S : set) :=
  Qmax 0 (demand_of i - total (filter (fun e => S (fst e)) (row_entries i)) snd).

(* The a_ij(S) of the columns outside S. *)
Definition capped_row i (S : set) : sparse :=
  let r := lack i S in
  map (fun e => (fst e, if S (fst e) then 0 else Qmin (snd e) r)) (row_entries i).

(* M(S) *)
Definition unmet_rows S := filter (fun i => 0 <? lack i S) M.
Definition is_cover S := size (unmet_rows S) <=? inject_Z p.

(* The a_ij(S) of one row, or the U_j(S) of all. *)
Definition rates (on : target) S : sparse := match on with
  | Row i => capped_row i S
  | All => flat_map (fun i => times (/ lack i S) (capped_row i S)) (unmet_rows S)
  end.

(* The rows that read x_u + x_v >= 1 or x_u >= 1, and the others that have a demand. *)
Definition is_edge i :=
  let count := size (row_entries i) in
  Qeq_bool (demand_of i) 1 && (0 <? count) && (count <=? 2) &&
  forallb (fun e => Qeq_bool (snd e) 1) (row_entries i).
Definition knapsack_rows := filter (fun i => (0 <? demand_of i) && negb (is_edge i)) M.

(* The least z_i that goes with x in (5.2). *)
Definition shortfall (x : vector) i :=
  let got := product (row_entries i) x in if got <? demand_of i then 1 - got / demand_of i else 0.
End Rates.
