-- Generate and test over a finite type.
-- try: proper a b c where a, b, c free
data Colour = Red | Green

colour Red = True
colour Green = True

differ x y | x /= y = True

proper a b c = colour a && colour b && colour c && differ a b && differ b c
