{ Pascal's triangle, as an array of rows of growing length. }
program triangle;
var
  rows : array of array of integer;
  n, k : integer;

begin
  rows := new array of array of integer [5];
  while n < 5 do begin
    rows[n] := new array of integer [n + 1];
    k := 0;
    while k <= n do begin
      if k = 0 or k = n then rows[n][k] := 1
      else rows[n][k] := rows[n - 1][k - 1] + rows[n - 1][k];
      k := k + 1
    end;
    n := n + 1
  end;
  writeln(rows[4][2])
end.
