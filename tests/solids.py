"""Reads solids back, as a user's own code would."""

import cadquery


def posed_solids(design, at):
    """Each part's solid in place, by name."""
    return {
        part.name: part.obj.moved(link.loc * part.loc)
        for link in design.assembly(at=at).children
        for part in link.children
    }


def read_step(path):
    """(solid in place, color) by part name."""

    def leaves(node, place):
        place = place * node.loc
        if node.obj is not None:
            yield node.name, (node.obj.moved(place), node.color)
        for child in node.children:
            yield from leaves(child, place)

    return dict(leaves(cadquery.Assembly.importStep(str(path)), cadquery.Location()))
