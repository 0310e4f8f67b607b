-- Sorting by its specification: a permutation in which no descent can be found.
-- try: sorted [3,1,4,2,5]

import Control.Search.SetFunctions

arrangement :: Data a => [a] -> [a]
arrangement []                     = []
arrangement (before ++ x : behind) = x : arrangement (before ++ behind)

descends :: [Int] -> Bool
descends (_ ++ high : low : _) | high > low = True

-- The choice of a candidate stays outside the set, and the search for a descent inside.
sorted :: [Int] -> [Int]
sorted list | isEmpty (set1 descends candidate) = candidate
  where candidate = arrangement list
