"""The potentials that have names. Each attracts when k is positive."""

NAMED_POTENTIALS = {
    "kepler": "-k/r",
    "harmonic": "k*r^2/2",
    "power": "k*r^alpha/alpha",
    "yukawa": "-k*exp(-r/a)/r",
    "isochrone": "-k/(b + sqrt(b^2 + r^2))",
    "schwarzschild": "-k/r - k*L^2/(m^2*c^2*r^3)",
}
