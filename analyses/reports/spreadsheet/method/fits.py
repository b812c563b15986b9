"""The life model: given, or fitted to the normalized ages of every listed airplane (7.1.8)."""

from collections.abc import Sequence

from analyses.engine.results import known
from analyses.engine.results.life import LifeSummary
from analyses.reports.spreadsheet.book import (
    FIRST_ROW,
    Column,
    Formula,
    Section,
    Table,
    one_minus_exp,
)
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.constant_rate import events_or_assumed
from analyses.reports.spreadsheet.method.distributions import Lognormal, Weibull, normal_hazard
from analyses.reports.spreadsheet.method.wear_out import WearOutFleet

_NOTE = "Every listed airplane, retired ones too. Change ages and findings on the Airplanes sheets."
_AT_MAXIMUM = "the fitted parameters are at a maximum of the likelihood"


def give_lives(
    life: Given, fleets: Sequence[WearOutFleet], section: Section, stored: LifeSummary
) -> Weibull | Lognormal:
    """Sets each sub-fleet's distribution, and returns the shared one."""
    apart = [[fleet] for fleet in fleets if fleet.given.model.own_life]
    sharing = [fleet for fleet in fleets if not fleet.given.model.own_life]
    groups = [own for own in (sharing, *apart) if own]
    summaries = dict(enumerate(stored.get("others", ()), start=2))
    for (fleet,) in apart:
        fleet.given.fixed("own_life")
    for number, own in enumerate(groups, start=1):
        if number > 1:
            section = life.book.section(f"Life model of {own[0].name}", f"own{number}_")
        distribution = distribution_of(life, own, section, summaries.get(number, stored))
        for fleet in own:
            fleet.distribution = distribution
    return groups[0][0].distribution


def distribution_of(
    life: Given, fleets: Sequence[WearOutFleet], section: Section, stored: LifeSummary
) -> Weibull | Lognormal:
    """`stored` is the fit on record. Only a likelihood fit takes values from it."""
    model = life.model
    life.fixed("unit", "distribution", "fit", *["hidden_damage"] * model.hidden_damage)
    if model.mu is not None:
        return Lognormal(life["mu"], life["sigma"], section)
    if model.eta is not None:
        return Weibull(life["beta"], life["eta"], life["gamma"])
    fit = _Fit(life, fleets, section)
    lognormal = model.distribution == "lognormal"
    if model.hidden_damage:
        return fit.lognormal_likelihood(stored) if lognormal else fit.hidden_weibull(stored)
    if model.beta is not None:
        return fit.weibayes()
    if model.fit == "rank_regression":
        return fit.rank_regression()
    return fit.lognormal_likelihood(stored) if lognormal else fit.weibull_likelihood(stored)


class _Fit:
    def __init__(self, life: Given, fleets: Sequence[WearOutFleet], section: Section) -> None:
        self.life, self.section, self.step, self.unit = life, section, section.step, life.unit
        self.table = life.book.table(_life_data(fleets, section.prefix, life.model.hidden_damage))
        self.add = self.table.add
        self.failures = self.step("failures", "Failures", self._sum("failed"), "airplanes", "7.1.7")

    def weibayes(self) -> Weibull:
        beta, gamma = self.life["beta"], self.life["gamma"]
        formula = events_or_assumed(self.failures, self.life)
        failures = self.step("failures_r", "r, as counted or assumed", formula, "", "7.1.8.2")
        return Weibull(beta, self._eta(beta, gamma, failures), gamma)

    def weibull_likelihood(self, stored: LifeSummary) -> Weibull:
        """For any β the best η is that of Weibayes, so only β and γ need a search."""
        searched, three = self.section.searched, self.life.model.fit == "maximum_likelihood_3p"
        beta = searched("beta_found", "β", known(stored["beta"]), "", "7.1.8.1")
        if three:
            gamma = searched("gamma_found", "γ", known(stored["gamma"]), self.unit, "7.1.8.1")
        else:
            gamma = self.life["gamma"]
        eta = self._eta(beta, gamma, self.failures)
        hazard = self.add("H", "H = (age / η)^β", f"([shifted]/{eta})^{beta}")
        term = f"[failed]+{beta}*LN([shifted]/{eta})*([failed]-{hazard})"
        holds = [f"ABS({self._slope('beta', 'ln β', f'IF([shifted]>0,{term},0)')})<1"]
        if three:
            term = f"([failed]*(1-{beta})+{beta}*{hazard})*{eta}/[shifted]"
            slope = self._slope("gamma", "γ / η", f"IF([shifted]>0,{term},0)")
            holds.append(f"IF({gamma}=0,{slope},ABS({slope}))<1")
        self.section.check("fit_holds", _AT_MAXIMUM, f"AND({','.join(holds)})")
        return Weibull(self._if_it_holds("beta", "Shape β", beta), eta, gamma)

    def lognormal_likelihood(self, stored: LifeSummary) -> Lognormal:
        mu = self.section.searched("mu_found", "μ", stored["mu"], "", "7.1.8.1")
        sigma = self.section.searched("sigma_found", "σ", stored["sigma"], "", "7.1.8.1")
        slopes = self._hidden_slopes if self.life.model.hidden_damage else self._slopes
        by_mu, by_sigma = slopes(Lognormal(mu, sigma, self.section))
        self.section.check("fit_holds", _AT_MAXIMUM, f"AND(ABS({by_mu})<1,ABS({by_sigma})<1)")
        mu, sigma = self._if_it_holds("mu", "μ", mu), self._if_it_holds("sigma", "σ", sigma)
        return Lognormal(mu, sigma, self.section)

    def _slopes(self, life: Lognormal) -> tuple[str, str]:
        z = self.add("z", "z", life.scale("[age]")[1])
        by_mu = self._slope("mu", "μ / σ", f"IF([failed]=1,{z},{normal_hazard(z)})")
        return by_mu, self._slope("sigma", "ln σ", f"{z}*[slope_mu]-[failed]")

    def hidden_weibull(self, stored: LifeSummary) -> Weibull:
        """A crack's term of the likelihood is F(age) - F(last clean), so η needs a search too."""
        searched, gamma, assumed = self.section.searched, self.life["gamma"], self.life.get("beta")
        beta = assumed or searched("beta_found", "β", known(stored["beta"]), "", "7.1.8.1")
        eta = searched("eta_found", "η", known(stored["eta"]), self.unit, "7.1.8.1")
        hazard = Weibull(beta, eta, gamma).scale
        upper = self.add("H", "H at that age", hazard("[age]")[1])
        lower = self.add("H_from", "H when last clean", hazard("[from]")[1])
        added = self.add("H_added", "ΔH", f"{upper}-{lower}")
        odds = self._of_failures(
            "odds", "1 / (exp(ΔH) - 1)", f"EXP(-{added})/{one_minus_exp(added)}"
        )

        def slope(key: str, variable: str, high: str, low: str) -> str:
            term = f"IF([failed]=1,({high}-{low})*{odds}-{low},-[share]*{high})"
            return f"ABS({self._slope(key, variable, term)})<1"

        holds = slope("eta", "ln H", upper, lower)
        if assumed:
            holds = f"OR({self.failures}=0,{holds})"
        else:
            turned = (f"IF({h}>0,{h}*LN({h}),0)" for h in (upper, lower))
            holds = f"AND({holds},{slope('beta', 'ln β', *turned)})"
        self.section.check("fit_holds", _AT_MAXIMUM, holds)
        found = self._if_it_holds("eta_found", "η", eta)
        if not assumed:
            return Weibull(self._if_it_holds("beta", "Shape β", beta), found, gamma)
        formula = f"IF({self.failures}=0,{self.weibayes().eta},{found})"
        label = "η: by that search, or with no cracks by the formula"
        return Weibull(beta, self.step("life_eta_used", label, formula, self.unit, "7.1.8"), gamma)

    def _hidden_slopes(self, life: Lognormal) -> tuple[str, str]:
        high = self.add("z", "z", life.scale("[age]")[1])
        low = self.add("z_from", "z when last clean", life.scale("[from]")[1])
        between = self._of_failures(
            "P", "F(age) - F(last clean)", f"NORMSDIST({high})-NORMSDIST({low})"
        )
        at_low, at_high = (f"EXP(-{z}*{z}/2)/SQRT(2*PI())/{between}" for z in (low, high))
        clean = normal_hazard(high)
        by_mu = self._slope("mu", "μ / σ", f"IF([failed]=1,{at_low}-{at_high},{clean})")
        term = f"IF([failed]=1,{low}*{at_low}-{high}*{at_high},{high}*{clean})"
        return by_mu, self._slope("sigma", "ln σ", term)

    def rank_regression(self) -> Weibull | Lognormal:
        """y on x through the median ranks (DOT/FAA/TC-17/66 A.4.3 and A.4.4)."""
        lognormal, whole = self.life.model.distribution == "lognormal", self.table.whole
        rank, gamma = self._median_rank(), "0" if lognormal else self.life["gamma"]
        x = whole(self._of_failures("x", "x = ln(age - γ)", f"LN([age]-{gamma})"))
        height = f"NORMSINV({rank})" if lognormal else f"LN(-LN(1-{rank}))"
        y = whole(self._of_failures("y", "y, the height on probability paper", height))
        slope = self.step("fit_slope", "Slope of y on x", f"SLOPE({y},{x})", "", "7.1.8.1")
        formula = f"AVERAGE({x})-AVERAGE({y})/{slope}"
        middle = self.step("fit_middle", "x at which y is 0", formula, "", "7.1.8.1")
        if lognormal:
            return Lognormal(middle, self.step("life_sigma", "σ", f"1/{slope}"), self.section)
        eta = self.step("life_eta", "Characteristic life η", f"EXP({middle})", self.unit, "7.1.8.1")
        return Weibull(slope, eta, gamma)

    def _median_rank(self) -> str:
        """Johnson's adjusted ranks, without sorting. At one age, failures come first."""
        whole = self.table.whole
        ages, failed = whole("age"), whole("failed")
        units = self.step("fit_units", "Airplanes in the fit n", f"ROWS({ages})")
        order = whole(self.add("order", "Row", "ROW()"))
        tied = f"({ages}=[age])*(1-{failed}*({order}<[order]))"
        formula = f"SUMPRODUCT(({ages}>[age])+{tied})"
        left = self._of_failures("left", "Reverse rank", formula)
        kept = self._of_failures("kept", "ln of the share of ranks left", f"LN({left}/({left}+1))")
        formula = f'({units}+1)*(1-EXP(SUMIF({whole(left)},">="&{left},{whole(kept)})))'
        rank = self._of_failures("rank", "Adjusted rank", formula)
        return self._of_failures("median", "Median rank", f"({rank}-0.3)/({units}+0.4)")

    def _eta(self, beta: str, gamma: str, failures: str) -> str:
        """η = (Σ t^β / r)^(1/β). Ages are over the oldest, so that t^β cannot overflow."""
        formula = f"IF(AND([failed]=1,[age]<={gamma}),NA(),MAX([age]-{gamma},0))"
        shifted = self.add("shifted", "Age less γ", formula)
        formula = f"MAX({self.table.whole(shifted)})"
        oldest = self.step("fit_oldest", "Oldest normalized age, less γ", formula, self.unit)
        formula = f"IF([failed]=1,1,[share])*({shifted}/{oldest})^{beta}"
        terms = self.add("term", "(Age / oldest)^β, by the share if uncracked", formula)
        terms = self.step("fit_sum", "Sum of (age / oldest)^β", self._sum(terms), "", "7.1.8.2")
        formula = f"{oldest}*({terms}/{failures})^(1/{beta})"
        return self.step("life_eta", "Characteristic life η", formula, self.unit, "7.1.8.2")

    def _slope(self, key: str, variable: str, term: str) -> str:
        label = f"Slope of the log-likelihood in {variable}"
        formula = f"{self._sum(self.add(f'slope_{key}', label, term))}/MAX({self.failures},1)*1E+6"
        return self.step(f"slope_{key}", f"{label}, 0 at the fit", formula, "millionths a failure")

    def _if_it_holds(self, key: str, label: str, found: str) -> str:
        formula = f"IF({self.section.prefix}fit_holds=1,{found},NA())"
        return self.step(f"life_{key}", f"{label}, while the check holds", formula, "", "7.1.8.1")

    def _of_failures(self, key: str, heading: str, formula: str) -> str:
        return self.add(key, heading, f'IF([failed]=1,{formula},"")')

    def _sum(self, column: str) -> str:
        return f"SUM({self.table.whole(column)})"


def _life_data(fleets: Sequence[WearOutFleet], prefix: str, hidden: bool) -> Table:
    rows: list[tuple[str, ...]] = []
    for fleet in fleets:
        table = fleet.table
        age, finding = (
            f"'{table.sheet}'!{table.letter(key)}" for key in (fleet.normalized_age(), "finding")
        )
        since = hidden and f"'{table.sheet}'!{table.letter(fleet.from_age())}"
        for row, serial in enumerate(fleet.roster.serial, start=FIRST_ROW):
            links = (f"{age}{row}+0", f'IF({finding}{row}="cracked",1,0)', fleet.share)
            rows.append((serial, fleet.name, *map(Formula, (*links, f"{since}{row}+0"))))
    serials, names, ages, failed, shares, starts = zip(*rows, strict=True)
    columns = {
        "serial": Column("Serial", serials, "text"),
        "fleet": Column("Sub-fleet", names, "text"),
        "age": Column("Normalized age (7.1.7)", ages),
        "failed": Column("Failure, 1 if so", failed),
        "share": Column("Affected share", shares),
    }
    if hidden:
        columns["from"] = Column("Last clean age, normalized", starts)
    sheet = f"Life fit {prefix.strip('own_')}".strip()
    return Table(sheet, "Life fit (7.1.8)", _NOTE, f"{prefix}fit", len(rows), columns)
