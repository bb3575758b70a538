"""Which names Lean reads, and which it has a use for. `docs/lean.md` gives the rule for the others."""

from __future__ import annotations

import re
from functools import cache

from ..._resources import resource_folder
from ..names import Alphabet, Namespace

# λ, Π and Σ are no letters to Lean. Letter-like symbols are left out, as Mathlib makes notation of them.
_LETTERS = "A-Za-z_α-κμ-ωΑ-ΟΡΤ-Ωϊ-ϻ"
_ALPHABET = Alphabet(first=_LETTERS, rest=_LETTERS + "0-9'₀-₉ₐ-ₜᵢ-ᵪⱼ")

_KEYWORDS = """
    Prop Sort StateRefT Type abbrev add_decl_doc assert_not_exists assert_not_imported at attribute axiom bif
    binder_predicate break builtin_dsimproc builtin_dsimproc_decl builtin_grind_propagator builtin_initialize
    builtin_simproc builtin_simproc_decl by by_elab calc catch class coinductive coinductive_fixpoint continue
    dbg_trace declare_bitwise_int_theorems declare_bitwise_uint_theorems declare_int_theorems
    declare_simp_like_tactic declare_syntax_cat declare_uint_theorems decreasing_by def deriving do
    docs_to_verso dsimproc dsimproc_decl elab elab_rules else end eval_prec eval_prio example exists export
    extends finally for forall from fun generalizing grind_annotated grind_pattern grind_propagator have haveI
    hiding if import in include include_str inductive inductive_fixpoint infix infixl infixr init_grind_norm
    init_quot initialize instance leading_parser let letI let_delayed let_expr let_fun let_tmp local
    logNamedError logNamedErrorAt logNamedWarning logNamedWarningAt macro macro_rules match match_expr matches
    max_prec meta mod_cast module mut mutual namespace nat_lit no_index nofun nomatch noncomputable nonrec
    norm_cast_add_elim notation omit opaque open partial partial_fixpoint postfix prefix prelude private
    protected public recommended_spelling register_error_explanation register_tactic_tag renaming repeat
    return run_cmd run_elab run_meta scoped seal section set_library_suggestions set_option show show_term
    show_term_elab simproc simproc_decl sorry structure suffices syntax tactic_alt tactic_extension tactic_tag
    termination_by then theorem throwNamedError throwNamedErrorAt trailing_parser try unif_hint universe
    unless unsafe unseal until using variable where while with with_weak_namespace without_expected_type
"""
_MATHLIB_KEYWORDS = """
    add_aesop_rules alias declare_aesop_rule_sets deprecate erase_aesop_rules initialize_simps_projections
    irreducible_def lemma library_note notation3 proof_wanted recall says suppress_compilation to variables
    whatsnew
"""
_USED_IN_THEOREMS = (
    "Classical False Int Lean Max Min Nat OfScientific Rat Real Sos2proof Std True abs max min rfl sqrt"
)
# People search proofs for these words.
_ALARMING = "admit native_decide sorryAx"
_RESERVED = frozenset(f"{_KEYWORDS} {_MATHLIB_KEYWORDS} {_USED_IN_THEOREMS} {_ALARMING}".split())


class _Declared:
    """The names that a top-level theorem cannot have."""

    def __contains__(self, name: object) -> bool:
        generated_instance = re.fullmatch(r"inst[A-Z][^_]*(_[1-9])?", str(name))
        return name in _RESERVED or name in _core_names() or generated_instance is not None


@cache
def _core_names() -> frozenset[str]:
    return frozenset((resource_folder("templates") / "lean" / "core_names.txt").read_text("utf-8").split())


def theorem_namespace() -> Namespace:
    return Namespace(_ALPHABET, _Declared())


def local_namespace(theorem: str) -> Namespace:
    """For the variables and hypotheses of one theorem. They must not hide it from its corollaries."""
    return Namespace(_ALPHABET, _RESERVED, [theorem])
