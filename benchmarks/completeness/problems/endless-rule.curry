-- Depth-first search stays in the first rule.
-- try: good x where x free
data T = A | B

good A = good A
good B = True
