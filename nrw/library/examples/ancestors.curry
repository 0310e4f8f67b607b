-- A transitive closure. The extra variable `child` stands for someone in between.
-- try: ancestor who Ida where who free

data Person = Ada | Ben | Cleo | Dirk | Edith | Finn | Ida
  deriving (Eq, Show)

mother, father :: Person -> Person
mother Cleo = Ada
mother Finn = Cleo
mother Ida  = Edith

father Cleo = Ben
father Finn = Dirk
father Ida  = Finn

parent :: Person -> Person
parent person = mother person ? father person

ancestor :: Person -> Person -> Bool
ancestor old young | old =:= parent young = True
ancestor old young | parent young =:= child && ancestor old child = True
  where child free
