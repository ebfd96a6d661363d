"""Tables, terminal drawings, SVG, HTML, CSV and workbooks."""
