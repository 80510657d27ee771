"""What a file's shapes give: each row's position, and its area where no column does."""

from collections.abc import Collection
from dataclasses import replace

from burnbook.activity.formats import shapes
from burnbook.activity.layout.headings import Header, Heading
from burnbook.activity.layout.sources import Source
from burnbook.evaluation.amounts import area_inputs
from burnbook.knowledge.graph import Graph

_OWN = (shapes.AREA, shapes.LATITUDE, shapes.LONGITUDE)


def with_unit(header: Header) -> Header:
    if header.grid.shapes is None:
        return header
    headings = (
        replace(one, unit=shapes.AREA_UNIT) if one.name == shapes.AREA else one
        for one in header.headings
    )
    return replace(header, headings=tuple(headings))


def own_headings(header: Header) -> dict[str, Heading]:
    has_shapes = header.grid.shapes is not None
    return {one.name: one for one in header.headings if has_shapes and one.name in _OWN}


def positions(header: Header) -> dict[str, list[Heading]]:
    own = own_headings(header)
    return {"latitude": [own[shapes.LATITUDE]], "longitude": [own[shapes.LONGITUDE]]} if own else {}


def measured_area(
    header: Header, graph: Graph, settled: Collection[str], given: Collection[str]
) -> Source | None:
    """`given` are the inputs that have values, and `settled` those that the mapping speaks of."""
    heading, areas = own_headings(header).get(shapes.AREA), area_inputs(graph)
    if (
        not (heading and heading.sample and areas)
        or areas[0] in settled
        or any(one in given for one in areas)
    ):
        return None
    return Source(graph.inputs[areas[0]], heading.key, (heading,))
