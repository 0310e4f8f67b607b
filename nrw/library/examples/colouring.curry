-- Generate and test: colour four regions so that neighbours differ. North and south lie side by
-- side between west and east, which do not touch.
-- try: solve $ painted w n s e && proper w n s e where w, n, s, e free

data Colour = Red | Yellow | Green | Blue
  deriving (Eq, Show)

isColour :: Colour -> Bool
isColour Red    = True
isColour Yellow = True
isColour Green  = True
isColour Blue   = True

painted, proper :: Colour -> Colour -> Colour -> Colour -> Bool
painted west north south east = all isColour [west, north, south, east]

proper west north south east = all (uncurry (/=)) borders
  where borders = [(west, north), (west, south), (north, south), (north, east), (south, east)]
