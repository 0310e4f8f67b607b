-- A functional pattern leaves the first element unevaluated.
-- try: final [failed, b] =:= True where b free
final (_ ++ [x]) = x
