"""Every setting of the search for a load, with its reason.

The settings size the pool by counts, not by the clock, so a plan is the same on every machine
unless it says that it was cut short.
"""

from fractions import Fraction

# Which numbers of boxes per layer are tried.
LEAST_SHARE_OF_A_LAYER = Fraction(3, 4)  # Of the fullest. Fewer boxes make a tower on a bare deck.
LEAST_SHARE_OF_A_STEADY_LAYER = Fraction(1, 2)  # Users give up more for a bond or a tilt.
BOXES_SEARCHED = 1200  # Of very full layers, counts and layouts with this many boxes in all.

# The pool of one count.
MOST_PAIRS = 120  # Of a kind. Those with fewer ties are rarely the steadiest.
MOST_CONTACTS = 1_000_000  # Boxes like needles each cross thousands of others.
MOST_PINWHEELS = 8  # Pairs of one count, where each is slow to measure. Later ones are looser.
USUAL_LAYERS = 5  # Pairs are compared at this height where a load is too slow to measure them all.

# Which load is better.
LARGE_GAIN = 1.25  # In force, to be worth alternating layers, an empty corner or a thinner layer.
SMALL_GAIN = 1.05  # In force, to be worth a lost bond or one more block.
FLAT_ENOUGH = 0.9  # Of the outline. Flatter sides make a load no easier to wrap or clamp.
FREE_BLOCKS = 4  # A plain pinwheel has this many.
LEAST_SAFE_TILT = 5  # Degrees. Below this, a nudge brings an unwrapped load down.
CLEARLY_MORE_INTERLOCK = Fraction(1, 4)  # Less would not be worth a row of the table.
GAIN_WORTH_A_NOTE = Fraction(5, 100)  # In the boxes that a vehicle carries.

# Trade-offs.
MOST_BOXES_TRADED = 3  # Per layer.
LEAST_SHARE_OF_A_TRADE_OFF = Fraction(85, 100)  # Of the default's boxes per layer.
TILT_WORTH_A_TRADE = 10  # Degrees. Under this, the table offers a trade-off unasked.

# Mixed sides.
MOST_LAYERS_OF_OTHER_SIDES = 10  # They only take up the height that the main side leaves.
MOST_NUMBERS_OF_LAYERS = 200  # Of the main side, from the highest. Only sheets make more.
MOST_OVERHANGING_COUNTS = 2  # Of one side. Each multiplies the recipes.
MOST_RECIPES = 8  # That can be built, among those with the same number of boxes.
BOXES_MEASURED = 2400  # In the loads of one kind that have the same number of boxes.
SHARE_FOR_MIXED_SIDES = 0.6  # Of the time left. The rest is for loads of equal layers.
CONTACTS_A_JOINT = 400_000  # Compared where two sides meet: a few milliseconds.

# A part layer.
WELL_CARRIED = Fraction(9, 10)  # With this support, a plain block beats the layer's own places.
GROUPS_TRIED = 3  # Each costs a whole load's measuring.

# A design.
MOST_BOXES_STEADIED_IN_A_DESIGN = 500  # Past this, only the cases that are shown are searched.

# The time limit.
SHARE_BEFORE_THE_FLOOR = 0.75  # With a vehicle; the rest is for placing the pallets.
SHARE_FOR_NEW_POOLS = 0.75  # The rest goes to lower loads from the pools that are there.
SECONDS_TO_STACK_A_BOX = 200e-6  # The search for a layer's count leaves this much; from profiles.
SECONDS_TO_LIST_A_BOX = 6e-6
