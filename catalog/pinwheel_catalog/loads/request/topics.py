"""The topics under which a help text and a form list a load's options."""

BASICS, LIMITS, LAYERS, PADS = "Options", "Limits", "Layers", "Pads"
STRENGTH, VEHICLE, HANDOVER, SEARCH = "Carton strength", "Vehicle", "Sheet and exports", "Search"
READING, ORDER = "Reading the list", "Order"
TOPICS = BASICS, READING, ORDER, LIMITS, LAYERS, PADS, STRENGTH, VEHICLE, HANDOVER, SEARCH
