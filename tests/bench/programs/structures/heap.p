{ Heapsort. }
program
var n, i, seed, check : integer;
    a : array of integer;
procedure sift (root, size : integer);
var child, v : integer; going : boolean;
begin
  v := a[root]; going := true;
  while going do begin
    child := 2 * root + 1;
    if child >= size then going := false
    else begin
      if child + 1 < size and a[child + 1] > a[child] then child := child + 1;
      if a[child] > v then begin a[root] := a[child]; root := child end else going := false
    end
  end;
  a[root] := v
end;
begin
  n := readln(); seed := 1;
  a := new array of integer [n];
  while i < n do begin
    seed := seed * 75 + 74; seed := seed - seed / 65537 * 65537;
    a[i] := seed; i := i + 1
  end;
  i := n / 2 - 1;
  while i >= 0 do begin sift(i, n); i := i - 1 end;
  i := n - 1;
  while i > 0 do begin seed := a[0]; a[0] := a[i]; a[i] := seed; sift(0, i); i := i - 1 end;
  while i < n do begin check := check * 31 + a[i]; i := i + 1 end;
  writeln(check)
end.
