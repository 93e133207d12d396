"""The code points that qtymark prints."""

NBSP = "\u00a0"
NARROW_NBSP = "\u202f"
MINUS = "\u2212"
DOT = "\u00b7"
EN_DASH = "\u2013"

SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉"
RAISE = str.maketrans("0123456789-+" + MINUS, SUPERSCRIPTS + "⁻")
LOWER = str.maketrans("0123456789", SUBSCRIPTS)
FLATTEN = str.maketrans(SUPERSCRIPTS + SUBSCRIPTS, "0123456789-+0123456789")

ANGLE_SIGNS = frozenset("°′″")

GREEK = {
    "alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "theta": "θ", "iota": "ι", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π",
    "rho": "ρ", "sigma": "σ", "tau": "τ", "upsilon": "υ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
    "vartheta": "ϑ", "Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Xi": "Ξ", "Pi": "Π",
    "Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}  # fmt: skip
