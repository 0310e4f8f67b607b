isJust :: Maybe a -> Bool
isJust Nothing  = False
isJust (Just _) = True

isNothing :: Maybe a -> Bool
isNothing optional = not (isJust optional)

fromJust :: Maybe a -> a
fromJust optional = fromMaybe (error "fromJust: got Nothing") optional

fromMaybe :: a -> Maybe a -> a
fromMaybe fallback optional = maybe fallback id optional

maybeToList :: Maybe a -> [a]
maybeToList optional = maybe [] (: []) optional

listToMaybe :: [a] -> Maybe a
listToMaybe list = foldr (\x _ -> Just x) Nothing list

catMaybes :: [Maybe a] -> [a]
catMaybes optionals = concatMap maybeToList optionals

mapMaybe :: (a -> Maybe b) -> [a] -> [b]
mapMaybe f list = catMaybes (map f list)
