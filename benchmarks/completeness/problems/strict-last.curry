-- The same function with a strict equation has no value here, so there is no solution to miss.
-- try: final [failed, b] =:= True where b free
final xs | ys ++ [y] =:= xs = y
  where ys, y free
