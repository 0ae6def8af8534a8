"""The style sheet for a site's accent colour, which is adjusted so that links stay legible."""

import colorsys

Colour = tuple[float, float, float]

# The values of `--raised` in site.css: in each scheme, the background of least contrast.
_LIGHT_BACKGROUND = "#f3eee2"
_DARK_BACKGROUND = "#282520"
_MIN_CONTRAST = 5.0
"""WCAG asks for 4.5. The rest is a margin for tinted backgrounds."""
_STEP = 0.01


def accent_css(accent: str) -> str:
    """Return CSS that sets `--accent` for the light and the dark scheme, from `#rrggbb`."""
    light = _legible(accent, _LIGHT_BACKGROUND, -_STEP)
    dark = _legible(accent, _DARK_BACKGROUND, _STEP)
    return (
        f":root {{ --accent: {light}; }}\n"
        f"@media (prefers-color-scheme: dark) {{ :root {{ --accent: {dark}; }} }}\n"
    )


def _legible(accent: str, background: str, step: float) -> str:
    """Change a colour's lightness in steps until it stands out from the background."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*_channels(accent))
    while _contrast(accent, background) < _MIN_CONTRAST:
        lightness = min(max(lightness + step, 0), 1)
        channels = colorsys.hls_to_rgb(hue, lightness, saturation)
        accent = "#" + bytes(round(channel * 255) for channel in channels).hex()
    return accent


def _channels(colour: str) -> Colour:
    red, green, blue = bytes.fromhex(colour[1:])
    return red / 255, green / 255, blue / 255


def _contrast(first: str, second: str) -> float:
    darker, lighter = sorted([_luminance(first), _luminance(second)])
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: str) -> float:
    """Relative luminance, as WCAG 2 defines it."""
    red, green, blue = (
        value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4
        for value in _channels(colour)
    )
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
