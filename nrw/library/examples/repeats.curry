-- The position of the first element that has been seen before. The match is lazy, so with -n 1
-- the list may be infinite, as in `firstRepeat ([5,8,13] ++ [1 ..])`.
-- try: firstRepeat [5,8,13,21,8,5]

import Data.List (nub)

firstRepeat :: (Data a, Eq a) => [a] -> Int
firstRepeat (seen ++ again : _)
  | again `elem` seen && nub seen == seen = 1 + length seen
