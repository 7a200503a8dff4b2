program
var a, b : array of integer; grid : array of array of boolean; none : array of integer;

function same(x : array of integer) : array of integer;
begin same := x end;

procedure replace(x : array of integer);
begin x[0] := 5; x := new array of integer [1]; x[0] := 6 end;

{ The array of an assignment is evaluated before its value. }
function renew() : integer;
begin a := new array of integer [2]; renew := 8 end;

{ Locals start afresh at each call. }
function once() : integer;
var n : integer;
begin once := n; n := 9 end;

begin
  a := new array of integer [2]; b := a;
  replace(a); writeln(a[0]); writeln(b[0]);
  a[1] := renew(); writeln(a[1]); writeln(b[1]);
  writeln(once() + once());
  same(a)[0] := 4; writeln((a)[0]);
  new array of integer [1][0] := 3; writeln(new array of integer [1][0]);
  none := same(none); none := new array of integer [0];
  grid := new array of array of boolean [2]; grid[0] := new array of boolean [1]; grid[1] := grid[0];
  grid[1][0] := not grid[0][0];
  if grid[0][0] then writeln(1)
end.
