(* The thesis's algorithms. Guarantees.v states what is proved of them. *)

Require Export Rates Order.

Section Algorithms.
Context {I : instance} {T : tables} {C : choices}.

(** * The loop that the 0-1 algorithms share

    [next] says which dual variable rises, or None if the picks suffice.
    It rises until a free column
    is tight, and that column is picked. There is no result if no free column would ever be tight.

    Coq needs to see that a loop ends, so this one has [rounds]. They are never used up. Before a
    count, as in [S rounds], S is Coq's "one more than". *)

Definition extended R on s y := {|
  guess := guess R; picks := picks R ++ [s];
  steps := steps R ++ [{| raised := on; before := picks R; amount := y |}]; z := z R |}.

Fixpoint raise (next : set → option target) (free : set) rounds (reduced : table Q) R :=
  match next (has (picks R)), rounds with
  | None, _ => Some R
  | Some _, O => None
  | Some on, S rounds =>
      let charges := rates on (has (picks R)) in
      let rate := tabulated charges in
      let time j := get reduced j / get rate j in
      match least_by time (filter (fun j => (0 <? get rate j) && free j) N) with
      | [] => None
      | tied =>
          let s := choose (picks R) tied in
          let y := cancel (time s) in
          raise next free rounds (add_all (times (- y) charges) reduced) (extended R on s y)
      end
  end.

Definition from_guess next free G :=
  raise next free (S (length N)) cost_of {| guess := G; picks := G; steps := []; z := 0 |}.

(** * Chapter 2: meet the rows one by one *)

Definition first_unmet (order : list Z) S := option_map Row (find (fun i => 0 <? lack i S) order).
Definition in_order order := from_guess (first_unmet order) (fun _ => true) [].

(* Section 2.2, Algorithm 1: the edges, and then the knapsack row. *)
Definition forcing_knapsack := in_order (shuffle (filter is_edge M) ++ knapsack_rows).

(* Section 2.3, Algorithm 2: the densest row comes last. *)
Definition row_by_row := in_order (sort_by (fun i => size (row_entries i)) M).

(** * Chapter 3: raise all unmet rows together *)

Definition all_unmet S := if is_cover S then None else Some All.

(* Section 3.3, algorithm PD, in the subproblem of a guess. *)
Definition primal_dual_after G := from_guess all_unmet (free_3 G) G.
Definition primal_dual := primal_dual_after [].

Fixpoint combinations (count : nat) (l : list Z) := match count, l with
  | O, _ => [[]]
  | S _, [] => []
  | S fewer, j :: rest => map (cons j) (combinations fewer rest) ++ combinations count rest
  end.

(* The first of the runs whose cover costs least. *)
Definition cheapest (results : list (option run)) :=
  let runs := flat_map (fun result => match result with Some R => [R] | None => [] end) results in
  hd_error (least_by (fun R => total (picks R) (get cost_of)) runs).

(* Section 3.2, the main algorithm: every guess of at most k columns. *)
Definition enumeration (k : nat) :=
  cheapest (map primal_dual_after (flat_map (fun count => combinations count N) (seq 0 (S k)))).

(** * Chapter 4: the same, until at most p rows are unmet *)

Definition with_z R :=
  {| guess := guess R; picks := picks R; steps := steps R; z := total (steps R) amount |}.

(* Section 4.3, the subalgorithm. *)
Definition subalgorithm free G := option_map with_z (from_guess all_unmet free G).
Definition partial_primal_dual := subalgorithm (free_4 []) [].

(* Section 4.2, the main algorithm: guess the dearest column. The thesis tries neither the empty
   cover nor the cheapest column. *)
Definition with_dearest h := subalgorithm (free_4 [h]) [h].
Definition partial_enumeration :=
  cheapest (subalgorithm (fun _ => false) [] :: map with_dearest (sort_by c N)).
Definition partial_enumeration_as_printed := cheapest (map with_dearest (tl (sort_by c N))).

(** * Chapter 5 *)

(* Section 5.2, Algorithm 1, from an optimum x of the LP. The rows are sorted by falling z_i, and
   the one in place p + 1 is met exactly. *)
Definition delta (x : sparse) :=
  let x := tabulated x in
  let z := shortfall (get x) in
  1 / (1 - nth (Z.to_nat p) (map z (sort_by (fun i => - z i) M)) 0).
Definition lp_rounding x : vector := let δ := delta x in fun j => δ * dense x j.

(* Section 5.3, Algorithm 2. The solution is the [cheapest_sum] of the pairs. *)
Definition pair_of i :=
  let price e := get cost_of (fst e) / snd e in
  let e := hd (0%Z, 1) (least_by price (row_entries i)) in
  {| its_row := i; its_column := fst e; its_x := demand_of i / snd e; its_y := price e |}.

Definition cheapest_rows :=
  let pairs := map pair_of (sort_by (fun i => d_of (pair_of i)) (filter can_be_met M)) in
  if (m - p <=? Zlength pairs)%Z then Some pairs else None.

End Algorithms.
