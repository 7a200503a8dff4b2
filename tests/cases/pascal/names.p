PROGRAM names;
Var f, x, X : Integer;
VAR write : integer;

{ A routine and a variable share a name, and the result hides the global. }
function f(n : integer) : integer;
begin if n = 0 then f := 1 else begin f := n; f := f * f(n - 1) end end;

function unassigned() : integer; begin end;

{ A procedure has no result variable, so a formal may bear its name. }
procedure p(p : integer);
var x : integer;
begin x := p; WriteLn(x); p := 0 end;

BEGIN
  f := 7; x := 3; X := 9; write := 1;;
  p(f); writeln(x); WRITELN(f(5)); writeln(unassigned()); writeln(X); writeln(write);
  if x = 3 then if X = 0 then writeln(1) else writeln(2);
End. The rest { is 'ignored'
