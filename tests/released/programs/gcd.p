program
var a, b : integer;

{ Euclid's algorithm. A function's result is the variable of its own name. }
function gcd(m, n : integer) : integer;
begin
  if n = 0 then gcd := m
  else gcd := gcd(n, m - m / n * n)
end;

begin
  a := readln();
  b := readln();
  writeln(gcd(a, b))
end.
