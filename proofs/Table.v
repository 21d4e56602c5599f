(* Arrays over all the integers, with logarithmic access. *)

From Coq Require Import FMapPositive.
Require Import Facts.

Record table T := { default : T; tree : PositiveMap.t T }.
Arguments default {T}.
Arguments tree {T}.

Definition key (j : Z) : positive := match j with Z0 => 1 | Zpos k => k~0 | Zneg k => k~1 end.

Definition const {T} (v : T) := {| default := v; tree := PositiveMap.empty T |}.
Definition put {T} j (v : T) t :=
  {| default := default t; tree := PositiveMap.add (key j) v (tree t) |}.
Definition get {T} (t : table T) j :=
  match PositiveMap.find (key j) (tree t) with Some v => v | None => default t end.

(* The indices that have been put. All others hold the default. *)
Definition index (k : positive) : Z :=
  match k with 1 => Z0 | k~0 => Zpos k | k~1 => Zneg k end%positive.
Definition written {T} (t : table T) :=
  map (fun e => index (fst e)) (PositiveMap.elements (tree t)).

Definition put_all {T} (l : list Z) (v : T) t := fold_right (fun j => put j v) t l.
Definition members l := put_all l true (const false).

Fixpoint tabulate {T} (blank : T) (first : Z) l :=
  match l with [] => const blank | v :: rest => put first v (tabulate blank (first + 1) rest) end.

Lemma get_const {T} (v : T) j : get (const v) j = v.
Proof. unfold get. simpl. now rewrite PositiveMap.gempty. Qed.

Lemma get_put {T} k (v : T) t j : get (put k v t) j = if (k =? j)%Z then v else get t j.
Proof.
  unfold get. simpl. destruct (Z.eqb_spec k j) as [->|].
  - now rewrite PositiveMap.gss.
  - rewrite PositiveMap.gso; [easy|]. destruct j, k; simpl; congruence.
Qed.

Lemma get_unwritten {T} (t : table T) j : ¬ j ∈ written t → get t j = default t.
Proof.
  intros H. unfold get. destruct PositiveMap.find as [v|] eqn:Found; [destruct H | easy].
  apply in_map_iff. exists (key j, v).
  split; [now destruct j | now apply PositiveMap.elements_correct].
Qed.

Lemma default_put_all {T} l (v : T) t : default (put_all l v t) = default t.
Proof. now induction l. Qed.

Lemma get_put_all {T} l (v : T) t j :
  get (put_all l v t) j = if in_dec Z.eq_dec j l then v else get t j.
Proof.
  induction l as [|k l IH]; [easy|]. cbn [put_all fold_right]. rewrite get_put.
  fold (put_all l v t). rewrite IH.
  destruct (Z.eqb_spec k j), (in_dec _ j l), (in_dec _ j (k :: l)); simpl in *; tauto.
Qed.

Lemma get_members l j : get (members l) j = true ↔ j ∈ l.
Proof. unfold members. rewrite get_put_all, get_const. now destruct in_dec. Qed.

Lemma get_tabulate {T} (blank : T) l : ∀ first j, (first <= j)%Z →
  get (tabulate blank first l) j = nth (Z.to_nat (j - first)) l blank.
Proof.
  induction l as [|v l IH]; intros first j H; cbn [tabulate].
  - rewrite get_const. now destruct Z.to_nat.
  - rewrite get_put. destruct (Z.eqb_spec first j) as [->|]; [now rewrite Z.sub_diag|].
    rewrite IH by lia.
    now replace (Z.to_nat (j - first)) with (S (Z.to_nat (j - (first + 1)))) by lia.
Qed.
