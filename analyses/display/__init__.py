"""Tables, charts and diagrams as plain data, which every report format draws in its own way."""
