-- List reversal as a function, and flattened into predicates as Prolog would need it. Each result
-- becomes one more argument, and an extra variable carries it to the next call.
-- try: mirrors [1,2,3] ys where ys free

mirror :: [a] -> [a]
mirror []       = []
mirror (x : xs) = mirror xs ++ [x]

joins :: Data a => [a] -> [a] -> [a] -> Bool
joins []       ys ys       = True
joins (x : xs) ys (x : zs) = joins xs ys zs

mirrors :: Data a => [a] -> [a] -> Bool
mirrors []       []                                     = True
mirrors (x : xs) ys | mirrors xs rs && joins rs [x] ys = True
  where rs free
