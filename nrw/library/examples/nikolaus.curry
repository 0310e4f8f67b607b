-- The house of Nikolaus, drawn without lifting the pen or repeating a line.
-- try: drawing house corners where corners free

data Corner = Roof | EaveL | EaveR | FootL | FootR
  deriving (Eq, Show)

data Line = Corner :-: Corner

house :: [Line]
house =
  [ Roof  :-: EaveL, Roof  :-: EaveR, EaveL :-: EaveR, FootL :-: FootR
  , EaveL :-: FootL, EaveL :-: FootR, EaveR :-: FootL, EaveR :-: FootR ]

-- The lines that are left after a stroke, in either direction. A variable that occurs twice on a
-- left side is an equation.
stroke :: Corner -> Corner -> [Line] -> [Line]
stroke from to (from :-: to : others) = others
stroke from to (to :-: from : others) = others
stroke from to (line        : others) = line : stroke from to others

drawing :: [Line] -> [Corner] -> Bool
drawing []     [_] = True
drawing unused (here : next : corners)
  | stroke here next unused =:= left = drawing left (next : corners)
  where left free
