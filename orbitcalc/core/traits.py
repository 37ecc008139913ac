"""What code needs to know about a quantity. Each quantity declares its traits in the catalogue.

Code asks for a trait, and never looks at the spelling of a name or at a help heading. A new quantity is
then treated correctly everywhere, without being added to any list.
"""

from enum import Flag, auto


class Trait(Flag):
    NONE = 0

    # What the quantity describes.
    BODY = auto()  # the central body, the masses or the force between them
    SIZE = auto()  # an orbit's size, which is equivalent to its energy
    SHAPE = auto()  # anything else about an orbit within its plane
    ORIENTATION = auto()  # an orbit's place in space
    PLACE = auto()  # where a point is, which all the orbits through it share
    MOTION = auto()  # how a body moves at a point of one orbit
    IMPULSE = auto()  # a burn's change of velocity
    ROCKET = auto()
    FRAME = auto()  # the motion of two bodies as the laboratory sees it

    ELEMENT = SIZE | SHAPE
    ORBIT = ELEMENT | ORIENTATION
    POINT = PLACE | MOTION

    # How it is measured.
    RADIUS = auto()  # from a centre, so that it may be confused with an altitude or a diameter
    DIAMETER = auto()
    SEMI_AXIS = auto()
    # A named orbit, such as geo or mars, can stand for one of these three.
    ORBIT_RADIUS = auto()  # it equals the radius on a circle
    ALTITUDE = auto()
    ORBIT_PERIOD = auto()

    # How it repeats.
    DIRECTION = auto()  # an angle that is kept in [0, 360°)
    SIGNED_DIRECTION = auto()  # a whole turn brings it back, but it keeps the sign that it was given
    PHASE = auto()  # it starts again with each lap of a closed orbit, and grows for ever on an open one

    # When it is worth showing.
    REFLEX = auto()  # body 1's response to body 2, which is nothing if body 2 is a satellite or a person
    DOMAIN = auto()  # the region that body 2 rules, if it is much the lighter

    # On which orbits it exists.
    BOUND_ONLY = auto()
    OPEN_ONLY = auto()

    # What follows from its being given.
    STRENGTH = auto()  # it sets the strength of gravity, so the Earth is not assumed
    ELECTRIC = auto()  # the force may be another than gravity
    BODY_SIZE = auto()
    SECOND_MASS = auto()  # the orbiting mass is not negligible
    SPEED_FRACTION = auto()  # the speed was given in words, as in "0.8 escape"
    TURN = auto()  # a manoeuvre changes the plane
    OUT_OF_PLANE = auto()  # given for a burn or its new orbit, it says whether the burn leaves the plane
    BURN_COST = auto()  # it is the size of a burn, or their sum
    DETOUR = auto()  # a transfer is bi-elliptic
    ENGINE = auto()  # it gives the speed of a rocket's exhaust
    BURN_RATE = auto()  # it says how fast a rocket burns

    # Where it appears.
    AUXILIARY = auto()  # it only keeps another quantity's digits, so the working leaves it out
    ASIDE = auto()  # no book goes through it on the way to something else
    BODY_COLUMN = auto()  # a table of planets has this column, whatever is asked of it
    ORBIT_COLUMN = auto()  # such a table has it for the planet's own orbit

    # The optional laws that it calls for.
    SITE = auto()
    SPIN = auto()
    DAY = auto()
    DRIFT = auto()
    SHADOW = auto()
    FOOTPRINT = auto()
    TIDE = auto()
    ROCHE = auto()
    BALANCE = auto()
