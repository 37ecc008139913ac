"""The Greek letters that symbols may have, by their names."""

GREEK = {
    "alpha": "α", "gamma": "γ", "delta": "δ", "epsilon": "ε", "zeta": "ζ", "eta": "η",
    "mu": "μ", "nu": "ν", "pi": "π", "sigma": "σ", "tau": "τ", "phi": "φ", "omega": "ω", "varpi": "ϖ",
    "beta": "β", "rho": "ρ", "psi": "ψ", "Omega": "Ω", "Delta": "Δ", "Phi": "Φ", "theta": "θ",
    "lambda": "λ", "chi": "χ", "kappa": "κ", "xi": "ξ", "Gamma": "Γ", "Theta": "Θ", "Lambda": "Λ",
}  # fmt: skip
