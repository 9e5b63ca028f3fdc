(* The part of the Standard ML Basis Library that nets use. SML/NJ judges it. *)

infix 7 * / div mod;
infix 6 + - ^;
infixr 5 ::;
infix 4 = <> < <= > >=;
infix 3 := o;
infix 0 before;
(* CPN Tools takes @ for time, and appends with this. *)
infix 5 ^^;

datatype 'a option = NONE | SOME of 'a;
datatype order = LESS | EQUAL | GREATER;
exception Empty and Option and Size and Fail of string;

fun (f o g) x = f (g x);
fun x before _ = x;
fun ignore _ = ();

local
  fun ordering less (a, b) = if less (a, b) then LESS else if a = b then EQUAL else GREATER
in

structure Option = struct
  fun isSome NONE = false | isSome (SOME _) = true
  fun valOf NONE = raise Option | valOf (SOME x) = x
  fun getOpt (NONE, otherwise) = otherwise | getOpt (SOME x, _) = x
  fun filter keep x = if keep x then SOME x else NONE
  fun join inner = getOpt (inner, NONE)
  fun mapPartial _ NONE = NONE | mapPartial f (SOME x) = f x
  fun map f = mapPartial (SOME o f)
  fun app (f : 'a -> unit) = ignore o map f
  fun compose (f, g) = map f o g
  fun composePartial (f, g) = mapPartial f o g
end

structure List = struct
  val length = length and rev = rev and @ = op ^^
  fun null [] = true | null _ = false
  fun getItem [] = NONE | getItem (x :: rest) = SOME (x, rest)
  fun hd [] = raise Empty | hd (x :: _) = x
  fun tl [] = raise Empty | tl (_ :: rest) = rest
  fun last xs = hd (rev xs)
  fun foldl _ sum [] = sum | foldl f sum (x :: rest) = foldl f (f (x, sum)) rest
  fun foldr f sum xs = foldl f sum (rev xs)
  fun revAppend (xs, ys) = rev xs ^^ ys
  fun concat lists = foldr op ^^ [] lists
  fun app f xs = foldl (fn (x, ()) => f x) () xs
  fun map f xs =
    let fun go done [] = rev done | go done (x :: rest) = let val done = f x :: done in go done rest end
    in go [] xs end
  fun partition keep xs =
    let val (yes, no) =
          foldl (fn (x, (yes, no)) => if keep x then (x :: yes, no) else (yes, x :: no)) ([], []) xs
    in (rev yes, rev no) end
  fun filter keep xs = rev (foldl (fn (x, kept) => if keep x then x :: kept else kept) [] xs)
  fun mapPartial f xs = map Option.valOf (filter Option.isSome (map f xs))
  fun find _ [] = NONE | find wanted (x :: rest) = if wanted x then SOME x else find wanted rest
  fun exists _ [] = false | exists wanted (x :: rest) = wanted x orelse exists wanted rest
  fun all _ [] = true | all good (x :: rest) = good x andalso all good rest
  fun drop (xs, 0) = xs
    | drop ([], _) = raise Subscript
    | drop (_ :: rest, n) = if n < 0 then raise Subscript else drop (rest, n - 1)
  fun take (xs, n) = if n < 0 then raise Subscript else rev (drop (rev xs, length xs - n))
  fun nth (xs, n) = case drop (xs, n) of [] => raise Subscript | x :: _ => x
  fun tabulate (n, f) =
    let fun upTo (0, indices) = indices | upTo (i, indices) = upTo (i - 1, i - 1 :: indices)
    in if n < 0 then raise Size else map f (upTo (n, [])) end
  fun collate _ ([], []) = EQUAL
    | collate _ ([], _) = LESS
    | collate _ (_, []) = GREATER
    | collate (order : 'a * 'a -> order) (x :: xs, y :: ys) =
        case order (x, y) of EQUAL => collate order (xs, ys) | decided => decided
end

structure ListPair = struct
  exception UnequalLengths
  fun zip (xs, ys) =
    let fun go (x :: xs, y :: ys, done) = go (xs, ys, (x, y) :: done) | go (_, _, done) = rev done
    in go (xs, ys, []) end
  fun zipEq (xs, ys) = if length xs = length ys then zip (xs, ys) else raise UnequalLengths
  fun unzip pairs = (List.map (fn (x, _) => x) pairs, List.map (fn (_, y) => y) pairs)
  fun map f = List.map f o zip
  fun mapEq f = List.map f o zipEq
  fun app f = List.app f o zip
  fun all good = List.all good o zip
  fun allEq good (xs, ys) = length xs = length ys andalso all good (xs, ys)
  fun exists wanted = List.exists wanted o zip
  fun foldl f sum = List.foldl (fn ((x, y), sum) => f (x, y, sum)) sum o zip
  fun foldr f sum = List.foldr (fn ((x, y), sum) => f (x, y, sum)) sum o zip
  fun foldlEq f sum = foldl f sum o unzip o zipEq
  fun foldrEq f sum = foldr f sum o unzip o zipEq
end

structure Char = struct
  type char = char
  val ord = ord and chr = chr and minChar = #"\000" and maxChar = #"\255" and maxOrd = 255
  val op < : char * char -> bool = op < and op <= : char * char -> bool = op <=
  val op > : char * char -> bool = op > and op >= : char * char -> bool = op >=
  val compare = ordering op <
  fun succ c = chr (ord c + 1)
  fun pred c = chr (ord c - 1)
  fun contains text c = List.exists (fn other => other = c) (explode text)
  fun notContains text = not o contains text
  fun isAscii c = c <= #"\127"
  fun isDigit c = #"0" <= c andalso c <= #"9"
  fun isUpper c = #"A" <= c andalso c <= #"Z"
  fun isLower c = #"a" <= c andalso c <= #"z"
  fun isAlpha c = isUpper c orelse isLower c
  fun isAlphaNum c = isAlpha c orelse isDigit c
  fun isHexDigit c = isDigit c orelse contains "abcdefABCDEF" c
  fun isSpace c = c = #" " orelse (#"\t" <= c andalso c <= #"\r")
  fun isGraph c = #"!" <= c andalso c <= #"~"
  fun isPrint c = c = #" " orelse isGraph c
  fun isPunct c = isGraph c andalso not (isAlphaNum c)
  fun isCntrl c = isAscii c andalso not (isPrint c)
  fun toUpper c = if isLower c then chr (ord c - 32) else c
  fun toLower c = if isUpper c then chr (ord c + 32) else c
  local
    fun escaped letters = implode (#"\\" :: letters)
    fun digit (n, base) = chr (48 + n mod base)
    fun code base c =
      escaped [digit (ord c div base div base, base), digit (ord c div base, base), digit (ord c, base)]
    fun hasLetter c = #"\a" <= c andalso c <= #"\r"
    fun letter c = escaped [List.nth (explode "abtnvfr", ord c - 7)]
  in
    fun toString c =
      if contains "\\\"" c then escaped [c]
      else if isPrint c then implode [c]
      else if hasLetter c then letter c
      else if c < #" " then escaped [#"^", chr (ord c + 64)]
      else code 10 c
    fun toCString c =
      if contains "\\\"'?" c then escaped [c]
      else if isPrint c then implode [c]
      else if hasLetter c then letter c
      else if c = minChar then "\\0"
      else code 8 c
  end
  fun fromString text = case explode (Primitive.unescape text) of [] => NONE | c :: _ => SOME c
end

structure Int = struct
  type int = int
  val op + = op + and op - = op - and op * = op * and op div = op div and op mod = op mod and ~ = ~
  val op < = op < and op <= = op <= and op > = op > and op >= = op >=
  val quot = Primitive.quot and rem = Primitive.rem and toString = Primitive.intToString
  val compare = ordering op < and maxInt = SOME 1073741823 and minInt = SOME ~1073741824
  fun abs n = if n < 0 then ~ n else n
  fun min (a, b) = if a < b then a else b
  fun max (a, b) = if a < b then b else a
  fun sign n = if n < 0 then ~1 else min (n, 1)
  fun sameSign (a, b) = sign a = sign b
  fun fromString text =
    let fun digits (way, n, c :: rest) =
              if Char.isDigit c
              then digits (way, SOME (10 * Option.getOpt (n, 0) + way * (ord c - 48)), rest)
              else n
          | digits (_, n, []) = n
        fun start [] = NONE
          | start (c :: rest) =
              if Char.isSpace c then start rest
              else if c = #"~" orelse c = #"-" then digits (~1, NONE, rest)
              else digits (1, NONE, if c = #"+" then rest else c :: rest)
    in start (explode text) end
end

structure String = struct
  type string = string
  val explode = explode and implode = implode and op ^ = op ^ and maxSize = 16777215
  val op < : string * string -> bool = op < and op <= : string * string -> bool = op <=
  val op > : string * string -> bool = op > and op >= : string * string -> bool = op >=
  val compare = ordering op <
  fun size text = length (explode text)
  fun str c = implode [c]
  fun sub (text, at) = List.nth (explode text, at)
  fun substring (text, from, count) = implode (List.take (List.drop (explode text, from), count))
  fun extract (text, from, count) = substring (text, from, Option.getOpt (count, size text - from))
  fun concat texts = implode (List.concat (List.map explode texts))
  fun concatWith _ [] = ""
    | concatWith between (first :: rest) = first ^ concat (List.map (fn text => between ^ text) rest)
  fun concatWithMap between f = concatWith between o List.map f
  fun map f = implode o List.map f o explode
  fun translate f = concat o List.map f o explode
  fun fields ends text =
    let fun take (c, (field, done)) =
          if ends c then ([], implode (rev field) :: done) else (c :: field, done)
        val (last, done) = List.foldl take ([], []) (explode text)
    in rev (implode (rev last) :: done) end
  fun tokens ends = List.filter (fn field => field <> "") o fields ends
  fun collate order (a, b) = List.collate order (explode a, explode b)
  fun isPrefix part text = Int.<= (size part, size text) andalso substring (text, 0, size part) = part
  fun isSuffix part text =
    Int.<= (size part, size text) andalso extract (text, size text - size part, NONE) = part
  fun isSubstring part text =
    isPrefix part text orelse (text <> "" andalso isSubstring part (extract (text, 1, NONE)))
  val toString = translate Char.toString and toCString = translate Char.toCString
  fun fromString text =
    case Primitive.unescape text of "" => if text = "" then SOME "" else NONE | read => SOME read
end

end;

structure Bool = struct
  val not = not
  fun toString b = if b then "true" else "false"
  fun fromString text =
    case String.tokens Char.isSpace (String.map Char.toLower text) of
      [] => NONE
    | word :: _ => List.find (fn b => String.isPrefix (toString b) word) [false, true]
end;

val hd = List.hd and tl = List.tl and null = List.null and map = List.map and app = List.app
and foldl = List.foldl and foldr = List.foldr and abs = Int.abs
and isSome = Option.isSome and valOf = Option.valOf and getOpt = Option.getOpt
and str = String.str and concat = String.concat and substring = String.substring;
