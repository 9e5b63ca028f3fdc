(* The declarations come first. After the line of dashes each line is an expression, which
   rpnstep and SML/NJ must agree on. *)
infix 5 ^^; val op ^^ = List.@;
datatype 'a tree = Leaf | Node of 'a tree * 'a * 'a tree;
datatype colour = Red | Green | Blue;
datatype shape = Dot | Box of {w : int, h : int} | Pair of shape * shape;
type point = int * int;
exception Bad and Code of int and Both of int * string;
fun insert (x, Leaf) = Node (Leaf, x, Leaf)
  | insert (x, t as Node (l, y, r)) =
      if x < y then Node (insert (x, l), y, r) else if x > y then Node (l, y, insert (x, r)) else t;
fun walk Leaf = [] | walk (Node (l, x, r)) = walk l ^^ (x :: walk r);
fun even 0 = true | even n = odd (n - 1) and odd 0 = false | odd n = even (n - 1);
fun fact 0 = 1 | fact n = n * fact (n - 1);
fun area Dot = 0 | area (Box {w, h}) = w * h | area (Pair (a, b)) = area a + area b;
fun add a b c = a + b + c;
fun twice f = f o f;
val rec fib = fn 0 => 0 | 1 => 1 | n => fib (n - 1) + fib (n - 2);
local val hidden = 7 fun times x = hidden * x in fun week n = times n val days = hidden end;
infixr 8 **; fun _ ** 0 = 1 | x ** n = x * x ** (n - 1);
infix 4 within; fun (x within (low, high)) slack = low - slack <= x andalso x <= high + slack;
structure Stack = struct val new = [] fun push x s = x :: s exception Nothing fun top [] = raise Nothing | top (x :: _) = x end;
val (first, second) = (3, "b") and third = [1, 2, 3];
val x = 1; fun seen () = x; val x = 2;
(* a comment (* within a comment *) goes on *)
(* ---- *)
1 + 2 * 3
(1 + 2) * 3
10 - 3 - 2
100 div 10 div 5
2 ** 3 ** 2
~2 ** 3
~ (2 ** 2)
~5 + 3
3 - ~2
0x1F + ~0x10
[7 div 2, ~7 div 2, 7 div ~2, ~7 div ~2]
[7 mod 2, ~7 mod 2, 7 mod ~2, ~7 mod ~2, 6 mod ~2]
[Int.quot (7, 2), Int.quot (~7, 2), Int.quot (7, ~2)]
[Int.rem (7, 2), Int.rem (~7, 2), Int.rem (7, ~2)]
1 div 0
1 mod 0
Int.quot (1, 0)
Int.rem (1, 0)
1073741823 + 1
~1073741824 - 1
~ (valOf Int.minInt)
abs (valOf Int.minInt)
valOf Int.minInt div ~1
32768 * 32768
32768 * ~32768
fact 12
fact 13
(Int.maxInt, Int.minInt)
[abs ~3, Int.abs 3, Int.min (1, 2), Int.max (1, 2)]
map Int.sign [~9, 0, 9]
[Int.sameSign (1, 5), Int.sameSign (~1, 5), Int.sameSign (~1, ~5)]
map Int.compare [(1, 2), (2, 2), (3, 2)]
map Int.toString [0, ~12, 345]
map Int.fromString ["12", "~3", "-4", "+5", "  6x", "x6", "", "~", "007"]
Int.fromString "99999999999"
foldl Int.+ 0 [1, 2, 3]
Int.< (1, 2)
1 < 2 andalso 2 < 3
1 > 2 orelse 2 >= 2
true orelse false andalso false
(true orelse false) andalso false
false andalso 1 div 0 = 0
true orelse 1 div 0 = 0
true andalso 1 div 0 = 0
not true orelse true
1 = 1 = true
1 + 1 = 2 andalso if 1 < 2 then false else true
false orelse case 1 of 1 => true | _ => false
if true then 1 else 2 + 10
(if true then 1 else 2) + 10
if false then 1 else if false then 2 else 3
if 1 < 2 orelse raise Bad then "a" else "b"
1 :: 2 :: [3]
1 + 1 :: 2 * 2 :: nil
[1] ^^ [2] ^^ [3]
List.@ ([1], [2])
[[1], [], [2, 3]]
[1, 2] = [1, 2]
[1, 2] <> [1, 2, 3]
(1, "a", [true]) = (1, "a", [true])
() = ()
{a = 1, b = 2} = {b = 2, a = 1}
{1 = "x", 2 = "y"} = ("x", "y")
{2 = 5, 1 = 6}
#1 (1, 2)
#3 (1, 2, 3)
#b {a = 1, b = "two"}
#a (#p {p = {a = 4}, q = 0})
map #2 [(1, "a"), (2, "b")]
{z = 1 div 0, a = hd []}
(hd [] : int, 1 div 0)
[1 div 0, hd []]
(fn x => x + 1) 2
(fn x => fn y => x - y) 5 3
(fn (a, b) => a * b) (6, 7)
(fn [] => 0 | [_] => 1 | _ => 2) [5]
(fn 0 => "zero") 1
(fn {a, b = c} => a + c) {a = 1, b = 2}
(fn {a, ...} : {a : int, z : int} => a) {a = 1, z = 2}
(fn {a : int, b as (c, _)} => (a + c, b)) {a = 1, b = (2, 3)}
(fn all as x :: _ => x :: all) [1, 2]
(fn (p as (a, _), q) => (a + q, p)) ((1, 2), 3)
(fn x :: y :: rest => (x, y, rest)) [1, 2]
(fn x :: y :: _ => x + y) [1]
(fn "a" => 1 | "b" => 2 | _ => 3) "b"
(fn #"a" => 1 | _ => 2) #"a"
(fn ~1 => true | _ => false) ~1
(fn () => 3) ()
(fn true => 1 | false => 0) (2 < 1)
(fn nil => 0 | op :: (x, _) => x) [9]
(fn SOME (SOME x) => x | SOME NONE => 1 | NONE => 2) (SOME NONE)
(fn (x : int, y : int list) => x :: y) (1, [])
(fn ((a, b) : point) => a - b) (5, 2)
(fn (f : int -> int) => f 1) (fn x => x)
(3 : int) + 4
([] : (int * string) list)
case [1, 2, 3] of [] => 0 | [a] => a | [a, b] => b | a :: _ => ~a
case (1, 2) of (1, 1) => "a" | (1, _) => "b" | _ => "c"
case Green of Red => 1 | Green => 2 | Blue => 3
case 3 of 1 => 1
case 1 of 1 => (case 2 of 1 => "a" | _ => "b") | _ => "c"
case 2 of 1 => "x" | _ => case 2 of 1 => "a" | _ => "b"
let val a = 1 in a end
let val a = 1 val a = a + 1 in a end
let val a = 1 in let val a = 2 and b = a in (a, b) end end
let val (a, b) = (1, 2); val c = a + b; in c * c end
let val [a] = [1, 2] in a end
let val SOME a = NONE : int option in a end
let val a = 1 in a; a + 1; a + 2 end
(1; 2; "three")
(1 div 0; 2)
let fun f 0 = 0 | f n = n + f (n - 1) in f 1000 end
let fun loop (0, sum) = sum | loop (n, sum) = loop (n - 1, sum + 1) in loop (200000, 0) end
let fun a 0 = "a" | a n = b (n - 1) and b 0 = "b" | b n = a (n - 1) in a 7 end
let val k = 10 fun f x = x + k val k = 20 in f k end
let fun make n = fn m => n * m val triple = make 3 in map triple [1, 2] end
let fun outer a = let fun inner b = let fun most c = a + b + c in most end in inner end in outer 1 2 3 end
let fun f n = if n = 0 then [] else map (fn x => x + length (f (n - 1))) [n] in f 3 end
let fun f x : int = x in f 4 end
let fun 'a same (x : 'a) = x in (same 1, same "a") end
let val rec down = fn 0 => [] | n => n :: down (n - 1) in down 3 end
let datatype t = A | B of int fun f A = 0 | f (B n) = n in f (B 2) + f A end
let exception Here of int in (raise Here 4) handle Here n => n end
let type n = int val a : n = 3 in a end
let infix 1 minus fun a minus b = a - b in 10 minus 2 + 3 minus 1 end
let infixr 1 minus fun a minus b = a - b in 10 minus 3 minus 1 end
let nonfix + in + (1, 2) end
let local val a = 5 in val b = a + 1 end in b end
let open List in nth ([4, 5], 1) end
let open Stack in top (push 1 new) end
let fun op + (a, b) = a * b in 3 + 4 end
let val map = 3 in map + 1 end
Stack.top (Stack.push 2 (Stack.push 1 Stack.new))
Stack.top [] handle Stack.Nothing => 0
(week 2, days)
(first, second, third)
(seen (), x)
(even 10, odd 10, even 7)
fib 15
add 1 2 3
map (add 1 2) [10, 20]
let val f = add 1 val g = f 2 in (g 3, f 4 5) end
twice twice (fn n => n * 2) 1
(5 within (1, 3)) 2
(5 within (1, 3)) 1
op + (1, 2)
foldl op * 1 [1, 2, 3, 4]
foldr op :: [] [1, 2]
map op - [(3, 1)]
op = (1, 1)
(Int.toString o abs o ~) 4
1 before ()
ignore 3
(fn a => (1 div a; fn b => b)) 0 (hd [] : int)
walk (foldl insert Leaf [3, 1, 4, 1, 5, 9, 2, 6])
insert (1, insert (2, Leaf))
area (Pair (Box {h = 2, w = 3}, Pair (Dot, Box {w = 1, h = 1})))
Box {w = 1, h = 2}
[Red = Red, Red = Blue, Node (Leaf, 1, Leaf) = Leaf]
map SOME [1, 2]
SOME (SOME ~1)
(raise Bad) : int
(raise Code 3) handle Code n => n + 1
(raise Both (1, "x")) handle Both (_, s) => s
(raise Code 3) handle Bad => 0
((raise Code 3) handle Bad => 0) handle Code _ => 1
(raise Code 1) handle Code 0 => "zero" | Code _ => "other"
(raise Fail "no") handle Fail why => why
1 + (raise Bad) handle Bad => 5
1 div 0 handle Div => 7
1 div 0 handle _ => 8
(1 div 0 handle Div => raise Bad) handle Bad => 9
hd [] handle Empty => 1
(fact 20) handle Overflow => ~1
((raise Bad) handle e => raise e) + 1
map (fn n => 6 div n handle Div => 0) [1, 0, 3]
if true then raise Bad else 1 handle Bad => 2
"ab" ^ "" ^ "c"
"a\tb\n\\\"c\065\^A"
"one \   \two"
["a" < "b", "ab" < "a", "" <= "", "Z" > "a", "b" >= "ab"]
[#"a" < #"b", #"a" = #"a", #"\n" > #" "]
(String.size "abc", String.size "")
(explode "ab", implode [#"c", #"d"], str #"e")
(ord #"A", chr 97)
chr 256
String.sub ("abc", 1)
String.sub ("abc", 3)
substring ("abcde", 1, 3)
substring ("abcde", 3, 3)
(String.extract ("abcde", 2, NONE), String.extract ("abcde", 2, SOME 1))
concat ["a", "", "bc"]
(String.concatWith ", " ["a", "b", "c"], String.concatWith "," [])
String.map Char.toUpper "aBz1"
String.translate (fn #"a" => "xx" | c => str c) "banana"
[String.isPrefix "ab" "abc", String.isPrefix "abcd" "abc", String.isSuffix "bc" "abc", String.isSuffix "" ""]
[String.isSubstring "an" "banana", String.isSubstring "nn" "banana"]
map String.compare [("a", "b"), ("b", "b"), ("ba", "b")]
map Char.isDigit (explode "0a9/:")
map Char.isAlpha (explode "aZ@[`{")
map Char.isAlphaNum (explode "a0_")
map Char.isSpace (explode " \t\na")
map Char.toLower (explode "AZa1")
(Bool.toString true, Bool.not true)
(length [], length [1, 2, 3], List.length [[1]])
rev [1, 2, 3]
(hd [1, 2], tl [1, 2])
tl [] : int list
(null [], null [1])
List.last [1, 2, 3]
List.last [] : int
(List.getItem [1, 2], List.getItem [] : (int * int list) option)
List.nth ([1, 2, 3], 0)
List.nth ([1, 2, 3], 2)
List.nth ([1, 2, 3], 3)
List.nth ([1, 2, 3], ~1)
map (fn n => List.take ([1, 2, 3], n)) [0, 2, 3]
List.take ([1, 2, 3], 4)
List.take ([1, 2, 3], ~1)
map (fn n => List.drop ([1, 2, 3], n)) [0, 2, 3]
List.drop ([1, 2, 3], 4)
List.drop ([1, 2, 3], ~1)
List.concat [[1], [], [2, 3]]
List.revAppend ([2, 1], [3])
app (fn _ => ()) [1, 2]
app (fn n => raise Code n) [1, 2] handle Code 1 => ()
map (fn n => raise Code n) [1, 2] handle Code n => [n]
List.filter (fn n => raise Code n) [1, 2] handle Code n => [n]
List.tabulate (2, fn n => raise Code n) handle Code n => [n]
foldr (fn (n, _) => raise Code n) 0 [1, 2] handle Code n => n
List.mapPartial (fn n => if n > 1 then SOME (n * n) else NONE) [1, 2, 3]
(List.find (fn n => n > 1) [1, 2, 3], List.find (fn n => n > 5) [1])
List.filter (fn n => n mod 2 = 1) [1, 2, 3, 4, 5]
List.partition (fn n => n < 3) [1, 5, 2, 4]
foldl op - 0 [1, 2, 3, 4]
foldr op - 0 [1, 2, 3, 4]
foldl op ^ "" ["a", "b", "c"]
(List.exists even [1, 2], List.exists even [], List.all even [2, 3], List.all even [])
List.exists (fn n => 1 div n = 1) [1, 0]
List.all (fn n => 1 div n = 0) [1, 0]
List.tabulate (4, fn n => n * n)
List.tabulate (0, fn n => n)
List.tabulate (~1, fn n => n)
length (List.tabulate (50000, fn n => n))
map (List.collate Int.compare) [([], []), ([1], [1, 2]), ([2], [1, 5]), ([1, 2], [1, 2])]
ListPair.zip ([1, 2, 3], ["a", "b"])
ListPair.zipEq ([1], ["a"])
ListPair.zipEq ([1], ["a", "b"])
ListPair.unzip [(1, "a"), (2, "b")]
ListPair.map op + ([1, 2], [10, 20, 30])
ListPair.mapEq op + ([1, 2], [10])
ListPair.app (fn _ => ()) ([1], [2])
(ListPair.all op < ([1, 2], [2]), ListPair.allEq op < ([1, 2], [2]), ListPair.exists op = ([1, 2], [3, 2]))
ListPair.foldl (fn (a, b, c) => a * b - c) 1 ([1, 2], [3, 4])
ListPair.foldr (fn (a, b, c) => a * b - c) 1 ([1, 2], [3, 4])
ListPair.foldlEq (fn (a, b, c) => a + b + c) 0 ([1], [2])
ListPair.foldrEq (fn (a, b, c) => a + b + c) 0 ([1], [])
(isSome (SOME 1), isSome NONE, valOf (SOME 2), getOpt (NONE, 3), getOpt (SOME 4, 5))
valOf NONE : int
(Option.map abs (SOME ~1), Option.map abs NONE)
(Option.filter even 2, Option.filter even 3)
(Option.join (SOME (SOME 1)), Option.join (SOME NONE) : int option)
Option.mapPartial (Option.filter odd) (SOME 3)
Option.compose (abs, Int.fromString) "~4"
Option.composePartial (Option.filter even, Int.fromString) "3"
Option.app ignore (SOME 1)
1 (* not (* this *) one *) + 2
(List.nth ([1], valOf Int.minInt))
(List.drop ([1], valOf Int.minInt))
(List.take ([1], valOf Int.minInt))
(String.tokens (Char.contains ", ") "a, b,,c ", String.fields (Char.contains ",") ",a,,b,")
(String.tokens Char.isSpace "", String.fields Char.isSpace "")
(map (fn is => map ord (List.filter is (List.tabulate (256, chr)))) [Char.isAscii, Char.isCntrl, Char.isGraph, Char.isPrint, Char.isPunct, Char.isHexDigit])
(map Char.toString (List.tabulate (256, chr)))
(map Char.toCString (List.tabulate (256, chr)))
(map Char.fromString ["", "ab", "\\n", "\\065", "\\q", "\n", "\\^A"])
(map String.fromString ["", "a\\tb", "a\\qb", "\\q", "a\nb", "\\065\\  \\b"])
(String.toString "a\"\\\n\200", String.toCString "a?'\001")
(Char.succ #"a", Char.pred #"a", ord Char.minChar, ord Char.maxChar, Char.maxOrd, String.maxSize)
(Char.succ Char.maxChar)
(Char.notContains "abc" #"d", String.collate Char.compare ("ab", "b"))
(map Bool.fromString ["true", " false", "truer", "", "no"])
