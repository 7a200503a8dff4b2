{ Each routine is called from several places, so the calls stay calls. }
program
var n : integer;
function even (n, turns : integer) : integer;
begin if n = 0 then even := turns else even := odd(n - 1, turns + 1) end;
function odd (n, turns : integer) : integer;
begin
  if n = 0 then odd := -turns
  else if n = 7 then odd := 1 + odd(n - 2, turns + 1)
  else odd := even(n - 1, turns + 1)
end;
begin n := readln(); writeln(even(n, 0)); writeln(odd(2, 0)) end.
