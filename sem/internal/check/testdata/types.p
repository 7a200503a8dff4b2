program
var total : integer; ok : boolean; row : array of integer; grid : array of array of integer;
var ok : integer; // 5 the variable `ok` is declared twice
function f(n : integer; b : boolean) : integer;
var n : integer; // 5 the variable `n` is declared twice
    f : boolean; // 5 the variable `f` is declared twice
begin f := f + f(n, b) end;
procedure p(total : boolean);
begin
  total := 1; // 12 type mismatch: the value assigned to `total` must be `boolean`, but is `integer`
  p := 1 // 3 the variable `p` is not declared … is a routine
end;
procedure f(); begin end; // 11 the routine `f` is declared twice
begin
  n := 1; // 3 the variable `n` is not declared
  total := Total + 1; // 12 the variable `Total` is not declared … did you mean `total`
  row := nil; // 10 the variable `nil` is not declared … never assigned
  row := grid; // 10 type mismatch: the value assigned to `row` must be `array of integer`, but is `array of array of integer`
  grid[0] := 1; // 14 type mismatch: the value assigned to this element must be `array of integer`, but is `integer`
  row[ok] := 1; // 7 type mismatch: an index must be `integer`, but is `boolean`
  row[0][1] := ok; // 3 type mismatch: only an array can be indexed, but this is `integer`
  row := new array of integer [ok]; // 32 type mismatch: the length of an array must be `integer`, but is `boolean`
  ok := ok = 1; // 9 type mismatch: an operand of `=` must be `integer`, but is `boolean`
  ok := ok and total; // 16 type mismatch: an operand of `and` must be `boolean`, but is `integer`
  ok := not total; // 13 type mismatch: the operand of `not` must be `boolean`, but is `integer`
  total := -ok; // 13 type mismatch: the operand of `-` must be `integer`, but is `boolean`
  while total + 1 do // 9 type mismatch: the condition of `while` must be `boolean`, but is `integer`
    if row then // 8 type mismatch: the condition of `if` must be `boolean`, but is `array of integer`
      writeln(ok) // 15 type mismatch: the argument of `writeln` must be `integer`, but is `boolean`
    else f(1, ok); // 10 `f` is a function, and its call is not a statement
  total := p(ok); // 12 `p` is a procedure, and its call is not an expression
  total := f(1); // 12 wrong number of arguments: `f` takes 2, and has 1
  total := f(1, 2); // 17 type mismatch: argument 2 of `f` must be `boolean`, but is `integer`
  total := row(1); // 12 the routine `row` is not declared … is a variable
  total := write(1); // 12 `write` is a procedure, and its call is not an expression
  writeln(); // 3 wrong number of arguments: `writeln` takes 1, and has 0
  readln(); // 3 `readln` is a function, and its call is not a statement
  readln(total); // 3 wrong number of arguments: `readln` takes 0, and has 1 … x := readln()
  read(total) // 3 the routine `read` is not declared … x := readln()
end.
