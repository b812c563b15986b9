"""The life distributions, as columns of an airplane's row (7.3.1.2, 7.4)."""

from collections.abc import Callable
from dataclasses import dataclass

from analyses.reports.spreadsheet.book import Section, one_minus_exp

# Adds a column, from its key, heading and formula, and gives its reference.
Adder = Callable[[str, str, str], str]

# Below this σ the hazard's hump is further out than NORMSDIST can go, so no age reaches it.
_LEAST_SIGMA = 0.027
_NEWTON_STEPS = 6


def normal_hazard(z: str) -> str:
    return f"EXP(-{z}*{z}/2)/SQRT(2*PI())/NORMSDIST(-{z})"


@dataclass(frozen=True)
class Weibull:
    beta: str
    eta: str
    gamma: str

    def scale(self, age: str) -> tuple[str, str]:
        """The symbol and formula of the value from which F follows."""
        return "H", f"(MAX({age}-{self.gamma},0)/{self.eta})^{self.beta}"

    def failure(self, now: str, later: str, add: Adder) -> str:
        """[F(t + Δt) - F(t)] / [1 - F(t)], which is 1 - exp(-ΔH)."""
        return one_minus_exp(add("added", "ΔH", f"{later}-{now}"))

    def worst_age(self, first: str, last: str) -> str:
        return f"IF({self.beta}<1,MEDIAN({first},{self.gamma},{last}),{last})"

    def per_hour(self, age: str, hour: str, add: Adder) -> str:
        """Below a β of 1 the hazard starts unbounded, so it is capped at its first hour's."""
        beta, eta, gamma = self.beta, self.eta, self.gamma
        at_start = f"IF(OR({age}<{gamma},{beta}>1),0,IF({beta}=1,1/{eta},1E+99))"
        formula = f"IF({age}>{gamma},{beta}/{eta}*(({age}-{gamma})/{eta})^({beta}-1),{at_start})"
        hazard = f"{add('h', 'Hazard h at that age', formula)}*{hour}"
        return f"IF({beta}<1,MIN({hazard},({hour}/{eta})^{beta}),{hazard})"


@dataclass(frozen=True)
class Lognormal:
    mu: str
    sigma: str
    section: Section

    def scale(self, age: str) -> tuple[str, str]:
        return "z", f"IF({age}>0,(LN({age})-{self.mu})/{self.sigma},-1E+9)"

    def failure(self, now: str, later: str, add: Adder) -> str:
        """The difference is taken in the smaller tail, which has the digits."""
        lower, upper = f"NORMSDIST({later})-NORMSDIST({now})", f"NORMSDIST(-{now})"
        formula = f"IF({now}<0,{lower},{upper}-NORMSDIST(-{later}))"
        return f"{add('added', 'F(t + Δt) - F(t)', formula)}/{upper}"

    def worst_age(self, first: str, last: str) -> str:
        return f"MEDIAN({first},{self.peak_age()},{last})"

    def per_hour(self, age: str, hour: str, add: Adder) -> str:
        z = add("z_worst", "z at that age", self.scale(age)[1])
        formula = f"IF({age}>0,{normal_hazard(z)}/({self.sigma}*{age}),0)"
        return f"{add('h', 'Hazard h at that age', formula)}*{hour}"

    def peak_age(self) -> str:
        """The top of the hazard's hump, where λ(z) = z + σ, by Newton's method written out."""
        step = self.section.step
        sigma = step("peak_sigma", "Top of the hazard: σ", f"MAX({self.sigma},{_LEAST_SIGMA})")
        z = step("peak_z0", "Top of the hazard: first guess of z", f"1/{sigma}-{sigma}")
        for n in range(1, _NEWTON_STEPS + 1):
            rate = step(f"peak_rate{n}", f"Newton step {n}: normal hazard λ(z)", normal_hazard(z))
            formula = f"{z}-({rate}-{z}-{sigma})/({rate}*({rate}-{z})-1)"
            z = step(f"peak_z{n}", f"Newton step {n}: z", formula)
        settled = f"ABS({z}-{self.section.prefix}peak_z{_NEWTON_STEPS - 1})<0.00001"
        self.section.check(
            "peak_holds", "the search for the top of the hazard has settled", settled
        )
        formula = f"IF({self.sigma}<{_LEAST_SIGMA},1E+99,EXP({self.mu}+{sigma}*{z}))"
        return step("peak_age", "Age at the top of the hazard", formula, "", "7.4")
