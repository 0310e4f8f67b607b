"""For Prolog: the leftmost literal against each clause, in the order of the source."""

from nrw.plugin import Resolution

resolution = Resolution()
