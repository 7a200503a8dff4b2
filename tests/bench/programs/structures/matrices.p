{ A triple loop over arrays of arrays, with the sum kept in the result. }
program
var n, i, j, check : integer;
    a, b, c : array of array of integer;
function matrix (seed : integer) : array of array of integer;
var i, j : integer;
begin
  matrix := new array of array of integer [n];
  while i < n do begin
    matrix[i] := new array of integer [n];
    j := 0;
    while j < n do begin matrix[i][j] := seed * i + j; j := j + 1 end;
    i := i + 1
  end
end;
procedure multiply ();
var i, j, k : integer;
begin
  while i < n do begin
    j := 0;
    while j < n do begin
      c[i][j] := 0; k := 0;
      while k < n do begin c[i][j] := c[i][j] + a[i][k] * b[k][j]; k := k + 1 end;
      j := j + 1
    end;
    i := i + 1
  end
end;
begin
  n := readln();
  a := matrix(3); b := matrix(5); c := matrix(0);
  multiply();
  while i < n do begin
    j := 0;
    while j < n do begin check := check * 31 + c[i][j]; j := j + 1 end;
    i := i + 1
  end;
  writeln(check)
end.
