"""A scenario writes a name and its unit as one label, such as `depth (m)`. xarray keeps them apart."""

import re


def join(name: object, unit: object) -> str:
    return f"{name} ({unit})" if unit else str(name)


def split(label: str) -> dict[str, str]:
    """The `long_name` and the `units`, where the label has them."""
    parts = re.fullmatch(r"(.*?) \((.+)\)", label) or re.fullmatch(r"(.*?) \[(.+)\]", label)
    if parts:
        return {"long_name": parts[1], "units": parts[2]}
    # The axes of a projection.
    if label.startswith(("km east of ", "km north of ")):
        return {"long_name": label.removeprefix("km "), "units": "km"}
    return {"long_name": label} if label else {}
