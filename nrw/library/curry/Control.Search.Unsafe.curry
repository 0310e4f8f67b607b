import Data.Maybe

oneValue :: a -> Maybe a
oneValue x = listToMaybe (allValues x)

someValue :: a -> a
someValue x = head (allValues x)

isFail :: a -> Bool
isFail x = null (allValues x)

findall :: (a -> Bool) -> [a]
findall holds = allValues (holds x &> x)
  where x free

allSolutions :: (a -> Bool) -> [a]
allSolutions holds = findall holds

findfirst :: (a -> Bool) -> a
findfirst holds = head (findall holds)

oneSolution :: (a -> Bool) -> Maybe a
oneSolution holds = listToMaybe (findall holds)

rewriteAll :: a -> [a]
rewriteAll x = allValues x

-- Inlined

allValues :: a -> [a]
allValues x = Prim.values _ x
