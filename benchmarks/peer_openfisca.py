"""OpenFisca, with the biome looked up by parameter indexing or in a NumPy array."""

from collections.abc import Callable
from typing import Any

import numpy as np
from openfisca_core.entities import build_entity
from openfisca_core.indexed_enums import Enum
from openfisca_core.parameters import ParameterNode
from openfisca_core.periods import DateUnit, period
from openfisca_core.simulations import SimulationBuilder
from openfisca_core.taxbenefitsystems import TaxBenefitSystem
from openfisca_core.variables import Variable

from job import Factors

TOLERANCE = 1e-5  # it computes in float32

_YEAR = period("2020")


class Model:
    def __init__(self, factors: Factors, *, by_parameters: bool) -> None:
        self.outputs = factors.outputs
        self.entity = build_entity("fire", "fires", "A fire", is_person=True)
        self.system = TaxBenefitSystem([self.entity])
        dated = {name: {"values": {"2000-01-01": one}} for name, one in factors.burnt.items()}
        self.system.parameters = ParameterNode("", data={"burnt": dated})
        biomes, array = (
            Enum("Biome", {name: name for name in factors.burnt}),
            np.array(list(factors.burnt.values())),
        )

        def burnt(fire: Any, when: Any, parameters: Any) -> Any:
            biome = fire("biome", when)
            return fire("area", when) * (
                parameters(when).burnt[biome] if by_parameters else array[np.asarray(biome)]
            )

        self._add("area")
        self._add(
            "biome", value_type=Enum, possible_values=biomes, default_value=next(iter(biomes))
        )
        self._add("biomass_burnt", formula=burnt)
        self._add("carbon", formula=_times("biomass_burnt", factors.carbon_fraction))
        for base, some in (("carbon", factors.gases), ("biomass_burnt", factors.particles)):
            for name, factor in some.items():
                self._add(name, formula=_times(base, factor))

    def _add(self, name: str, **attributes: Any) -> None:
        usual = {"value_type": float, "entity": self.entity, "definition_period": DateUnit.YEAR}
        self.system.add_variable(type(name, (Variable,), usual | attributes))

    def evaluate(self, areas: Any, biomes: Any, *, trace: bool = False) -> dict[str, Any]:
        simulation = SimulationBuilder().build_default_simulation(self.system, len(areas))
        simulation.trace = trace
        simulation.set_input("area", _YEAR, areas)
        simulation.set_input("biome", _YEAR, biomes)
        outputs = {name: simulation.calculate(name, _YEAR) for name in self.outputs}
        if trace:
            simulation.tracer.get_serialized_flat_trace()
        return outputs


def _times(name: str, factor: float) -> Callable[[Any, Any], Any]:
    return lambda fire, when: fire(name, when) * factor
