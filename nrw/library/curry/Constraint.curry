infix 4 <:, >:, <=:, >=:

andC :: [Bool] -> Bool
andC constraints = foldr (&) True constraints

orC :: [Bool] -> Bool
orC constraints = anyOf constraints

allC :: (a -> Bool) -> [a] -> Bool
allC constraint list = andC (map constraint list)

anyC :: (a -> Bool) -> [a] -> Bool
anyC constraint list = constraint (anyOf list)

(<:) :: a -> a -> Bool
x <: y = solve (x < y)

(>:) :: a -> a -> Bool
x >: y = solve (x > y)

(<=:) :: a -> a -> Bool
x <=: y = solve (x <= y)

(>=:) :: a -> a -> Bool
x >=: y = solve (x >= y)
