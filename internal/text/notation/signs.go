package notation

// Signs gives the sign that an editor types for each name after a backslash. The names are LaTeX's.
var Signs = map[string]string{
	"[[": "⟦", "]]": "⟧", "llbracket": "⟦", "rrbracket": "⟧",
	"to": "→", "rightarrow": "→", "mapsto": "↦", "circ": "∘", "bot": "⊥", "times": "×",
	"le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "ne": "≠", "neq": "≠",
	"land": "∧", "wedge": "∧", "and": "∧", "lor": "∨", "vee": "∨", "or": "∨",
	"in": "∈", "dots": "…", "ldots": "…", "prime": "′",

	"_0": "₀", "_1": "₁", "_2": "₂", "_3": "₃", "_4": "₄", "_5": "₅", "_6": "₆", "_7": "₇", "_8": "₈", "_9": "₉",

	"alpha": "α", "beta": "β", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η", "theta": "θ",
	"iota": "ι", "kappa": "κ", "lambda": "λ", "mu": "μ", "nu": "ν", "xi": "ξ", "pi": "π", "rho": "ρ", "sigma": "σ",
	"tau": "τ", "upsilon": "υ", "phi": "φ", "chi": "χ", "psi": "ψ", "omega": "ω",
	"Gamma": "Γ", "Delta": "Δ", "Theta": "Θ", "Lambda": "Λ", "Xi": "Ξ", "Pi": "Π", "Sigma": "Σ", "Phi": "Φ", "Psi": "Ψ", "Omega": "Ω",
}
