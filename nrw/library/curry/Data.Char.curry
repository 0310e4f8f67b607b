isAscii :: Char -> Bool
isAscii c = ord c < 128

isLatin1 :: Char -> Bool
isLatin1 c = ord c < 256

isAsciiLower :: Char -> Bool
isAsciiLower c = isLower c

isAsciiUpper :: Char -> Bool
isAsciiUpper c = isUpper c

isControl :: Char -> Bool
isControl c = c < ' ' || (127 <= ord c && ord c < 160)

toUpper :: Char -> Char
toUpper c = if isLower c then chr (ord c - 32) else c

toLower :: Char -> Char
toLower c = if isUpper c then chr (ord c + 32) else c

digitToInt :: Char -> Int
digitToInt c
  | isDigit c    = ord c - ord '0'
  | isHexDigit c = 10 + ord (toLower c) - ord 'a'
  | otherwise    = error ("digitToInt: " ++ show c ++ " is not a digit")

intToDigit :: Int -> Char
intToDigit n
  | 0 <= n && n < 16 = "0123456789ABCDEF" !! n
  | otherwise        = error ("intToDigit: " ++ show n ++ " is not a digit")
