{ Counts the ways to put n queens on a board of n by n squares, so that none attacks another. }
program queens;
var
  n : integer;
  column, rising, falling : array of boolean;

procedure mark(r, c : integer; taken : boolean);
begin
  column[c] := taken;
  rising[r + c] := taken;
  falling[r - c + n] := taken
end;

{ The ways to fill the rows from r on. }
function ways(r : integer) : integer;
var c : integer;
begin
  if r = n then ways := 1
  else
    while c < n do begin
      if not (column[c] or rising[r + c] or falling[r - c + n]) then begin
        mark(r, c, true);
        ways := ways + ways(r + 1);
        mark(r, c, false)
      end;
      c := c + 1
    end
end;

begin
  n := readln();
  column := new array of boolean [n];
  rising := new array of boolean [2 * n];
  falling := new array of boolean [2 * n];
  writeln(ways(0))
end.
