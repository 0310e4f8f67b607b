permute :: [a] -> [a]
permute []       = []
permute (x : xs) = among (permute xs)
  where
    among ys       = x : ys
    among (y : ys) = y : among ys

subset :: [a] -> [a]
subset set = fst (splitSet set)

splitSet :: [a] -> ([a], [a])
splitSet []       = ([], [])
splitSet (x : xs) = (x : ins, outs) ? (ins, x : outs)
  where (ins, outs) = splitSet xs

sizedSubset :: Int -> [a] -> [a]
sizedSubset size set = if size <= 0 then [] else pick set
  where pick (x : xs) = x : sizedSubset (size - 1) xs ? pick xs
