{ Products of matrices. The C version has no pointers to rows, which makes it the harder twin. }
program
var n : integer;
    a, b, c : array of array of integer;
function make (n, seed : integer) : array of array of integer;
var i, j : integer;
begin
  make := new array of array of integer [n];
  while i < n do begin
    make[i] := new array of integer [n];
    j := 0;
    while j < n do begin make[i][j] := seed * i + j; j := j + 1 end;
    i := i + 1
  end
end;
procedure mul (a, b, c : array of array of integer; n : integer);
var i, j, k, s : integer;
begin
  while i < n do begin
    j := 0;
    while j < n do begin
      s := 0; k := 0;
      while k < n do begin s := s + a[i][k] * b[k][j]; k := k + 1 end;
      c[i][j] := s;
      j := j + 1
    end;
    i := i + 1
  end
end;
begin
  n := readln();
  a := make(n, 3); b := make(n, 5); c := make(n, 0);
  mul(a, b, c, n); mul(c, b, a, n);
  writeln(a[3][4])
end.
