(* Reads a derivation from a string of bits, which Coq parses far faster than it would the term.
   Nothing is proved here: whatever comes out is checked. *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Rbase List PrimInt63.
Require Import Sos2proof.Polynomials Sos2proof.Derivations.
Local Open Scope uint63_scope.

(* Words of 63 bits, read from the lowest bit. Nesting is kept shallow by joining pages. *)
Inductive data := Stop | Line (a b c d e : int) (rest : data) | Join (first second : data).

Fixpoint unpack (d : data) (tail : list int) : list int :=
  match d with
  | Stop => tail
  | Line a b c d e rest => a :: b :: c :: d :: e :: unpack rest tail
  | Join first second => unpack first (unpack second tail)
  end.

Variant stream := Stream (word unread : int) (words : list int).

Definition take (count : int) (s : stream) : int * stream :=
  let (word, unread, words) := s in
  let mask := sub (lsl 1 count) 1 in
  if PrimInt63.leb count unread then (land word mask, Stream (lsr word count) (sub unread count) words)
  else
    let next := hd 0 words in
    let missing := sub count unread in
    (land (lor word (lsl next unread)) mask, Stream (lsr next missing) (sub 63 missing) (tl words)).

Local Infix "==" := PrimInt63.eqb (at level 70).

Fixpoint read_positive (fuel : nat) (s : stream) : positive * stream :=
  let (tag, s) := take 2 s in
  match fuel with
  | O => (xH, s)
  | S fuel =>
      if tag == 0 then (xH, s) else let (p, s) := read_positive fuel s in (if tag == 1 then xO p else xI p, s)
  end.

(* Each word follows its length in bits; one that is shorter than 63 is the last. *)
Fixpoint read_words (fuel : nat) (s : stream) : list int * stream :=
  let (size, s) := take 6 s in
  let (word, s) := take size s in
  match fuel with
  | O => (nil, s)
  | S fuel =>
      if size == 63 then let (words, s) := read_words fuel s in (word :: words, s)
      else (if size == 0 then nil else word :: nil, s)
  end.

Section Reading.
  Variable A : arithmetic.

  Definition read_number (fuel : nat) (s : stream) : A * stream :=
    let (negative, s) := take 1 s in
    let (words, s) := read_words fuel s in
    (if negative == 1 then opposite A (of_words A words) else of_words A words, s).

  Fixpoint read_poly (fuel : nat) (s : stream) : poly A * stream :=
    let (tag, s) := take 2 s in
    match fuel with
    | O => (Zero, s)
    | S fuel =>
        if tag == 0 then (Zero, s)
        else if tag == 1 then let (c, s) := read_number fuel s in (Const c, s)
        else
          let (v, s) := read_positive fuel s in
          let (high, s) := read_poly fuel s in
          let (low, s) := read_poly fuel s in
          (Node v low high, s)
    end.

  Fixpoint read_expression (fuel : nat) (s : stream) : expression A * stream :=
    let (tag, s) := take 3 s in
    match fuel with
    | O => (Polynomial Zero, s)
    | S fuel =>
        if tag == 0 then let (position, s) := read_positive fuel s in (Known position, s)
        else if tag == 1 then let (p, s) := read_poly fuel s in (Polynomial p, s)
        else if tag == 2 then let (c, s) := read_number fuel s in (Successor c, s)
        else
          let (a, s) := read_expression fuel s in
          if tag == 3 then (Square a, s)
          else let (b, s) := read_expression fuel s in (if tag == 4 then Sum a b else Product a b, s)
    end.

  Definition sign_of_tag (tag : int) : sign :=
    if tag == 2 then Null else if tag == 3 then Nonzero else if tag == 4 then Nonnegative else Positive.

  Fixpoint read_derivation (fuel : nat) (s : stream) : derivation A * stream :=
    let (tag, s) := take 3 s in
    match fuel with
    | O => (Refute (Polynomial Zero), s)
    | S fuel =>
        if tag == 0 then let (e, s) := read_expression fuel s in (Refute e, s)
        else
          let (rule, s) :=
            if tag == 1 then let (position, s) := read_positive fuel s in (Split position, s)
            else let (p, s) := read_poly fuel s in (Claim (sign_of_tag tag) p, s) in
          let (first, s) := read_derivation fuel s in
          let (second, s) := read_derivation fuel s in
          (rule first second, s)
    end.

  (* The fuel bounds the depth of nesting, not the size. *)
  Definition decode (d : data) : derivation A :=
    fst (read_derivation (Pos.iter S O 262144) (Stream 0 0 (unpack d nil))).
End Reading.
