"""From the condition under study to fatal injury: CP, FIR and EO (5.3, 5.5.5, 6.11 to 6.13)."""

from collections.abc import Sequence

from analyses.engine.taram.periods import Period
from analyses.engine.trees.joint import joint_of
from analyses.reports.spreadsheet.book import above, call, one_minus_exp
from analyses.reports.spreadsheet.given import Given
from analyses.reports.spreadsheet.method.periods import ending, own_value, words


class Outcome:
    def __init__(self, given: Given) -> None:
        self.given, self.prefix = given, given.prefix
        self.step = given.book.section(given.title).step
        self.plain = [link for link in given.rows("chain") if not link.model.tree]
        self.links = [(link.model.name, self._link(link)) for link in self.plain]
        self.joint = joint_of(given.model.chain)
        product = "*".join([*(p for _, p in self.links), *self._trees(())]) or "1"
        label = "Conditional probability CP, the product of the chain"
        self.chain = self.step(f"{self.prefix}CP", label, product, "", "6.11")
        self.fir = given["fir"]
        self.by_period, self.cannot_occur = given.part("cp_by_period"), given.part("cannot_occur")
        self.without = given.part("without_condition")

    def cp(self, period: Period, conditions: Sequence[Given] = ()) -> str:
        """CP in a period, on flights with these special conditions."""
        chain, own = self._raised(conditions), own_value(self.by_period, period)
        if own and chain != self.chain:
            own = f"IF({self.chain}>0,MIN(1,{own}*{chain}/{self.chain}),MAX({own},{chain}))"
        formula = own or chain
        key = "control" if period == "control_individual" else period
        if ruled_out := self.cannot_occur.get(key):
            formula = f"IF({ruled_out},0,{formula})"
        if formula == chain:
            return chain
        label = "CP" if chain == self.chain else "CP with special conditions"
        return self.step(chain + ending(period), label + words(period), formula, "", "table 2")

    def increase(self, cp: str) -> str:
        """CP × FIR, less what would happen anyway (5.3.2)."""
        whole, without = f"{cp}*{self.fir}", self.without
        if without.model is None:
            return whole
        anyway = f"{without.get('cp') or cp}*{without.get('fir') or self.fir}"
        return f"IF(AND({cp}>0,{above(anyway, whole)}),NA(),MAX({whole}-{anyway},0))"

    def weight(self, period: Period) -> str:
        cp = self.cp(period)
        period = "life" if cp == self.chain else period
        label = f"Weighted events for each occurrence{words(period)}"
        name = f"{self.prefix}weight{ending(period)}"
        return self.step(name, label, self.increase(cp), "weighted events", "6.14.4")

    def occupants(self, subfleet: Given) -> str:
        """EO: everyone aboard, or those that a localized threat reaches (5.5.5)."""
        return call("MIN", [*self.given.each("exposed_occupants"), subfleet["exposed_occupants"]])

    def individual(self, cp: str, subfleet: Given) -> str:
        """The chance that one occurrence is fatal to one person aboard."""
        if self.given.model.exposed_occupants is None:
            return self.increase(cp)
        return f"{self.increase(cp)}*{self.occupants(subfleet)}/{subfleet['exposed_occupants']}"

    def _link(self, link: Given) -> str:
        latent, mel = link.part("latent"), link.part("mel")
        if latent.model:
            formula = f"{latent['rate']}*{latent['max_time']}/2"
        elif mel.model:
            time = f"{mel['flight_time']}+{mel['probability']}*{mel['max_time']}/2"
            formula = f"{mel['rate']}*({time})"
        else:
            return link["p"]
        exposed = self.step(f"{link.prefix}exposure", f"{link.context}λ × t", formula, "", "6.11.4")
        label = f"{link.context}Probability, 1 - exp(-λ × t)"
        return self.step(f"{link.prefix}p", label, one_minus_exp(exposed), "", "6.11.4")

    def _raised(self, conditions: Sequence[Given]) -> str:
        names = {name for name, _ in self.links}.union(self.joint.numbers if self.joint else ())
        acting = [c for c in conditions if c.model.link in names]
        if not acting:
            return self.chain
        links = (
            call("MAX", [p, *(c["p"] for c in acting if c.model.link == name)])
            for name, p in self.links
        )
        name = "_".join([self.chain, *dict.fromkeys(c.prefix.rstrip("_") for c in acting)])
        label = f"CP with: {'; '.join(c.model.name for c in acting)}"
        return self.step(name, label, "*".join([*links, *self._trees(acting)]), "", "6.14.5")

    def _trees(self, conditions: Sequence[Given]) -> list[str]:
        """The engine's value for all the chain's fault trees together, if it has any."""
        if not self.joint:
            return []
        acting, raised = [c for c in conditions if c.model.link in self.joint.numbers], {}
        for each in sorted(acting, key=lambda each: each.model.p):
            each.fixed("p")
            raised[each.model.link] = each.model.p
        name = "_".join(
            [f"{self.prefix}trees", *dict.fromkeys(c.prefix.rstrip("_") for c in acting)]
        )
        label = " and ".join(link.name for link in self.given.model.chain if link.tree)
        label += f", with {'; '.join(raised)}" if raised else ""
        section = self.given.book.section(self.given.title)
        return [section.carried(name, label, self.joint.with_raised(raised), "6.11.1.2")]
