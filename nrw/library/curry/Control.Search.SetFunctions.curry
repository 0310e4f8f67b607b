import Data.List

data Values a = Values [a]

-- A call of set1 to set7 that names its function is translated directly, here too.

set0 :: b -> Values b
set0 f = Values (Prim.values _ f)

set1 :: (a -> r) -> a -> Values r
set1 f a = set1 f a

set2 :: (a -> b -> r) -> a -> b -> Values r
set2 f a b = set2 f a b

set3 :: (a -> b -> c -> r) -> a -> b -> c -> Values r
set3 f a b c = set3 f a b c

set4 :: (a -> b -> c -> d -> r) -> a -> b -> c -> d -> Values r
set4 f a b c d = set4 f a b c d

set5 :: (a -> b -> c -> d -> e -> r) -> a -> b -> c -> d -> e -> Values r
set5 f a b c d e = set5 f a b c d e

set6 :: (a -> b -> c -> d -> e -> g -> r) -> a -> b -> c -> d -> e -> g -> Values r
set6 f a b c d e g = set6 f a b c d e g

set7 :: (a -> b -> c -> d -> e -> g -> h -> r) -> a -> b -> c -> d -> e -> g -> h -> Values r
set7 f a b c d e g h = set7 f a b c d e g h

isEmpty :: Values a -> Bool
isEmpty (Values xs) = null xs

notEmpty :: Values a -> Bool
notEmpty (Values xs) = not (null xs)

valueOf :: a -> Values a -> Bool
valueOf x (Values xs) = x `elem` xs

chooseValue :: Values a -> a
chooseValue (Values xs) = anyOf xs

choose :: Values a -> (a, Values a)
choose (Values xs) = (chosen, Values (delete chosen xs))
  where chosen = anyOf xs

selectValue :: Values a -> a
selectValue (Values (x : _)) = x

select :: Values a -> (a, Values a)
select (Values (x : others)) = (x, Values others)

mapValues :: (a -> b) -> Values a -> Values b
mapValues f (Values xs) = Values (map f xs)

filterValues :: (a -> Bool) -> Values a -> Values a
filterValues keep (Values xs) = Values (filter keep xs)

foldValues :: (a -> a -> a) -> a -> Values a -> a
foldValues f end (Values xs) = foldr f end xs

minValue :: Values a -> a
minValue (Values xs) = minimum xs

maxValue :: Values a -> a
maxValue (Values xs) = maximum xs

minValueBy :: (a -> a -> Ordering) -> Values a -> a
minValueBy order (Values xs) = minimumBy order xs

maxValueBy :: (a -> a -> Ordering) -> Values a -> a
maxValueBy order (Values xs) = maximumBy order xs

sortValues :: Values a -> [a]
sortValues (Values xs) = sort xs

sortValuesBy :: (a -> a -> Bool) -> Values a -> [a]
sortValuesBy before (Values xs) = sortBy before xs
