"""Text, JSON, HTML and SVG."""
