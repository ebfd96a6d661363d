"""Every setting of the search for a load, with its reason.

Work is bounded by counts, not by the clock, so that a plan is the same on every machine.
"""

from fractions import Fraction

# Which counts a layer are tried.
THINNEST_LAYER = Fraction(3, 4)  # Of the fullest. Thinner ones make a tower on a bare deck.
THINNEST_STEADY_LAYER = Fraction(1, 2)  # Who asks for a bond or a tilt gives up more for it.
MOST_COUNTS = 24  # Each is a search of its own. Later ones hold fewer boxes, and rarely win.
MOST_TIES = 4  # Further counts with as many boxes in all can only be steadier.
BOXES_SEARCHED = 1200  # In one layer of each count tried. More would pass the usual time limit.

# Which layouts of one count are compared.
MOST_BOXES_SPREAD = 150  # Moving single boxes is quadratic; in fuller layers only blocks move.
MOST_NAMED_LAYOUTS = 12  # The catalog can have hundreds of one count, much alike.
MOST_DRAWN_LAYOUTS = 100  # Further random draws mostly repeat earlier ones.
BOXES_DRAWN = 4000  # So that fuller layers get fewer draws, at about the same cost.
BOXES_IN_BLOCK_LAYOUTS = 5000  # The same, where only blocks move.

# Which load is better.
WORTHWHILE_GAIN = Fraction(5, 4)  # In force, for alternating layers, and again for an empty corner:
# an offset costs a carton up to half its strength, and steadiness alone would draw ragged layers.
ABOUT_AS_STEADY = 1  # Degrees. The estimate is no finer, so the plainer load wins within this.
LEAST_SAFE_TILT = 5  # Degrees. Below this, a nudge brings an unwrapped load down.

# Which pairs of layers are measured.
CONTACTS_AMONG_PAIRS = 100_000  # Pairs of different layouts are many, and mostly carry badly.
CONTACTS_SCREENED_FOR_TILT = 30_000  # About 10 ms, for pairs that carry each other.
FEWEST_SCREENED = 4  # However full the layers are.
LAYERS_SCREENED = 6  # A wedge has mostly taken its shape by then; taller loads are scaled to it.
MOST_STEADY_MEASURED = 3  # Screening flatters some pairs, so the exact measure may refuse them.
BOXES_MEASURED = 2000  # A tenth of a second: larger loads get fewer exact measures.
MOST_EQUALS = 24  # Of pairs that are as good, those compared for their labels.
BOXES_MEASURED_ONE_BY_ONE = 12_000  # Very full layers are not screened; each pair costs more.
MOST_CONTACTS = 1_000_000  # Boxes like needles each cross thousands of others.

# Mixed sides.
MOST_LAYERS_OF_OTHER_SIDES = 10  # They only take up the height that the main side leaves.
MOST_RECIPES = 60  # Each needs joints that carry; later ones gain little over equal layers.
MOST_MIXED_MEASURED = 12  # Orders of the same groups differ little after the first few.
CONTACTS_A_JOINT = 400_000  # Screened where two sides meet: a few milliseconds.

# A part layer.
WELL_CARRIED = Fraction(9, 10)  # With this support, a plain block beats the layer's own places.
PART_LAYER_SEEDS = 10  # A balanced group grows from a box near the middle.
PART_LAYER_FRAMES = (1, 1), (2, 3), (3, 2)  # Square or oblong, as a packer would build it.
GROUPS_COMPARED = 25  # Finding whether a group hangs together is slow, so only these get it.
GROUPS_TRIED = 3  # Each costs a whole load's measuring.
NEATNESS_COST = 4  # For the area of a group's outline: a packer builds a block, not a heap.
BALANCE_COST = 2  # For a group that is off centre, against one that is scattered.

# Alternatives.
MOST_PINWHEELS = 4  # Of one count; they are ranked, and later ones are looser.
CLEARLY_MORE_INTERLOCK = Fraction(1, 4)  # Less would not be worth a row of the table.

# A design.
MOST_BOXES_STEADIED_IN_A_DESIGN = 500  # Past this, a dozen searches would take seconds.

# A vehicle.
SHARE_BEFORE_THE_FLOOR = 0.75  # Of the time; the rest is for placing the pallets.
MOST_LIGHTER_LOADS = 12  # Each is a whole search; their order is by a close estimate.
MOST_LAYER_COUNTS = 100  # Estimated; of many thin layers, one more or less matters little.
GAIN_WORTH_A_NOTE = Fraction(5, 100)

# The time that the search for a layer's count leaves for what follows: generous, from profiles.
SECONDS_TO_STACK_A_BOX = 40e-6
SECONDS_TO_VARY_A_BOX, MOST_BOXES_VARIED = 500e-6, 500
SECONDS_TO_TILT_A_BOX = 150e-6
SECONDS_TO_LIST_A_BOX = 6e-6
