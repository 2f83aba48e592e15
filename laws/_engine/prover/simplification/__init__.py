"""Put terms into plainer forms. This only guides the search."""
