"""The drawings on the catalogue's coverage page."""

from jinja2 import Environment, PackageLoader, StrictUndefined

from .drawing import curve_picture, interleaving_picture, mirroring_picture

_TEMPLATES = {"": "figures.html", "Pictures": "pictures.html"}


def figures() -> dict[str, str]:
    """Return HTML by the section that it goes under. It holds no one's text, so none is escaped."""
    environment = Environment(loader=PackageLoader("laws._dragon"), undefined=StrictUndefined)
    drawers = {"mirroring": mirroring_picture, "interleaving": interleaving_picture}
    return {
        section: environment.get_template(name).render(curve=curve_picture, **drawers)
        for section, name in _TEMPLATES.items()
    }
