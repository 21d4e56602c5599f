(* The rules of docs/certificate.md as a program. It is plain rather than fast: every term is
   applied by itself, and every dual is summed over all rows and columns. *)

From Coq Require Import Zcomplements Qround.
Require Import Spec Table.

(** * A proof, as the certificate writes it *)

Inductive target := All | Row (i : Z).
Inductive taken := Prefix (k : Z) | Listed (columns : list Z).
Record term := { on : target; given : taken; multiplier : Q }.
Record dual := { order : list Z; terms : list term; budget_price : Q }.

Inductive node :=
  | DualLeaf (d : dual)
  | InfeasibleLeaf (lost : list Z)
  | ColumnBranch (j : Z)
  | RowBranch (i : Z)
  | Fix (d : dual) (zeros ones : list Z).

(** * Arithmetic. Coq's rationals never cancel by themselves, so long sums have to. *)

Infix "<=?" := Qle_bool (at level 70) : Q_scope.

Definition cancel (v : Q) : Q :=
  let g := Z.gcd (Qnum v) (Zpos (Qden v)) in (Qnum v / g) # Z.to_pos (Zpos (Qden v) / g).

Definition total {T} (l : list T) (g : T → Q) := fold_left (fun s t => cancel (s + g t)) l 0.

Definition add (t : table Q) j v := put j (cancel (get t j + v)) t.
Definition add_all (v : sparse) t := fold_left (fun t e => add t (fst e) (snd e)) v t.

Definition gcd (u v : Q) : Q :=
  cancel (Z.gcd (Qnum u * Zpos (Qden v)) (Qnum v * Zpos (Qden u)) # (Qden u * Qden v)).

(* In range and without a repeat: each index is struck off once it is used. *)
Fixpoint distinct_in (range : table bool) (l : list Z) : bool :=
  match l with [] => true | j :: rest => get range j && distinct_in (put j false range) rest end.

(** * What is computed once for an instance *)

Class tables := {
  is_column : table bool; is_row : table bool; cost_of : table Q; row_of : table row; grain : Q }.

Definition prepare (I : instance) : tables := {|
  is_column := members N;
  is_row := members M;
  cost_of := tabulate 0 0 costs;
  row_of := tabulate {| coefficients := []; demand := 0 |} 0 rows;
  grain := if binary then fold_right gcd 0 costs else 0 |}.

Inductive column_state := Free | Zero | One.
Inductive row_state := Undecided | Held | Dropped.
Record path := { fixed : table column_state; decided : table row_state }.
Record weights := { worths : table Q; loads : table Q }.

Section Checker.
Context {I : instance} {T : tables}.

Definition well_formed :=
  let entry_ok e := get is_column (fst e) && (0 <=? snd e) in
  forallb (fun R => forallb entry_ok (coefficients R)) rows.

(** * Solutions *)

Definition is_point (x : sparse) := distinct_in is_column (map fst x).
Definition price (x : sparse) := total x (fun e => snd e * get cost_of (fst e)).

Definition is_feasible (x : sparse) :=
  let x := add_all x (const 0) in
  let allowed v := if binary then Qeq_bool v 0 || Qeq_bool v 1 else 0 <=? v in
  let short R := total (coefficients R) (fun e => snd e * get x (fst e)) <? demand R in
  forallb (fun j => allowed (get x j)) N &&
  (total M (fun i => if short (get row_of i) then 1 else 0) <=? inject_Z p).

(** * Duals *)

(* Adds the inequality of row i and the set A. Its multiplier [y r] may depend on the residual. *)
Definition add_cut (A : set) (y : Q → Q) (W : weights) (i : Z) : weights :=
  let R := get row_of i in
  let r := demand R - total (coefficients R) (fun e => if A (fst e) then snd e else 0) in
  if 0 <? r then
    let y := y r in
    let share e := if A (fst e) then 0 else (if binary then Qmin (snd e) r else snd e) * y in
    {| worths := add (worths W) i (r * y);
       loads := add_all (map (fun e => (fst e, share e)) (coefficients R)) (loads W) |}
  else W.

(* The position of each column in the order. The others come after its end. *)
Definition places (order : list Z) : table Z :=
  fold_right (fun e => put (fst e) (snd e)) (const (Zlength order))
    (combine order (indices 0 order)).

(* On the continuous domain A is empty. Saying so again here spares the proof a look at it. *)
Definition add_term (place : table Z) (W : weights) (t : term) : weights :=
  let A := match given t with
    | Prefix k => fun j => (get place j <? k)%Z
    | Listed l => let inside := members l in get inside
    end in
  match on t with
  | Row i => add_cut (fun j => binary && A j) (fun _ => multiplier t) W i
  | All => fold_left (add_cut (fun j => binary && A j) (fun r => multiplier t / r)) M W
  end.

Definition term_ok (place : table Z) (picks : Z) (t : term) : bool :=
  let k := match given t with Prefix k => k | Listed l => Zlength l end in
  (0 <=? multiplier t) &&
  match on t with Row i => get is_row i | All => binary end &&
  (binary || (k =? 0)%Z) &&
  match given t, on t with
  | Prefix _, _ => (0 <=? k)%Z && (k <=? picks)%Z
  | Listed l, Row _ => distinct_in is_column l
  | Listed l, All => distinct_in is_column l && forallb (fun j => get place j <? Z.min k picks)%Z l
  end.

Definition reduced (W : weights) j := get cost_of j - get (loads W) j.

Definition weigh (d : dual) : option weights :=
  let place := places (order d) in
  if distinct_in is_column (order d) && (0 <=? budget_price d) &&
     forallb (term_ok place (Zlength (order d))) (terms d)
  then
    let W := fold_left (add_term place) (terms d) {| worths := const 0; loads := const 0 |} in
    if binary || forallb (fun j => 0 <=? reduced W j) N then Some W else None
  else None.

(* A dropped row gives z back, which turns - p z into - (p - dropped) z. *)
Definition row_part (P : path) W z i :=
  match get (decided P) i with
  | Held => get (worths W) i | Undecided => Qmin (get (worths W) i) z | Dropped => z
  end.

Definition column_part (P : path) W j :=
  match get (fixed P) j with One => reduced W j | Free => Qmin 0 (reduced W j) | Zero => 0 end.

Definition L P W z := total M (row_part P W z) - inject_Z p * z + total N (column_part P W).

Definition round_up (v : Q) := if 0 <? grain then inject_Z (Qceiling (v / grain)) * grain else v.

(** * The five rules *)

Definition is_free P j := match get (fixed P) j with Free => binary | _ => false end.
Definition is_zero P j := match get (fixed P) j with Zero => true | _ => false end.
Definition is_held P i := match get (decided P) i with Held => true | _ => false end.
Definition is_dropped P i := match get (decided P) i with Dropped => true | _ => false end.

Definition fixable P l := distinct_in is_column l && forallb (is_free P) l.
Definition fix_all l state P := {| fixed := put_all l state (fixed P); decided := decided P |}.
Definition decide i state P := {| fixed := fixed P; decided := put i state (decided P) |}.

(* A continuous column has no largest value, so only a row of zeros is out of reach. *)
Definition out_of_reach P (R : row) :=
  (total (coefficients R) (fun e => if is_zero P (fst e) then 0 else snd e) <? demand R) &&
  (binary || forallb (fun e => Qeq_bool (snd e) 0) (coefficients R)).

Definition hopeless P (lost : list Z) :=
  let listed := members lost in
  distinct_in is_row lost && forallb (fun i => out_of_reach P (get row_of i)) lost &&
  (existsb (is_held P) lost ||
   (inject_Z p <? total M (fun i => if is_dropped P i || get listed i then 1 else 0))).

(* The paths that a node leaves open, or None if it breaks its rule. Without a bound, the proof is
   one of infeasibility. *)
Definition children (bound : option Q) (P : path) (n : node) : option (list path) :=
  let provided (test : bool) (paths : list path) := if test then Some paths else None in
  match n, bound with
  | InfeasibleLeaf lost, _ => provided (hopeless P lost) []
  | ColumnBranch j, _ => provided (fixable P [j]) [fix_all [j] One P; fix_all [j] Zero P]
  | RowBranch i, _ =>
      provided (get is_row i && negb (is_held P i || is_dropped P i))
        [decide i Held P; decide i Dropped P]
  | DualLeaf d, Some bound =>
      match weigh d with
      | Some W => provided (bound <=? round_up (L P W (budget_price d))) []
      | None => None
      end
  | Fix d zeros ones, Some bound =>
      match weigh d with
      | Some W =>
          let value := L P W (budget_price d) in
          let lifts gain := bound <=? round_up (value + Qmax 0 gain) in
          provided
            (fixable P (zeros ++ ones) &&
             forallb (fun j => lifts (reduced W j)) zeros &&
             forallb (fun j => lifts (- reduced W j)) ones)
            [fix_all ones One (fix_all zeros Zero P)]
      | None => None
      end
  | _, None => None
  end.

(* In preorder, each node belongs to the first path that is still open. *)
Fixpoint walk bound (proof : list node) (open : list path) : bool :=
  match proof, open with
  | [], [] => true
  | n :: proof, P :: open =>
      match children bound P n with
      | Some paths => walk bound proof (paths ++ open)
      | None => false
      end
  | _, _ => false
  end.

Definition root :=
  {| fixed := const Free; decided := const (if (p =? 0)%Z then Held else Undecided) |}.

(** * Claims *)

Definition holds (what : claim) (proof : list node) : bool :=
  match what with
  | Ratio x stated bound ratio =>
      is_point x && is_feasible x && Qeq_bool (price x) stated &&
      (0 <=? bound) && (1 <=? ratio) && (stated <=? ratio * bound) && walk (Some bound) proof [root]
  | Infeasible => walk None proof [root]
  | Violated x => is_point x && negb (is_feasible x)
  | Miscounted x stated => is_point x && negb (Qeq_bool (price x) stated)
  | Beaten x ratio rival =>
      is_point x && is_point rival && is_feasible rival &&
      (0 <=? ratio) && (ratio * price rival <? price x)
  end.
End Checker.

Definition check (I : instance) (what : claim) (proof : list node) : bool :=
  let T := prepare I in well_formed && holds what proof.
